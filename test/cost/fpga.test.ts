import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { seededRandom } from '../../src/common/random.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { sampleActivity } from '../../src/cost/activity.js';
import { CostModel } from '../../src/cost/cost-model.js';
import { templateOf } from '../../src/cost/templates.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { buildGraph } from '../../src/graph/build.js';
import { interpret } from '../../src/netlist/interpret.js';
import { FALSE, Gate } from '../../src/netlist/netlist.js';
import { Placed } from '../../src/technology/cell-table.js';
import { shippedTechnology } from '../../src/technology/technology.js';
import { axsynJson, scratchFolder, shippedGraph } from '../support/programs.js';
import { problemOf, randomChoices, randomDefinition, randomRows } from '../support/random-designs.js';

const XILINX = shippedTechnology('xilinx7');

const analyzed = (spec, width) => analyze(spec, { width, target: 'xilinx7', metrics: ['errorRate'] });

function costOf(width, nodes, specs) {
  const graph = buildGraph({
    inputs: ['a', 'b', 'c', 'd'].map((id) => ({ id, width })),
    nodes: nodes.map(([id, op, ...args]) => ({ id, op, args })),
    outputs: nodes.filter(([id]) => id.startsWith('y')).map(([id]) => ({ id: `${id}out`, from: id })),
    overflow: 'wrap',
  });
  const problem = problemOf(graph, specs);
  const activity = sampleActivity(graph, samplesFromRows(randomRows(seededRandom('fpga'), graph, 100)));
  const model = new CostModel(problem, activity, XILINX);
  const design = new DesignPlanner(problem).plan(Uint16Array.from(problem.slots, (_, slot) => slot % specs.length));
  return { ...model.cost(design), ...model.primitives(design) };
}

test.each([
  ['exact', 32, 8],
  ['heaa:k=14', 25, 5],
  ['perri:k=8', 28, 6],
  ['hoeraa:k=8', 25, 6],
])('a design of one 32-bit %s takes the published %i LUTs, and %i carry cells', async (spec, luts, carry4) => {
  expect(costOf(32, [['y', 'add', 'a', 'b']], [spec])).toMatchObject({ area: luts, luts, carry4 });
  expect(await analyzed(spec, 32)).toMatchObject({ cost: { area: luts }, primitives: { luts, carry4 } });
});

test('a path goes through a LUT and along the chain, and a further bit takes the published 0.4 pJ', async () => {
  const [short, long] = await Promise.all([32, 64].map(async (width) => (await analyzed('exact', width)).cost));
  expect(short.delay).toBe(420 + 31 * 28.5 + 277);
  expect((long.energy - short.energy) / 32).toBeCloseTo(400, -1);
});

test('constant bits free LUTs downstream, and two chains share none', () => {
  const tree = [
    ['p', 'add', 'a', 'b'],
    ['q', 'add', 'c', 'd'],
    ['y', 'add', 'p', 'q'],
  ];
  expect(costOf(8, tree, ['exact']).luts).toBe(8 + 8 + 9);
  expect(costOf(8, tree, ['trunc:k=4', 'trunc:k=3', 'exact'])).toMatchObject({ luts: 4 + 5 + 5, carry4: 1 + 2 + 2 });
  const butterfly = ['add', 'sub'].map((op) => [`y${op}`, op, 'a', 'b']);
  expect(costOf(8, butterfly, ['exact']).luts).toBe(16);
});

/** The same nodes with no Placed kind: a primitive's output becomes the XOR of its value with 0. */
function plainGates(netlist) {
  const { kinds, fanins } = netlist;
  return {
    ...netlist,
    kinds: kinds.map((kind) => (kind >= Placed.Lut ? Gate.Xor : kind)),
    fanins: fanins.map((bit, pin) => (pin % 3 > 0 && kinds[Math.floor(pin / 3)] >= Placed.Lut ? FALSE : bit)),
  };
}

function expectSameFunction(stage, random) {
  const { netlist, operator } = stage.circuit;
  const rows = Array.from({ length: 96 }, () => netlist.inputs.map(({ bits }) => random.bits(bits.length)));
  const { kinds, fanins, outputs } = templateOf(stage, [1], true);
  const placed = plainGates({ ...netlist, kinds, fanins, outputs: [{ ...netlist.outputs[0], bits: [...outputs] }] });
  expect(interpret(placed, rows), operator.key).toEqual(interpret(netlist, rows));
}

test('the primitives of a multiplier serve operands of any width and sign', () => {
  const types = [1, 3, 5].flatMap((width) =>
    [false, true].map((signed) => ({ id: `${'us'[+signed]}${width}`, width, signed })),
  );
  const nodes = types.flatMap((a) => types.map((b) => ({ id: `${a.id}_${b.id}`, op: 'mul', args: [a.id, b.id] })));
  const graph = buildGraph({ inputs: types, nodes, outputs: nodes.map(({ id }) => ({ id: `y${id}`, from: id })) });
  for (const spec of ['exact', 'bam:h=1:v=3', 'trunc-mul:k=2']) {
    const problem = problemOf(graph, ['exact'], [spec]);
    const { stages } = new DesignPlanner(problem).plan(new Uint16Array(nodes.length));
    for (const stage of stages) expectSameFunction(stage, seededRandom(spec));
  }
});

test('the primitives that are priced compute what each node does', () => {
  for (let seed = 0; seed < 8; seed++) {
    const random = seededRandom('placed', seed);
    const graph = buildGraph(randomDefinition(random, { widestWire: 18 }));
    const adders = ['exact', 'loa:k=2', 'trunc:k=2', 'perri:k=2', 'etaii:q=4', 'lpaa:type=2:k=2'];
    const problem = problemOf(graph, adders, ['exact', 'trunc-mul:k=1', 'drum:k=3', 'mitchell']);
    const design = new DesignPlanner(problem).plan(randomChoices(random, problem));
    for (const stage of design.stages) expectSameFunction(stage, random);
  }
});

test('explore --target xilinx7 trades whole LUTs for quality', () => {
  const args = ['--target', 'xilinx7', '--cost', 'area', '--samples', '2000', '--budget', '300', '--workers', '1'];
  const { designs, exact } = axsynJson(['explore', shippedGraph('laplacian'), ...args, '--out', scratchFolder()]);
  const areas = designs.map(({ cost }) => cost.area);
  expect(areas.every(Number.isInteger)).toBe(true);
  expect(areas.at(-1)).toBeLessThan(exact.cost.area / 2);
});
