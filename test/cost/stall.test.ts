import { expect, test } from 'vitest';
import { DesignPlanner } from '../../src/compile/design.js';
import { sampleActivity } from '../../src/cost/activity.js';
import { CostModel } from '../../src/cost/cost-model.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { buildGraph } from '../../src/graph/build.js';
import { defaultTechnology } from '../../src/technology/technology.js';
import { problemOf } from '../support/random-designs.js';

test("a design's delay grows by a cycle for the share of samples on which any of its adders stalls", () => {
  const graph = buildGraph({
    name: 'pair',
    inputs: ['a', 'b', 'c'].map((id) => ({ id, width: 16 })),
    nodes: ['a', 'b'].map((id) => ({ id: `${id}c`, op: 'add', args: [id, 'c'] })),
    outputs: ['a', 'b'].map((id) => ({ id: `${id}_out`, from: `${id}c` })),
  });
  const problem = problemOf(graph, ['vlsa:k=4']);
  const choices = Uint16Array.from(problem.slots, ({ candidates }) =>
    candidates.findIndex(({ spec }) => spec.startsWith('vlsa')),
  );
  // Adding 1 to 255 carries through more than the window of 4 bits.
  const delay = (...pairs) => {
    const rows = Array.from({ length: 65 }, (_, row) => [...(pairs[row % 8] ?? [0n, 0n]), 1n]);
    const model = new CostModel(problem, sampleActivity(graph, samplesFromRows(rows)), defaultTechnology());
    return model.cost(new DesignPlanner(problem).plan(choices)).delay;
  };
  expect(delay([0n, 0n], [255n, 0n], [0n, 255n], [255n, 255n]) / delay()).toBeCloseTo(1 + 3 / 8, 9);
});
