// Plain JavaScript, since Node runs it directly.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const SELF = fileURLToPath(import.meta.url);
const OUTCOMES = 'outcomes.json';

/**
 * Runs command lines in a folder, one after the other, and gives each line's `{ status, stdout, stderr }`. They share a
 * process, because loading the command takes far longer than a small run.
 */
export function runTogether(cli, lines, cwd) {
  const env = { ...process.env, AXSYN_CACHE: join(cwd, 'cache') };
  execFileSync(process.execPath, [SELF, cli], { cwd, env, input: JSON.stringify(lines) });
  return JSON.parse(readFileSync(join(cwd, OUTCOMES), 'utf8'));
}

/** What a run printed with --json. Fails unless it succeeded. */
export function jsonOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`axsyn exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

async function runLine(cli, line) {
  const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  const printed = { stdout: '', stderr: '' };
  for (const stream of Object.keys(printed))
    process[stream].write = (text) => {
      printed[stream] += text;
      return true;
    };
  process.argv = [process.execPath, cli, ...words];
  process.exitCode = 0;
  // The query makes Node run the entry file again.
  await import(`${pathToFileURL(cli)}?${encodeURIComponent(line)}`);
  for (const stream of Object.keys(printed)) delete process[stream].write;
  return { status: process.exitCode, ...printed };
}

if (process.argv[1] === SELF) {
  const cli = process.argv[2];
  for (const emitter of [process, process.stdout]) emitter.setMaxListeners(0);
  const outcomes = {};
  for (const line of new Set(JSON.parse(readFileSync(0, 'utf8')))) outcomes[line] = await runLine(cli, line);
  writeFileSync(OUTCOMES, JSON.stringify(outcomes));
  process.exitCode = 0;
}
