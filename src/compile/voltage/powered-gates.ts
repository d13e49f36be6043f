import { NetlistBuilder } from '../../netlist/builder.js';
import type { Netlist } from '../../netlist/netlist.js';
import { firstGateSignal, type PhysicalAdder } from '../../technology/voltage/physical.js';
import { buildSettled } from '../../technology/voltage/timing-models.js';
import type { Stage } from '../design.js';
import { stageGates } from '../stage-gates.js';

/** The supply of the saturation behind an overscaled adder: the lowest of its outputs, so that it needs no shifter. */
export function saturationSupply({ width, gates, outputs }: PhysicalAdder): number {
  return Math.min(...outputs.map((output) => gates[output - firstGateSignal(width)].vdd));
}

/** The gates that are built and paid for at a stage with an overscaled adder, and the volts of each node. */
export function poweredGates(stage: Stage, adder: PhysicalAdder): { netlist: Netlist; volts: number[] } {
  const net = new NetlistBuilder();
  const volts: number[] = [];
  const power = (vdd: number): void => {
    while (volts.length < net.size) volts.push(vdd);
  };
  const y = stageGates(net, stage, { framed: ([a, b]) => buildSettled(net, adder, [a, b], (gate) => power(gate.vdd)) });
  power(saturationSupply(adder));
  // Not swept, which would renumber the nodes.
  const [kinds, fanins] = [net.kinds.slice(0, net.size), net.fanins.slice(0, 3 * net.size)];
  return { netlist: { kinds, fanins, inputs: net.ports, outputs: [y] }, volts };
}
