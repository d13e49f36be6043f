import type { Stage } from '../compile/design.js';
import { frame } from '../compile/frame.js';
import type { Core } from '../compile/problem.js';
import { slotShape, variableArgs } from '../compile/shape.js';
import { mapGates } from '../modules/xilinx/gates.js';
import { corePrimitives } from '../modules/xilinx/map.js';
import { instantiatePrimitives } from '../modules/xilinx/placed.js';
import { fit } from '../netlist/arithmetic.js';
import { NetlistBuilder } from '../netlist/builder.js';
import { type Netlist, typeOfValue, type Word } from '../netlist/netlist.js';
import { argumentValues } from './stage-gates.js';

/** Gates mapped to primitives whose outputs are marked, with the same ports. */
export function placedGates(netlist: Netlist): Netlist {
  const net = new NetlistBuilder();
  const operands = netlist.inputs.map((port) => net.input(port.name, typeOfValue(port)).bits);
  const results = instantiatePrimitives(net, mapGates(netlist), operands);
  return net.finish(netlist.outputs.map((port, index) => ({ ...port, bits: results[index] })));
}

/** The gates that give a core its operands, and those that make the wire's value from these and the core's result. */
function surroundings({ node, circuit }: Stage, core: Core): { before: Netlist; after: Netlist } {
  const net = new NetlistBuilder();
  const operands = argumentValues(net, node);
  const type = typeOfValue(core.netlist.outputs[0]);
  let before: Netlist | undefined;
  const unit = (words: readonly Word[]): Word => {
    before = net.finish(words.map((bits) => ({ name: 'operand', bits, signed: false })));
    return net.input('result', type).bits;
  };
  const variables = operands.filter((_, place) => node.args[place].kind !== 'constant').map(({ bits }) => bits);
  const result = core.framed ? frame(net, slotShape(node), operands, unit) : { ...type, bits: unit(variables) };
  const bits = fit(net, result, node.type, circuit.saturation);
  return { before: before as Netlist, after: net.finish([{ name: 'y', bits, signed: node.type.signed }]) };
}

/** A slot on FPGA primitives: its core as it is exported, and the sign handling and saturation around it. */
export function placedSlot(stage: Stage, core: Core): Netlist {
  const { before, after } = surroundings(stage, core);
  const net = new NetlistBuilder();
  const operands = variableArgs(stage.node).map((wire) => net.input(wire.id, wire.type).bits);
  const words = instantiatePrimitives(net, mapGates(before), operands);
  const [result] = instantiatePrimitives(net, corePrimitives(core), words);
  const [bits] = instantiatePrimitives(net, mapGates(after), [...operands, result]);
  return net.finish([{ ...after.outputs[0], bits }]);
}
