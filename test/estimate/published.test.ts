import { describe, expect, test } from 'vitest';
import { spearman } from '../../benchmarks/support/statistics.js';
import { InputError } from '../../src/common/errors.js';
import { seededRandom } from '../../src/common/random.js';
import { assignmentOf } from '../../src/compile/problem.js';
import { glueRule } from '../../src/estimate/published/glue.js';
import { publishedEstimator } from '../../src/estimate/published/published-estimator.js';
import { Characterizer } from '../../src/estimate/tables/characterizer.js';
import { NO_ERROR } from '../../src/estimate/tables/forms.js';
import { subjectOf } from '../../src/estimate/tables/subject.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { buildGraph } from '../../src/graph/build.js';
import { readGraph } from '../../src/graph/read.js';
import { candidatesOf } from '../../src/run/candidates.js';
import { setUp } from '../../src/run/setup.js';
import { shippedData, shippedGraph } from '../support/programs.js';
import { problemOf, randomChoices, randomDefinition } from '../support/random-designs.js';

const bytes = (...ids) => ids.map((id) => ({ id, width: 8 }));
const outputs = (...ids) => ids.map((from) => ({ id: `${from}_out`, from }));

describe('the three LOA4 adders of Fig. 3', () => {
  const nodes = [
    { id: 'a', op: 'add', args: ['p', 'q'] },
    { id: 'b', op: 'add', args: ['r', 's'] },
    { id: 'c', op: 'add', args: ['a', 'b'] },
  ];
  const problemWith = (...ids) =>
    problemOf(buildGraph({ inputs: bytes('p', 'q', 'r', 's'), nodes, outputs: outputs(...ids) }), ['exact', 'loa:k=4']);
  const estimate = (model, choices, ...ids) =>
    publishedEstimator(model, { problem: problemWith(...ids) }).estimate(Uint16Array.from(choices));

  // By enumeration, LOA4 on two bytes has mean errors of +6.25 and -3.03 with a deviation of 2, or +3.1% and -1.6%.
  // Sampling may round the 3.03 either way.
  test.each([
    ['f-md', 'maed', ['8 2 2', '8 4 2']],
    ['f-mr', 'mred', ['3 2']],
  ])('%s gives the mean of the four entries at the rounded operand errors', (model, metric, points) => {
    const { graph, slots, exact } = problemWith('c');
    const table = subjectOf(model, graph.nodes[2], slots[2].candidates[1].operator, exact[2]);
    const { [metric]: estimated } = estimate(model, [1, 1, 1], 'c');
    const misses = points.map((point) => {
      const entries = new Characterizer().entries(table, `${point},${point}`);
      expect(entries).toHaveLength(4);
      return Math.abs(entries.reduce((sum, { error }) => sum + error[metric], 0) / 4 / estimated - 1);
    });
    expect(Math.min(...misses)).toBeLessThan(1e-3);
  });

  test("one adder's estimate is its mean error distance, 2.875 for LOA4", () => {
    expect(estimate('v-md', [1, 0, 0], 'a').maed).toBeCloseTo(2.875, 0.8);
  });

  test('an exact adder passes errors on, and outputs are pooled', () => {
    const [a, c] = ['a', 'c'].map((id) => estimate('v-md', [1, 0, 0], id).maed);
    expect(c).toBeGreaterThan(a);
    expect(estimate('v-md', [1, 0, 0], 'a', 'b', 'c').maed).toBeCloseTo((a + 0 + c) / 3, 10);
  });
});

describe('a node without a module', () => {
  const first = { plus: 8, minus: 4, spread: 2, mostPlus: 16, mostMinus: 12, maed: 6, mred: 0.5 };
  const second = { plus: 2, minus: 2, spread: 2, mostPlus: 20, mostMinus: 2, maed: 2, mred: 0.1 };
  const inputs = [...bytes('u8'), { id: 'u10', width: 10 }, { id: 's10', width: 10, signed: true }];

  test.each([
    ['f-md', { op: 'shl', args: ['u8', 2] }, { plus: 32, minus: 16, spread: 8, maed: 24, mred: 0.5 }],
    ['f-mr', { op: 'shr', args: ['u8', 1] }, { plus: 8, minus: 4, mostPlus: 16, maed: 3, mred: 0.5 }],
    ['f-md', { op: 'neg', args: ['u8'] }, { plus: 4, minus: 8, maed: 6 }],
    ['f-mr', { op: 'neg', args: ['u8'] }, { plus: 8, minus: 4 }],
    ['f-md', { op: 'abs', args: ['s10'] }, { plus: 6, minus: 6, maed: 6 }],
    ['f-md', { op: 'abs', args: ['u10'] }, { plus: 8, minus: 4 }],
    ['f-md', { op: 'max', args: ['u8', 'u10'] }, { maed: 6 / 8 + (2 * 7) / 8, mostPlus: 20 }],
    ['f-md', { op: 'min', args: ['u8', 'u10'] }, { maed: (6 * 7) / 8 + 2 / 8 }],
    ['f-md', { op: 'clamp', args: ['u10', 0, 255] }, { maed: 6 / 4 }],
    ['v-md', { op: 'clamp', args: ['s10', 0, 255] }, { maed: 6 / 4 }],
    ['v-md', { op: 'clamp', args: ['u10', 0, 255] }, { maed: 6 / 3 }],
    ['f-md', { op: 'cast', args: ['u10'], width: 8, shift: 1 }, { maed: 6 / 2 / 2 }],
    ['f-md', { op: 'cast', args: ['u10'], width: 8, shift: 1, overflow: 'wrap' }, { maed: 6 / 2 }],
  ])('%s %j passes on %j', (model, definition, expected) => {
    const [node] = buildGraph({ inputs, nodes: [{ id: 'n', ...definition }], outputs: outputs('n') }).nodes;
    const errors = node.args.map(({ kind }, place) => (kind === 'constant' ? NO_ERROR : [first, second][place]));
    const error = glueRule(model, node)(errors);
    for (const [figure, value] of Object.entries(expected)) expect(error[figure], figure).toBeCloseTo(value, 1);
  });
});

test("an overscaled adder's estimate is its simulated error on uniform operands", async () => {
  const inputs = ['a', 'b'].map((id) => ({ id, width: 11 }));
  const graph = buildGraph({ inputs, nodes: [{ id: 's', op: 'add', args: ['a', 'b'] }], outputs: outputs('s') });
  const { problem } = await candidatesOf(await setUp({ graph }), { adders: ['vos:vdd=0.8'] });
  const [{ quality }] = (await evaluate({ graph, adder: 'vos:vdd=0.8', metrics: ['maed'], workers: 1 })).designs;
  const { maed } = publishedEstimator('f-md', { problem }).estimate(Uint16Array.of(0));
  expect(Math.abs(maed / quality.maed - 1)).toBeLessThan(0.25);
});

test('fixed intervals are refused for 5 x 5 smoothing, as in the paper, and the variable form is named', async () => {
  const problem = problemOf(await readGraph(shippedGraph('smooth5x5')), ['exact']);
  expect(() => publishedEstimator('f-mr', { problem })).toThrow(InputError);
  expect(() => publishedEstimator('f-md', { problem })).toThrow(/impractical.*node "total_1".*--estimator v-md/);
});

test.each(['v-md', 'v-mr'])('%s is finite on graphs of every operation, in any order, and 0 if exact', (model) => {
  for (let seed = 0; seed < 4; seed++) {
    const random = seededRandom('published', seed);
    const problem = problemOf(buildGraph(randomDefinition(random)), ['exact', 'loa:k=1,3', 'trunc:k=2']);
    const designs = Array.from({ length: 3 }, () => randomChoices(random, problem));
    const [one, other] = [0, 1].map(() => publishedEstimator(model, { problem }));
    const estimates = designs.map((choices) => one.estimate(choices));
    for (const figure of estimates.flatMap(Object.values))
      expect(figure >= 0 && figure < Infinity, `seed ${seed}`).toBe(true);
    expect(other.estimate(designs[2]), `seed ${seed}`).toEqual(estimates[2]);
    expect(one.estimate(new Uint16Array(problem.slots.length))).toEqual({ maed: 0, mred: 0 });
  }
});

test.each([
  ['smooth3x3', ['f-md', 'v-md'], ['exact', 'loa:k=2,4,6'], ['exact']],
  ['sobel', ['f-md', 'v-md'], ['exact', 'loa:k=2,4,6'], ['exact']],
  ['smooth5x5', ['v-md'], ['exact', 'loa:k=2,4'], ['exact', 'tosam:h=4:t=8', 'tosam:h=6:t=12']],
])('MD ranks 300 random designs of %s with a Spearman of 0.6 or more', async (name, models, adders, multipliers) => {
  const graph = await readGraph(shippedGraph(name));
  const problem = problemOf(graph, adders, multipliers);
  const random = seededRandom('ranking');
  const designs = Array.from({ length: 300 }, () => randomChoices(random, problem));
  const simulated = await evaluate({
    graph,
    data: [shippedData('camera.png')],
    designs: designs.map((choices) => assignmentOf(problem, choices)),
    metrics: ['maed'],
    workers: 1,
  });
  const truth = simulated.designs.map(({ quality }) => quality.maed);
  for (const model of models) {
    const estimator = publishedEstimator(model, { problem });
    const estimates = designs.map((choices) => estimator.estimate(choices).maed);
    expect(spearman(estimates, truth), model).toBeGreaterThanOrEqual(0.6);
  }
});
