import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { compileProblem } from '../../src/compile/compile.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { flatten } from '../../src/compile/flatten.js';
import { buildGraph } from '../../src/graph/build.js';
import { defineFamily } from '../../src/modules/custom.js';
import { parseSpec } from '../../src/modules/spec.js';
import { interpret } from '../../src/netlist/interpret.js';
import { errorBound, outputErrorRanges } from '../../src/prove/bound.js';
import { problemOf, randomChoices, randomDefinition, randomRows } from '../support/random-designs.js';

test('no simulated error of any node of a random design leaves its proven range', () => {
  let reached = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = seededRandom('bound', seed);
    const definition = randomDefinition(random, { widest: seed % 2 ? 4 : 8, widestWire: 24 });
    definition.outputs = definition.nodes.map(({ id }) => ({ id: `out_${id}`, from: id }));
    const problem = problemOf(buildGraph(definition), ['exact', 'loa:k=1..3', 'trunc:k=1..3']);
    const planner = new DesignPlanner(problem);
    const rows = randomRows(random, problem.graph, 96);
    const wanted = interpret(flatten(planner.plan()), rows);
    const design = planner.plan(randomChoices(random, problem));
    const ranges = outputErrorRanges(design);
    const errors = interpret(flatten(design), rows).map((row, i) => row.map((value, j) => value - wanted[i][j]));
    const outside = errors.filter((row) => row.some((error, j) => error < ranges[j].min || error > ranges[j].max));
    expect(outside, `seed ${seed}`).toEqual([]);
    const bound = errorBound(design);
    if (bound > 0n && errors.flat().some((error) => error === bound || error === -bound)) reached++;
  }
  expect(reached).toBeGreaterThan(20);
});

test('errors of opposite sign offset each other, and a shift scales them down', () => {
  const graph = buildGraph({
    inputs: ['a', 'b', 'c', 'd'].map((id) => ({ id, width: 8 })),
    nodes: [
      { id: 'left', op: 'add', args: ['a', 'b'] },
      { id: 'right', op: 'add', args: ['c', 'd'] },
      { id: 'difference', op: 'sub', args: ['left', 'right'], exact: true },
      { id: 'quarter', op: 'shr', args: ['difference', 2] },
    ],
    outputs: ['difference', 'quarter'].map((from) => ({ id: `out_${from}`, from })),
  });
  const planner = new DesignPlanner(problemOf(graph, ['trunc:k=3']));
  const design = planner.plan(new Uint16Array(3));
  // Each sum loses 0 to 7 + 7.
  expect(outputErrorRanges(design)).toEqual([
    { min: -14n, max: 14n },
    { min: -4n, max: 4n },
  ]);
  expect(errorBound(design)).toBe(14n);
  expect(errorBound(planner.plan())).toBe(0n);
});

test('a cast that saturates only in the exact graph can hide an error', () => {
  const graph = buildGraph({
    inputs: ['a', 'b'].map((id) => ({ id, width: 2 })),
    nodes: [
      { id: 'total', op: 'add', args: ['a', 'b'] },
      { id: 'less', op: 'sub', args: ['total', 1], exact: true },
      { id: 'positive', op: 'cast', args: ['less'], width: 3, signed: false },
    ],
    outputs: [{ id: 'y', from: 'positive' }],
  });
  const oneMore = defineFamily({ name: 'more', kind: 'adder', build: (gates, a, b) => gates.add(a, b, gates.one) });
  const problem = compileProblem(graph, { adders: [{ module: parseSpec('more', { families: [oneMore] }) }] });
  // The error is 1, except that for 0 + 0 the exact -1 is raised to the design's 0.
  expect(outputErrorRanges(new DesignPlanner(problem).plan(new Uint16Array(2)))).toEqual([{ min: 0n, max: 1n }]);
});
