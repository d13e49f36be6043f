import { OPERATIONS } from '../../graph/operations.js';
import type { GraphView, NodeView } from '../model.js';
import type { Trace } from './simulate.js';

/** Sets, for one sample, how much of each argument's error reaches the node's result. */
type Gains = (sample: number, gains: Float64Array) => void;

function gainsOf(node: NodeView, errors: readonly Float64Array[], exact: Trace): Gains {
  const { op, wire, args } = node;
  const { slope, isLinear, choose } = OPERATIONS[op];
  const [own, ...given] = [wire, ...args].map((each) => errors[each]);
  if (args.length === 1) return (sample, gains) => gains.fill(given[0][sample] && own[sample] / given[0][sample]);
  const [result, ...values] = isLinear ? [] : [wire, ...args].map(exact.values);
  if (!choose) {
    // Halfway between the exact values and the design's, the slopes of a product account for all of its error.
    const halfway = values.map(() => 0);
    return (sample, gains) => {
      for (let arg = 0; arg < values.length; arg++) halfway[arg] = values[arg][sample] + given[arg][sample] / 2;
      for (let arg = 0; arg < args.length; arg++) gains[arg] = slope(arg, halfway, node);
    };
  }
  // The error of a choice lies between that of the argument which it should pass and another's.
  return (sample, gains) => {
    const passed = Math.max(
      0,
      values.findIndex((column) => column[sample] === result[sample]),
    );
    const shift = own[sample] - given[passed][sample];
    const lead = (arg: number): number => given[arg][sample] - given[passed][sample];
    let other = passed;
    for (let arg = 0; arg < args.length; arg++) if (shift * lead(arg) > shift * lead(other)) other = arg;
    gains.fill(0);
    gains[other] = other === passed ? 0 : shift / lead(other);
    gains[passed] = 1 - gains[other];
  };
}

/**
 * Each node's share of the squared output error; nothing if no sample errs. On every sample, the output error is
 * written as a sum of the errors that nodes add, each times its gain to the output on that sample. A node's share is
 * the product of its term with the output error, so shares add up to 1, and one that cancels other errors is negative.
 */
export function errorShares(
  { wires, nodes, outputs }: GraphView,
  trace: Trace,
  exact: Trace,
): Float64Array | undefined {
  const errors = wires.map((_, wire) => trace.errors(wire));
  const weights = errors.map(({ length }) => new Float64Array(length));
  let total = 0;
  for (const { wire } of outputs) {
    errors[wire].forEach((error, sample) => {
      weights[wire][sample] += error;
      total += error * error;
    });
  }
  if (total === 0) return undefined;
  const shares = new Float64Array(nodes.length);
  for (let position = nodes.length - 1; position >= 0; position--) {
    const { wire, args } = nodes[position];
    const setGains = gainsOf(nodes[position], errors, exact);
    const gains = new Float64Array(args.length);
    weights[wire].forEach((weight, sample) => {
      if (weight === 0) return;
      setGains(sample, gains);
      let added = errors[wire][sample];
      for (let arg = 0; arg < args.length; arg++) {
        added -= gains[arg] * errors[args[arg]][sample];
        weights[args[arg]][sample] += weight * gains[arg];
      }
      shares[position] += (weight * added) / total;
    });
  }
  return shares;
}
