import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/common/paths.js';
import * as api from '../../src/index.js';
import { run, scratchFolder } from '../support/programs.js';
import { readJson, released } from './support.js';

test.each(readJson(released('interface', 'exports.json')))('the API still exports %s', (name) => {
  expect(api).toHaveProperty(name, expect.any(Function));
});

test('a program that uses every type, option and field of the release still type-checks', () => {
  const cwd = scratchFolder();
  cpSync(released('interface', 'program.mts'), join(cwd, 'program.mts'));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageFile(), join(cwd, 'node_modules', 'axsyn'), 'junction');
  const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
  const { status, stdout } = run(process.execPath, [tsc, ...flags, 'program.mts'], { cwd });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
