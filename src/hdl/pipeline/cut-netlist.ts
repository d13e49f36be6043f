import { NetlistBuilder } from '../../netlist/builder.js';
import { type Bit, Gate, gateCount, type Netlist, nodeOf, typeOfValue } from '../../netlist/netlist.js';
import { netlistDelay } from '../../technology/netlist-delay.js';
import { GATE_OF_KIND, type Technology } from '../../technology/technology.js';

const sourcesOf = ({ fanins }: Netlist, node: number): number[] =>
  [...fanins.subarray(3 * node, 3 * node + 3)].map(nodeOf);

/** When each gate is halfway through its work, without loads: as early as can be, and as late. */
function gateTimes(netlist: Netlist, { gates }: Technology): { total: number; timings: Float64Array[] } {
  const delays = Float64Array.from(netlist.kinds, (kind) => (kind > Gate.Input ? gates[GATE_OF_KIND[kind]].delay : 0));
  const [ends, tails] = [new Float64Array(delays.length), new Float64Array(delays.length)];
  for (const [node, delay] of delays.entries())
    ends[node] = delay + Math.max(...sourcesOf(netlist, node).map((source) => ends[source]));
  for (let node = delays.length - 1; node > 0; node--) {
    for (const source of sourcesOf(netlist, node)) tails[source] = Math.max(tails[source], tails[node] + delays[node]);
  }
  const total = ends.reduce((most, end) => Math.max(most, end));
  const early = ends.map((end, node) => end - delays[node] / 2);
  return { total, timings: [early, tails.map((tail, node) => total - tail - delays[node] / 2)] };
}

/** `placeOf` gives each gate a number that is at least that of its sources; the gates of one number form a piece. */
function split(netlist: Netlist, placeOf: (node: number) => number): Netlist[] {
  const { kinds, fanins } = netlist;
  const places = [...kinds].map((kind, node) => (kind > Gate.Input ? placeOf(node) : -1));
  const lastRead = places.map(() => -1);
  for (const [node, place] of places.entries()) {
    for (const source of sourcesOf(netlist, node)) lastRead[source] = Math.max(lastRead[source], place);
  }
  const [result] = netlist.outputs;
  for (const bit of result.bits) lastRead[nodeOf(bit)] = Number.POSITIVE_INFINITY;
  const used = [...new Set(places)].filter((place) => place >= 0).sort((a, b) => a - b);
  let ports = netlist.inputs;
  return used.map((place) => {
    const net = new NetlistBuilder();
    const mapped = new Int32Array(kinds.length);
    const map = (bit: Bit): Bit => mapped[nodeOf(bit)] ^ (bit & 1);
    for (const port of ports) {
      for (const [i, bit] of net.input(port.name, typeOfValue(port)).bits.entries()) mapped[nodeOf(port.bits[i])] = bit;
    }
    const crossing: Bit[] = [];
    for (let node = 1; node < kinds.length; node++) {
      const pin = 3 * node;
      if (places[node] === place)
        mapped[node] = net.gate(kinds[node], map(fanins[pin]), map(fanins[pin + 1]), map(fanins[pin + 2]));
      if (places[node] <= place && lastRead[node] > place) crossing.push(2 * node);
    }
    ports = [{ name: 'a', bits: crossing, signed: false }];
    const { bits, signed } = place === used.at(-1) ? result : ports[0];
    return net.finish([{ name: 'y', bits: bits.map(map), signed }]);
  });
}

/**
 * A netlist of one output as a chain of pieces that each take at most `budget` ps, and each of which reads only the
 * output of the one before. Nothing if even one level of gates takes longer.
 */
export function cutNetlist(netlist: Netlist, technology: Technology, budget: number): Netlist[] | undefined {
  const fits = (piece: Netlist): boolean => netlistDelay(piece, technology) <= budget;
  if (gateCount(netlist) === 0 || fits(netlist)) return [netlist];
  const { total, timings } = gateTimes(netlist, technology);
  const fastest = Math.max(1, Math.min(...Object.values(GATE_OF_KIND).map((name) => technology.gates[name].delay)));
  const crossingBits = (pieces: Netlist[]): number =>
    pieces.reduce((sum, { outputs }) => sum + outputs[0].bits.length, 0);
  for (let count = 2; total / count > fastest / 2; count += 1 + (count >> 4)) {
    const [best] = timings
      .map((times) => split(netlist, (node) => Math.floor((times[node] * count) / total)))
      .filter((pieces) => pieces.every(fits))
      .sort((a, b) => a.length - b.length || crossingBits(a) - crossingBits(b));
    if (best) return best;
  }
  return undefined;
}
