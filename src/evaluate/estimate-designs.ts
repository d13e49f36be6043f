import type { Notify } from '../common/errors.js';
import type { Choices } from '../compile/problem.js';
import { createEstimator } from '../estimate/create-estimator.js';
import type { EstimatorName } from '../estimate/estimator.js';
import type { Findings } from '../result/result.js';
import type { Pool } from '../score/pool.js';
import type { Workbench } from '../score/workbench.js';

/** Each design's cost and bound, with `estimate` in place of `quality`. */
export async function estimateDesigns(
  name: EstimatorName,
  designs: readonly Choices[],
  { bench, pool, notify }: { readonly bench: Workbench; readonly pool: Pool; readonly notify?: Notify },
): Promise<Findings[]> {
  const estimator = await createEstimator(name, { ...bench.workload, notify });
  const measured = await pool.run({ metrics: [] }, designs);
  const findings = measured.map(({ quality: _, ...rest }, place) => ({
    estimate: estimator.estimate(designs[place]),
    ...rest,
  }));
  await estimator.save?.();
  return findings;
}
