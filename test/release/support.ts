import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../src/common/paths.js';
import { CLI, scratchFolder } from '../support/programs.js';
import { runTogether } from './run-together.js';

export const released = (...parts) => packageFile('test', 'fixtures', 'release-0.1', ...parts);
export const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), 'utf8'));

/** For each stored result: the command that made it, one of its designs, and what the release found of that. */
export const RESULTS = readJson(released('results.json'));

/** A scratch folder with the release's files and all their sources. */
export function releasedProject() {
  const folder = scratchFolder();
  for (const source of [released('..', 'formats'), released()]) cpSync(source, folder, { recursive: true });
  return folder;
}

export const axsynLines = (lines, cwd) => runTogether(CLI, lines, cwd);
