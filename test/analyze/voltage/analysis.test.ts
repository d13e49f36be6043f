import { expect, test } from 'vitest';
import { analyze } from '../../../src/analyze/analyze.js';

const METRICS = ['maed', 'bias'];

test('at 16 bits and 400 ps the carry out is on time while the bit below is late, which halves the bias', async () => {
  const { maed, bias } = await analyze('vos:vdd=1.2', { width: 16, clock: '400ps', metrics: METRICS });
  expect(bias).toBe(-7.5);
  expect(maed).toBeCloseTo(15.5, 1);
});

test('with a budget each method gives one assignment, whose spec has the error shown', async () => {
  const options = { width: 8, clock: '220ps', metrics: METRICS };
  const { supplyPlans } = await analyze('exact', { ...options, energy: 380 });
  expect(supplyPlans.map(({ method }) => method)).toEqual(['staircase', 'geometric', 'naive', 'uniform']);
  for (const { energy, maed } of supplyPlans) {
    expect(energy).toBeLessThanOrEqual(380);
    expect(maed).toBeGreaterThanOrEqual(supplyPlans[0].maed);
  }
  expect((await analyze(supplyPlans[0].module, options)).maed).toBe(supplyPlans[0].maed);
});

test('the powered circuit, read gate by gate, is the adder', async () => {
  const { poweredCircuit, gatePlans } = await analyze('exact', { width: 3, meanCorrectness: 0.98 });
  const logic = { and: (x, y) => x & y, xor: (x, y) => x ^ y, majority: (x, y, z) => (x + y + z) >> 1 };
  const values = { 'a[0]': 1, 'a[1]': 1, 'a[2]': 0, 'b[0]': 1, 'b[1]': 1, 'b[2]': 1 };
  const read = (name) => (name.startsWith('~') ? 1 - values[name.slice(1)] : values[name]);
  for (const { name, kind, inputs } of poweredCircuit.gates) values[name] = logic[kind](...inputs.map(read));
  expect(poweredCircuit.outputs.map(read)).toEqual([0, 1, 0, 1]);
  expect(gatePlans[0].correctness.mean).toBeGreaterThanOrEqual(0.98);
});

test.each([
  ['exact', { assignSupplies: true }, 'supplies are assigned for a clock'],
  ['loa:k=2', { assignSupplies: true, clock: '200ps' }, 'assigned to a ripple adder, not "loa:k=2"'],
  ['exact', { energy: 10, clock: '200ps' }, 'no assignment costs as little as 10 fJ; the cheapest needs 101.8 fJ'],
  ['noisy:vdd=1', { noise: 0.2 }, 'has its own model of errors'],
  ['exact', { minCorrectness: 90 }, 'a correctness must be above 0 and at most 1, not 90'],
  ['exact', { keepDelay: true }, '--keep-delay needs'],
])('%s with %j is refused', async (spec, options, message) => {
  await expect(analyze(spec, { width: 4, ...options })).rejects.toThrow(message);
});
