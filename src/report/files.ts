import { FIGURE_FILE, OPENINGS, PAGE_FILE } from '../result/report-files.js';
import type { Run } from '../run/run.js';
import { frontSvg } from './front-svg.js';
import { pageHtml, type ReportedRun } from './html.js';
import { viewOf } from './view.js';

export type ReportFiles = readonly (readonly [name: string, content: string])[];

export function reportFiles(runs: readonly ReportedRun[]): ReportFiles {
  const figure = frontSvg(runs);
  return [
    [PAGE_FILE, OPENINGS[PAGE_FILE] + pageHtml(runs, figure)],
    [FIGURE_FILE, OPENINGS[FIGURE_FILE] + figure],
  ];
}

/** The report of a run that has just finished, whose result goes to `folder`. */
export async function reportOfRun(run: Run, folder: string): Promise<ReportFiles> {
  return reportFiles([{ folder, result: run.result, view: await viewOf(run) }]);
}
