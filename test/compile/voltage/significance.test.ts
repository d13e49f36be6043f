import { expect, test } from 'vitest';
import { adderSignificances } from '../../../src/compile/voltage/significance.js';
import { buildGraph } from '../../../src/graph/build.js';

function rowsOf(nodes, outputs) {
  const inputs = ['x1', 'x2', 'x3', 'x4'].map((id) => ({ id, width: 4 }));
  const graph = buildGraph({
    inputs,
    nodes: Object.entries(nodes).map(([id, [op, ...args]]) => ({ id, op, args })),
    outputs: outputs.map((from) => ({ id: `out_${from}`, from })),
  });
  return Object.fromEntries(adderSignificances(graph).map((row) => [row.id, row]));
}

test('Table 4.1 of the thesis', () => {
  const nodes = {
    a1: ['add', 'x1', 'x2'],
    shifted: ['shl', 'a1', 2],
    a2: ['add', 'shifted', 'x3'],
    a3: ['add', 'a1', 'x4'],
    a4: ['add', 'a2', 'a3'],
  };
  const both = rowsOf(nodes, ['a4', 'a3']);
  expect([rowsOf(nodes, ['a4']).a1, both.a1, both.a2].map((row) => row.significance)).toEqual([5, 6, 1]);
});

test('paths of opposite sign cancel, unless one depends on the data', () => {
  const nodes = { a: ['add', 'x1', 'x2'], times: ['mul', 'a', 8], half: ['shr', 'a', 1], size: ['abs', 'half'] };
  expect(rowsOf({ ...nodes, y: ['sub', 'times', 'half'] }, ['y']).a.significance).toBe(7.5);
  expect(rowsOf({ ...nodes, y: ['sub', 'times', 'size'] }, ['y']).a.significance).toBe(8.5);
});

test('either argument of a choice may reach the output, and a product passes on half the other operand', () => {
  const nodes = { a: ['add', 'x1', 'x2'], b: ['add', 'a', 'x3'], c: ['add', 'x3', 'x4'] };
  const chosen = rowsOf({ ...nodes, y: ['min', 'b', 'c'] }, ['y']);
  expect([chosen.b.significance, chosen.c.significance]).toEqual([1, 1]);
  expect(rowsOf({ ...nodes, y: ['mul', 'a', 'x3'] }, ['y']).a.significance).toBe(15 / 2);
});

test('eight adders each of significance 4, 2 and 1 share energy by the two-thirds power', () => {
  const nodes = {};
  for (let i = 0; i < 24; i++) {
    nodes[`a${i}`] = ['add', 'x1', i + 1];
    nodes[`y${i}`] = ['mul', `a${i}`, [4, 2, 1][i % 3]];
  }
  const rows = rowsOf(
    nodes,
    Object.keys(nodes).filter((id) => id.startsWith('y')),
  );
  expect([rows.a0, rows.a1, rows.a2].map((row) => row.energyShare.toFixed(5))).toEqual([
    '0.06167',
    '0.03885',
    '0.02448',
  ]);
});
