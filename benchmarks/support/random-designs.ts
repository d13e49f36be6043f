import { seededRandom } from '../../src/common/random.js';
import type { Choices } from '../../src/compile/problem.js';
import { type ExploreOptions, planExploration } from '../../src/explore/plan.js';
import { workbenchOf } from '../../src/run/setup.js';
import type { Workbench } from '../../src/score/workbench.js';
import { median } from './statistics.js';

const PASSES = 5;
const BATCH = 32;

export interface RandomDesigns {
  readonly bench: Workbench;
  readonly designs: readonly Choices[];
  readonly mse: readonly number[];
  /** For one design's mse on all samples and its three costs: the median of several passes, after one that compiles. */
  readonly seconds: number;
}

/** Scores unrelated designs on one thread. */
export async function scoreRandomDesigns(options: ExploreOptions, count: number): Promise<RandomDesigns> {
  const { setup, problem, samples, space } = await planExploration(options);
  const bench = workbenchOf(setup, problem, samples);
  const random = seededRandom('designs');
  const designs = Array.from({ length: count }, () => Uint16Array.from(space.sizes, random.below));
  let mse: number[] = [];
  const times = Array.from({ length: 1 + PASSES }, () => {
    const start = performance.now();
    mse = [];
    for (let first = 0; first < count; first += BATCH)
      mse.push(
        ...bench.measure(designs.slice(first, first + BATCH), ['mse']).map(({ quality }) => quality.mse as number),
      );
    return (performance.now() - start) / 1000 / count;
  });
  return { bench, designs, mse, seconds: median(times.slice(1)) };
}
