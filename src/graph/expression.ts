import { type Fault, InputError } from '../common/errors.js';
import { type Formula, parseFormula } from '../common/formula.js';
import { didYouMean } from '../common/suggest.js';
import { quote } from '../common/text.js';
import { constantOf, type Locate, type PartialDefinition, sizeFault } from './check.js';
import { argumentOf, type Operand } from './draft.js';
import { isSlot } from './graph.js';
import { MOST_BITS } from './limits.js';
import { OPERATION_NAMES, OPERATION_SPELLINGS, OPERATIONS, type Operation, statesType } from './operations.js';

type PartialNode = PartialDefinition['nodes'][number];
type WrittenNode = PartialNode & { readonly expr?: string };

const FUNCTIONS = OPERATION_NAMES.filter((op) => !statesType(op));
const OPERATOR_HINTS = new Map([
  ['/', 'divide by a power of two with >>'],
  ['^', 'write a power as a product'],
]);

function operationOf(name: string, count: number): Operation {
  const lower = name.toLowerCase();
  const bySign = FUNCTIONS.find((op) => OPERATIONS[op].operator === name && OPERATIONS[op].arity[0] === count);
  const op = bySign ?? ((Object.hasOwn(OPERATION_SPELLINGS, lower) ? OPERATION_SPELLINGS[lower] : lower) as Operation);
  if (FUNCTIONS.includes(op)) return op;
  if (OPERATION_NAMES.includes(op)) throw new InputError(`${op} must be a node of its own`);
  if (/^\p{L}/u.test(name)) {
    const hint = didYouMean(name, FUNCTIONS) ?? `the functions are ${FUNCTIONS.join(', ')}`;
    throw new InputError({ message: `unknown function ${quote(name)}`, hint });
  }
  throw new InputError({ message: `there is no operator ${quote(name)}`, hint: OPERATOR_HINTS.get(name) });
}

/** Arithmetic on constants alone is done here, so that `-3` or `1 << 4` is no node. */
function fold(op: Operation, operands: readonly Operand[]): bigint | undefined {
  const { arity, operator, takesDistance, value } = OPERATIONS[op];
  if (!operator || !operands.every((each) => typeof each === 'bigint') || operands.length !== arity[0]) return;
  const shift = takesDistance ? Number(operands[1]) : 0;
  return shift >= 0 && shift <= MOST_BITS ? value(operands, { shift }) : undefined;
}

/** The nodes of one expression. The last has the expression's id; the others are `id_add1`, `id_mul1` and so on. */
function expand({ expr = '', id = '', ...fields }: WrittenNode, taken: Set<unknown>): PartialNode[] {
  const nodes: PartialNode[] = [];
  const counts = new Map<Operation, number>();
  const emit = (op: Operation, operands: readonly Operand[]): string => {
    counts.set(op, (counts.get(op) ?? 0) + 1);
    let name = `${id}_${op}${counts.get(op)}`;
    while (taken.has(name)) name += '_';
    const args = operands.map(argumentOf);
    const { exact, overflow } = fields;
    nodes.push({ id: name, op, args, ...(exact && { exact }), ...(overflow && { overflow }) });
    return name;
  };
  const lower = (formula: Formula): Operand => {
    if (formula.kind === 'name') return formula.name;
    if (formula.kind === 'number') return constantOf(formula.text) ?? formula.text;
    const operands = formula.args.map(lower);
    if (formula.name === '+' && operands.length === 1) return operands[0];
    const op = operationOf(formula.name, operands.length);
    // The order of slots changes a design's error, so the user must write it out.
    if (OPERATIONS[op].chains && !isSlot({ op }) && operands.length > 2)
      return operands.reduce((a, b) => emit(op, [a, b]));
    return fold(op, operands) ?? emit(op, operands);
  };
  const result = lower(parseFormula(expr));
  // A bare name or constant needs a node to carry the id, and a shift by nothing has no gates.
  if (nodes.at(-1)?.id !== result) emit('shl', [result, 0n]);
  const last = { ...nodes.pop(), ...fields, id };
  for (const node of nodes) taken.add(node.id);
  return [...nodes, last];
}

/** Replaces each expression node by ordinary ones. `origins` gives each its position in the file. */
export function expandExpressions(
  written: { readonly inputs: PartialDefinition['inputs']; readonly nodes: readonly WrittenNode[] },
  locate: Locate,
  faults: Fault[],
): { nodes: PartialNode[]; origins: number[] } {
  const taken = new Set<unknown>([...written.inputs, ...written.nodes].map(({ id }) => id));
  const nodes: PartialNode[] = [];
  const origins: number[] = [];
  const expanded = (node: WrittenNode, position: number): PartialNode[] => {
    try {
      return node.expr === undefined || node.id === undefined ? [node] : expand(node, taken);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ message, hint }] = error.faults;
      const subject = `node ${quote(node.id ?? '')}: cannot read the expression`;
      faults.push({ ...locate(['nodes', position, 'expr']), message: `${subject}: ${message}`, hint });
      return [{ id: node.id }];
    }
  };
  written.nodes.forEach((node, position) => {
    for (const each of expanded(node, position)) {
      nodes.push(each);
      origins.push(position);
    }
    const message = sizeFault('nodes', nodes.length);
    if (message) throw new InputError({ ...locate(['nodes', position]), message });
  });
  return { nodes, origins };
}
