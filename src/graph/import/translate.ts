import type { z } from 'zod';
import { InputError } from '../../common/errors.js';
import { typeOfRange } from '../../common/integers.js';
import { jsonDocument } from '../../common/json.js';
import { checkJson } from '../../common/schema.js';
import { counted, quote } from '../../common/text.js';
import { constantOf } from '../check.js';
import { GraphDraft, type NodeFields, type Operand } from '../draft.js';
import { MOST_BITS } from '../limits.js';
import { OPERATIONS, type Operation, statesType } from '../operations.js';
import { inputSchema, nodeSchema, outputSchema } from '../schema.js';
import type { Guess, Settings } from './assumptions.js';
import { type Attributes, type FlowNode, firstOf } from './flow.js';
import { labelOf, type Role } from './roles.js';

const WIDTH_KEYS = ['width', 'bits', 'bitwidth'];

/** Those attributes that are fields of a graph file's entry, checked as they would be there. */
function fieldsOf<Schema extends z.ZodObject>(schema: Schema, attributes: Attributes, own: object): z.infer<Schema> {
  const known = Object.entries(attributes).filter(([key]) => Object.hasOwn(schema.shape, key));
  return checkJson(schema, jsonDocument({ ...Object.fromEntries(known), ...own })) as z.infer<Schema>;
}

/** The attributes that the table gives an operation as fields. A type of its own comes with an overflow rule. */
function operationFields(id: string, op: Operation, attributes: Attributes): NodeFields {
  const { fields } = OPERATIONS[op];
  if (!fields) return {};
  const keys = [...fields.filter((field) => field !== 'width'), ...(statesType(op) ? ['overflow'] : [])];
  const given = Object.fromEntries(keys.map((key) => [key, attributes[key]]));
  const bits = statesType(op) ? firstOf(attributes, WIDTH_KEYS) : undefined;
  const { width, ...rest } = fieldsOf(nodeSchema, given, { id, width: bits });
  if (statesType(op) && width === undefined) throw new InputError(`${op} needs the attribute bits`);
  return { ...rest, width };
}

/** Turns foreign nodes, each after its operands, into a graph, and keeps account of what it had to guess. */
export class Translation {
  readonly draft = new GraphDraft();
  readonly guesses = new Map<Guess, string[]>();
  private readonly taken: Set<string>;
  private readonly narrowed = new Map<string, string>();
  private readonly used = new Set<unknown>();

  constructor(
    ids: Iterable<string>,
    private readonly settings: Settings,
  ) {
    this.taken = new Set(ids);
  }

  guess(guess: Guess, id: string): void {
    if (!this.guesses.get(guess)?.push(id)) this.guesses.set(guess, [id]);
  }

  /** Returns the value that the node's outgoing edges carry. */
  add(node: FlowNode, role: Role, operands: readonly Operand[]): Operand | undefined {
    const { attributes } = node;
    if (role === 'constant') return this.constant(node);
    const id = constantOf(node.id) === undefined ? node.id : this.freshId(`n${node.id}`);
    if (id !== node.id) this.guess('renamed', node.id);
    if (role === 'input') return this.input(id, attributes);
    if (role === 'output') return this.output(id, attributes, operands);
    const first = this.draft.nodes.length;
    const result = this.operation(id, role, attributes, operands);
    const { exact } = fieldsOf(nodeSchema, { exact: attributes.exact }, { id });
    for (const made of this.draft.nodes.slice(first)) {
      for (const argument of made.args) this.used.add(argument);
      if (exact) made.exact = true;
    }
    return result;
  }

  /** Makes an output of each result that nothing uses, such as the address of a load. */
  exposeUnused(): void {
    for (const { id } of this.draft.nodes.filter(({ id }) => !this.used.has(id))) {
      this.guess('sink', id);
      this.draft.outputs.push({ id, from: id });
    }
  }

  private freshId(stem: string): string {
    let id = stem;
    while (this.taken.has(id)) id += '_';
    this.taken.add(id);
    return id;
  }

  private defaultConstant(id: string): bigint {
    this.guess('constant', id);
    return BigInt(this.settings.constant);
  }

  private constant(node: FlowNode): bigint {
    const given = firstOf(node.attributes, ['value', 'constval']);
    if (given === undefined) return constantOf(labelOf(node) ?? '') ?? this.defaultConstant(node.id);
    const value = constantOf(String(given));
    if (value === undefined) throw new InputError(`the constant ${quote(String(given))} is not a whole number`);
    return value;
  }

  private input(id: string, attributes: Attributes): string {
    const given = firstOf(attributes, WIDTH_KEYS);
    if (given === undefined) this.guess('type', id);
    const { width, signed } = this.settings;
    return this.draft.input(fieldsOf(inputSchema, { signed, ...attributes }, { id, width: given ?? width }));
  }

  /** A store has an address and a value, and nothing tells which is which, so each edge gives an output. */
  private output(id: string, attributes: Attributes, operands: readonly Operand[]): Operand | undefined {
    const wires = operands.filter((operand) => typeof operand === 'string');
    if (wires.length === 0) this.guess('empty', id);
    wires.forEach((from, at) => {
      const name = wires.length > 1 ? this.freshId(`${id}_${at + 1}`) : id;
      this.draft.outputs.push(fieldsOf(outputSchema, attributes, { id: name, from }));
      this.used.add(from);
    });
    return operands.at(-1);
  }

  /** The first operand is never made a constant, which would leave the node nothing to compute. */
  private completed(id: string, operands: readonly Operand[], count: number): Operand[] {
    const all = [...operands];
    while (all.length < count) {
      const asInput = this.settings.missing === 'input' || all.length === 0;
      if (asInput) this.guess('missingInput', id);
      all.push(asInput ? this.input(this.freshId(`${id}_in${all.length + 1}`), {}) : this.defaultConstant(id));
    }
    return all;
  }

  private withinWord(operand: Operand): Operand {
    const excess = typeOfRange(this.draft.rangeOf(operand)).width - this.settings.wordLength;
    if (typeof operand === 'bigint' || excess <= 0) return operand;
    if (!this.narrowed.has(operand)) {
      this.guess('cast', operand);
      this.narrowed.set(operand, this.draft.scaleDown(this.freshId(`${operand}_cast`), operand, excess));
    }
    return this.narrowed.get(operand) as string;
  }

  /** Stopping at the first wire that is too wide keeps the numbers from growing without end. */
  private node(id: string, op: Operation, operands: readonly Operand[], fields?: NodeFields): string {
    this.draft.node(id, op, op === 'mul' ? operands.map((operand) => this.withinWord(operand)) : operands, fields);
    const { width } = typeOfRange(this.draft.rangeOf(id));
    if (width > MOST_BITS) throw new InputError(`it needs ${width} bits, above the limit of ${MOST_BITS}`);
    return id;
  }

  private shift(id: string, op: Operation, attributes: Attributes, operands: readonly Operand[]): string {
    const [value, second] = this.completed(id, operands, 1);
    const given = typeof second === 'bigint' ? Number(second) : attributes.shift;
    if (given === undefined) this.guess('shift', id);
    const { shift = this.settings.shift } = fieldsOf(nodeSchema, { shift: given }, { id });
    return this.node(id, op, [value, BigInt(shift)]);
  }

  private operation(id: string, op: Operation, attributes: Attributes, given: readonly Operand[]): string {
    const { arity, chains, takesDistance } = OPERATIONS[op];
    const [least, most] = arity;
    if (given.length > most && !chains) {
      throw new InputError(`${op} takes ${counted(most, 'operand')}, but has ${given.length} incoming edges`);
    }
    if (takesDistance) return this.shift(id, op, attributes, given);
    const operands = this.completed(id, given, least);
    const fields = operationFields(id, op, attributes);
    if (operands.length <= most) return this.node(id, op, operands, fields);
    this.guess('chain', id);
    return operands.reduce((a, b, at) =>
      this.node(at === operands.length - 1 ? id : this.freshId(`${id}_${op}${at}`), op, [a, b], fields),
    ) as string;
  }
}
