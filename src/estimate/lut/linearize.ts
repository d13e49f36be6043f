import { rangeOfType } from '../../common/integers.js';
import type { Graph, GraphNode, Wire } from '../../graph/graph.js';
import { least, type Order } from '../../graph/operation-facts.js';
import { OPERATIONS, statesType } from '../../graph/operations.js';
import { ErrorNetwork, SILENT, type Signal, type Term } from './network.js';
import { average, intervalsOf, type Profile } from './profile.js';
import { maximumResidual, positiveShare, productResidual, roundingResidual } from './residuals.js';

/** A quantity in the graph: its exact values, and its error. */
interface Quantity {
  readonly values: Float64Array;
  readonly error: Signal;
}

function varianceOf(values: Float64Array): number {
  const mean = average(values);
  return average(values.map((value) => (value - mean) ** 2));
}

/** A graph as a network of errors, with each node's gains averaged over the profiled operands. */
export class Linearization implements Order<Quantity> {
  readonly network = new ErrorNetwork();
  /** By node position: the source that takes the node's table entry. */
  readonly sources: Signal[] = [];
  private readonly errors: Signal[];

  constructor(
    { wires, nodes }: Graph,
    private readonly profile: Profile,
  ) {
    this.errors = wires.map(() => SILENT);
    for (const node of nodes) {
      const source = this.network.source(...this.passedOn(node));
      this.sources.push(source);
      this.errors[node.index] = OPERATIONS[node.op].dropsBits ? this.narrowed(node, source) : source;
    }
  }

  errorOf(wire: Wire): Signal {
    return this.errors[wire.index];
  }

  /** What a node makes of its operands' errors. */
  private passedOn(node: GraphNode): Term[] {
    const { slope, isLinear, choose } = OPERATIONS[node.op];
    if (isLinear) return node.args.map((wire, place) => [this.errorOf(wire), slope(place, [], node)]);
    const args = node.args.map((wire): Quantity => ({ values: this.profile.values(wire), error: this.errorOf(wire) }));
    if (choose) return [[choose(this, args).error, 1]];
    const row = args.map(() => 0);
    const terms = args.map(({ values, error }, place): Term => {
      const slopes = values.map((_, sample) => {
        for (let each = 0; each < row.length; each++) row[each] = args[each].values[sample];
        return slope(place, row, node);
      });
      return [error, average(slopes)];
    });
    return node.op === 'mul' ? this.product(terms, args[0], args[1]) : terms;
  }

  /** The rounding of a shift, and the saturation of a cast that the exact design needs too. */
  private narrowed({ op, args, shift, type, overflow }: GraphNode, scaled: Signal): Signal {
    const error = shift > 0 ? this.network.nonlinear([[scaled, 1]], [scaled], roundingResidual) : scaled;
    if (!statesType(op) || overflow !== 'saturate') return error;
    const values = this.profile.values(args[0]).map((value) => value / 2 ** shift);
    const { min, max } = rangeOfType(type);
    const [low, high] = [Number(min), Number(max)];
    if (values.every((value) => value >= low && value <= high)) return error;
    const limit = (value: number): Quantity => ({ values: values.map(() => value), error: SILENT });
    return least<Quantity>(this, this.max({ values, error }, limit(low)), limit(high)).error;
  }

  /** Adds what a product's mean slopes, the `terms`, leave out. */
  private product(terms: Term[], a: Quantity, b: Quantity): Term[] {
    const [varianceA, varianceB] = [varianceOf(a.values), varianceOf(b.values)];
    if ((a.error === SILENT && varianceA === 0) || (b.error === SILENT && varianceB === 0)) return terms;
    // In a square, one error is scaled by twice the operand.
    const factor = a.error === b.error ? 2 : 1;
    return [
      [this.network.nonlinear(terms, [a.error, b.error], productResidual(factor * varianceA, factor * varianceB)), 1],
    ];
  }

  negate({ values, error }: Quantity): Quantity {
    return { values: values.map((value) => -value), error: error === SILENT ? SILENT : this.network.mix([error, -1]) };
  }

  max(a: Quantity, b: Quantity): Quantity {
    const margins = intervalsOf(a.values.map((value, sample) => value - b.values[sample]));
    const gain = positiveShare(margins);
    const difference = this.network.mix([a.error, 1], [b.error, -1]);
    const read = b.error === SILENT ? [difference] : [difference, a.error, b.error];
    const terms: Term[] = [
      [a.error, gain],
      [b.error, 1 - gain],
    ];
    return {
      values: a.values.map((value, sample) => Math.max(value, b.values[sample])),
      error: this.network.nonlinear(terms, read, maximumResidual(margins)),
    };
  }
}
