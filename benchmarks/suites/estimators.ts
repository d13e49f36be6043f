import { InputError } from '../../src/common/errors.js';
import { seededRandom } from '../../src/common/random.js';
import type { Choices } from '../../src/compile/problem.js';
import { createEstimator } from '../../src/estimate/create-estimator.js';
import { ESTIMATOR_NAMES, type Estimator } from '../../src/estimate/estimator.js';
import { planExploration } from '../../src/explore/plan.js';
import { workbenchOf } from '../../src/run/setup.js';
import type { Workbench } from '../../src/score/workbench.js';
import { changed } from '../../src/search/space.js';
import { median, spearman } from '../support/statistics.js';
import { optionsOf, processorTimed, type Subject } from '../support/subjects.js';
import type { Section, Suite } from '../support/suite.js';

const DESIGNS = 300;
const SUBJECTS: readonly Subject[] = [
  ['smooth3x3', 'loa-w3', 'camera.png'],
  ['smooth3x3', 'loa-w4', 'camera.png'],
  ['smooth3x3', 'loa-w4'],
  ['smooth3x3', 'vos-w4', 'camera.png'],
  ['sobel', 'loa-w3', 'camera.png'],
  ['sobel', 'loa-w4', 'camera.png'],
  ['sobel', 'loa-w4', 'brick.png'],
  ['sobel', 'loa-w4'],
  ['smooth5x5', 'loa-tosam-w2', 'camera.png'],
  ['smooth5x5', 'loa-tosam-w3', 'camera.png'],
  ['laplacian', 'loa-w4', 'camera.png'],
  ['fir32', 'loa-tosam-w3', 'speech.wav'],
  ['fft8', 'loa-tosam-w3', 'speech.wav'],
  ['fft16', 'loa-tosam-w3', 'speech.wav'],
  ['dct8x8', 'loa-tosam-w3', 'camera.png'],
];
const TIMED: readonly Subject[] = [
  ['sobel', 'loa-w4', 'camera.png'],
  ['fir32', 'loa-tosam-w3', 'speech.wav'],
  ['dct8x8', 'default', 'camera.png'],
];
const LEAST_SECONDS = 0.3;

const label = ([graph, library, data = 'uniform']: Subject): string[] => [graph, library, data];

async function benchOf(subject: Subject): Promise<Workbench> {
  const { setup, problem, samples } = await planExploration(optionsOf(subject));
  return workbenchOf(setup, problem, samples);
}

function randomDesigns({ workload }: Workbench, count: number): Choices[] {
  const random = seededRandom('estimated designs');
  return Array.from({ length: count }, () =>
    Uint16Array.from(workload.problem.slots, ({ candidates }) => random.below(candidates.length)),
  );
}

/** Nothing where the estimator refuses the graph. */
function practical(creation: Promise<Estimator>): Promise<Estimator | undefined> {
  return creation.catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
}

async function accuracy(): Promise<Section[]> {
  const [ranks, errors]: string[][][] = [[], []];
  for (const subject of SUBJECTS) {
    const bench = await benchOf(subject);
    const designs = randomDesigns(bench, DESIGNS);
    const sums = bench.simulator(['absolute', 'relative']).simulate(designs.map((each) => bench.planner.plan(each)));
    const truth = sums.map(({ absolute, relative }) => ({
      maed: Number(absolute) / bench.valueCount,
      mred: relative / bench.valueCount,
    }));
    const [rankRow, errorRow] = [label(subject), label(subject)];
    for (const name of ESTIMATOR_NAMES) {
      const estimator = await practical(createEstimator(name, bench.workload));
      const own = name.endsWith('mr') ? 'mred' : 'maed';
      const estimates = estimator && designs.map((design) => estimator.estimate(design)[own]);
      await estimator?.save?.();
      const misses = estimates?.flatMap((value, place) =>
        truth[place][own] > 0 ? [Math.abs(value / truth[place][own] - 1)] : [],
      );
      const maeds = truth.map(({ maed }) => maed);
      rankRow.push(estimates ? spearman(estimates, maeds).toFixed(3) : '-');
      errorRow.push(misses ? `${Math.round(100 * median(misses))}%` : '-');
    }
    ranks.push(rankRow);
    errors.push(errorRow);
  }
  const header = ['graph', 'library', 'data', ...ESTIMATOR_NAMES];
  return [
    {
      title: 'Rank correlation',
      method: `Spearman's coefficient between each model's own figure (MRED for the MR models, otherwise MAED) and the simulated MAED of ${DESIGNS} random designs. A dash marks a graph too wide for fixed intervals. The libraries are in benchmarks/libraries; \`vos-w4\` has overscaled adders.`,
      header,
      rows: ranks,
    },
    {
      title: 'Error',
      method: "The median, over the same designs, of how far each model's own figure is from its simulated value.",
      header,
      rows: errors,
    },
  ];
}

/** Designs a second, after a first pass that fills tables and compiles kernels. */
async function rate(designs: readonly Choices[], work: (designs: readonly Choices[]) => unknown): Promise<number> {
  work(designs);
  let best = 0;
  for (let [passes, spent] = [1, 0]; spent < LEAST_SECONDS; ) {
    const { seconds } = await processorTimed(() => Array.from({ length: passes }, () => work(designs)));
    spent += seconds;
    if (seconds < LEAST_SECONDS / 10) passes *= 2;
    else best = Math.max(best, (passes * designs.length) / seconds);
  }
  return Number(best.toPrecision(2));
}

async function speed(): Promise<Section> {
  const rows = [];
  for (const subject of TIMED) {
    const bench = await benchOf(subject);
    const { slots } = bench.workload.problem;
    const unrelated = randomDesigns(bench, Math.ceil(20_000 / slots.length));
    const random = seededRandom('changes');
    const neighbours = unrelated.map(() => {
      const slot = random.below(slots.length);
      return changed(unrelated[0], slot, random.below(slots[slot].candidates.length));
    });
    const lut = await createEstimator('lut', bench.workload);
    const estimate = (designs: readonly Choices[]): void => {
      for (const design of designs) lut.estimate(design);
    };
    const simulator = bench.simulator(['squares']);
    const plans = neighbours.slice(0, 64).map((each) => bench.planner.plan(each));
    const simulate = (tiles: number) => () => simulator.advance(simulator.begin(plans), 0, tiles);
    rows.push([
      ...label(subject),
      slots.length,
      await rate(unrelated, estimate),
      await rate(neighbours, estimate),
      await rate(neighbours.slice(0, 64), simulate(simulator.planes.tiles)),
      await rate(neighbours.slice(0, 64), simulate(1)),
      await rate(neighbours, (designs) => designs.map((each) => bench.costs.cost(bench.planner.plan(each)))),
    ]);
  }
  return {
    title: 'Designs a second',
    method:
      'On one core, with the table entries already computed. Unrelated designs are drawn at random; all other columns are for designs one change away from one parent. A tile is the 2,048 samples or fewer on which a search screens a design. A search needs the cost of each design however it learns the error.',
    header: ['graph', 'library', 'data', 'slots', 'lut, unrelated', 'lut', 'all samples', 'one tile', 'cost'],
    rows,
  };
}

export default {
  title: 'Estimators against simulation',
  run: async () => [...(await accuracy()), await speed()],
} satisfies Suite;
