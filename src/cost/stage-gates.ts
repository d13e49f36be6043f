import type { Stage } from '../compile/design.js';
import { frame } from '../compile/frame.js';
import { slotShape } from '../compile/shape.js';
import type { GraphNode } from '../graph/graph.js';
import { fit } from '../netlist/arithmetic.js';
import { NetlistBuilder } from '../netlist/builder.js';
import { FALSE, type Netlist, type Value, type Word } from '../netlist/netlist.js';
import { constantValue, select } from '../netlist/words.js';

/** A node's arguments as constants and new input ports. */
export function argumentValues(net: NetlistBuilder, { args }: GraphNode): Value[] {
  return args.map((wire) => (wire.kind === 'constant' ? constantValue(wire.value) : net.input(wire.id, wire.type)));
}

/**
 * All the gates of a stage that holds a variable-latency adder: speculation, detection, recovery, and the multiplexers
 * that choose between the two sums. It has a last input, `recover`, and a second output, `stall`.
 */
export function variableLatencyGates({ node, circuit }: Stage): Netlist {
  const { netlist, speculation } = circuit.operator.core as { netlist: Netlist; speculation: Netlist };
  const net = new NetlistBuilder();
  const operands = argumentValues(net, node);
  const [recover] = net.input('recover', { width: 1, signed: false }).bits;
  let stall = FALSE;
  const result = frame(net, slotShape(node), operands, (words): Word => {
    const [guess, flag] = net.instantiate(speculation, words);
    stall = flag.bits[0];
    return select(net, recover, net.instantiate(netlist, words)[0].bits, guess.bits);
  });
  return net.finish([
    { name: 'y', bits: fit(net, result, node.type, circuit.saturation), signed: node.type.signed },
    { name: 'stall', bits: [stall], signed: false },
  ]);
}
