import type { Netlist } from '../netlist/netlist.js';
import { GateLedger } from './ledger.js';
import type { Technology } from './technology.js';

/** The longest path of a netlist alone, in ps at the nominal supply. */
export function netlistDelay(netlist: Netlist, technology: Technology): number {
  const ledger = new GateLedger(netlist, technology, 1);
  const roots = Int32Array.from(netlist.outputs.flatMap(({ bits }) => bits));
  ledger.admit(new Int32Array(netlist.kinds.length), 1, netlist.kinds.length);
  ledger.setRoots(roots, roots.length);
  return ledger.delay();
}
