import { expect, test } from 'vitest';
import { SearchDriver } from '../../src/search/driver.js';
import { Space } from '../../src/search/space.js';

test('only a settled design that meets the bounds joins the front', async () => {
  const scores = [
    { loss: 1, costs: [1], violation: 0.5, settled: true },
    { loss: 2, costs: [2], violation: 0, settled: false },
    { loss: 3, costs: [3], violation: 0, settled: true },
  ];
  const driver = new SearchDriver({ space: new Space([{ names: ['a', 'b', 'c'], origin: 0 }]), lossExponent: 1 });
  function* askForAll() {
    yield scores.map((_, place) => Uint16Array.of(place));
  }
  await driver.run(askForAll, async () => scores);
  expect(driver.front).toMatchObject([scores[2]]);
});
