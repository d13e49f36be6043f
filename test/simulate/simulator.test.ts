import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { assignmentOf } from '../../src/compile/problem.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { buildGraph } from '../../src/graph/build.js';
import { qualityOf } from '../../src/simulate/metrics.js';
import { packSamples } from '../../src/simulate/sample-planes.js';
import { Simulator } from '../../src/simulate/simulator.js';
import { Tracer } from '../../src/simulate/trace.js';
import { problemOf, randomChoices, randomDefinition, randomRows } from '../support/random-designs.js';
import { referenceMetrics, referenceModel } from '../support/reference.js';

test('the kernels give the outputs and metrics of the word-level model, on random graphs', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom('simulator', seed);
    const definition = randomDefinition(random, { widest: seed % 4 === 0 ? 64 : 9, nodes: 8 });
    const problem = problemOf(buildGraph(definition));
    const rows = randomRows(random, problem.graph, [1, 128, 300][seed % 3]);
    const planes = packSamples(problem, samplesFromRows(rows));
    const planner = new DesignPlanner(problem);

    // The second and third differ in one slot at most, so the third reuses what the second computed.
    const batch = [randomChoices(random, problem), randomChoices(random, problem)];
    batch.push(batch[1].map((choice, slot) => (slot === seed % batch[1].length ? batch[0][slot] : choice)));
    const designs = batch.map((choices) => planner.plan(choices));
    const sums = new Simulator(problem, planes).simulate(designs);
    const tracer = new Tracer(problem, planes);
    const exact = rows.map(referenceModel(definition));
    expect(planes.signalSquares).toBe(exact.flat().reduce((sum, value) => sum + value * value, 0n));

    batch.forEach((choices, position) => {
      const expected = rows.map(referenceModel(definition, assignmentOf(problem, choices)));
      const columns = tracer.outputs(designs[position]);
      expect(
        rows.map((_, row) => columns.map((column) => BigInt(column[row]))),
        `seed ${seed}`,
      ).toEqual(expected);
      const quality = qualityOf(sums[position], expected.flat().length, { peak: 1, signalPower: 1 });
      for (const [metric, value] of Object.entries(referenceMetrics(expected, exact))) {
        expect(Math.abs(quality[metric] - value), `seed ${seed}, ${metric}`).toBeLessThanOrEqual(
          1e-13 * Math.abs(value),
        );
      }
    });
  }
});
