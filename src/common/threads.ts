import type { Piscina } from 'piscina';
import { packageFile } from './paths.js';

/** Node aborts the whole process if a thread is ended inside `require` of an ES module. With this, piscina imports it. */
const IMPORT_ONLY = '--no-experimental-require-module';

/** A pool of `count` threads that run `file`, a path within dist/. */
export async function startThreads(file: string, count: number, workerData?: unknown): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  const execArgv = process.allowedNodeEnvironmentFlags.has(IMPORT_ONLY) ? [IMPORT_ONLY] : undefined;
  return new Piscina({
    filename: packageFile('dist', file),
    minThreads: count,
    maxThreads: count,
    workerData,
    execArgv,
  });
}
