import { commonType, type Range, rangeOfType, type WireType, wrapTo } from '../../common/integers.js';
import type { GraphNode } from '../../graph/graph.js';
import type { GlueOperation } from '../../graph/operations.js';
import type { SlotShape } from '../../modules/module.js';
import type { Saturation } from '../../netlist/arithmetic.js';
import {
  add,
  and,
  any,
  concat,
  constant,
  type Expression,
  HIGH,
  LOW,
  less,
  mux,
  negate,
  not,
  repeat,
  slice,
  subtract,
  topBit,
  xor,
} from '../structure/expression.js';

// The word-level counterparts of compile/frame.ts, compile/glue.ts and `fit`, which build the same functions as gates.

/** Bits and how to read them. */
export interface HdlValue {
  readonly bits: Expression;
  readonly signed: boolean;
}

/** Puts a value on a wire named after its node and `role`, so that it can be sliced. */
export type Namer = (role: string, value: HdlValue) => HdlValue;

const typeOf = ({ bits, signed }: HdlValue): WireType => ({ width: bits.width, signed });
const unsigned = (bits: Expression): HdlValue => ({ bits, signed: false });
const signOf = ({ bits, signed }: HdlValue): Expression => (signed ? topBit(bits) : LOW);
const bitsBetween = (word: Expression, low: number, end: number): Expression =>
  low < end ? slice(word, low, end - low) : constant(0, 0);
const flipTop = (word: Expression): Expression => concat(not(topBit(word)), bitsBetween(word, 0, word.width - 1));

/** Sign- or zero-extends, or drops high bits. */
export function resize(value: HdlValue, width: number): Expression {
  const { bits } = value;
  return width <= bits.width ? slice(bits, 0, width) : concat(repeat(signOf(value), width - bits.width), bits);
}

function align(values: readonly HdlValue[]): { words: Expression[]; signed: boolean } {
  const { width, signed } = commonType(values.map(typeOf));
  return { words: values.map((value) => resize(value, width)), signed };
}

function rangeOf(value: HdlValue): Range {
  if (value.bits.op !== 'constant') return rangeOfType(typeOf(value));
  const only = wrapTo(typeOf(value), value.bits.value);
  return { min: only, max: only };
}

/** Comparisons that the types decide are left out, as linters object to them. */
function lessThan(a: HdlValue, b: HdlValue): Expression {
  if (rangeOf(a).max < rangeOf(b).min) return HIGH;
  if (rangeOf(a).min >= rangeOf(b).max) return LOW;
  const { words, signed } = align([a, b]);
  return less(words[0], words[1], signed);
}

function choose(condition: Expression, high: HdlValue, low: HdlValue): HdlValue {
  if (condition.op === 'constant') return condition.value ? high : low;
  const { words, signed } = align([high, low]);
  return { bits: mux(condition, words[0], words[1]), signed };
}

const magnitude = (value: HdlValue): HdlValue => unsigned(mux(signOf(value), negate(value.bits), value.bits));

function shiftRight(value: HdlValue, places: number): HdlValue {
  const { bits, signed } = value;
  return { bits: places < bits.width ? slice(bits, places, bits.width - places) : signOf(value), signed };
}

function clamp(name: Namer, [value, low, high]: readonly HdlValue[]): HdlValue {
  if (rangeOf(low).max <= rangeOf(high).min) {
    const { words, signed } = align([high, low, value]);
    return { bits: mux(lessThan(high, value), words[0], mux(lessThan(value, low), words[1], words[2])), signed };
  }
  const raised = name('raised', choose(lessThan(value, low), low, value));
  return choose(lessThan(high, raised), high, raised);
}

function rounded(_: Namer, [a]: readonly HdlValue[], { shift, round }: GraphNode): HdlValue {
  const floor = shiftRight(a, shift);
  if (round === 'floor' || shift === 0) return floor;
  const half = unsigned(slice(shiftRight(a, shift - 1).bits, 0, 1));
  const width = floor.bits.width + 1;
  return { bits: add(resize(floor, width), resize(half, width)), signed: a.signed };
}

type GlueWords = (name: Namer, args: readonly HdlValue[], node: GraphNode) => HdlValue;

/** The HDL of each operation that takes no module, at full precision. */
export const GLUE_WORDS: Readonly<Record<GlueOperation, GlueWords>> = {
  neg: (_, [a]) => ({ bits: negate(resize(a, a.bits.width + 1)), signed: true }),
  abs: (_, [a]) => magnitude(a),
  min: (_, [a, b]) => choose(lessThan(a, b), a, b),
  max: (_, [a, b]) => choose(lessThan(a, b), b, a),
  shl: (_, [a], { shift }) => ({ bits: concat(a.bits, constant(0, shift)), signed: a.signed }),
  shr: rounded,
  clamp,
  cast: rounded,
};

/** Makes an unsigned module, which `unit` instantiates, serve a signed or subtracting slot. */
export function frame(
  name: Namer,
  { op, width }: SlotShape,
  operands: readonly HdlValue[],
  unit: (words: Expression[]) => Expression,
): HdlValue {
  const signed = operands.some((value) => value.signed);
  if (op === 'mul') {
    const product = unit(operands.map((value, i) => resize(name(`abs_${'ab'[i]}`, magnitude(value)), width)));
    if (!signed) return unsigned(product);
    const positive = concat(LOW, product);
    return { bits: mux(xor(signOf(operands[0]), signOf(operands[1])), negate(positive), positive), signed };
  }
  const { words } = align(operands);
  const offset = signed ? words.map(flipTop) : words;
  switch (op) {
    case 'add':
      return { bits: signed ? flipTop(unit(offset)) : unit(offset), signed };
    case 'sub':
      return { bits: flipTop(not(unit([not(offset[0]), offset[1]]))), signed: true };
    case 'sum': {
      const total = unit(offset);
      if (!signed) return unsigned(total);
      return { bits: subtract(total, constant(BigInt(operands.length) << BigInt(width - 1), total.width)), signed };
    }
  }
}

/** Brings a value to a type, saturating at the ends named and wrapping at the others. */
export function fit(name: Namer, result: HdlValue, type: WireType, { low, high }: Saturation): Expression {
  if (!low && !high && result.bits.width === type.width) return result.bits;
  const value = name('full', result);
  const negative = signOf(value);
  const excess = bitsBetween(value.bits, type.width - Number(type.signed), value.bits.width - Number(value.signed));
  const above = high ? and(not(negative), any(excess)) : LOW;
  const below = low ? and(negative, type.signed ? any(not(excess)) : HIGH) : LOW;
  const { min, max } = rangeOfType(type);
  return mux(above, constant(max, type.width), mux(below, constant(min, type.width), resize(value, type.width)));
}
