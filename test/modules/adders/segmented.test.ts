import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src/common/random.js';
import { compileProblem } from '../../../src/compile/compile.js';
import { DesignPlanner } from '../../../src/compile/design.js';
import { flatten } from '../../../src/compile/flatten.js';
import { buildGraph } from '../../../src/graph/build.js';
import { loa } from '../../../src/modules/adders/loa.js';
import { SEGMENTED_ADDERS } from '../../../src/modules/adders/segmented.js';
import { trunc } from '../../../src/modules/adders/trunc.js';
import { createModule, parseSpec } from '../../../src/modules/spec.js';
import { moduleNetlist } from '../../../src/modules/unit.js';
import { interpret } from '../../../src/netlist/interpret.js';
import { Gate } from '../../../src/netlist/netlist.js';
import { allResults } from '../../support/all-results.js';
import { randomRows } from '../../support/random-designs.js';
import { referenceModel } from '../../support/reference.js';
import { ADDER_MODELS, CELL_STRINGS } from '../../support/segmented-models.js';

function rippleOfCells(cells, a, b) {
  let [result, carry] = [0, 0];
  cells.forEach((cell, place) => {
    const row = 4 * ((a >> place) & 1) + 2 * ((b >> place) & 1) + carry;
    result |= ((cell.sum >> row) & 1) << place;
    carry = (cell.carry >> row) & 1;
  });
  return result | (carry << cells.length);
}

function checkExhaustively(module, width) {
  const model = ADDER_MODELS[module.family];
  const cells = module.cells?.(width);
  let [min, max, wrong] = [Infinity, -Infinity, 0];
  allResults(moduleNetlist(module, width)).forEach((result, index) => {
    const [a, b] = [index % 2 ** width, index >> width];
    if (result !== model(module.parameters, a, b, width)) wrong++;
    if (cells && result !== rippleOfCells(cells, a, b)) wrong++;
    min = Math.min(min, result - a - b);
    max = Math.max(max, result - a - b);
  });
  const largest = 2n ** BigInt(width) - 1n;
  const where = `${module.spec} at ${width} bits`;
  expect(wrong, where).toBe(0);
  expect(module.errorRange(width, [largest, largest]), where).toEqual({ min: BigInt(min), max: BigInt(max) });
  if (module.exact) expect([min, max], where).toEqual([0, 0]);
}

function membersAt(family, width, most) {
  const all = seededRandom(family.name, width).shuffle([...family.configurations(width)]);
  return all.slice(0, most).map((given) => createModule(family, given));
}

/** One add or sub whose slot is 12 bits wide. */
function oneSlot(op, types) {
  const inputs = types.map((type, i) => ({ id: 'xy'[i], width: Number(type.slice(1)), signed: type[0] === 's' }));
  return { name: 'slot', inputs, nodes: [{ id: 'n', op, args: ['x', 'y'] }], outputs: [{ id: 'out', from: 'n' }] };
}

const SLOTS = ['add', 'sub'].flatMap((op) =>
  ['u12 u9', 's12 s12', 'u11 s7'].map((types) => oneSlot(op, types.split(' '))),
);

function checkInSlot(module, definition) {
  const graph = buildGraph(definition);
  const problem = compileProblem(graph, { adders: [{ module }] });
  const rows = randomRows(seededRandom(module.spec), graph, 64);
  const model = (_, a, b, n) => BigInt(ADDER_MODELS[module.family](module.parameters, Number(a), Number(b), Number(n)));
  const reference = referenceModel(definition, { n: 'model' }, { model });
  const netlist = flatten(new DesignPlanner(problem).plan(Uint16Array.of(0)));
  expect(interpret(netlist, rows), module.spec).toEqual(rows.map(reference));
}

describe.each([loa, trunc, ...SEGMENTED_ADDERS])('$name', (family) => {
  test('equals its model on all inputs, and its error range is the true one', () => {
    for (const width of [1, 2, 3, 4, 5, 6, 7]) {
      for (const module of membersAt(family, width, width < 6 ? 200 : 12)) checkExhaustively(module, width);
    }
  });

  test('offers a bounded set of distinct, legal members at even and odd widths', () => {
    for (const width of [11, 16, 17]) {
      const members = membersAt(family, width, Infinity);
      expect(members.length).toBeGreaterThan(0);
      expect(members.length).toBeLessThan(6000);
      expect(new Set(members.map(({ spec }) => spec)).size).toBe(members.length);
      expect(members.filter((module) => module.illegal?.(width))).toEqual([]);
      expect(parseSpec(members[0].spec).parameters).toEqual(members[0].parameters);
    }
  });

  // trunc brings its own subtractor, which the tests of whole designs cover.
  if (family === trunc) return;
  test('serves signed and subtracting slots', () => {
    for (const module of membersAt(family, 12, 4)) for (const slot of SLOTS) checkInSlot(module, slot);
  });
});

test.each([
  'quad:r=1/2/1/3:p=0/0/3/1',
  'quad:r=2/2/3:p=0/0/4',
  'sara:l=2:approx=1/3:w=2',
  'sara:l=3:approx=2:w=3',
  'hbaa:h=3:l=0/3:s=3/2',
  'hbaa:h=5:l=1:s=1',
  'lpaa:type=axa1',
  'lpaa:cells=axa2/0/5/axa3',
  'gda:m=5:p=7',
  'gear:r=3:p=4',
  'rap-cla:w=7',
  'heaa:k=1',
  'perri:k=2',
  'sedaaf:m=0',
  'loa:k=0',
])('%s, which no design space offers, equals its model too', (spec) => checkExhaustively(parseSpec(spec), 7));

test("quad offers all 1430 of the paper's layouts at 8 bits", () => {
  expect([...SEGMENTED_ADDERS.find(({ name }) => name === 'quad').configurations(8)]).toHaveLength(1430);
});

test('each cell has its published truth tables', () => {
  const text = (table) => [...table.toString(2).padStart(8, '0')].reverse().join('');
  const strings = Object.keys(CELL_STRINGS).map((name) => {
    const [{ sum, carry }] = parseSpec(`lpaa:type=${name}`).cells(1);
    return [name, [text(sum), text(carry)]];
  });
  expect(Object.fromEntries(strings)).toEqual(CELL_STRINGS);
});

function depthOf(spec, width) {
  const { kinds, fanins } = moduleNetlist(parseSpec(spec), width);
  const depths = [];
  kinds.forEach((kind, node) => {
    depths[node] =
      kind <= Gate.Input ? 0 : 1 + Math.max(...[0, 1, 2].map((pin) => depths[fanins[3 * node + pin] >> 1]));
  });
  return Math.max(...depths);
}

// A ripple has one gate for each bit. SARA's path is a generate, a segment, a multiplexer if w > 1, and a window.
test.each([
  ['exact', 32],
  ['gear:r=4:p=4', 8],
  ['quad-opt:lmax=5', 5],
  ['sara:l=4', 6],
  ['sara:l=8:w=3', 13],
  ['fau:m=8:p=2', 26],
])('the longest path of %s at 32 bits is %i gates', (spec, depth) => {
  expect(depthOf(spec, 32)).toBe(depth);
});

test("etaii's look-ahead is shallower than the ripple prediction of aca2", () => {
  expect(depthOf('etaii:q=16', 32)).toBeLessThan(depthOf('aca2:q=16', 32));
});

test.each([
  ['loawa:k=10', 'k must be at most the width, 9'],
  ['gear:r=5:p=5', 'r + p must be at most the width, 9'],
  ['aca2:q=3', 'q must be an even number from 2 to 4096, not "3"'],
  ['aa6:k=3', 'k must be an even number'],
  ['hoeraa:k=1', 'k must be a whole number from 2'],
  ['fau:m=9:p=1', 'm must be less than the width, 9'],
  ['fau:m=3:p=3', 'p must be less than m'],
  ['quad:r=4/4:p=0/2', 'r must add up to the width, 9, not 8'],
  ['quad:r=4/5:p=0/5', 'sub-adder 2 has 4 bits below it, so its p cannot be 5'],
  ['quad:r=4/5:p=0', 'r lists 2 sub-adders but p lists 1'],
  ['bcsa:l=2', 'l must divide the width, 9'],
  ['sara:l=3:approx=3', 'boundary 3 would lie below bit 9, but the top bit is 8'],
  ['sara:l=3:w=4', 'w must be at most l'],
  ['hbaa:h=4:l=4/4/4:s=0/0/0', 'h times the number of blocks must be at most the width, 9'],
  ['hbaa:h=4:l=5:s=0', 'each l and s must be at most h'],
  ['lpaa:k=4', 'takes either type= with k=, or cells='],
  ['lpaa:type=1:cells=1/2', 'takes either type= with k=, or cells='],
  ['lpaa:type=8:k=2', 'type must be a cell type'],
])('%s is refused at 9 bits: %s', (spec, reason) => {
  expect(() => moduleNetlist(parseSpec(spec), 9)).toThrow(reason);
});
