import type { Random } from '../common/random.js';
import type { Point } from './pareto.js';
import type { Genome, Space } from './space.js';

export const SEARCH_NAMES = ['auto', 'greedy', 'nsga2', 'regan', 'exhaustive'] as const;
export type SearchName = (typeof SEARCH_NAMES)[number];

export interface Score extends Point {
  /** How far the design is from meeting the user's bounds; 0 if it meets them. */
  readonly violation: number;
  /** The loss on a part of the samples that is the same for every design, so that close designs compare fairly. */
  readonly subsampleLoss?: number;
  /** The mean error over its root mean square, from -1 to 1. Errors of opposite sign cancel. */
  readonly relativeBias: number;
  /** False if scoring stopped early because the design could not reach the front; `loss` is then an estimate. */
  readonly settled: boolean;
  /** Present where `loss` comes from a part of the samples: the least that it can well be on all of them. */
  readonly floor?: number;
}

export interface Scored extends Score {
  readonly genome: Genome;
  readonly key: number;
}

/** What a strategy may know of the run. It is brought up to date before each batch is told. */
export interface SearchState {
  readonly space: Space;
  readonly random: Random;
  /** Designs that are worth a try at the start, beside the uniform ones. */
  readonly seeds?: readonly Genome[];
  /** The user's limit on distinct designs. With one, a strategy goes on until it is stopped or the space runs out. */
  readonly budget?: number;
  /** Raised to this power, loss adds up over independent errors as a variance does. */
  readonly lossExponent: number;
  /** How many distinct designs have been scored. */
  readonly evaluated: number;
  /** Those designs by key, in the order scored. */
  readonly scored: ReadonlyMap<number, Scored>;
  /** The best designs that meet the bounds, in rising order of loss. */
  readonly front: readonly Scored[];
}

/**
 * Ask and tell: a strategy yields the designs that it wants scored, and is resumed with their scores in the same
 * order. Asking again for a design is free. It must depend on nothing but `state`, so that a run can be repeated.
 */
export type Steps<Result = void> = Generator<readonly Genome[], Result, readonly Scored[]>;
export type Strategy = (state: SearchState) => Steps;

/** Fixed, as the front that a design is screened against must not depend on the number of workers. */
export const BATCH_SIZE = 256;

/** Asks for any number of designs, a batch at a time, and returns their scores. */
export function* scoreAll(genomes: Iterable<Genome>): Steps<Scored[]> {
  const scores: Scored[] = [];
  let batch: Genome[] = [];
  for (const genome of genomes) {
    if (batch.push(genome) < BATCH_SIZE) continue;
    scores.push(...(yield batch));
    batch = [];
  }
  if (batch.length > 0) scores.push(...(yield batch));
  return scores;
}
