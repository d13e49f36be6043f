import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MultiDirectedGraph } from 'graphology';
import { describe, expect, test } from 'vitest';
import { packageFile } from '../../src/common/paths.js';
import { seededRandom } from '../../src/common/random.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { buildGraph } from '../../src/graph/build.js';
import { importGraph } from '../../src/graph/import/import.js';
import { formatGraph } from '../../src/graph/write.js';
import { axsyn, axsynJson, scratchFolder } from '../support/programs.js';
import { referenceModel } from '../support/reference.js';
import { faultsOf, fileOf, outcomesOfMangling, utf16 } from './support.js';

const dot = (body, options) => importGraph(fileOf(`digraph {\n${body}\n}`, 'g.dot'), options);
const nodesOf = ({ definition }) => definition.nodes.map(({ id, op, args }) => `${id} = ${op} ${args.join(' ')}`);

const FILTER = `digraph filter {
  node [color="1,2,3", width=0.75]
  a [label=imp, bits=4, signed=true, pixel="-1,0"]; b [label="MemR"]; k [label=const, value=-5];
  subgraph cluster_0 { node [label=MUL]; m }
  d [label="-"]; s [label=ASR, shift=2]; y [label=exp, peak=99]  // the result
  {a k} -> m; m -> d [operand=1]; b -> d [operand=0]; d -> s -> y
}`;

describe('DOT', () => {
  test.each([
    ['plain', FILTER],
    ['UTF-16 with CRLF', utf16(`\ufeff${FILTER.replaceAll('\n', '\r\n')}`)],
  ])('uses what a %s file states', (_, content) => {
    const { definition, assumptions } = importGraph(fileOf(content, 'g.dot'));
    expect(definition.inputs).toEqual([
      { id: 'a', width: 4, signed: true, pixel: [-1, 0] },
      { id: 'b', width: 8 },
    ]);
    expect(definition.outputs).toEqual([{ id: 'y', from: 's', peak: 99 }]);
    expect(referenceModel(definition)([-7n, 200n])).toEqual([(200n - -7n * -5n) >> 2n]);
    expect(assumptions).toEqual(['1 input taken as 8-bit unsigned (--width, --signed): b']);
  });

  test('fills in operands, constants and distances, and says so', () => {
    const body = '1 [label=mul]; 2 [label=LSL]; 1 -> 2';
    expect(nodesOf(dot(body))).toEqual(['n1 = mul n1_in1 n1_in2', 'n2 = shl n1 1']);
    const other = dot(body, { missing: 'constant', constant: 11, shift: 4, width: 5, signed: true });
    expect(nodesOf(other)).toEqual(['n1 = mul n1_in1 11', 'n2 = shl n1 4']);
    expect(other.assumptions).toEqual([
      '1 input taken as 5-bit signed (--width, --signed): n1_in1',
      '1 missing operand made a new input (--missing): n1',
      '1 constant given the value 11 (--constant): n1',
      '1 shift given the distance 4 (--shift): n2',
      '1 result that no operation uses made an output: n2',
      '2 numeric ids prefixed with "n": 1, 2',
    ]);
  });

  test('chains surplus operands, and takes unlabelled ends as inputs and outputs', () => {
    const imported = dot('{a b c} -> SUB_1 -> y');
    expect(referenceModel(imported.definition)([100n, 20n, 3n])).toEqual([77n]);
    expect(imported.assumptions[0]).toBe('4 unlabelled nodes taken as an input or an output: a, b, c and 1 more');
  });

  test('a load is a new input, and its address an output', () => {
    const { definition } = dot('ADD_1 -> LOD_2 -> NEG_3 -> STR_4');
    expect(definition.inputs.map(({ id }) => id)).toEqual(['ADD_1_in1', 'ADD_1_in2', 'LOD_2']);
    expect(definition.outputs.map(({ from }) => from)).toEqual(['NEG_3', 'ADD_1']);
  });

  test.each([undefined, 10])('keeps a deep multiplier chain to the word length %s', (wordLength) => {
    const chain = Array.from({ length: 60 }, (_, at) => `mul${at}`).join(' -> ');
    const { nodes } = buildGraph(dot(chain, { wordLength }).definition);
    const widths = nodes.filter(({ op }) => op === 'mul').flatMap(({ args }) => args.map(({ type }) => type.width));
    expect(Math.max(...widths)).toBe(wordLength ?? 16);
  });

  test.each([
    ['a [label=DIV];\nb [label=les]', [/^g.dot:2:1: node "a": .*operation "DIV"/, /^g.dot:3:1: .*"les"/]],
    ['e [label=exp]; a -> e -> neg', [/there is no operation "exp"/]],
    ['m [label=multipy]', [/did you mean "multiply"/]],
    ['a -> b -> c', [/node "b": no label names its operation/]],
    ['add1 -> add2 -> add1', [/^g.dot:2:1: the nodes form a cycle: "add1" -> "add2" -> "add1"$/]],
    ['{a b} -> neg', [/neg takes 1 operand, but has 2 incoming edges/]],
    ['a [bits=0]; a -> neg', [/^g.dot:2:1: node "a": width must be a whole number from 1 to 256, not 0|"0"$/]],
    ['k [label=const, value=0.5]', [/the constant "0.5" is not a whole number/]],
    ['a -> ;', [/^g.dot:2:6: not valid DOT: unexpected ";"$/]],
    ['', [/the graph has no inputs/]],
  ])('refuses %j', async (body, patterns) => {
    expect(await faultsOf(() => dot(body))).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  });
});

test('a DOT file that is too large or too deep is refused', async () => {
  expect(await faultsOf(() => dot(' '.repeat(2 ** 24)))).toEqual(['g.dot: is above the limit of 16 MB for DOT']);
  expect(await faultsOf(() => dot('{'.repeat(50_000)))).toEqual(['g.dot: not valid DOT: it is nested too deeply']);
});

function exported() {
  const graph = new MultiDirectedGraph();
  graph.addNode('left', { type: 'input', label: 'Left pixel', width: 6, pixel: [0, 0], x: 1.5 });
  graph.addNode('right', { op: 'input', width: 6, pixel: [1, 0] });
  graph.addNode('step', { type: 'circle', label: 'sub', exact: true });
  graph.addNode('half', { op: 'cast', width: 4, shift: 1, round: 'nearest' });
  graph.addNode('edge', { op: 'output' });
  graph.addEdge('left', 'step', { port: 1 });
  graph.addEdge('right', 'step', { port: 0 });
  graph.addEdge('step', 'half');
  graph.addEdge('half', 'edge');
  return graph.export();
}

describe("graphology's JSON", () => {
  test('needs no assumption when it is complete', () => {
    const { definition, assumptions } = importGraph(fileOf(exported()));
    expect(assumptions).toEqual([]);
    expect(definition.inputs[1]).toEqual({ id: 'right', width: 6, pixel: [1, 0] });
    expect(definition.nodes[0].exact).toBe(true);
    const model = referenceModel(definition);
    expect([model([10n, 15n]), model([60n, 0n])]).toEqual([[3n], [-8n]]);
  });

  test('names the line of a loose edge', async () => {
    const file = fileOf('{"nodes": [{"key": "a"}],\n"edges": [{"source": "a", "target": "b", "undirected": true}]}');
    expect(await faultsOf(() => importGraph(file))).toEqual([
      'graph.json:2:11: the edge has no direction',
      'graph.json:2:11: unknown node "b"',
    ]);
  });
});

test.each([
  ['g.dot', FILTER],
  ['g.json', JSON.stringify(exported())],
])('a mangled %s gives a graph or an InputError', async (name, text) => {
  const file = fileOf('', name);
  const outcomes = await outcomesOfMangling(text, seededRandom(name), 200, (changed) => {
    writeFileSync(file, changed);
    buildGraph(importGraph(file).definition);
  });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(5);
});

test('the command writes a graph that evaluates, with a summary', () => {
  const cwd = scratchFolder({ 'größe 1.dot': FILTER });
  const { stdout } = axsyn(['import', 'größe 1.dot', '--width', '10', '--out', 'g.json'], { cwd });
  expect(stdout).toMatch(/^Wrote g.json: 2 inputs, 3 nodes, 2 slots, 1 output.\nAssumed:\n {2}1 input taken as 10-bit/);
  const { designs } = axsynJson(['evaluate', 'g.json', '--adder', 'trunc:k=4', '--samples', '256'], { cwd });
  expect(designs[0].quality.mse).toBeGreaterThan(0);
});

const CORPUS = process.env.AXSYN_DFG_CORPUS ?? packageFile('..', 'shared', 'dfg-corpus');

test('the ExPRESS benchmarks import and evaluate', async (context) => {
  if (!existsSync(CORPUS)) context.skip('set AXSYN_DFG_CORPUS to a folder of the ExPRESS DOT files');
  const names = readdirSync(CORPUS).filter((name) => name.endsWith('.dot') && name !== 'hal.dot');
  expect(names.length).toBeGreaterThan(0);
  for (const name of names) {
    const graph = fileOf(formatGraph(importGraph(join(CORPUS, name)).definition));
    const { designs } = await evaluate({ graph, adder: 'trunc:k=3', samples: 128, workers: 1 });
    expect(designs[0].quality.mse, name).toBeGreaterThan(0);
  }
  expect(await faultsOf(() => importGraph(join(CORPUS, 'hal.dot')))).toEqual([expect.stringContaining('"les"')]);
});
