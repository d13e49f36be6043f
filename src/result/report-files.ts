import { closeSync, lstatSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../common/errors.js';

export const PAGE_FILE = 'report.html';
export const FIGURE_FILE = 'front.svg';
/** How each file of a report begins. An editor that saves the figure changes its beginning, and so makes it the user's. */
export const OPENINGS = {
  [PAGE_FILE]: '<!doctype html><!-- Written by axsyn, which replaces this file. -->\n',
  [FIGURE_FILE]: '<!-- Written by axsyn, which replaces this file. -->\n',
} as const;

function beginsWith(file: string, opening: string): boolean {
  let descriptor: number | undefined;
  try {
    if (!lstatSync(file).isFile()) return false;
    descriptor = openSync(file, 'r');
    const start = Buffer.alloc(opening.length);
    readSync(descriptor, start);
    return start.toString() === opening;
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isTaken(file: string): boolean {
  try {
    return Boolean(lstatSync(file));
  } catch {
    return false;
  }
}

/** Refuses a folder in which a report would overwrite a file that axsyn did not write. */
export function checkReportFolder(folder: string, hint: string): void {
  const faults = Object.entries(OPENINGS)
    .map(([name, opening]) => ({ file: join(folder, name), opening }))
    .filter(({ file, opening }) => isTaken(file) && !beginsWith(file, opening))
    .map(({ file }) => ({ file, message: 'was not written by axsyn, and would be overwritten', hint }));
  if (faults.length > 0) throw new InputError(faults);
}

/** Removes the report of an earlier front, apart from the files that have just been `written`. */
export function removeStaleReport(folder: string, written: readonly string[] = []): void {
  for (const [name, opening] of Object.entries(OPENINGS)) {
    const file = join(folder, name);
    if (!written.includes(name) && beginsWith(file, opening)) rmSync(file, { force: true });
  }
}
