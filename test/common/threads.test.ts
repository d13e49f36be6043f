import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/common/paths.js';
import { startThreads } from '../../src/common/threads.js';
import { scratchFolder } from '../support/programs.js';

test('a thread gets its data, and is not loaded by require, in which ending it can abort the process', async () => {
  const folder = scratchFolder({
    'worker.mjs': `import { workerData } from 'node:worker_threads';
      const isRequired = new Error().stack.includes('runSync');
      export default () => [workerData, isRequired];`,
  });
  const threads = await startThreads(relative(packageFile('dist'), join(folder, 'worker.mjs')), 1, 'data');
  expect(await threads.run(undefined).finally(() => threads.destroy())).toEqual(['data', false]);
});
