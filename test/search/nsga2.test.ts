import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { SearchDriver } from '../../src/search/driver.js';
import { breed, nsga2, survivors } from '../../src/search/nsga2.js';
import { Space } from '../../src/search/space.js';

const spaceOf = (slots, choices) =>
  new Space(new Array(slots).fill({ names: Array.from({ length: choices }, (_, k) => `m:k=${k}`), origin: 0 }));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test('crowding is the sum of the normalised gaps between neighbours, and the ends come before all others', () => {
  // In octaves the losses are 0, 1, 3, 4 and 8.
  const [a, b, c, d, e] = [
    [1, 1000],
    [2, 700],
    [8, 500],
    [16, 300],
    [256, 0],
  ].map(([loss, cost]) => ({ loss, costs: [cost], violation: 0 }));
  const [first, second, ...inner] = survivors([c, e, b, a, d]);
  expect(new Set([first.design, second.design])).toEqual(new Set([a, e]));
  expect(inner.map(({ design, crowding }) => [design, crowding])).toEqual([
    [d, expect.closeTo(5 / 8 + 500 / 1000, 12)],
    [b, expect.closeTo(3 / 8 + 500 / 1000, 12)],
    [c, expect.closeTo(3 / 8 + 400 / 1000, 12)],
  ]);
});

test('a flawless design leaves the crowding of its neighbour finite', () => {
  const designs = [0, 4, 16].map((loss, place) => ({ loss, costs: [2 - place], violation: 0 }));
  expect(survivors(designs)[2]).toMatchObject({ design: designs[1], crowding: 2 });
});

test.each([1, 2])('with %i costs, whole ranks survive, and then the least crowded of the next', (costs) => {
  const random = seededRandom('survivors', costs);
  const vector = (design) => [Math.log(design.loss), ...design.costs];
  const distance = (design, rank) =>
    vector(design).reduce((sum, own, i) => {
      const values = rank.map((other) => vector(other)[i]);
      const gap = Math.min(...values.filter((v) => v > own)) - Math.max(...values.filter((v) => v < own));
      return sum + gap / (Math.max(...values) - Math.min(...values));
    }, 0);
  // The designs of a rank lie on one plane, and wholly behind the rank before.
  const ranks = [60, 80, 60].map((length, rank) =>
    Array.from({ length }, () => {
      const shares = Array.from({ length: costs }, random.fraction);
      const loss = 1e6 ** (rank + 1 - mean(shares));
      return { loss, costs: shares.map((share, i) => (rank + share) * 100 ** (i + 1)), violation: 0 };
    }),
  );
  const sparsest = ranks[1].toSorted((p, q) => distance(q, ranks[1]) - distance(p, ranks[1]) || 0).slice(0, 40);
  const found = survivors(random.shuffle(ranks.flat())).map(({ design }) => design);
  expect(new Set(found)).toEqual(new Set([...ranks[0], ...sparsest]));
});

test.each([
  ['the lower rank, however crowded', { rank: 0, crowding: 0.1 }, { rank: 1, crowding: 2 }],
  ['the less crowded of one rank', { rank: 1, crowding: 2 }, { rank: 1, crowding: 0.1 }],
])('a tournament prefers %s', (_, better, worse) => {
  const state = { space: spaceOf(50, 2), random: seededRandom('tournament') };
  const population = [worse, better].map((member, choice) => ({
    ...member,
    design: { genome: new Uint16Array(50).fill(choice) },
  }));
  const inherited = Array.from({ length: 2000 }, () => mean(breed(state, population)));
  // The worse of two wins only where it is drawn twice.
  expect(mean(inherited)).toBeCloseTo(3 / 4, 1);
});

test('parents outlive children that are worse', async () => {
  const driver = new SearchDriver({ space: spaceOf(20, 500), random: seededRandom(1), budget: 2000, lossExponent: 1 });
  const generations = [];
  await driver.run(nsga2, async (genomes) => {
    const age = generations.push(genomes);
    return genomes.map(() => ({ loss: age, costs: [age], violation: 0, relativeBias: 0, settled: true }));
  });
  const isOfFirst = (choice, slot) => Number(generations[0].some((genome) => genome[slot] === choice));
  // A child of the first generation has about one mutation in its 20 slots; those of later ones would add up.
  expect(mean(generations.at(-1).flatMap((genome) => [...genome].map(isOfFirst)))).toBeGreaterThan(0.9);
});
