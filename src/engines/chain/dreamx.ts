import type { Deadline } from '../limits.js';
import { type Distribution, fieldChances } from '../operands.js';
import { type CellTables, carryLayer } from './automaton.js';
import { fuseCells } from './fused-cells.js';
import type { Layer } from './recursion.js';

/** A group of g bits takes 4^(g + 1) steps. */
export const MOST_GROUP_BITS = 12;
/** The paper's CL and alpha: how far down a bit is compared, and the change of its chance that makes a link. */
const CORRELATION_LENGTH = 3;
const THRESHOLD = 0.1;
const WEIGHT_SCALE = 2 ** 128;

/** The lowest of the bits just below `place` whose value moves the chance of that bit; `place` if none does. */
function lowestLink(port: Distribution, place: number): number {
  const low = Math.max(0, place - CORRELATION_LENGTH);
  const field = fieldChances(port, low, place - low + 1);
  const chanceOf = (mask: number, value: number): number =>
    field.reduce((sum, chance, bits) => ((bits & mask) === value ? sum + chance : sum), 0);
  const top = 1 << (place - low);
  for (let other = low; other < place; other++) {
    const bit = 1 << (other - low);
    const moves = (value: number): boolean =>
      Math.abs(chanceOf(top | bit, top | value) / chanceOf(bit, value) - chanceOf(top, top)) >= THRESHOLD;
    if (moves(0) || moves(bit)) return other;
  }
  return place;
}

/** The sizes, from the LSB, of the groups of correlated bits among the low `size` bits of the operands. */
export function linkVector(ports: readonly Distribution[], size: number): number[] {
  const sizes: number[] = [];
  let [reach, length] = [size, 0];
  for (let place = size - 1; place >= 0; place--) {
    reach = Math.min(reach, ...ports.map((port) => lowestLink(port, place)));
    if (++length < MOST_GROUP_BITS && reach < place) continue;
    sizes.unshift(length);
    length = 0;
  }
  return sizes;
}

/**
 * The model of Hanif, Arous and Shafique's DREAMx: each group of cells sees the true joint chances of its bits, and
 * groups are taken as independent. It is an estimate unless one group spans all the cells.
 */
export function dreamxLayers(
  cells: readonly CellTables[],
  ports: readonly Distribution[],
  links: readonly number[],
  deadline?: Deadline,
): Layer[] {
  let end = 0;
  const layers = links.map((size): Layer => {
    const place = end;
    end += size;
    const fields = ports.map((port) => fieldChances(port, place, size));
    const moves = (place === 0 ? [0] : [0, 1, 2, 3]).map((carriesIn) =>
      fuseCells(cells.slice(place, end), carriesIn, fields, deadline).map(({ carries, chance, ...rest }) => ({
        ...rest,
        to: carries,
        weight: BigInt(Math.ceil(chance * WEIGHT_SCALE)),
      })),
    );
    return { place, moves };
  });
  return [...layers, carryLayer(end, [0, 1])];
}
