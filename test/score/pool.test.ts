import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { buildGraph } from '../../src/graph/build.js';
import { samplesOf, setUp, workbenchOf } from '../../src/run/setup.js';
import { Pool } from '../../src/score/pool.js';
import { MIXER } from '../explore/support.js';
import { problemOf, randomChoices } from '../support/random-designs.js';

test('a worker that dies is replaced, and its designs are done again', async () => {
  const setup = await setUp({ graph: buildGraph(MIXER), samples: 100_000 });
  const problem = problemOf(setup.graph);
  const bench = workbenchOf(setup, problem, await samplesOf(setup, []));
  const random = seededRandom('pool');
  const designs = Array.from({ length: 600 }, () => randomChoices(random, problem));
  const task = { metrics: ['mse', 'mred'] };
  const notes = [];
  const pool = new Pool(bench, 2, (note) => notes.push(note));
  try {
    await pool.run(task, designs.slice(0, 2));
    const [victim] = pool.workerThreads;
    const running = pool.run(task, designs);
    setImmediate(() => victim.terminate());
    expect(await running).toEqual(bench.measure(designs, task.metrics));
    expect(notes.join()).toContain('a worker failed');
    expect(await pool.run(task, designs.slice(0, 50))).toEqual(bench.measure(designs.slice(0, 50), task.metrics));
    expect(pool.workerThreads).toHaveLength(1);
    expect(pool.workerThreads[0]).not.toBe(victim);
  } finally {
    await pool.close();
  }
});
