// Records a built release's arguments, and the JSON keys of the command lines that json-keys.json names:
//   node scripts/pin-interface.js RELEASE/dist/cli/main.js test/fixtures/release-N
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { argumentsIn, commandsIn, keysIn } from '../test/release/interface.js';
import { jsonOf, runTogether } from '../test/release/run-together.js';

const [cli, fixtures] = process.argv.slice(2).map((path) => resolve(path));
const cwd = mkdtempSync(join(tmpdir(), 'axsyn-pin-'));
for (const folder of [join(fixtures, '..', 'formats'), fixtures]) cpSync(folder, cwd, { recursive: true });
const pinFile = (name) => join(fixtures, 'interface', name);

function record(name, keys, lineOf, read) {
  const outcomes = runTogether(cli, keys.map(lineOf), cwd);
  const rows = keys.map((key) => `  ${JSON.stringify(key)}: ${JSON.stringify(read(outcomes[lineOf(key)]))}`);
  writeFileSync(pinFile(name), `{\n${rows.join(',\n')}\n}\n`);
}

record(
  'arguments.json',
  commandsIn(runTogether(cli, ['--help'], cwd)['--help'].stdout),
  (command) => `${command} --help`,
  ({ stdout }) => argumentsIn(stdout),
);
record(
  'json-keys.json',
  Object.keys(JSON.parse(readFileSync(pinFile('json-keys.json'), 'utf8'))),
  (line) => `${line} --json`,
  (outcome) => keysIn(jsonOf(outcome)),
);
rmSync(cwd, { recursive: true });
