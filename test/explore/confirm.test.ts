import { expect, test } from 'vitest';
import { confirmFront } from '../../src/explore/confirm.js';
import { SearchDriver } from '../../src/search/driver.js';
import { Space } from '../../src/search/space.js';

const PLAIN = { violation: 0, relativeBias: 0, settled: true };

/** Each design has its score in the search, and under `final` what all samples change in it. */
async function confirmed(designs) {
  const space = new Space([{ names: designs.map((_, place) => `m:k=${place}`), origin: 0 }]);
  const driver = new SearchDriver({ space, lossExponent: 1 });
  function* askForAll() {
    yield designs.map((_, place) => Uint16Array.of(place));
  }
  await driver.run(askForAll, async () => designs.map((design) => ({ ...PLAIN, ...design })));
  const asked = [];
  const { front } = await confirmFront(driver, async (genomes) => {
    asked.push(...genomes.map(([place]) => place));
    return genomes.map(([place]) => ({ ...PLAIN, ...designs[place], floor: undefined, ...designs[place].final }));
  });
  return { asked: asked.sort(), front: front.map(({ genome, loss }) => [genome[0], loss]) };
}

test('a design is run again if its floor could beat the front, and joins it only by its final figures', async () => {
  const { asked, front } = await confirmed([
    { loss: 10, costs: [5] },
    { loss: 12, costs: [6], floor: 9, final: { loss: 9.5 } },
    { loss: 13, costs: [6], floor: 11 },
    { loss: 20, costs: [4], floor: 19, final: { violation: 0.1 } },
    { loss: 30, costs: [3], floor: 29, final: { settled: false } },
  ]);
  expect(asked).toEqual([1, 3, 4]);
  expect(front).toEqual([
    [1, 9.5],
    [0, 10],
  ]);
});

test('of designs with the very same errors so far, only the cheapest is run again, and of equals the first', async () => {
  const twin = { loss: 10, subsampleLoss: 11, relativeBias: 0.5, floor: 9 };
  const { asked } = await confirmed([6, 5, 5, 7].map((cost) => ({ ...twin, costs: [cost] })));
  expect(asked).toEqual([1]);
});

test.each([
  ['another loss on the first samples', { loss: 10, subsampleLoss: 11 }, { subsampleLoss: 12 }],
  ['another bias', { loss: 10, relativeBias: 0.5 }, { relativeBias: -0.5 }],
  ['no error yet', { loss: 0 }, {}],
])('a dearer design of the same loss but with %s is no twin', async (_, both, dearer) => {
  const { front } = await confirmed([
    { ...both, costs: [5], floor: 0, final: { loss: 10 } },
    { ...both, ...dearer, costs: [6], floor: 0, final: { loss: 9 } },
  ]);
  expect(front.map(([place]) => place)).toEqual([1, 0]);
});
