import type { Stats } from '../result/result.js';
import { lossToBeat, packFront } from '../score/scorer.js';
import type { ScoreBatch, SearchDriver } from '../search/driver.js';
import { covers, Front } from '../search/pareto.js';
import type { Space } from '../search/space.js';
import { BATCH_SIZE, type Scored } from '../search/strategy.js';

export interface SearchOutcome extends Pick<Stats, 'evaluated' | 'simulated' | 'estimated'> {
  readonly front: readonly Scored[];
  /** The design that comes nearest to the bounds, for when none meets them. */
  readonly nearest?: Scored;
  /** False if the search or its simulations were cut short. */
  readonly finished: boolean;
}

/** Designs with the very same errors so far compute the same function, so only the cheapest are worth a full run. */
function withoutTwins(designs: readonly Scored[], space: Space): Scored[] {
  const twins = new Map<number, Scored[]>();
  for (const design of designs) {
    const rivals = twins.get(design.loss) ?? [];
    const beats = (a: Scored, b: Scored): boolean =>
      a.subsampleLoss === b.subsampleLoss &&
      a.relativeBias === b.relativeBias &&
      covers(a, b) &&
      (!covers(b, a) || space.compare(a.genome, b.genome) < 0);
    if (design.loss > 0 && !rivals.some((rival) => beats(rival, design)))
      twins.set(design.loss, [...rivals.filter((rival) => !beats(design, rival)), design]);
  }
  return designs.filter((design) => twins.get(design.loss)?.includes(design) ?? true);
}

/**
 * The front on all samples. A search ranks many designs on a part of them, so its front is scored again, and then
 * every design whose loss could still be low enough to join it.
 */
export async function confirmFront(
  driver: SearchDriver,
  score: ScoreBatch,
): Promise<{ front: Scored[]; simulated: number }> {
  const front = new Front<Scored>((a, b) => driver.space.compare(a.genome, b.genome));
  const leaders = new Set(driver.front);
  const others = [...driver.scored.values()].filter((design) => !leaders.has(design));
  const all = [...leaders, ...others.reverse()];
  for (const design of all)
    if (design.floor === undefined && design.settled && design.violation === 0) front.add(design);

  let simulated = driver.settled;
  const unconfirmed = withoutTwins(
    all.filter(({ floor }) => Number.isFinite(floor)),
    driver.space,
  );
  for (let next = 0; next < unconfirmed.length; ) {
    const packed = packFront(front.points);
    const batch: Scored[] = [];
    for (; next < unconfirmed.length && batch.length < BATCH_SIZE; next++) {
      const design = unconfirmed[next];
      if ((design.floor as number) <= lossToBeat(packed, design.costs)) batch.push(design);
    }
    batch.sort((a, b) => a.loss - b.loss);
    const scores = await score(
      batch.map(({ genome }) => genome),
      front.points,
    );
    scores.forEach((final, place) => {
      if (!final.settled) return;
      simulated++;
      if (final.violation === 0) front.add({ ...batch[place], ...final });
    });
  }
  return { front: front.points, simulated };
}
