import { larger, largestMagnitude, type Range, rangeOfType, smaller } from '../common/integers.js';
import type { Design, Stage } from '../compile/design.js';
import type { GraphNode } from '../graph/graph.js';
import { operationRange } from '../graph/ranges.js';

/** What is proven of a wire: its range in the exact graph, its range in the design, and the range of the difference. */
interface Facts {
  readonly exact: Range;
  readonly actual: Range;
  readonly error: Range;
}

const NONE: Range = { min: 0n, max: 0n };
const isNone = ({ min, max }: Range): boolean => min === 0n && max === 0n;
const hull = (a: Range, b: Range): Range => ({ min: smaller(a.min, b.min), max: larger(a.max, b.max) });
const overlap = (a: Range, b: Range): Range => ({ min: larger(a.min, b.min), max: smaller(a.max, b.max) });
const plus = (a: Range, b: Range): Range => ({ min: a.min + b.min, max: a.max + b.max });
const negated = ({ min, max }: Range): Range => ({ min: -max, max: -min });
const times = (a: Range, b: Range): Range => operationRange({ op: 'mul', shift: 0, round: 'floor' }, [a, b]);
const within = (a: Range, b: Range): boolean => a.min >= b.min && a.max <= b.max;
const neverAbove = (a: Facts, b: Facts): boolean => a.exact.max <= b.exact.min && a.actual.max <= b.actual.min;

/** The error of `min` or `max` lies between those of its arguments, unless the same one always wins. */
function choiceError(op: 'min' | 'max', a: Facts, b: Facts): Range {
  if (neverAbove(a, b)) return (op === 'min' ? a : b).error;
  if (neverAbove(b, a)) return (op === 'min' ? b : a).error;
  return hull(a.error, b.error);
}

function absoluteError({ exact, actual, error }: Facts): Range {
  if (exact.min >= 0n && actual.min >= 0n) return error;
  if (exact.max <= 0n && actual.max <= 0n) return negated(error);
  return hull(error, negated(error));
}

function clampError(value: Facts, low: Facts, high: Facts): Range {
  const greater = (side: 'exact' | 'actual'): Range =>
    operationRange({ op: 'max', shift: 0, round: 'floor' }, [value[side], low[side]]);
  const raised = { exact: greater('exact'), actual: greater('actual'), error: choiceError('max', value, low) };
  return choiceError('min', raised, high);
}

/** How far the errors of its arguments move the result of an exact operation. */
function inheritedError(node: GraphNode, args: readonly Facts[]): Range {
  const [a, b, c] = args;
  switch (node.op) {
    case 'mul':
      return overlap(
        plus(times(a.error, b.actual), times(a.exact, b.error)),
        plus(times(a.error, b.exact), times(a.actual, b.error)),
      );
    case 'abs':
      return absoluteError(a);
    case 'min':
    case 'max':
      return choiceError(node.op, a, b);
    case 'clamp':
      return clampError(a, b, c);
    case 'shr':
    case 'cast':
      // The dropped bits decide whether the error rounds down or up.
      return { min: a.error.min >> BigInt(node.shift), max: -(-a.error.max >> BigInt(node.shift)) };
    default:
      return operationRange(
        node,
        args.map((arg) => arg.error),
      );
  }
}

/** Whether the result of the node, in the design or in the exact graph, can pass the ends of its wire's type. */
function canOverflow({ node, circuit }: Stage, args: readonly Facts[]): boolean {
  if (circuit.saturation.low || circuit.saturation.high) return true;
  if (node.overflow === 'saturate' && node.op !== 'cast') return false;
  const result = (side: 'exact' | 'actual'): Range =>
    operationRange(
      node,
      args.map((arg) => arg[side]),
    );
  const own = circuit.operator.netlist.outputs[0];
  const actual = overlap(
    plus(result('actual'), circuit.operator.error),
    rangeOfType({ width: own.bits.length, signed: own.signed }),
  );
  return !within(hull(result('exact'), actual), rangeOfType(node.type));
}

function stageError(stage: Stage, args: readonly Facts[]): Range {
  const { node, circuit, range } = stage;
  const inherited = args.every((arg) => isNone(arg.error)) ? NONE : inheritedError(node, args);
  const error = plus(inherited, circuit.operator.error);
  if (isNone(error)) return NONE;
  const possible = plus(range, negated(node.range));
  if (!canOverflow(stage, args)) return overlap(error, possible);
  // Saturation can only shrink an error; wrapping can turn it into any other.
  return node.overflow === 'saturate' ? overlap(hull(error, NONE), possible) : possible;
}

/** For each output, a range that holds its error on every input, from the error ranges of the design's operators. */
export function outputErrorRanges({ graph, stages }: Design): Range[] {
  const facts = new Array<Facts>(graph.wires.length);
  for (const { kind, index, range } of graph.wires) {
    if (kind !== 'node') facts[index] = { exact: range, actual: range, error: NONE };
  }
  for (const stage of stages) {
    const args = stage.node.args.map((wire) => facts[wire.index]);
    facts[stage.node.index] = { exact: stage.node.range, actual: stage.range, error: stageError(stage, args) };
  }
  return graph.outputs.map(({ from }) => facts[from.index].error);
}

/** No output's error passes this in magnitude, on any input and with any noise. It need not be reached. */
export function errorBound(design: Design): bigint {
  return outputErrorRanges(design).map(largestMagnitude).reduce(larger, 0n);
}
