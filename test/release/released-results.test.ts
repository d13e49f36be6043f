import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { runAll } from '../hdl/support.js';
import { need, scratchFolder } from '../support/programs.js';
import { portsOf } from './ports.js';
import { jsonOf } from './run-together.js';
import { axsynLines, RESULTS, readJson, released } from './support.js';

const KINDS = Object.keys(RESULTS);
const hdlFolder = (kind, flags) => `hdl-${kind}${flags.replace(/\W+/g, '-')}`;
const LINES = {
  merge: (kind) => `merge ${kind} --out merged-${kind} --json`,
  report: (kind) => `report ${kind} --out report-${kind}`,
  prove: (kind) => `prove ${kind} --design ${RESULTS[kind].design} --json`,
};
const exportLine = (kind, flags) =>
  `export ${kind} --design ${RESULTS[kind].design} ${flags} --out ${hdlFolder(kind, flags)} --json`;
const rowsIn = (folder) => parse(readFileSync(join(folder, 'front.csv')), { columns: true });

// The folder has the results alone: no graph, library, data, Verilog, Liberty or technology file.
let [cwd, outcomes] = ['', {}];
beforeAll(() => {
  cwd = scratchFolder();
  cpSync(released('results'), cwd, { recursive: true });
  cpSync(released('stopped', 'plain'), join(cwd, 'partial'), { recursive: true });
  const exports = KINDS.flatMap((kind) => Object.keys(RESULTS[kind].exports).map((flags) => exportLine(kind, flags)));
  const others = Object.values(LINES).flatMap((line) => KINDS.map(line));
  outcomes = axsynLines([...exports, ...others, LINES.merge('partial')], cwd);
});

function expectBenchesPass(context, folder, commands) {
  for (const file of commands.flat().filter((word) => word.endsWith('cells_sim.v'))) need(context, file, 'yosys');
  const { status, output } = runAll(context, folder, commands);
  expect(status, output).toBe(0);
  const benches = Math.max(1, commands.filter(([program]) => program === 'vvp').length);
  expect(output.match(/^PASS/gm)).toHaveLength(benches);
}

test.each([...KINDS, 'partial'])('merging the %s result gives back every field', (kind) => {
  const folder = kind === 'partial' ? released('stopped', 'plain') : released('results', kind);
  const whole = readJson(folder, 'front.json');
  const { stored: _, ...shown } = whole;
  expect(jsonOf(outcomes[LINES.merge(kind)])).toMatchObject(shown);
  expect(readJson(cwd, `merged-${kind}`, 'front.json')).toMatchObject(whole);
  expect(rowsIn(join(cwd, `merged-${kind}`))).toMatchObject(rowsIn(folder));
});

describe.each(KINDS)('the %s result', (kind) => {
  const { design, worstCase, exports } = RESULTS[kind];
  const { designs } = readJson(released('results', kind, 'front.json'));

  test.for(Object.keys(exports))('exports the same files and ports with %s', (flags, context) => {
    const { commands } = jsonOf(outcomes[exportLine(kind, flags)]);
    const folder = join(cwd, hdlFolder(kind, flags));
    const { files, ports } = exports[flags];
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(files));
    if (files[0].endsWith('.v')) need(context, 'iverilog');
    for (const file of Object.keys(ports)) expect(portsOf(join(folder, file)), file).toEqual(ports[file]);
    expectBenchesPass(context, folder, commands);
  });

  // An export's own bench comes from the same gates, so it would pass although a module had changed its function.
  test("exports Verilog that passes the release's bench", (context) => {
    const { top, commands } = jsonOf(outcomes[exportLine(kind, '--lang verilog')]);
    const folder = scratchFolder();
    cpSync(join(cwd, hdlFolder(kind, '--lang verilog')), folder, { recursive: true });
    cpSync(released('benches', `${kind}_tb.v`), join(folder, `${top}_tb.v`));
    expectBenchesPass(context, folder, commands.slice(0, 2));
  });

  test('gives a report with every design', () => {
    const { status, stderr } = outcomes[LINES.report(kind)];
    expect(status, stderr).toBe(0);
    const page = readFileSync(join(cwd, `report-${kind}`, 'report.html'), 'utf8');
    const chart = readFileSync(join(cwd, `report-${kind}`, 'front.svg'), 'utf8');
    for (const text of [page, chart])
      expect(/<g id="design">(.*?)<\/g>/s.exec(text)[1].match(/<path/g)).toHaveLength(designs.length);
  });

  test('proves the same worst case, within its stored bound', () => {
    const proof = jsonOf(outcomes[LINES.prove(kind)]);
    expect(proof).toMatchObject({ design, tight: true, bound: worstCase, wce: worstCase });
    expect(proof.propagatedBound).toBeLessThanOrEqual(designs.find(({ id }) => id === design).bound);
  });
});

test('the FPGA result is exported on primitives without being asked', () => {
  const text = readFileSync(join(cwd, hdlFolder('fpga', '--lang verilog'), 'edge_1.v'), 'utf8');
  for (const primitive of [/^\s*LUT\d/m, /^\s*CARRY4/m]) expect(text).toMatch(primitive);
});
