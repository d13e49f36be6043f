import { largestMagnitude } from '../../common/integers.js';
import { type Graph, type GraphNode, isSlot } from '../../graph/graph.js';
import { OPERATIONS } from '../../graph/operations.js';
import { slotKind } from '../shape.js';

/** With error falling as the root of energy, the best split gives each adder energy in this power of its significance. */
export const SPLIT_EXPONENT = 2 / 3;

export interface AdderSignificance {
  readonly id: string;
  /** By how much an error of 1 at the adder moves the outputs, summed over them. */
  readonly significance: number;
  /** Its part of the adders' energy by the thesis's split. */
  readonly energyShare: number;
}

/** For each argument, how far its change moves a node's result, and whether the direction is the same for all data. */
function gainsOf(node: GraphNode): { from: number; to: number; gain: number; isFixed: boolean }[] {
  const { args } = node;
  const { slope, isLinear = false, choose } = OPERATIONS[node.op];
  const typical = args.map((wire) =>
    wire.kind === 'constant' ? Number(wire.value) : Number(largestMagnitude(wire.range)) / 2,
  );
  const points = [typical, args.map(({ range }) => Number(range.min)), args.map(({ range }) => Number(range.max))];
  const gainAt = (place: number): number => {
    if (isLinear || node.op === 'mul') return slope(place, typical, node);
    // A choice may fall on any argument, and another operation may be flat at one point and steep at the next.
    return choose ? 1 : Math.max(...points.map((point) => Math.abs(slope(place, point, node))));
  };
  return args.map((wire, place) => ({
    from: node.index,
    to: wire.index,
    gain: gainAt(place),
    isFixed: isLinear || (node.op === 'mul' && args[1 - place].kind === 'constant'),
  }));
}

/**
 * By wire index, the significance of Muntimadugu's chapter 4: over outputs and paths, the product of the gains. Paths
 * of opposite sign cancel, unless one passes a node whose gain depends on the data.
 */
export function wireSignificances({ wires, nodes, outputs }: Graph): Float64Array {
  const total = new Float64Array(wires.length);
  const steps = nodes.toReversed().flatMap(gainsOf);
  for (const output of outputs) {
    const [signed, unsure] = [new Float64Array(wires.length), new Float64Array(wires.length)];
    signed[output.from.index] = 1;
    for (const { from, to, gain, isFixed } of steps) {
      if (isFixed) signed[to] += gain * signed[from];
      unsure[to] += Math.abs(gain) * (unsure[from] + (isFixed ? 0 : Math.abs(signed[from])));
    }
    for (let wire = 0; wire < total.length; wire++) total[wire] += Math.abs(signed[wire]) + unsure[wire];
  }
  return total;
}

/** One row for each adder and subtractor, in the graph's order. */
export function adderSignificances(graph: Graph): AdderSignificance[] {
  const significances = wireSignificances(graph);
  const adders = graph.nodes.filter((node) => isSlot(node) && slotKind(node) === 'adder');
  const sum = adders.reduce((total, { index }) => total + significances[index] ** SPLIT_EXPONENT, 0);
  return adders.map(({ id, index }) => ({
    id,
    significance: significances[index],
    energyShare: sum > 0 ? significances[index] ** SPLIT_EXPONENT / sum : 1 / adders.length,
  }));
}
