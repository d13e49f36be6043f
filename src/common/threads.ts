import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { packageFile } from './paths.js';

/** A pool of `count` threads that run `file`, a path within dist/. */
export async function startThreads(file: string, count: number, workerData?: unknown): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  const filename = packageFile('dist', 'common', 'thread-entry.cjs');
  const argv = [pathToFileURL(packageFile('dist', file)).href];
  return new Piscina({ filename, argv, minThreads: count, maxThreads: count, workerData });
}
