import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { DesignPlanner } from '../../src/compile/design.js';
import { assignmentOf } from '../../src/compile/problem.js';
import { wireSignificances } from '../../src/compile/voltage/significance.js';
import { samplesFromRows } from '../../src/data/samples.js';
import { LutEstimator } from '../../src/estimate/lut/lut-estimator.js';
import { glueRule } from '../../src/estimate/published/glue.js';
import { NO_ERROR } from '../../src/estimate/tables/forms.js';
import { buildGraph } from '../../src/graph/build.js';
import { isSlot } from '../../src/graph/graph.js';
import { importGraph } from '../../src/graph/import/import.js';
import { OPERATION_NAMES, OPERATIONS } from '../../src/graph/operations.js';
import { parseGraph } from '../../src/graph/read.js';
import { benchRows, exportDesign } from '../../src/hdl/export-design.js';
import { LANGUAGES } from '../../src/hdl/structure/names.js';
import { span } from '../../src/modules/family.js';
import { outputErrorRanges } from '../../src/prove/bound.js';
import { packSamples } from '../../src/simulate/sample-planes.js';
import { Tracer } from '../../src/simulate/trace.js';
import { expectPass } from '../hdl/support.js';
import { problemOf, randomChoices, randomRows } from '../support/random-designs.js';
import { exactResult, referenceModel } from '../support/reference.js';
import { fileOf } from './support.js';

const pick = (random, items) => items[random.below(items.length)];

const FIELD_VALUES = { width: span(1, 9), signed: [false, true], shift: span(0, 4), round: ['floor', 'nearest'] };

/** A node as a file would hold it, with as many arguments and such fields as the table gives the operation. */
function randomNode(random, op, argument) {
  const { arity, takesDistance, fields = [] } = OPERATIONS[op];
  const args = Array.from({ length: Math.min(arity[1], arity[0] + random.below(4)) }, argument);
  if (takesDistance) args[1] = random.below(9);
  return { op, args, ...Object.fromEntries(fields.map((field) => [field, pick(random, FIELD_VALUES[field])])) };
}

/** The node as the table's functions take it, at some values. */
function randomPoint(random, op) {
  // Small values bring ties and zeros.
  const reach = pick(random, [2, 1000]);
  const node = randomNode(random, op, () => random.below(2 * reach + 1) - reach);
  const args = node.args.map(BigInt);
  if (!OPERATIONS[op].takesDistance) return { node, args, values: args, settings: node };
  return { node, args, values: args.slice(0, 1), settings: { shift: node.args[1] } };
}

/**
 * A design of many nodes of one operation, each an output. They read inputs of both signs, constants, and wires that
 * are in error upward, downward and both ways, some of them far from zero so that a comparison always goes one way.
 */
function randomCase(op, seed, nodeCount) {
  const random = seededRandom('operation', op, seed);
  const inputs = span(0, 3).map((i) => ({ id: `in${i}`, width: 1 + random.below(6), signed: i % 2 === 1 }));
  const input = () => pick(random, inputs).id;
  const rough = [
    ...['add', 'add', 'sub'].map((each) => ({ op: each, args: [input(), input()] })),
    ...[200, -200].map((offset) => ({ op: 'add', args: [input(), offset] })),
  ].map((node, i) => ({ id: `rough${i}`, ...node }));
  const argument = () => pick(random, [input(), pick(random, rough).id, pick(random, rough).id, random.below(40) - 20]);
  const nodes = span(1, nodeCount).map((i) => ({
    id: `n${i}`,
    overflow: pick(random, ['saturate', 'wrap']),
    ...randomNode(random, op, argument),
  }));
  const outputs = nodes.map(({ id }) => ({ id: `out_${id}`, from: id }));
  const definition = { name: `every_${op}`, inputs, nodes: [...rough, ...nodes], outputs };
  const problem = problemOf(buildGraph(definition), ['exact', 'loa:k=1..3', 'trunc:k=1..3'], ['exact', 'bam:v=2']);
  const choices = randomChoices(random, problem);
  const rows = randomRows(random, problem.graph, 64);
  return {
    problem,
    choices,
    rows,
    design: new DesignPlanner(problem).plan(choices),
    planes: packSamples(problem, samplesFromRows(rows)),
    exact: referenceModel(definition),
    approximate: referenceModel(definition, assignmentOf(problem, choices)),
  };
}

const inside = (value, { min, max }) => value >= min && value <= max;

describe.each(OPERATION_NAMES)('%s', (op) => {
  const facts = OPERATIONS[op];

  test('its value is that of the reference', () => {
    const random = seededRandom('value', op);
    for (let turn = 0; turn < 300; turn++) {
      const { node, args, values, settings } = randomPoint(random, op);
      expect(facts.value(values, settings), JSON.stringify(node)).toBe(exactResult(node, args));
    }
  });

  test('its range and its error range hold all that the reference gives on small ranges', () => {
    const random = seededRandom('ranges', op);
    const ends = (values) => ({ min: BigInt(Math.min(...values)), max: BigInt(Math.max(...values)) });
    for (let turn = 0; turn < 300; turn++) {
      const { node, args, values, settings } = randomPoint(random, op);
      const around = (centre, reach) => span(1, 6).map(() => centre + random.below(2 * reach + 1) - reach);
      const wires = values.map(() => {
        const [exact, error] = [around(random.below(41) - 20, random.below(12)), around(random.below(9) - 4, 2)];
        return { exact, error, actual: exact.map((value, sample) => value + error[sample]) };
      });
      const bounds = wires.map(({ exact, actual, error }) => ({
        exact: ends(exact),
        actual: ends(actual),
        error: ends(error),
      }));
      const range = facts.range(
        bounds.map(({ exact }) => exact),
        settings,
      );
      const errorRange = facts.errorRange(bounds, settings);
      const resultOf = (side, sample) =>
        exactResult(
          node,
          args.map((arg, place) => BigInt(wires[place]?.[side][sample] ?? arg)),
        );
      const holds = (sample) => {
        const [exact, actual] = [resultOf('exact', sample), resultOf('actual', sample)];
        return inside(exact, range) && inside(actual - exact, errorRange);
      };
      expect(span(0, 5).every(holds), JSON.stringify({ settings, wires })).toBe(true);
    }
  });

  test('the kernels compute the reference, within the inferred ranges and the proven bound', () => {
    let errors = 0;
    for (let seed = 0; seed < 8; seed++) {
      const { problem, design, planes, rows, exact, approximate } = randomCase(op, seed, 16);
      const { outputs } = problem.graph;
      const types = outputs.map(({ from }) => from.type);
      expect(types, 'the table and the reference infer other ranges').toEqual(exact.outputTypes);
      const columns = new Tracer(problem, planes).outputs(design);
      const [wanted, got] = [rows.map(exact), rows.map(approximate)];
      const simulated = rows.map((_, row) => columns.map((column) => BigInt(column[row])));
      expect(simulated, `seed ${seed}`).toEqual(got);
      const bounds = outputErrorRanges(design);
      const isSound = (output) =>
        wanted.every(
          (row, i) =>
            inside(row[output], outputs[output].from.range) && inside(got[i][output] - row[output], bounds[output]),
        );
      expect(outputs.filter((_, output) => !isSound(output)).map(({ id }) => `seed ${seed} ${id}`)).toEqual([]);
      errors += got.filter((row, i) => row.join() !== wanted[i].join()).length;
    }
    expect(errors).toBeGreaterThan(0);
  });

  test.for(LANGUAGES)('its %s computes the reference', (language, context) => {
    const { design, rows, approximate } = randomCase(op, language, 16);
    const vectors = rows.slice(0, 32);
    const { stimuli, responses } = benchRows(design, vectors);
    expect(responses).toEqual(stimuli.map(approximate));
    expectPass(context, exportDesign(design, { language, vectors }));
  });

  // Other operations may jump about, so that their slope is only an average.
  if (facts.isLinear || facts.choose || facts.module)
    test('its slopes are those of the reference', () => {
      const random = seededRandom('slope', op);
      // Far apart, so that a step changes no choice and is lost in no rounding.
      const [SCALE, STEP] = [2n ** 20n, 2n ** 10n];
      for (let turn = 0; turn < 20; turn++) {
        const { node, args, values, settings } = randomPoint(random, op);
        const at = args.map((arg, place) =>
          place < values.length ? arg * SCALE + BigInt(place + 1) * 4n * STEP : arg,
        );
        for (const place of values.keys()) {
          const rise = exactResult(node, at.with(place, at[place] + STEP)) - exactResult(node, at);
          expect(facts.slope(place, at.map(Number), settings)).toBeCloseTo(Number(rise) / Number(STEP), 9);
        }
      }
    });

  if (facts.isLinear)
    test('its slopes need no values, and it drops bits if a shift makes them small', () => {
      const { values } = randomPoint(seededRandom('linear', op), op);
      const slopes = (at) => values.map((_, place) => facts.slope(place, at, { shift: 3 }));
      expect(slopes([])).toEqual(slopes(values.map(Number)));
      expect(slopes([]).some((slope) => Math.abs(slope) < 1)).toBe(Boolean(facts.dropsBits));
    });

  test('the estimators and the significance take it', () => {
    const { problem, planes, choices } = randomCase(op, 'estimates', 4);
    const { graph } = problem;
    const erring = { ...NO_ERROR, plus: 1, maed: 1 };
    const figures = [
      new LutEstimator(problem, planes).estimate(choices).mse,
      ...wireSignificances(graph),
      ...graph.nodes
        .filter((node) => !isSlot(node))
        .map((node) => glueRule('v-md', node)(node.args.map(() => erring)).maed),
    ];
    expect(figures.filter((figure) => !(figure >= 0 && Number.isFinite(figure)))).toEqual([]);
  });

  test('a file gives the same node by each spelling, and as DOT', async () => {
    const random = seededRandom('spelling', op);
    const { args, ...fields } = {
      ...randomNode(random, op, () => 'a'),
      ...(facts.fields?.includes('shift') && { shift: 2 }),
    };
    const nodeOf = async (node) => {
      const definition = {
        inputs: [{ id: 'a', width: 4 }],
        nodes: [{ ...node, id: 'y' }],
        outputs: [{ id: 'out', from: 'y' }],
      };
      return (await parseGraph(definition)).nodes[0];
    };
    const wanted = await nodeOf({ ...fields, args });
    expect(wanted.op).toBe(op);
    for (const name of [op.toUpperCase(), ...(facts.spellings ?? [])])
      expect(await nodeOf({ ...fields, args, op: name })).toEqual(wanted);

    const expressions = [`${op}(${args})`];
    if (facts.operator) expressions.push(args.length === 1 ? `${facts.operator}a` : args.join(facts.operator));
    for (const expr of facts.fields ? [] : expressions) expect(await nodeOf({ expr }), expr).toEqual(wanted);

    const attributes = Object.entries({ ...fields, ...(facts.takesDistance && { shift: args[1] }) }).map(
      ([key, value]) => `${key === 'width' ? 'bits' : key}=${value}`,
    );
    const edges = 'a -> y; '.repeat(wanted.args.length);
    const dot = `digraph { a [op=input, bits=4]; y [${attributes}]; ${edges} y -> out }`;
    expect(buildGraph(importGraph(fileOf(dot, 'g.dot')).definition).nodes[0]).toEqual(wanted);
  });
});
