import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { compileProblem } from '../../src/compile/compile.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { flatten } from '../../src/compile/flatten.js';
import { timedOutputs } from '../../src/compile/voltage/stage-netlist.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { buildGraph } from '../../src/graph/build.js';
import { parseSpec } from '../../src/modules/spec.js';
import { interpret } from '../../src/netlist/interpret.js';
import { streamQualities } from '../../src/simulate/stream.js';
import { randomChoices, randomDefinition, randomRows } from '../support/random-designs.js';

const REFERENCE = { peak: 1, signalPower: 1 };
const problemAt = (graph, clock, specs) =>
  compileProblem(graph, { adders: specs.map((spec) => ({ module: parseSpec(spec, { context: { clock } }) })) });

test.each([1, 2, 3, 4])('the SIMD stream model equals a walk along the samples (seed %i)', (seed) => {
  const random = seededRandom('stream', seed);
  const graph = buildGraph(randomDefinition(random, { widestWire: 20 }));
  const problem = problemAt(graph, 130, ['vos:vdd=0.9', 'bivos:vdd=0.8/1.2', 'vos:vdd=1:adder=cla', 'loa:k=1']);
  const planner = new DesignPlanner(problem);
  const designs = [0, 1, 2].map(() => planner.plan(randomChoices(random, problem)));
  const rows = randomRows(random, graph, [1, 77, 1500][seed % 3]);
  const exact = interpret(flatten(planner.plan()), rows).flat();
  const found = streamQualities(problem, designs, samplesFromRows(rows), REFERENCE);
  designs.forEach((design, place) => {
    if (!design.stages.some(({ circuit }) => circuit.operator.core?.physical)) {
      expect(found[place]).toBeUndefined();
      return;
    }
    const errors = timedOutputs(design, rows, 'stream')
      .flat()
      .map((value, index) => Number(value - exact[index]));
    const mean = (of) => errors.reduce((sum, error) => sum + of(error), 0) / errors.length;
    expect(found[place]).toMatchObject({ mse: mean((error) => error ** 2), bias: mean((error) => error) });
  });
});

test('at 16 bits and 250 ps the stream model keeps the size of the reset error and loses its bias', () => {
  const inputs = ['a', 'b'].map((id) => ({ id, width: 16 }));
  const graph = buildGraph({
    inputs,
    nodes: [{ id: 's', op: 'add', args: ['a', 'b'] }],
    outputs: [{ id: 'y', from: 's' }],
  });
  const problem = problemAt(graph, 250, ['vos:vdd=1.2']);
  const random = seededRandom('uniform');
  const rows = Array.from({ length: 100_000 }, () => [random.bits(16), random.bits(16)]);
  const design = new DesignPlanner(problem).plan(Uint16Array.of(0));
  const [{ maed, bias, errorRate }] = streamQualities(problem, [design], samplesFromRows(rows), REFERENCE);
  expect(Math.abs(maed / 260 - 1)).toBeLessThan(0.12);
  expect(Math.abs(bias)).toBeLessThan(30);
  expect(errorRate).toBeCloseTo(0.034, 2);
});
