import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { buildGraph } from '../../src/graph/build.js';
import { samplesOf, setUp, workbenchOf } from '../../src/run/setup.js';
import { parseRequirements } from '../../src/score/requirements.js';
import { lossToBeat, packFront, Scorer } from '../../src/score/scorer.js';
import { MIXER } from '../explore/support.js';
import { problemOf, randomChoices } from '../support/random-designs.js';

test.each([
  ['that is cheaper than all', [3, 3], Number.POSITIVE_INFINITY],
  ['that is cheaper than each in some cost', [5, 5], Number.POSITIVE_INFINITY],
  ['with the very costs of another', [4, 8], 7],
  ['that is dearer than two', [8, 8], 2],
  ['with the very costs of a flawless one', [9, 9], 0],
  ['that is dearer than a flawless one', [9, 10], -1],
])('the loss to beat of a design %s, at %j, is %d', (_, costs, loss) => {
  const front = packFront([
    { loss: 0, costs: [9, 9] },
    { loss: 2, costs: [8, 4] },
    { loss: 7, costs: [4, 8] },
  ]);
  expect(lossToBeat(front, costs)).toBe(loss);
});

describe('scoring in rounds', async () => {
  const setup = await setUp({ graph: buildGraph(MIXER), samples: 100_000 });
  const problem = problemOf(setup.graph);
  const bench = workbenchOf(setup, problem, await samplesOf(setup, []));
  const random = seededRandom('scorer');
  const designs = Array.from({ length: 12 }, () => randomChoices(random, problem));
  const truths = bench.measure(designs, ['mse']).map(({ quality }) => quality.mse);
  const score = (choices, { front = [], require, ...flags }) => {
    const goal = { metric: 'mse', costs: ['area'], requirements: parseRequirements(require) };
    return new Scorer(bench, { goal, front: packFront(front), ...flags }).score(choices);
  };
  /** How many designs are scored to the end, each against a free rival with this share of its loss. */
  const settled = (share, screen) =>
    designs.filter(
      (design, place) => score([design], { front: [{ loss: share * truths[place], costs: [0] }], screen })[0].settled,
    ).length;

  test('keeps a design that ties, and drops one that is proven worse', () => {
    expect([settled(1, false), settled(1, true), settled(0.1, false)]).toEqual([12, 12, 0]);
  });

  test('drops by screening a design that only its last samples would prove worse', () => {
    expect([settled(0.8, false), settled(0.8, true)]).toEqual([12, 0]);
  });

  test('gives a provisional loss within 6%, over a floor that the true one keeps to', () => {
    score(designs, { screen: true, provisional: true }).forEach(({ loss, floor }, place) => {
      expect(floor).toBeLessThan(truths[place]);
      expect(loss / floor).toBeLessThanOrEqual(1.06);
    });
  });

  test('gives no provisional loss under a bound on another metric', () => {
    const scores = score(designs, { screen: true, provisional: true, require: ['wce<=1000'] });
    expect(scores.map(({ loss, floor }) => [loss, floor])).toEqual(truths.map((mse) => [mse, undefined]));
  });
});
