import { describe, expect, test } from 'vitest';
import { spearman } from '../../benchmarks/support/statistics.js';
import { seededRandom } from '../../src/common/random.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { loadSamples } from '../../src/data/load.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { LutEstimator } from '../../src/estimate/lut/lut-estimator.js';
import { noError } from '../../src/estimate/lut/moments.js';
import { maximumResidual } from '../../src/estimate/lut/residuals.js';
import { buildGraph } from '../../src/graph/build.js';
import { readGraph } from '../../src/graph/read.js';
import { packSamples } from '../../src/simulate/sample-planes.js';
import { Simulator } from '../../src/simulate/simulator.js';
import { shippedData, shippedGraph } from '../support/programs.js';
import { problemOf, randomChoices, randomDefinition, randomRows } from '../support/random-designs.js';
import { referenceMetrics, referenceModel } from '../support/reference.js';

const node = (id, op, ...args) => ({ id, op, args });

/** The estimate of a design, and its figures by the word-level model on the same rows. */
function compare(nodes, assignment, { width = 8, count = 2000, rowOf = undefined } = {}) {
  const inputs = ['a', 'b', 'c', 'd'].map((id) => ({ id, width }));
  const definition = { name: 'case', inputs, nodes, outputs: [{ id: 'y', from: nodes.at(-1).id }] };
  const random = seededRandom('rows');
  const rows = Array.from({ length: count }, () => rowOf?.(random) ?? inputs.map(() => random.bits(width)));
  const problem = problemOf(buildGraph(definition));
  const choices = Uint16Array.from(problem.slots, ({ node, candidates }) =>
    candidates.findIndex(({ spec }) => spec === (assignment[node.id] ?? 'exact')),
  );
  const estimate = new LutEstimator(problem, packSamples(problem, samplesFromRows(rows))).estimate(choices);
  const [approximate, exact] = [assignment, {}].map((each) => rows.map(referenceModel(definition, each)));
  return { estimate, truth: referenceMetrics(approximate, exact) };
}

const expectNear = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);
const TREE = [node('left', 'add', 'a', 'b'), node('right', 'add', 'c', 'd')];

describe('against a word-level model', () => {
  test.each([
    [8, 2000],
    [8, 37],
    [60, 500],
  ])('one module of %i bits has its true bias and mse on %i samples, times its gain', (width, count) => {
    const nodes = [node('sum', 'sub', 'a', 'b'), node('scaled', 'mul', 'sum', -5)];
    const { estimate, truth } = compare(nodes, { sum: 'loa:k=4' }, { width, count });
    expect(estimate.bias).toBeCloseTo(truth.bias, 9);
    expect(estimate.mse).toBeCloseTo(truth.mse, 9);
    expectNear(estimate.maed, truth.maed, 0.15);
  });

  test('operands weigh as they occur', () => {
    const rowOf = (random) => [random.bits(4) << 4n, random.bits(8), 0n, 0n];
    expect(compare([TREE[0]], { left: 'loa:k=4' }, { rowOf }).estimate).toMatchObject({ mse: 0, psnr: null });
  });

  test('an error that meets itself again cancels or doubles', () => {
    const paths = [TREE[0], node('other', 'add', 'left', 'c')];
    const through = (op) => compare([...paths, node('end', op, 'other', 'left')], { left: 'trunc:k=3' });
    expect(through('sub').estimate.mse).toBe(0);
    expect(through('add').estimate.mse).toBeCloseTo(through('add').truth.mse, 9);
  });

  test('a product passes on an error though its other operand is 0 on average', () => {
    const nodes = [TREE[0], node('swing', 'sub', 'c', 'd'), node('end', 'mul', 'left', 'swing')];
    const { estimate, truth } = compare(nodes, { left: 'loa:k=4' });
    expectNear(estimate.mse, truth.mse, 0.1);
  });

  test('truncating bits that are already 0 adds nothing', () => {
    const nodes = [...TREE, node('end', 'add', 'left', 'right')];
    const first = { left: 'trunc:k=4', right: 'trunc:k=4' };
    const { estimate, truth } = compare(nodes, { ...first, end: 'trunc:k=4' });
    expect(estimate).toEqual(compare(nodes, first).estimate);
    expectNear(estimate.mse, truth.mse, 0.02);
  });

  test('like nodes on like operands err together', () => {
    const rowOf = (random) => new Array(4).fill(random.bits(8));
    const both = (op) =>
      compare([...TREE, node('end', op, 'left', 'right')], { left: 'loa:k=4', right: 'loa:k=4' }, { rowOf });
    expect(both('sub').estimate.mse).toBeCloseTo(0, 4);
    expect(both('add').estimate.mse).toBeCloseTo(both('add').truth.mse, 9);
  });

  test.each([
    ['max', [node('end', 'max', 'left', 'right')]],
    ['min', [node('end', 'min', 'left', 'c')]],
    ['clamp', [node('end', 'clamp', 'left', 150, 300)]],
    ['abs', [node('gap', 'sub', 'left', 'right'), node('end', 'abs', 'gap')]],
    ['product', [node('end', 'mul', 'left', 'right')]],
    ['square', [node('end', 'mul', 'left', 'left')]],
    ['shift', [node('end', 'shr', 'left', 2)]],
    ['saturating cast', [{ ...node('end', 'cast', 'left'), width: 7, signed: false, shift: 1 }]],
  ])('%s passes errors on', (_, nodes) => {
    const { estimate, truth } = compare([...TREE, ...nodes], { left: 'trunc:k=3', right: 'loa:k=3' });
    expectNear(estimate.mse, truth.mse, 0.2);
  });
});

test('a maximum of equal values rectifies a normal error', () => {
  const extra = noError();
  maximumResidual([{ weight: 1, centre: 0 }])([{ mean: 0, variance: 9, absolute: 3, core: 9 }], extra);
  // max(0, e) = e / 2 + |e| / 2, and the second part is half-normal.
  expect(extra.mean).toBeCloseTo((3 * Math.sqrt(2 / Math.PI)) / 2, 4);
  expect(extra.variance).toBeCloseTo((9 * (1 - 2 / Math.PI)) / 4, 4);
});

test('on random graphs an estimate is finite, 0 for the exact design, and free of history', () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = seededRandom('lut', seed);
    const graph = buildGraph(randomDefinition(random));
    const problem = problemOf(graph);
    const planes = packSamples(problem, samplesFromRows(randomRows(random, graph, 200)));
    const designs = Array.from({ length: 6 }, () => randomChoices(random, problem));
    const [forward, backward] = [0, 1].map(() => new LutEstimator(problem, planes));
    const estimates = designs.map((design) => forward.estimate(design));
    expect(designs.toReversed().map((design) => backward.estimate(design))).toEqual(estimates.toReversed());
    for (const { mse, maed, mred, bias } of estimates)
      expect(
        [mse, maed, mred, Math.abs(bias)].every((value) => value >= 0 && value < 2 ** 200),
        `${seed}`,
      ).toBe(true);
    expect(forward.estimate(new Uint16Array(problem.slots.length)).mse, `${seed}`).toBe(0);
  }
});

test.each([
  ['sobel', ['camera.png'], 0.8],
  ['smooth3x3', ['camera.png'], 0.95],
  ['smooth3x3', [], 0.95],
  ['fft8', ['speech.wav'], 0.95],
])('ranks 300 random designs of %s on %j as simulation does', async (name, data, least) => {
  const graph = await readGraph(shippedGraph(name));
  const problem = problemOf(graph, ['exact', 'loa:k=2,4,6']);
  const planes = packSamples(problem, await loadSamples(graph, data.map(shippedData), { seed: 1 }));
  const random = seededRandom('designs');
  const designs = Array.from({ length: 300 }, () => randomChoices(random, problem));
  const planner = new DesignPlanner(problem);
  const sums = new Simulator(problem, planes, ['absolute']).simulate(designs.map((design) => planner.plan(design)));
  const estimator = new LutEstimator(problem, planes);
  const estimates = designs.map((design) => estimator.estimate(design).maed);
  expect(
    spearman(
      estimates,
      sums.map(({ absolute }) => Number(absolute)),
    ),
  ).toBeGreaterThan(least);
});
