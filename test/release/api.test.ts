import { expect, test } from 'vitest';
import { analyze, defineFamily, evaluate, explore, exportResult, InputError } from '../../src/index.js';
import { MIXER } from '../explore/support.js';
import { scratchFolder } from '../support/programs.js';

const family = (options = {}) =>
  defineFamily({ name: 'mine', kind: 'adder', build: (gates, a, b) => gates.add(a, b), ...options });
const analyzed = (options) => analyze('mine', { width: 4, families: [family(options)] });

test("each of a family's gates computes its function", async () => {
  const build = (gates, a, b) => {
    let carry = gates.zero;
    const sum = a.map((x, place) => {
      const half = gates.and(gates.or(x, b[place]), gates.not(gates.and(x, b[place])));
      const bit = gates.mux(carry, gates.xor(half, gates.one), half);
      carry = gates.majority(x, b[place], carry);
      return bit;
    });
    return [...sum, carry];
  };
  expect(await analyzed({ build })).toMatchObject({ errorRate: 0, wce: 0 });
  const nothing = (gates, a, b) => [...a, ...b].map(() => gates.zero);
  expect(await analyzed({ kind: 'multiplier', build: nothing })).toMatchObject({ maed: 7.5 ** 2, wce: 225 });
});

test('a search aborted from its progress callback gives a partial front, and resumes to that of an unbroken one', async () => {
  const options = { graph: MIXER, samples: 256, adders: ['exact', 'loa:k=1..3'], budget: 600, workers: 1 };
  const controller = new AbortController();
  const out = scratchFolder();
  const onProgress = ({ evaluated }) => evaluated > 100 && controller.abort();
  const stopped = await explore({ ...options, out, signal: controller.signal, onProgress });
  expect([stopped.partial, stopped.stats.evaluated < 600]).toEqual([true, true]);
  expect((await explore({ ...options, out, resume: true })).designs).toEqual((await explore(options)).designs);
});

test.each([
  ['"undefined" cannot name a family', () => family({ name: undefined })],
  ['"K" cannot name a family or a key', () => family({ parameters: ['K'] })],
  ['must be an array of keys', () => family({ parameters: 'k' })],
  ['"loa" is the name of a built-in family', () => family({ name: 'loa' })],
  ['needs a build function', () => family({ build: undefined })],
  ['must return an array of signals', () => analyzed({ build: () => undefined })],
  ['uses undefined, which is no signal', () => analyzed({ build: (_, a) => [...a, a[4]] })],
  ['gave 4 result bits at width 4, not 5', () => analyzed({ build: (_, a) => a })],
  ['does not fit 4 bits', () => analyzed({ fits: () => 0 })],
  ['two families are named "mine"', () => explore({ graph: MIXER, families: [family(), family()] })],
  ['the option "data" must be an array', () => evaluate({ graph: MIXER, data: 'camera.png' })],
  ['the option "require" must be an array', () => exportResult('out', { require: 'psnr>=30' })],
])('a mistake is named: %s', async (message, attempt) => {
  const error = await (async () => attempt())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
