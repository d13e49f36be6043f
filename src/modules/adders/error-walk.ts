import type { Range } from '../../common/integers.js';
import { hull } from '../../graph/ranges.js';

/**
 * What one pair of operand bits does: the next state, and what it adds to the error, in units of the weight of its own
 * place or of the place `at`.
 */
export type ErrorStep = (
  state: number,
  place: number,
  a: number,
  b: number,
) => readonly [state: number, error: number, at?: number];

/** The least and greatest error of an adder that can be read from the LSB with a small state, which starts at 0. */
export function walkErrorRange(width: number, step: ErrorStep): Range {
  let ranges = new Map<number, Range>([[0, { min: 0n, max: 0n }]]);
  for (let place = 0; place < width; place++) {
    const next = new Map<number, Range>();
    for (const [state, { min, max }] of ranges) {
      for (let pair = 0; pair < 4; pair++) {
        const [target, error, at = place] = step(state, place, pair >> 1, pair & 1);
        const term = BigInt(error) << BigInt(at);
        const reached = { min: min + term, max: max + term };
        next.set(target, hull(reached, next.get(target) ?? reached));
      }
    }
    ranges = next;
  }
  return [...ranges.values()].reduce(hull);
}
