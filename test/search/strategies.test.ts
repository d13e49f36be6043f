import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { auto } from '../../src/search/auto/auto.js';
import { SearchDriver } from '../../src/search/driver.js';
import { exhaustive } from '../../src/search/exhaustive.js';
import { greedy } from '../../src/search/greedy.js';
import { nsga2 } from '../../src/search/nsga2.js';
import { Space } from '../../src/search/space.js';

/** Biases that may cancel, variances and costs, all drawn at random. */
function landscape(slots, choices, promising) {
  const random = seededRandom('landscape', slots);
  const effects = Array.from({ length: slots }, () =>
    Array.from({ length: 12 }, (_, k) => [
      k * (random.fraction() - 0.5),
      k * k * random.fraction(),
      12 - k * random.fraction(),
    ]),
  );
  const list = { names: Array.from({ length: choices }, (_, k) => (k ? `m:k=${k}` : 'exact')), origin: 0, promising };
  const score = (genome) => {
    const [mean, variance, cost] = [0, 1, 2].map((i) => genome.reduce((sum, k, slot) => sum + effects[slot][k][i], 0));
    const loss = mean * mean + variance;
    return { loss, costs: [cost], violation: 0, relativeBias: loss ? mean / Math.sqrt(loss) : 0, settled: true };
  };
  return { space: new Space(new Array(slots).fill(list)), score };
}

async function search(strategy, { space, score }, budget) {
  const asked = [];
  const driver = new SearchDriver({ space, random: seededRandom(1), budget, lossExponent: 1 });
  await driver.run(strategy, async (genomes) => {
    asked.push(...genomes.map((genome) => genome.join()));
    return genomes.map(score);
  });
  return { asked, front: driver.front };
}

describe.each(Object.entries({ auto, greedy, nsga2, exhaustive }))('%s', (_, strategy) => {
  test.each([1, 7, 1234])('spends a budget of %i on distinct designs', async (budget) => {
    const { asked } = await search(strategy, landscape(7, 4), budget);
    expect([asked.length, new Set(asked).size]).toEqual([budget, budget]);
  });

  test.each([
    [0, 3],
    [1, 1],
    [1, 5],
    [5, 3],
  ])('runs out of %i slots with %i choices', async (slots, choices) => {
    const { asked } = await search(strategy, landscape(slots, choices), 10_000);
    expect(new Set(asked).size).toBe(choices ** slots);
  });
});

test('the parts of an exhaustive search are disjoint and complete', async () => {
  const parts = await Promise.all(
    [0, 1, 2].map((index) => search((s) => exhaustive(s, { index, count: 3 }), landscape(7, 3))),
  );
  const asked = parts.flatMap((part) => part.asked);
  expect([asked.length, new Set(asked).size]).toEqual([3 ** 7, 3 ** 7]);
});

test('auto gives a front with more choices that covers its front with the promising ones alone', async () => {
  const narrow = await search(auto, landscape(6, 6));
  const wide = await search(auto, landscape(6, 9, 6));
  expect(wide.asked.slice(0, narrow.asked.length)).toEqual(narrow.asked);
  expect(wide.front.some(({ genome }) => genome.some((choice) => choice >= 6))).toBe(true);
});

test('auto spends a budget where the probes cannot try every choice', async () => {
  const { asked, front } = await search(auto, landscape(200, 12), 1500);
  const rival = await search(nsga2, landscape(200, 12), 1500);
  expect(new Set(asked).size).toBe(1500);
  const covered = rival.front.filter((other) =>
    front.some(({ loss, costs }) => loss <= other.loss && costs[0] <= other.costs[0]),
  );
  expect(covered.length).toBeGreaterThan(0.8 * rival.front.length);
});
