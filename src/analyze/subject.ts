import { InputError } from '../common/errors.js';
import { largestMagnitude, rangeOfType, typeOfRange, type WireType } from '../common/integers.js';
import { refusal } from '../compile/compile.js';
import { OperatorFactory } from '../compile/operator.js';
import type { Operator } from '../compile/problem.js';
import { slotShape } from '../compile/shape.js';
import type { Comparison } from '../engines/miter.js';
import type { Graph, GraphInput, GraphNode } from '../graph/graph.js';
import { operationRange } from '../graph/operations.js';
import type { ModuleContext } from '../modules/context.js';
import type { Module, SlotShape } from '../modules/module.js';
import { operandName } from '../modules/unit.js';

/** The operation that a module is to perform, and its operands' types. */
export type ModuleUse = Pick<SlotShape, 'op' | 'operands'>;

/** A graph of one node. It is put together here because a module alone may be wider than a graph's wires. */
function loneGraph({ op, operands }: ModuleUse): Graph {
  const inputs = operands.map(
    (type: WireType, index): GraphInput => ({
      kind: 'input',
      index,
      id: operandName(index, operands.length),
      type,
      range: rangeOfType(type),
    }),
  );
  const operation = { op, shift: 0, round: 'floor' } as const;
  const range = operationRange(operation, operands.map(rangeOfType));
  const wire = { index: inputs.length, id: 'y', type: typeOfRange(range), range };
  const node: GraphNode = { kind: 'node', ...wire, ...operation, args: inputs, overflow: 'wrap', exact: false };
  return {
    name: 'module',
    wires: [...inputs, node],
    inputs,
    nodes: [node],
    outputs: [{ id: 'y', from: node, peak: Number(largestMagnitude(range)) }],
    stride: [1, 1],
    definition: { inputs: [], nodes: [], outputs: [] },
  };
}

/** A module as a slot of a graph would hold it. Its gates are built when they are first needed. */
export class Subject {
  readonly graph: Graph;
  readonly node: GraphNode;
  readonly shape: SlotShape;
  readonly signed: boolean;
  private readonly factory: OperatorFactory;

  constructor(
    readonly module: Module,
    use: ModuleUse,
    context?: ModuleContext,
  ) {
    this.factory = new OperatorFactory(context);
    this.graph = loneGraph(use);
    [this.node] = this.graph.nodes;
    this.shape = slotShape(this.node);
    this.signed = use.operands.some((type) => type.signed);
    const reason = refusal(this.node, module, this.factory);
    if (reason) throw new InputError(`module "${module.spec}" cannot be built at ${this.shape.width} bits: ${reason}`);
  }

  /** Its `error` is not to be used: marking the module exact spares a proof that few analyses need. */
  get operator(): Operator {
    return this.factory.slot(this.node, { ...this.module, exact: true });
  }

  get exactOperator(): Operator {
    return this.factory.slot(this.node, this.factory.exactModule(this.module.kind));
  }

  get comparison(): Comparison {
    return { approximate: this.operator.netlist, exact: this.exactOperator.netlist };
  }

  /** No error passes this in magnitude; it need not be reached. */
  provenBound(): bigint {
    return largestMagnitude(new OperatorFactory().slot(this.node, this.module).error);
  }
}
