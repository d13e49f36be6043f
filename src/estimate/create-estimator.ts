import type { Notify } from '../common/errors.js';
import type { Problem } from '../compile/problem.js';
import type { SamplePlanes } from '../simulate/sample-planes.js';
import type { Estimator, EstimatorName } from './estimator.js';

export interface EstimatorContext {
  readonly problem: Problem;
  /** What `lut` profiles: the user's data, or the uniform samples that stand in for it. */
  readonly planes: SamplePlanes;
  readonly notify?: Notify;
}

/** Loads the estimator's code only now, as most runs need none of it. */
export async function createEstimator(name: EstimatorName, context: EstimatorContext): Promise<Estimator> {
  if (name !== 'lut') return (await import('./published/published-estimator.js')).publishedEstimator(name, context);
  const { LutEstimator } = await import('./lut/lut-estimator.js');
  return new LutEstimator(context.problem, context.planes);
}
