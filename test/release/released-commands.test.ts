import { beforeAll, expect, test } from 'vitest';
import { argumentsIn, keysIn } from './interface.js';
import { jsonOf } from './run-together.js';
import { axsynLines, readJson, released, releasedProject } from './support.js';

const [ARGUMENTS, KEYS, CHOICES] = ['arguments', 'json-keys', 'choices'].map((name) =>
  readJson(released('interface', `${name}.json`)),
);
const CHOSEN = Object.keys(CHOICES).flatMap((line) => CHOICES[line].map((choice) => line.replace('*', choice)));
const REFUSED = {
  'check absent.json --json': 'absent.json',
  'explore adder.json --budget none --json': '--budget',
  'export results/liberty --require psnr<0 --out hdl --json': 'psnr',
};

let outcomes = {};
beforeAll(() => {
  const helps = Object.keys(ARGUMENTS).map((command) => `${command} --help`);
  const documents = Object.keys(KEYS).map((line) => `${line} --json`);
  outcomes = axsynLines([...helps, ...documents, ...CHOSEN, ...Object.keys(REFUSED)], releasedProject());
});

test.each(Object.keys(ARGUMENTS))('%s takes the arguments that it took, and needs no others', (command) => {
  const [then, now] = [ARGUMENTS[command], argumentsIn(outcomes[`${command} --help`].stdout)];
  for (const name of Object.keys(then)) {
    const [type] = then[name].split(' ');
    // What took one value may come to take several.
    expect(type === 'string' ? [type, 'array'] : [type], name).toContain(now[name]?.split(' ')[0]);
  }
  const isRequired = (found, name) => found[name]?.includes('required');
  expect(Object.keys(now).filter((name) => isRequired(now, name) && !isRequired(then, name))).toEqual([]);
});

test.each(CHOSEN)('a choice is still taken: %s', (line) => {
  expect(outcomes[line].status, outcomes[line].stderr).toBe(0);
});

test.each(Object.keys(KEYS))('the JSON has its keys, with their types: %s', (line) => {
  const now = keysIn(jsonOf(outcomes[`${line} --json`]));
  expect(KEYS[line].filter((key) => !now.includes(key))).toEqual([]);
});

test.each(Object.entries(REFUSED))(
  'a fault gives status 2, and its cause on standard error alone: %s',
  (line, cause) => {
    expect(outcomes[line]).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  },
);
