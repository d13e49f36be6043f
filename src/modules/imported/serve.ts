import { InputError } from '../../common/errors.js';
import { type Range, rangeOfType, typeName, type WireType } from '../../common/integers.js';
import { operationRange } from '../../graph/operations.js';
import { within } from '../../graph/ranges.js';
import { fit, magnitude, negateIf, rippleAdd } from '../../netlist/arithmetic.js';
import type { NetlistBuilder } from '../../netlist/builder.js';
import { FALSE, typeOfValue, type Value, type Word } from '../../netlist/netlist.js';
import { flipTop, invert, resize, signOf, unsigned } from '../../netlist/words.js';
import type { ModuleLogic, SlotShape } from '../module.js';
import type { Circuit } from './behaviour.js';

const SATURATE = { low: true, high: true };

/** A circuit of fixed width, fitted to slots of other widths, signs and operations. */
class Adapter {
  private readonly ports: readonly WireType[];
  private readonly result: WireType;
  /** Whether `build` hands the circuit signed operands; a multiplier gets magnitudes. */
  private readonly offset: boolean;
  /** The greatest width at which `build` uses the circuit alone. */
  readonly widest: number = 0;

  constructor(private readonly circuit: Circuit) {
    this.ports = circuit.netlist.inputs.map(typeOfValue);
    this.result = typeOfValue(circuit.netlist.outputs[0]);
    this.offset = circuit.op !== 'mul' && this.ports[0].signed;
    const typeAt = (width: number): WireType => ({ width, signed: this.offset });
    while (this.takes([typeAt(this.widest + 1), typeAt(this.widest + 1)])) this.widest++;
  }

  /** An adder or subtractor that gives the carry out of its full width. */
  get carries(): boolean {
    return this.circuit.op !== 'mul' && this.ports.every(({ width }) => width === this.widest);
  }

  describe(): string {
    return `it takes ${this.ports.map(typeName).join(' and ')} and gives ${typeName(this.result)}`;
  }

  /** The operands fit the ports, and their exact result cannot overflow the output. */
  private takes(operands: readonly WireType[]): boolean {
    const ranges = operands.map(rangeOfType);
    const result = operationRange(this.circuit, ranges);
    const fits = (range: Range, position: number): boolean => within(range, rangeOfType(this.ports[position]));
    return ranges.every(fits) && within(result, rangeOfType(this.result));
  }

  private run(net: NetlistBuilder, operands: readonly Value[]): Value {
    const words = operands.map((value, position) => resize(value, this.ports[position].width));
    return net.instantiate(this.circuit.netlist, words)[0];
  }

  /** How a slot's operands reach the ports without `build`, if they can. */
  wiring({ op, width, operands }: SlotShape): { swapped: boolean; magnitudes: boolean } | undefined {
    if (op !== this.circuit.op) return undefined;
    for (const magnitudes of op === 'mul' && width > this.widest ? [false, true] : [false]) {
      const types = operands.map((type) => ({ ...type, signed: type.signed && !magnitudes }));
      if (this.takes(types)) return { swapped: false, magnitudes };
      if (op !== 'sub' && this.takes(types.reverse())) return { swapped: true, magnitudes };
    }
    return undefined;
  }

  direct(net: NetlistBuilder, slot: SlotShape, a: Value, b: Value): Value | undefined {
    const wiring = this.wiring(slot);
    if (!wiring) return undefined;
    const operands = wiring.swapped ? [b, a] : [a, b];
    if (!wiring.magnitudes) return this.run(net, operands);
    const product = this.run(
      net,
      operands.map((value) => unsigned(magnitude(net, value))),
    );
    return {
      bits: negateIf(net, net.xor(signOf(a), signOf(b)), resize(product, product.bits.length + 1)),
      signed: true,
    };
  }

  /** The unsigned function of a built-in module. A result that passes its width saturates. */
  build(net: NetlistBuilder, a: Word, b: Word): Word {
    const { op } = this.circuit;
    const { length } = a;
    if (length > this.widest) {
      const low = this.build(net, a.slice(0, this.widest), b.slice(0, this.widest));
      const carry = low.at(-1) ?? FALSE;
      return [...low.slice(0, -1), ...rippleAdd(net, a.slice(this.widest), b.slice(this.widest), carry)];
    }
    // A subtractor adds by the inversions with which an adder subtracts.
    const operands = [op === 'sub' ? invert(a) : a, b].map((word) => ({
      bits: this.offset ? flipTop(word) : word,
      signed: this.offset,
    }));
    const type = { width: op === 'mul' ? 2 * length : length + 1, signed: this.offset || op === 'sub' };
    const bits = fit(net, this.run(net, operands), type, SATURATE);
    const result = type.signed ? flipTop(bits) : bits;
    return op === 'sub' ? invert(result) : result;
  }
}

/** A circuit as a module. Unless `lowPart` is false, an adder with a carry out also serves wider slots. */
export function serve(circuit: Circuit, lowPart?: boolean): ModuleLogic {
  const adapter = new Adapter(circuit);
  if (lowPart && !adapter.carries)
    throw new InputError(`lowPart needs an adder with equal operands and a carry out, but ${adapter.describe()}`);
  const widens = adapter.carries && lowPart !== false;
  return {
    build: (net, a, b) => adapter.build(net, a, b),
    direct: (net, slot, a, b) => adapter.direct(net, slot, a, b),
    illegal: (width, slot) =>
      widens || width <= adapter.widest || (slot && adapter.wiring(slot)) ? undefined : adapter.describe(),
  };
}
