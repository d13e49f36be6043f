import { InputError } from '../common/errors.js';
import type { Problem } from '../compile/problem.js';
import { ESTIMATOR_NAMES, type Scoring } from '../estimate/estimator.js';
import { givenReganOptions, type ReganOptions } from '../search/regan-options.js';
import { METRICS, parseFigureName } from '../simulate/metrics.js';

export const ESTIMATOR_CHOICES = ['auto', 'simulate', ...ESTIMATOR_NAMES] as const;

export interface EstimatorOptions extends ReganOptions {
  /** What scores designs during the search. By default `auto`. */
  readonly estimator?: (typeof ESTIMATOR_CHOICES)[number];
}

/** What `auto` goes by. */
export interface SearchFacts {
  readonly problem: Problem;
  readonly sampleCount: number;
  /** The search as it will run: `exhaustive` also where `auto` enumerates. */
  readonly search: string;
}

export interface EstimatorChoice {
  readonly estimator: Scoring;
  /** The options that were given, where the search is REGAN. */
  readonly regan?: ReganOptions;
}

/** From here on, a design's ssim takes over ten times as long as its cost. */
const SLOW_SSIM_SAMPLES_PER_SLOT = 1000;

/**
 * Screening a design on a part of the samples is quicker than finding its cost, so tables gain time only for ssim,
 * which needs every whole picture (docs/benchmarks/regan.md). Exhaustive search is to certify its front, and REGAN is
 * the paper's method, so it takes the paper's best model that serves every graph.
 */
function automaticEstimator(metric: string | undefined, { search, problem, sampleCount }: SearchFacts): Scoring {
  if (search === 'regan') return 'v-md';
  const isSsim = metric !== undefined && parseFigureName(metric, METRICS, 'metric') === 'ssim';
  const isSlow = isSsim && sampleCount >= SLOW_SSIM_SAMPLES_PER_SLOT * problem.slots.length;
  return isSlow && search !== 'exhaustive' ? 'lut' : 'simulate';
}

export function chooseEstimator(
  options: EstimatorOptions & { readonly metric?: string },
  facts: SearchFacts,
): EstimatorChoice {
  const asked = parseFigureName(options.estimator ?? 'auto', ESTIMATOR_CHOICES, 'estimator');
  const regan = givenReganOptions(options, facts.search);
  const estimator = asked === 'auto' ? automaticEstimator(options.metric, facts) : asked;
  if (estimator === 'simulate' && regan.lambda !== undefined)
    throw new InputError('--lambda chooses among estimated designs, but --estimator simulate estimates none');
  return { estimator, ...(facts.search === 'regan' && { regan }) };
}
