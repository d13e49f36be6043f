import { countOnes } from '../common/integers.js';
import { seededRandom } from '../common/random.js';
import { interpretLanes } from '../netlist/interpret.js';
import { inputBitCount, type Netlist } from '../netlist/netlist.js';
import type { Cost } from './costs.js';
import { GateLedger } from './ledger.js';
import type { Technology } from './technology.js';

const TRANSITIONS = 4096;

function uniformToggles(netlist: Netlist): Int32Array {
  const random = seededRandom('uniform activity');
  const nodes = netlist.kinds.length;
  const toggles = new Int32Array(nodes);
  const [before, after] = [new Int32Array(nodes), new Int32Array(nodes)];
  // A noisy adder is costed with its noise off.
  const flips = netlist.inputs.find(({ name }) => name === 'flips')?.bits.length ?? 0;
  const lastInput = inputBitCount(netlist) - flips;
  for (let done = 0; done < TRANSITIONS; done += 32) {
    for (const lanes of [before, after]) {
      for (let node = 1; node <= lastInput; node++) lanes[node] = random.word();
      interpretLanes(netlist, lanes);
    }
    for (let node = 1; node < nodes; node++) toggles[node] += countOnes(before[node] ^ after[node]);
  }
  return toggles;
}

/** The cost of a netlist alone at the nominal supply, on seeded uniform operands. */
export function netlistCost(netlist: Netlist, technology: Technology): Cost {
  const ledger = new GateLedger(netlist, technology, TRANSITIONS);
  ledger.admit(uniformToggles(netlist), 1, netlist.kinds.length);
  const roots = Int32Array.from(netlist.outputs.flatMap(({ bits }) => bits));
  ledger.setRoots(roots, roots.length);
  return { energy: ledger.energy(), area: ledger.area(), delay: ledger.delay() };
}
