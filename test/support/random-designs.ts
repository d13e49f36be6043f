import { rangeOfType } from '../../src/common/integers.js';
import { compileProblem } from '../../src/compile/compile.js';
import { buildGraph } from '../../src/graph/build.js';
import { expandSpec } from '../../src/modules/spec.js';

const OPERATIONS = 'add add add sub sub sub mul mul sum neg abs min max shl shr clamp cast'.split(' ');
const pick = (random, items) => items[random.below(items.length)];

/** A graph definition with a mix of operations and signs, constants and several outputs. */
export function randomDefinition(random, { nodes: nodeCount = 10, widest = 10, widestWire = 72 } = {}) {
  const inputs = Array.from({ length: 1 + random.below(4) }, (_, i) => ({
    id: `in${i}`,
    width: 1 + random.below(widest),
    signed: random.below(2) === 1,
  }));
  const definition = {
    name: 'random',
    inputs,
    nodes: [],
    outputs: [],
    overflow: pick(random, ['saturate', 'saturate', 'wrap']),
  };
  const wire = () => pick(random, [...inputs, ...definition.nodes, ...definition.nodes.slice(-2)]).id;
  const operand = () => (random.below(6) === 0 ? random.below(200) - 70 : wire());
  while (definition.nodes.length < nodeCount) {
    const op = pick(random, OPERATIONS);
    const node = { id: `n${definition.nodes.length}`, op, args: random.shuffle([wire(), operand()]) };
    if (op === 'neg' || op === 'abs' || op === 'cast') node.args = [wire()];
    if (op === 'shl' || op === 'shr') node.args = [wire(), random.below(6)];
    if (op === 'sum') node.args.push(...Array.from({ length: random.below(4) }, operand));
    if (op === 'clamp')
      node.args = random.below(3)
        ? [wire(), random.below(40) - 30, 10 + random.below(300)]
        : [wire(), operand(), operand()];
    if (op === 'cast') {
      Object.assign(node, {
        width: 1 + random.below(widest),
        signed: random.below(2) === 1,
        shift: random.below(5),
        round: pick(random, ['floor', 'nearest']),
        overflow: pick(random, ['saturate', 'wrap']),
      });
    }
    definition.nodes.push(node);
    if (buildGraph(definition).nodes.some(({ type }) => type.width > widestWire)) definition.nodes.pop();
  }
  const sources = [definition.nodes.at(-1).id, definition.nodes.at(-2).id, wire()];
  definition.outputs = sources.slice(0, 1 + random.below(3)).map((from, i) => ({ id: `out${i}`, from }));
  return definition;
}

/** Rows of input values, a quarter of them at the ends of their ranges. */
export function randomRows(random, graph, count) {
  return Array.from({ length: count }, () =>
    graph.inputs.map(({ type }) => {
      const { min, max } = rangeOfType(type);
      return random.below(4) === 0 ? pick(random, [min, max, 0n]) : min + random.bits(type.width);
    }),
  );
}

export function problemOf(graph, adders = ['exact', 'loa:k=1..6', 'trunc:k=1..5'], multipliers = ['exact']) {
  const entries = (specs, kind) => specs.flatMap((spec) => expandSpec(spec, { kind })).map((module) => ({ module }));
  return compileProblem(graph, { adders: entries(adders, 'adder'), multipliers: entries(multipliers, 'multiplier') });
}

export function randomChoices(random, problem) {
  return Uint16Array.from(problem.slots, ({ candidates }) => random.below(candidates.length));
}
