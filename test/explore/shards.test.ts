import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explore } from '../../src/explore/explore.js';
import { slurmShard } from '../../src/explore/shards.js';
import { buildGraph } from '../../src/graph/build.js';
import { merge } from '../../src/result/merge.js';
import { axsyn, scratchFolder } from '../support/programs.js';
import { MIXER, readResult } from './support.js';

const OPTIONS = { graph: buildGraph(MIXER), samples: 512, adders: ['exact', 'loa:k=1,3', 'trunc:k=2'], workers: 1 };

async function shards(names, options) {
  const folder = scratchFolder();
  const results = [];
  for (const shard of names)
    results.push(await explore({ ...OPTIONS, ...options, shard, out: join(folder, shard[0]) }));
  return { folder, results };
}

test('merged exhaustive shards equal the single run, ties included', async () => {
  const options = { search: 'exhaustive', metric: 'wce', cost: ['area'] };
  const { folder } = await shards(['0/3', '1/3', '2/3'], options);
  const out = join(scratchFolder(), 'merged');
  expect(axsyn(['merge', folder, '--out', out]).status).toBe(0);
  const whole = await explore({ ...OPTIONS, ...options });
  expect(readResult(out)).toMatchObject({ designs: whole.designs, stats: { evaluated: 4 ** 6 } });
});

test('the shards of another search take their own bands of cost', async () => {
  const { results } = await shards(['1/3', '3/3'], { search: 'greedy', budget: 400 });
  const [dear, cheap] = results.map(({ designs }) => designs.map(({ cost }) => cost.energy));
  expect(Math.min(...dear)).toBeGreaterThan(Math.max(...cheap));
});

test('merge names missing shards, and refuses results of another problem', async () => {
  const { folder } = await shards(['1/4', '3/4'], { budget: 50 });
  const out = join(scratchFolder(), 'merged');
  await expect(merge([folder], { out })).rejects.toThrow('missing: 2/4, 4/4');
  expect((await merge([folder], { out, partial: true })).partial).toBe(true);
  const other = await shards(['2/4'], { budget: 50, samples: 600 });
  await expect(merge([folder, other.folder], { out })).rejects.toThrow(/another problem .* differ in data/);
  await expect(explore({ ...OPTIONS, shard: '2/4', out: join(folder, '1') })).rejects.toThrow('holds shard 1/4');
});

test.each([
  [{ ID: '0', COUNT: '4', MIN: '0', MAX: '3' }, '1/4'],
  [{ ID: '4', COUNT: '4', MIN: '1', MAX: '4' }, '4/4'],
  [{ ID: '14', COUNT: '3', MIN: '10', MAX: '14', STEP: '2' }, '3/3'],
  [{}, undefined],
])("Slurm's array variables %o give shard %s", (values, shard) => {
  expect(slurmShard(Object.fromEntries(Object.entries(values).map(([k, v]) => [`SLURM_ARRAY_TASK_${k}`, v])))).toBe(
    shard,
  );
});
