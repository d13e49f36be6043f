import { NetlistBuilder } from '../../netlist/builder.js';
import { interpret } from '../../netlist/interpret.js';
import type { Netlist, Word } from '../../netlist/netlist.js';
import type { PhysicalAdder } from '../../technology/voltage/physical.js';
import { buildSampled, streamDepth } from '../../technology/voltage/timing-models.js';
import type { Design, Stage } from '../design.js';
import { variableArgs } from '../shape.js';
import { adderFrame, stageGates } from '../stage-gates.js';

export const physicalOf = ({ circuit }: Stage): PhysicalAdder | undefined => circuit.operator.core?.physical;

/** How many earlier samples reach a stage's result in the `stream` model. */
export function stageDepth(stage: Stage): number {
  const adder = physicalOf(stage);
  return adder ? streamDepth(adder) : 0;
}

/** How many earlier samples reach any wire of a design in the `stream` model. */
export function designDepth({ graph, stages }: Design): number {
  const depths = new Int32Array(graph.wires.length);
  for (const stage of stages)
    depths[stage.node.index] = stageDepth(stage) + Math.max(...stage.node.args.map((wire) => depths[wire.index]));
  return depths.reduce((most, depth) => Math.max(most, depth), 0);
}

/**
 * A stage with an overscaled adder in the `stream` model. Its input ports are the variable arguments of the current
 * sample, then those of each earlier one. At a depth of 0 the operands have stood for ever, and the sum is right.
 */
export function streamNetlist(stage: Stage, adder: PhysicalAdder, depth = streamDepth(adder)): Netlist {
  const net = new NetlistBuilder();
  const framed = ([a, b]: Word[]): Word => {
    const earlier = Array.from({ length: depth }, () => adderFrame(net, stage.node).operands);
    return buildSampled(net, adder, [[a, b], ...earlier]);
  };
  return net.finish([stageGates(net, stage, { framed })]);
}

/**
 * A design's outputs, without noise, for consecutive rows of inputs: in the `stream` model, where the first row has
 * stood for ever, or once every adder has settled.
 */
export function timedOutputs(
  { graph, stages }: Design,
  rows: readonly (readonly bigint[])[],
  model: 'stream' | 'settled',
): bigint[][] {
  const columns = graph.wires.map((wire): bigint[] =>
    wire.kind === 'node' ? [] : rows.map((row) => (wire.kind === 'input' ? row[wire.index] : wire.value)),
  );
  for (const stage of stages) {
    const adder = physicalOf(stage);
    const args = variableArgs(stage.node).map((wire) => columns[wire.index]);
    const depth = model === 'stream' ? stageDepth(stage) : 0;
    const ages = Array.from({ length: 1 + depth }, (_, age) => age);
    const noFlips = stage.circuit.operator.core?.flipRates ? [0n] : [];
    const operands = rows.map((_, row) => [
      ...ages.flatMap((age) => args.map((column) => column[Math.max(0, row - age)])),
      ...noFlips,
    ]);
    columns[stage.node.index] = interpret(
      adder ? streamNetlist(stage, adder, depth) : stage.circuit.netlist,
      operands,
    ).flat();
  }
  return rows.map((_, row) => graph.outputs.map(({ from }) => columns[from.index][row]));
}
