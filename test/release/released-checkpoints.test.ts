import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { jsonOf } from './run-together.js';
import { axsynLines, RESULTS, readJson, released, releasedProject } from './support.js';

const KINDS = Object.keys(RESULTS);
const exploreLine = (kind, flags) => `${RESULTS[kind].command} --workers 1 --no-report ${flags} --json`;
const resumeLine = (kind, folder) => exploreLine(kind, `--resume --out ${folder}/${kind}`);
const mergeLine = (kind) => `merge results/${kind} stopped/${kind} --out merged/${kind} --json`;
const logsIn = (folder) => readdirSync(folder).filter((name) => name.startsWith('checkpoint'));

/** What a search decides. Costs are left out, as a later cost model may price the same designs anew. */
const findings = ({ designs }) =>
  designs.map(({ assignment, quality, validation }) => ({
    assignment,
    mse: quality.mse,
    wce: quality.wce,
    validation: validation?.mse,
  }));

/** Makes a log's last batch claim that its designs have no error, which misleads just a search that reads it. */
function forgeLastBatch(file) {
  const lines = readFileSync(file, 'utf8').split('\n');
  const last = JSON.parse(lines.pop());
  const records = Buffer.from(last.scores, 'base64');
  // A record is `width` doubles: the place in the batch, the loss, and more.
  for (let start = 0; start < records.length; start += 8 * last.width) records.writeDoubleLE(0, start + 8);
  writeFileSync(file, [...lines, JSON.stringify({ ...last, scores: records.toString('base64') })].join('\n'));
}

let [cwd, outcomes] = ['', {}];
beforeAll(() => {
  cwd = releasedProject();
  cpSync(released('stopped'), join(cwd, 'forged'), { recursive: true });
  for (const kind of KINDS) forgeLastBatch(join(cwd, 'forged', kind, logsIn(released('stopped', kind))[0]));
  const lines = KINDS.flatMap((kind) => [resumeLine(kind, 'stopped'), resumeLine(kind, 'forged'), mergeLine(kind)]);
  outcomes = axsynLines(lines, cwd);
});

describe.each(KINDS)('the stopped %s search', (kind) => {
  const stored = readJson(released('results', kind, 'front.json'));
  const resumed = () => jsonOf(outcomes[resumeLine(kind, 'stopped')]);

  test('resumes to the designs of an unbroken run, of the release or of today', () => {
    const line = exploreLine(kind, `--out unbroken/${kind}`);
    const keptToRelease = isDeepStrictEqual(findings(resumed()), findings(stored));
    const unbroken = keptToRelease ? stored : jsonOf(axsynLines([line], cwd)[line]);
    expect(findings(resumed())).toEqual(findings(unbroken));
    expect(resumed().partial).toBeUndefined();
    expect(logsIn(join(cwd, 'stopped', kind))).toEqual([]);
  });

  test('takes its scores from the log, up to the last batch', () => {
    expect(findings(jsonOf(outcomes[resumeLine(kind, 'forged')]))).not.toEqual(findings(resumed()));
  });

  test("gives a result that merges with the release's", () => {
    const merged = findings(jsonOf(outcomes[mergeLine(kind)]));
    expect([...findings(stored), ...findings(resumed())]).toEqual(expect.arrayContaining(merged));
    expect(merged[0].mse).toBe(Math.min(findings(stored)[0].mse, findings(resumed())[0].mse));
  });
});
