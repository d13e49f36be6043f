import { InputError } from '../../common/errors.js';
import { didYouMean } from '../../common/suggest.js';
import { quote } from '../../common/text.js';
import { constantOf } from '../check.js';
import { OPERATION_NAMES, OPERATION_SPELLINGS, type Operation } from '../operations.js';
import { type FlowNode, firstOf } from './flow.js';

export type Role = Operation | 'input' | 'output' | 'constant';

const spelt = (role: Role, words: string): [string, Role][] => words.split(' ').map((word) => [word, role]);

/** In the scheduling benchmarks `imp` is import and `exp` is export. */
const ROLES = new Map<string, Role>([
  ...OPERATION_NAMES.map((op): [string, Role] => [op, op]),
  ...Object.entries(OPERATION_SPELLINGS),
  ...spelt('input', 'input in imp lod load memr read'),
  ...spelt('output', 'output out exp str store memw write'),
  ...spelt('constant', 'constant const'),
]);

/** The role that a word names, also with a serial number as in `ADD_12`. */
const roleNamed = (word: string): Role | undefined =>
  ROLES.get(word.toLowerCase().replace(/(?<=[a-z])[_ ]?\d{1,9}$/, ''));

/** Drawing tools use `type` for a node's shape, so it counts only if it names a role. */
export function labelOf({ attributes }: FlowNode): string | undefined {
  const type = typeof attributes.type === 'string' && roleNamed(attributes.type) ? ['type'] : [];
  const label = firstOf(attributes, ['op', 'opcode', 'operation', ...type, 'label']);
  return typeof label === 'object' ? JSON.stringify(label) : label?.toString().trim();
}

/** Whether only a node's edges can tell what it is. */
export function isBare(node: FlowNode): boolean {
  return (labelOf(node) ?? node.id) === node.id && !roleNamed(node.id);
}

/** What a node does, by its label. Without one, its edges tell an input or an output, and its id an operation. */
export function roleOf(node: FlowNode, operands: number, isUsed: boolean): Role {
  const label = labelOf(node);
  const word = label ?? node.id;
  const role = roleNamed(word);
  // An `exp` whose result is used is an exponential.
  if (role && !(isUsed && /^exp/i.test(word))) return role;
  if (operands === 0 && label !== undefined && constantOf(label) !== undefined) return 'constant';
  if (isBare(node) && operands === 0) return 'input';
  if (isBare(node) && operands === 1 && !isUsed) return 'output';
  const known = `the operations are ${OPERATION_NAMES.join(', ')}, with input, output and const`;
  if (label === undefined) throw new InputError({ message: 'no label names its operation', hint: known });
  const slip = label.length > 3 ? didYouMean(label, ROLES.keys()) : undefined;
  throw new InputError({ message: `there is no operation ${quote(label)}`, hint: slip ?? known });
}
