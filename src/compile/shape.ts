import { bitLength, commonType, magnitudeOf, typeName } from '../common/integers.js';
import type { GraphNode, Wire } from '../graph/graph.js';
import { OPERATIONS } from '../graph/operations.js';
import type { ModuleKind, SlotShape } from '../modules/module.js';

export function slotKind({ op }: Pick<GraphNode, 'op'>): ModuleKind {
  return OPERATIONS[op].module as ModuleKind;
}

function magnitudeBits(wire: Wire): number {
  return wire.kind === 'constant' ? Math.max(1, bitLength(magnitudeOf(wire.value))) : wire.type.width;
}

/** What a slot node asks of its module. */
export function slotShape(node: GraphNode): SlotShape {
  const operands = node.args.map((wire) => wire.type);
  const width = node.op === 'mul' ? Math.max(...node.args.map(magnitudeBits)) : commonType(operands).width;
  return { op: node.op as SlotShape['op'], width, operands };
}

/** Equal for nodes that the same module turns into the same gates. */
export function nodeSignature({ op, args, shift, round }: GraphNode): string {
  const operands = args.map((wire) => (wire.kind === 'constant' ? wire.value : typeName(wire.type)));
  return `${op}(${operands.join(',')})${shift ? `${round}${shift}` : ''}`;
}

/** The arguments that are not constants: the input ports of a node's netlists, in order. */
export function variableArgs(node: GraphNode): Wire[] {
  return node.args.filter((wire) => wire.kind !== 'constant');
}
