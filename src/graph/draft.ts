import { InputError } from '../common/errors.js';
import { jsonInteger, type Range, rangeOfType, typeOfRange } from '../common/integers.js';
import { sizeFault } from './check.js';
import type { GraphDefinition } from './graph.js';
import { OPERATIONS, type Operation, operationRange } from './operations.js';
import { fittedRange } from './ranges.js';

type InputDefinition = GraphDefinition['inputs'][number];
type NodeDefinition = GraphDefinition['nodes'][number];
export type NodeFields = Omit<NodeDefinition, 'id' | 'op' | 'args'>;

/** The id of a wire, or a constant. */
export type Operand = string | bigint;

/** A graph that a program writes node by node, knowing each wire's range as it goes. */
export class GraphDraft {
  readonly inputs: InputDefinition[] = [];
  readonly nodes: NodeDefinition[] = [];
  readonly outputs: GraphDefinition['outputs'] = [];
  private readonly ranges = new Map<string, Range>();

  rangeOf(operand: Operand): Range {
    return typeof operand === 'bigint' ? { min: operand, max: operand } : (this.ranges.get(operand) as Range);
  }

  input({ signed = false, ...input }: InputDefinition): string {
    const { id, width, ...place } = input;
    this.inputs.push({ id, width, ...(signed && { signed }), ...place });
    this.ranges.set(id, rangeOfType({ width, signed }));
    return id;
  }

  /** As in a file, a node with a `width` is signed like its first argument unless that is given too. */
  node(id: string, op: Operation, operands: readonly Operand[], fields: NodeFields = {}): string {
    const ranges = operands.map((operand) => this.rangeOf(operand));
    const shift = OPERATIONS[op].takesDistance ? Number(operands[1]) : fields.shift;
    const range = operationRange({ ...fields, op, shift }, ranges);
    const node = { id, op, args: operands.map(argumentOf), ...fields };
    if (fields.width === undefined) return this.append(node, range);
    const { width, signed = typeOfRange(ranges[0]).signed, overflow = 'saturate' } = fields;
    return this.append({ ...node, signed }, fittedRange(range, rangeOfType({ width, signed }), overflow));
  }

  /** Drops low bits, into the smallest type that holds what is left. */
  scaleDown(id: string, source: string, shift: number, round: NodeDefinition['round'] = 'floor'): string {
    const range = operationRange({ op: 'cast', shift, round }, [this.rangeOf(source)]);
    return this.append({ id, op: 'cast', args: [source], ...typeOfRange(range), shift, round }, range);
  }

  definition(name: string, stride?: GraphDefinition['stride']): GraphDefinition {
    const { inputs, nodes, outputs } = this;
    return { version: 1, name, inputs, ...(stride !== undefined && stride !== 1 && { stride }), nodes, outputs };
  }

  private append(node: NodeDefinition, range: Range): string {
    const message = sizeFault('nodes', this.nodes.push(node));
    if (message) throw new InputError(message);
    this.ranges.set(node.id, range);
    return node.id;
  }
}

export function argumentOf(operand: Operand): string | number {
  return typeof operand === 'bigint' ? jsonInteger(operand) : operand;
}
