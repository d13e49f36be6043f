import { expect, test } from 'vitest';
import { ProbabilisticCircuit } from '../../../src/engines/voltage/correctness.js';
import { gateCorrectness } from '../../../src/engines/voltage/gate-noise.js';
import { gateSupplyPlans } from '../../../src/engines/voltage/gate-supplies.js';
import { parseSpec } from '../../../src/modules/spec.js';
import { moduleNetlist } from '../../../src/modules/unit.js';
import { NetlistBuilder } from '../../../src/netlist/builder.js';
import { defaultTechnology } from '../../../src/technology/technology.js';

const INVERTER_THRESHOLDS = { 1.1: 0.474, 1: 0.446, 0.9: 0.418, 0.8: 0.39 };

test.each([
  [0.22, 1.1, 0.991],
  [0.22, 1, 0.986],
  [0.22, 0.9, 0.979],
  [0.22, 0.8, 0.965],
  [0.2, 1, 0.992],
  [0.2, 0.9, 0.987],
  [0.2, 0.8, 0.977],
])(
  'Figure 5 of Huang et al.: under noise of %d V an inverter at %d V is right with chance %d',
  (noise, vdd, chance) => {
    expect(Math.abs(gateCorrectness(vdd, noise, INVERTER_THRESHOLDS[vdd]) - chance)).toBeLessThan(0.0006);
  },
);

function reconvergent() {
  const net = new NetlistBuilder();
  const [a, b, c] = net.input('abc', { width: 3, signed: false }).bits;
  const x = net.or(a, b);
  return net.finish([{ name: 'f', bits: [net.and(x, net.and(x, c))], signed: false }]);
}

test('Figure 7 of Huang et al.: 0.588 under reconvergent fan-out, to the tolerance of the stopping rule', () => {
  const { min, patterns } = new ProbabilisticCircuit(reconvergent(), 1, [0, 1, 1]).correctness([0.1, 0.2, 0.3]);
  expect(Math.abs(min - 0.588)).toBeLessThan(0.01);
  const needed = (3.29 / 0.01) ** 2 * 0.588 * 0.412;
  expect(Math.abs(patterns / needed - 1)).toBeLessThan(0.3);
});

test('testability is how often a flip shows', () => {
  const { testability } = new ProbabilisticCircuit(reconvergent()).survey();
  expect(testability).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.75, 1), expect.closeTo(1, 9)]);
});

const netlist = moduleNetlist(parseSpec('exact', { kind: 'multiplier' }), 4);
const options = { technology: defaultTechnology(), rails: [0.9, 1, 1.1, 1.2], noise: 0.2, bound: { mean: 0.97 } };

test('plans save energy and keep their bound on other patterns too; level-up rises one rail at a time', () => {
  const circuit = new ProbabilisticCircuit(netlist);
  const plans = gateSupplyPlans(circuit, options);
  expect(plans[0].energy).toBeLessThan(0.9);
  for (const { supplies, strategy } of plans) {
    const rates = supplies.map((vdd) => (vdd === 1.2 ? 0 : 1 - gateCorrectness(vdd, 0.2)));
    expect(new ProbabilisticCircuit(netlist, 2).correctness(rates).mean).toBeGreaterThan(0.96);
    const rises = supplies.flatMap((vdd, gate) =>
      [0, 1, 2].map((pin) => {
        const driver = (netlist.fanins[3 * (circuit.firstGate + gate) + pin] >> 1) - circuit.firstGate;
        return vdd - (supplies[driver] ?? 1.2);
      }),
    );
    if (strategy === 'level-up') expect(Math.max(...rises)).toBeLessThan(0.1001);
  }
});

test('the timing-aware option leaves the longest path as it was', () => {
  const delays = (keepDelay) =>
    gateSupplyPlans(new ProbabilisticCircuit(netlist), {
      ...options,
      rails: [0.8, 1.2],
      bound: { mean: 0.8 },
      keepDelay,
    });
  expect(delays(false)[0].delay).toBeGreaterThan(1.05);
  expect(delays(true)[0]).toMatchObject({ delay: 1, supplies: expect.arrayContaining([0.8]) });
});
