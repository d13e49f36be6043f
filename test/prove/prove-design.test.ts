import { expect, test } from 'vitest';
import { rangeOfType } from '../../src/common/integers.js';
import { seededRandom } from '../../src/common/random.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { assignmentOf } from '../../src/compile/problem.js';
import { buildGraph } from '../../src/graph/build.js';
import { proveDesign } from '../../src/prove/prove-design.js';
import { problemOf, randomChoices, randomDefinition } from '../support/random-designs.js';
import { referenceModel } from '../support/reference.js';

const size = (error) => Math.abs(Number(error));

function everyRow({ inputs }) {
  const valuesOf = ({ type }) =>
    Array.from({ length: 2 ** type.width }, (_, step) => rangeOfType(type).min + BigInt(step));
  return inputs.reduce((rows, input) => rows.flatMap((row) => valuesOf(input).map((value) => [...row, value])), [[]]);
}

test('BDD and SAT bring the bound of a random design down to the worst case of its word-level model', async () => {
  const tightened = { bdd: 0, sat: 0 };
  for (let seed = 0; seed < 32; seed++) {
    const random = seededRandom('prove', seed);
    const definition = randomDefinition(random, { widest: 3, widestWire: 16 });
    const problem = problemOf(buildGraph(definition), ['exact', 'loa:k=1..3', 'trunc:k=1..3']);
    const choices = randomChoices(random, problem);
    const [approximate, exact] = [assignmentOf(problem, choices), {}].map((specs) => referenceModel(definition, specs));
    const errorsAt = (row) => exact(row).map((value, output) => size(approximate(row)[output] - value));
    const errors = everyRow(problem.graph).map(errorsAt);
    const wce = Math.max(...errors.flat());
    const method = seed % 3 ? 'bdd' : 'sat';
    const proof = await proveDesign(problem, new DesignPlanner(problem).plan(choices), { method });
    expect(proof, `seed ${seed}`).toMatchObject({ bound: wce, wce, tight: true });
    const output = definition.outputs.findIndex(({ id }) => id === proof.witness.output);
    expect(errorsAt(Object.values(proof.witness.input).map(BigInt))[output]).toBe(wce);
    for (const [at, bound] of Object.values(proof.outputBounds).entries())
      expect(errors.every((row) => row[at] <= bound)).toBe(true);
    expect(proof.method).toBe(proof.propagatedBound > wce ? method : 'propagation');
    if (proof.propagatedBound > wce) tightened[method]++;
  }
  expect(Math.min(tightened.bdd, tightened.sat)).toBeGreaterThan(2);
});

function designOf(definition, adders, multipliers) {
  const problem = problemOf(buildGraph(definition), adders, multipliers);
  return [problem, new DesignPlanner(problem).plan(new Uint16Array(problem.slots.length))];
}

const pair = (width) => ['a', 'b'].map((id) => ({ id, width }));

test.each(['bdd', 'sat'])('%s finds an error that hides from any search', async (method) => {
  // A carry is lost only after 61 propagating bits, on one input in 2^62.
  const definition = {
    inputs: pair(64),
    nodes: [{ id: 's', op: 'add', args: ['a', 'b'] }],
    outputs: [{ id: 'y', from: 's' }],
  };
  const { bound, wce, witness } = await proveDesign(...designOf(definition, ['aca:k=61']), { method });
  expect([bound, wce]).toEqual(new Array(2).fill(String(2n ** 64n)));
  expect(BigInt(witness.input.a) + BigInt(witness.input.b) - BigInt(witness.approximate)).toBe(2n ** 64n);
});

test('a proof that reaches its limits gives the proven bound, the worst case found and the limit', async () => {
  // The two products are the same function, which neither engine can see through.
  const nodes = [
    { id: 'p', op: 'mul', args: ['a', 'b'] },
    { id: 'q', op: 'mul', args: ['b', 'a'] },
    { id: 'd', op: 'sub', args: ['p', 'q'] },
  ];
  const design = designOf({ inputs: pair(20), nodes, outputs: [{ id: 'y', from: 'd' }] }, ['exact'], ['bam:h=0:v=8']);
  const byBdd = await proveDesign(...design, { method: 'bdd', maxNodes: 1000, timeLimit: 0.5 });
  expect(byBdd).toMatchObject({ tight: false, wce: 0, bound: 1793, method: 'propagation' });
  const bySat = await proveDesign(...design, { method: 'sat', timeLimit: 0.5 });
  expect(bySat).toMatchObject({
    tight: false,
    wce: 0,
    stopped: 'the time limit of 0.5 s was reached (raise --time-limit)',
  });
});

test('the bound of a noisy design is not tightened as if there were no noise', async () => {
  const definition = {
    inputs: pair(4),
    nodes: [{ id: 's', op: 'add', args: ['a', 'b'] }],
    outputs: [{ id: 'y', from: 's' }],
  };
  expect(await proveDesign(...designOf(definition, ['noisy:vdd=0.9']))).toMatchObject({
    bound: 31,
    wce: 0,
    tight: false,
  });
});
