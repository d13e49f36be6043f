import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explore } from '../../src/explore/explore.js';
import { buildGraph } from '../../src/graph/build.js';
import { merge } from '../../src/result/merge.js';
import { MIXER } from '../explore/support.js';
import { scratchFolder } from '../support/programs.js';

test('a merged front holds the designs that no other beats in quality and every cost', async () => {
  const folder = scratchFolder();
  const options = { graph: buildGraph(MIXER), samples: 256, cost: ['area', 'delay'], budget: 150, workers: 1 };
  const all = [];
  for (const search of ['greedy', 'nsga2'])
    all.push(...(await explore({ ...options, search, out: join(folder, search) })).designs);
  const vector = ({ quality, cost }) => [quality.mse, cost.area, cost.delay];
  const beats = (p, q) => p.every((value, i) => value <= q[i]) && p.some((value, i) => value < q[i]);
  const points = all.map(vector);
  const expected = new Set(points.filter((p) => !points.some((q) => beats(q, p))).map(String));
  expect(expected.size).toBeLessThan(new Set(points.map(String)).size);
  const { designs } = await merge([folder], { out: join(scratchFolder(), 'merged') });
  expect(designs.map(vector).map(String).sort()).toEqual([...expected].sort());
});
