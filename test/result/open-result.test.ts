import { expect, test } from 'vitest';
import { StoredResult } from '../../src/result/open-result.js';
import { defaultTechnology } from '../../src/technology/technology.js';

const designs = [
  [50, 90, 70],
  [40, 60, 80],
  [35, 70, 40],
  [20, 10, 10],
].map(([psnr, energy, area], place) => ({ id: `d${place + 1}`, quality: { psnr }, cost: { energy, area } }));

test.each([
  [['energy', 'area'], 'psnr>=35', 'd2'],
  [['area', 'energy'], 'psnr>=35', 'd3'],
  [['area', 'energy'], 'psnr>35', 'd1'],
])('of a front by %j, %s selects %s, the cheapest in the first cost', (cost, bound, id) => {
  const stored = new StoredResult('front.json', { designs, settings: { cost } }, { technology: defaultTechnology() });
  expect(stored.select({ require: [bound] }).id).toBe(id);
});
