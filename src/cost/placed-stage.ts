import type { Stage } from '../compile/design.js';
import type { Core } from '../compile/problem.js';
import { stageGates } from '../compile/stage-gates.js';
import { mapGates } from '../modules/xilinx/gates.js';
import { corePrimitives } from '../modules/xilinx/map.js';
import { instantiatePrimitives } from '../modules/xilinx/placed.js';
import { NetlistBuilder } from '../netlist/builder.js';
import { type Netlist, typeOfValue, type Value, type Word } from '../netlist/netlist.js';

/** Gates mapped to primitives whose outputs are marked, with the same ports. */
export function placedGates(netlist: Netlist): Netlist {
  const net = new NetlistBuilder();
  const operands = net.inputsLike(netlist.inputs);
  const results = instantiatePrimitives(net, mapGates(netlist), operands);
  return net.finish(netlist.outputs.map((port, index) => ({ ...port, bits: results[index] })));
}

/** The gates that give a core its operands, and those that make the wire's value from these and the core's result. */
function surroundings(stage: Stage, core: Core): { before: Netlist; after: Netlist } {
  const net = new NetlistBuilder();
  let before: Netlist | undefined;
  const cutOut = (words: readonly Word[]): Value => {
    before = net.finish(words.map((bits) => ({ name: 'operand', bits, signed: false })));
    return net.input('result', typeOfValue(core.netlist.outputs[0]));
  };
  const y = stageGates(net, stage, {
    framed: (words) => cutOut(words).bits,
    direct: () => (core.framed ? undefined : cutOut(net.ports.map(({ bits }) => bits))),
  });
  return { before: before as Netlist, after: net.finish([y]) };
}

/** A slot on FPGA primitives: its core as it is exported, and the sign handling and saturation around it. */
export function placedSlot(stage: Stage, core: Core): Netlist {
  const { before, after } = surroundings(stage, core);
  const net = new NetlistBuilder();
  const operands = net.inputsLike(before.inputs);
  const words = instantiatePrimitives(net, mapGates(before), operands);
  const [result] = instantiatePrimitives(net, corePrimitives(core), words);
  const [bits] = instantiatePrimitives(net, mapGates(after), [...operands, result]);
  return net.finish([{ ...after.outputs[0], bits }]);
}
