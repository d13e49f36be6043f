import { spreadOut } from '../../common/spread-out.js';
import { exhaustive } from '../exhaustive.js';
import { greedy } from '../greedy.js';
import type { Genome, Space } from '../space.js';
import { type Score, type SearchState, type Steps, scoreAll } from '../strategy.js';
import { EffectModel } from './effects.js';
import { guessEffects, leastProbes, probeEffects, rescale } from './probes.js';
import { Refinement } from './refine.js';
import { familiesUsed, sweep } from './sweep.js';
import { scoreUniform } from './uniform.js';

/** Up to this size a space is simply enumerated. */
export const SMALL_SPACE = 20_000;
/** Up to this size the whole true front is within reach, and worth a longer search. */
const ENUMERABLE_SPACE = 100_000_000;
const SMALL_DESIGN = 4000;
const LARGE_DESIGN = 25_000;
const LEAST_PATIENCE = 5000;
const MOST_FAMILY_SWEEPS = 6;

export interface AutoOptions {
  /** The gates of the exact design, which the time of an evaluation follows. */
  readonly gates?: number;
  /** A rough score that takes no evaluation. Its loss is mse, and its costs are right only in their differences. */
  readonly guess?: (genome: Genome) => Score;
}

/** The most evaluations without a budget. Their time grows with the root of the design's size, until that is large. */
function defaultLimit({ size }: Space, { gates = 0 }: AutoOptions): number {
  const most = size <= ENUMERABLE_SPACE ? 200_000 : 20_000;
  const share = Math.sqrt(Math.min(1, SMALL_DESIGN / gates) * Math.min(1, LARGE_DESIGN / gates));
  return Math.max(100, Math.round(most * share));
}

export function mostEvaluations(space: Space, options: AutoOptions): number {
  const narrow = space.narrowed();
  return defaultLimit(space, options) + (narrow.size < space.size ? defaultLimit(narrow, options) : 0);
}

/** Searches one space, for `allowance` more evaluations; unless `spendsAll`, only while the front still gains. */
function* searchSpace(state: SearchState, allowance: number, spendsAll: boolean, { guess }: AutoOptions): Steps {
  const { space, lossExponent } = state;
  const [start, end] = [state.evaluated, state.evaluated + allowance];
  const [origin] = yield [space.origin];
  const scales = origin.costs.map((cost) => cost || 1);
  const weights = scales.map((scale) => 1 / scale / scales.length);
  yield* scoreAll(spreadOut(state.seeds ?? [], Math.ceil(allowance / 10)));
  yield* scoreUniform(state, origin, Math.ceil(allowance / 8));
  const guesses = guess && leastProbes(space) > allowance / 2;
  const table = guesses ? guessEffects(space, guess) : yield* probeEffects(state, Math.ceil(allowance / 4));
  const steps = Math.max(4, Math.min(100, Math.round(allowance / 30)));
  const swept = yield* scoreAll(sweep(space, table, weights, steps));
  if (guesses) rescale(table, space.origin, swept, lossExponent);
  const families = familiesUsed(
    space,
    [...swept, ...spreadOut(state.front, steps)].map(({ genome }) => genome),
  );
  for (const family of families.slice(0, MOST_FAMILY_SWEEPS))
    yield* scoreAll(sweep(space, table, weights, steps, family));

  const refinement = new Refinement(state, new EffectModel(table, lossExponent), scales);
  const isStuck = (): boolean =>
    state.evaluated - refinement.lastGain > Math.max(LEAST_PATIENCE, refinement.lastGain - start);
  while (state.evaluated < end && (spendsAll || !isStuck())) if (!(yield* refinement.round())) return;
}

/**
 * Seeds the front from one-slot probes and a Lagrangian sweep, then refines it by moves that an additive model ranks.
 * The promising choices are searched first and just as if they were all, so more choices never give a worse front.
 */
export function* auto(state: SearchState, options: AutoOptions = {}): Steps {
  const { space, budget } = state;
  const narrow = space.narrowed();
  if (narrow.size < space.size) {
    const view: SearchState = Object.create(state, { space: { value: narrow }, seeds: { value: [] } });
    // A budget is split as the choices are.
    const share = Math.min(0.5, (1 + narrow.neighbourCount) / space.neighbourCount);
    const allowance = Math.min(defaultLimit(narrow, options), (budget ?? Number.POSITIVE_INFINITY) * share);
    yield* narrow.size <= Math.min(SMALL_SPACE, allowance)
      ? exhaustive(view)
      : searchSpace(view, allowance, false, options);
  }
  yield* searchSpace(
    state,
    budget === undefined ? defaultLimit(space, options) : budget - state.evaluated,
    budget !== undefined,
    options,
  );
  // Only where the refinement found nothing new is any of a budget left.
  if (budget !== undefined) yield* greedy(state);
}
