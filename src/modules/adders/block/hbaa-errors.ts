import { LimitReached } from '../../../engines/limits.js';
import { type BitChances, pairChances, UNIFORM_BITS } from '../bit-chances.js';
import { type CellGates, cellStep, truthTables } from '../low-part/cell-chain.js';
import { type HbaaParameters, hbaaBlocks } from './hbaa.js';

/** The chance of each error, approximate minus exact. */
export type ErrorDistribution = Map<bigint, number>;

function accumulate(distribution: ErrorDistribution, error: bigint, chance: number, limit: number): void {
  if (chance > 0) distribution.set(error, (distribution.get(error) ?? 0) + chance);
  if (distribution.size > limit) throw new LimitReached(`the error distribution has more than ${limit} values`);
}

/** A recursion on the carry, so that a dropped carry out is counted jointly with the block's other errors. */
function blockErrors(
  cells: readonly CellGates[],
  offset: number,
  chances: BitChances,
  limit: number,
): ErrorDistribution {
  const step = cellStep(cells.map(truthTables));
  let byCarry: ErrorDistribution[] = [new Map([[0n, 1]]), new Map()];
  for (let place = 0; place < cells.length; place++) {
    const next: ErrorDistribution[] = [new Map(), new Map()];
    const isTop = place === cells.length - 1;
    pairChances(chances, offset + place).forEach((pairChance, pair) => {
      byCarry.forEach((errors, carry) => {
        const [carryOut, own] = step(carry, place, pair >> 1, pair & 1);
        const term = BigInt(own) << BigInt(offset + place);
        for (const [error, chance] of errors)
          accumulate(next[isTop ? 0 : carryOut], error + term, chance * pairChance, limit);
      });
    });
    byCarry = next;
  }
  return byCarry[0];
}

/**
 * The exact error distribution of `hbaa` for independent bits, at any width, in rising order of error. Blocks read
 * disjoint bits, so it is the convolution of theirs. Throws LimitReached if it has more than `limit` values.
 */
export function hbaaErrorDistribution(
  parameters: HbaaParameters,
  chances: BitChances = UNIFORM_BITS,
  limit = 2 ** 20,
): ErrorDistribution {
  let total: ErrorDistribution = new Map([[0n, 1]]);
  hbaaBlocks(parameters).forEach((cells, block) => {
    const next: ErrorDistribution = new Map();
    for (const [own, ownChance] of blockErrors(cells, block * parameters.h, chances, limit))
      for (const [error, chance] of total) accumulate(next, error + own, chance * ownChance, limit);
    total = next;
  });
  return new Map([...total].sort(([x], [y]) => (x < y ? -1 : 1)));
}
