import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { packageFile } from '../../src/common/paths.js';
import type { Result } from '../../src/result/result.js';
import { shippedData } from './fronts.js';

const scratch = mkdtempSync(join(tmpdir(), 'axsyn-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A folder that is removed when the process ends. */
export const scratchFolder = (): string => mkdtempSync(join(scratch, 'case-'));

export const baseline = (name: string): string => packageFile('benchmarks', 'baselines', name);

export function output(program: string, words: readonly string[], input = ''): string {
  try {
    return execFileSync(program, words, { input, encoding: 'utf8', maxBuffer: 2 ** 30, stdio: 'pipe' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') throw new Error(`this benchmark needs ${program}`);
    throw error;
  }
}

export function cameraPixels(): { side: number; pixels: number[] } {
  const { width, data } = decode(readFileSync(shippedData('camera.png')));
  return { side: width, pixels: [...data] };
}

const PRINT_MEMORY = `data:text/javascript,import{isMainThread as m}from"node:worker_threads";m&&process.on("exit",()=>console.log(process.resourceUsage().maxRSS))`;

/** Runs the built command, and gives its wall time from start to exit and its peak memory. */
export function timedCommand(words: readonly string[]): { seconds: number; megabytes: number } {
  const start = performance.now();
  const text = output(process.execPath, ['--import', PRINT_MEMORY, packageFile('dist', 'cli', 'main.js'), ...words]);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Math.round(Number(text.trim().split('\n').pop()) / 1024),
  };
}

export function timedExplore(words: readonly string[]): ReturnType<typeof timedCommand> & { result: Result } {
  const out = scratchFolder();
  const figures = timedCommand(['explore', ...words, '--out', out]);
  return { ...figures, result: JSON.parse(readFileSync(join(out, 'front.json'), 'utf8')) };
}
