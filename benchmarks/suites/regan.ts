import { explore } from '../../src/explore/explore.js';
import type { ExploreOptions } from '../../src/explore/plan.js';
import type { Result } from '../../src/result/result.js';
import { type Point, paretoFront } from '../../src/search/pareto.js';
import { meanCostGap, pointsOf, shareFound, trueFront } from '../support/fronts.js';
import { optionsOf, processorTimed, type Subject } from '../support/subjects.js';
import type { Section, Suite } from '../support/suite.js';

const MOST_ENUMERATED = 2_000_000;

type Published = readonly [simulations: number, front: number];
type Model = 'f-mr' | 'v-mr' | 'f-md' | 'v-md';

interface Case {
  readonly subject: Subject;
  readonly egan: Published;
  /** For B-REGAN and then E-REGAN. */
  readonly models: Partial<Record<Model, readonly [...Published, ...Published]>>;
}

/** Table II of Vaeztourshizi and Pedram, 2023. */
const CASES: readonly Case[] = [
  {
    subject: ['smooth3x3', 'loa-w3', 'camera.png'],
    egan: [470, 19],
    models: {
      'f-mr': [27, 6, 135, 19],
      'v-mr': [26, 7, 130, 16],
      'f-md': [34, 11, 102, 19],
      'v-md': [34, 10, 100, 21],
    },
  },
  {
    subject: ['smooth3x3', 'loa-w4', 'camera.png'],
    egan: [1104, 26],
    models: {
      'f-mr': [40, 14, 320, 22],
      'v-mr': [34, 16, 306, 21],
      'f-md': [42, 16, 293, 29],
      'v-md': [34, 16, 308, 27],
    },
  },
  {
    subject: ['sobel', 'loa-w3', 'camera.png'],
    egan: [1288, 36],
    models: {
      'f-mr': [19, 7, 140, 27],
      'v-mr': [19, 7, 183, 24],
      'f-md': [35, 22, 142, 35],
      'v-md': [34, 20, 118, 35],
    },
  },
  {
    subject: ['sobel', 'loa-w4', 'camera.png'],
    egan: [7081, 58],
    models: {
      'f-mr': [20, 6, 429, 32],
      'v-mr': [20, 6, 497, 31],
      'f-md': [33, 18, 795, 50],
      'v-md': [31, 16, 623, 50],
    },
  },
  {
    subject: ['smooth5x5', 'loa-tosam-w2', 'camera.png'],
    egan: [5267, 117],
    models: { 'v-mr': [34, 12, 690, 66], 'v-md': [24, 9, 509, 56] },
  },
  {
    subject: ['smooth5x5', 'loa-tosam-w3', 'camera.png'],
    egan: [20_000, 197],
    models: { 'v-mr': [28, 13, 1312, 96], 'v-md': [21, 7, 980, 56] },
  },
];

interface Contender {
  readonly name: string;
  readonly options: Partial<ExploreOptions>;
  readonly published?: Published;
}

function contendersOf({ egan, models }: Case): Contender[] {
  const variants = (prefix: string, lambda: number, first: number): Contender[] =>
    Object.entries(models).map(([estimator, figures]) => ({
      name: `${prefix}-REGAN ${estimator}`,
      options: { search: 'regan', estimator: estimator as Model, lambda },
      published: [figures[first], figures[first + 1]],
    }));
  return [
    { name: 'EGAN', options: { search: 'regan', estimator: 'simulate' }, published: egan },
    ...variants('B', 0, 0),
    ...variants('E', 50, 2),
    { name: 'REGAN on lut', options: { search: 'regan', estimator: 'lut' } },
    { name: 'default search on lut', options: { estimator: 'lut' } },
    { name: 'default', options: {} },
  ];
}

type Timed = { value: Result; seconds: number };

async function runAll(subject: Subject, options: readonly Partial<ExploreOptions>[]): Promise<Timed[]> {
  const runs = [];
  for (const each of options) runs.push(await processorTimed(() => explore({ ...optionsOf(subject), ...each })));
  return runs;
}

const jointFront = (runs: readonly Timed[]): Point[] => paretoFront(runs.flatMap(({ value }) => pointsOf(value)));

const FIGURES = ['scored', 'simulated', 'seconds', 'front', 'found', 'gap'];

function figuresOf({ value, seconds }: Timed, truth: readonly Point[]): (string | number)[] {
  const points = pointsOf(value);
  const found = `${Math.round(100 * shareFound(points, truth))}%`;
  const gap = `${(100 * meanCostGap(points, truth)).toFixed(2)}%`;
  return [value.stats.evaluated, value.stats.simulated, seconds.toFixed(1), points.length, found, gap];
}

async function tableTwo(each: Case): Promise<Section> {
  const contenders = contendersOf(each);
  const runs = await runAll(
    each.subject,
    contenders.map(({ options }) => options),
  );
  const enumerable = Number(runs[0].value.stats.space) <= MOST_ENUMERATED;
  const truth = enumerable
    ? pointsOf(await trueFront({ ...optionsOf(each.subject), workers: undefined }))
    : jointFront(runs);
  const reference = enumerable ? 'the true front, from exhaustive search' : 'the joint front of all these runs';
  return {
    title: `${each.subject[0]}, ${each.subject[1]}`,
    method: `The reference is ${reference}: ${truth.length} designs.`,
    header: ['method', ...FIGURES, 'paper: simulations', 'paper: front'],
    rows: contenders.map(({ name, published = ['', ''] }, place) => [
      name,
      ...figuresOf(runs[place], truth),
      ...published,
    ]),
  };
}

/** Each subject with the budgets of simulation and of lut. */
const RACES: readonly (readonly [Subject, metric: string, simulate: number, lut: number])[] = [
  [['sobel', 'default', 'chelsea.png'], 'psnr', 5000, 5000],
  [['fir32', 'default', 'speech.wav'], 'snr', 2000, 2000],
  [['dct8x8', 'loa-tosam-w3', 'camera.png'], 'psnr', 400, 400],
  [['sobel', 'loa-w4', 'chelsea.png'], 'ssim', 1000, 5000],
];

async function races(): Promise<Section> {
  const rows = [];
  for (const [subject, metric, ...budgets] of RACES) {
    const estimators = ['simulate', 'lut'] as const;
    const runs = await runAll(
      subject,
      estimators.map((estimator, place) => ({ estimator, metric, budget: budgets[place] })),
    );
    const truth = jointFront(runs);
    rows.push(
      ...runs.map((run, place) => [subject[0], subject[1], metric, estimators[place], ...figuresOf(run, truth)]),
    );
  }
  return {
    title: 'Front per second',
    method:
      'The default search on simulation and on `lut`, against the joint front of the two. `scored` counts designs scored by any means, `simulated` those run on all samples, and `seconds` is processor time on one thread. `found` is the share of the reference front that a run found. `gap` is the mean, over the reference, of how much more energy the run needs for that quality, as a share of the largest. The sections below rebuild Table II of Vaeztourshizi and Pedram, 2023, with psnr against energy on camera.png. EGAN simulates every design that it scores, but stops one as soon as it is seen to be dominated; so its `scored` is what the paper calls simulations.',
    header: ['graph', 'library', 'metric', 'estimator', ...FIGURES],
    rows,
  };
}

export default {
  title: 'REGAN and searches on estimates',
  async run() {
    const sections = [await races()];
    for (const each of CASES) sections.push(await tableTwo(each));
    return sections;
  },
} satisfies Suite;
