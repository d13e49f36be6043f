import { FALSE, TRUE } from '../../netlist/netlist.js';
import type { CircuitBdd } from './circuit.js';
import type { Edge } from './manager.js';

/**
 * The paths of `f` to true: disjoint cubes that cover it. Gives their number, and the first `most` of them with a
 * string of 0, 1 and - for each input port, MSB first.
 */
export function testCubes(circuit: CircuitBdd, f: Edge, most: number): { count: bigint; cubes: string[][] } {
  const { bdd, order, netlist } = circuit;
  const paths = new Map<Edge, bigint>([
    [FALSE, 0n],
    [TRUE, 1n],
  ]);
  const count = (edge: Edge): bigint => {
    const level = bdd.level(edge);
    if (!paths.has(edge)) paths.set(edge, count(bdd.low(edge, level)) + count(bdd.high(edge, level)));
    return paths.get(edge) as bigint;
  };
  const cubes: string[][] = [];
  const marks = new Array<string>(order.length + 1).fill('-');
  const walk = (edge: Edge): void => {
    if (edge === FALSE || cubes.length === most) return;
    if (edge === TRUE) {
      cubes.push(netlist.inputs.map(({ bits }) => bits.reduce((text, bit) => marks[bit >> 1] + text, '')));
      return;
    }
    const level = bdd.level(edge);
    marks[order[level]] = '0';
    walk(bdd.low(edge, level));
    marks[order[level]] = '1';
    walk(bdd.high(edge, level));
    marks[order[level]] = '-';
  };
  walk(f);
  return { count: count(f), cubes };
}
