import { remember } from '../../common/remember.js';
import type { Operator, Problem } from '../../compile/problem.js';
import type { GraphNode } from '../../graph/graph.js';
import { type Characterizer, canErr } from './characterizer.js';
import { average } from './profile.js';

/** Errors that move together: any two with the same number have this correlation. */
export interface CorrelatedGroup {
  readonly number: number;
  readonly correlation: number;
}

export const UNCORRELATED: CorrelatedGroup = { number: 0, correlation: 0 };
const MOST_COMPARED = 8;

/** The mean correlation over all pairs of columns that vary. */
export function meanCorrelation(columns: readonly Float64Array[]): number {
  const total = new Float64Array(columns[0].length);
  let count = 0;
  for (const column of columns) {
    const mean = average(column);
    let squares = 0;
    for (let sample = 0; sample < column.length; sample++) squares += (column[sample] - mean) ** 2;
    if (squares === 0) continue;
    count++;
    const scale = 1 / Math.sqrt(squares);
    for (let sample = 0; sample < column.length; sample++) total[sample] += (column[sample] - mean) * scale;
  }
  return count < 2 ? 0 : (total.reduce((sum, value) => sum + value * value, 0) - count) / (count * (count - 1));
}

/**
 * Where data is smooth, like nodes see like operands, and one module errs alike at all of them. Its errors then add up
 * in a sum and cancel in a difference, by more than independent ones would.
 */
export class ErrorCorrelations {
  /** The nodes that share each exact operator, and so have one operation and the same operand types. */
  private readonly alike = new Map<Operator, GraphNode[]>();
  private readonly known = new Map<Operator, CorrelatedGroup>();

  constructor(
    { graph, exact }: Problem,
    private readonly characterizer: Characterizer,
  ) {
    for (const [position, node] of graph.nodes.entries()) remember(this.alike, exact[position], () => []).push(node);
  }

  of(operator: Operator, exact: Operator): CorrelatedGroup {
    const nodes = this.alike.get(exact) as GraphNode[];
    // A noisy adder draws its own flips at each node.
    if (nodes.length < 2 || !canErr(operator) || operator.core?.flipRates) return UNCORRELATED;
    return remember(this.known, operator, () => {
      const count = Math.min(nodes.length, MOST_COMPARED);
      const columns = Array.from({ length: count }, (_, place) =>
        this.characterizer.errors(nodes[Math.floor((place * nodes.length) / count)], operator, exact),
      );
      return { number: this.known.size + 1, correlation: Math.max(0, meanCorrelation(columns)) };
    });
  }
}
