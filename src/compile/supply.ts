import { remember } from '../common/remember.js';
import type { Netlist } from '../netlist/netlist.js';
import { netlistDelay } from '../technology/netlist-delay.js';
import { supplyScale, type Technology } from '../technology/technology.js';
import type { Design } from './design.js';
import type { Core, Problem } from './problem.js';

const nominalDelays = new WeakMap<Technology, WeakMap<Netlist, number>>();

/** A netlist's longest path in ps, on one supply. */
export function delayAt(netlist: Netlist, technology: Technology, vdd = technology.supply.nominal): number {
  const known = remember(nominalDelays, technology, () => new WeakMap());
  return remember(known, netlist, () => netlistDelay(netlist, technology)) * supplyScale(technology, vdd).delay;
}

/** The whole periods that a delay takes; both are in ps. */
export function periodsFor(delay: number, period: number): number {
  return Math.max(0, Math.ceil(delay / period - 1e-9));
}

/** The supplies of a module's gates, in rising order; none if it just takes the nominal one. */
export function suppliesOf({ physical, vdd }: Pick<Core, 'physical' | 'vdd'>): number[] {
  const supplies = physical?.gates.map((gate) => gate.vdd) ?? (vdd === undefined ? [] : [vdd]);
  return [...new Set(supplies)].sort((a, b) => a - b);
}

const coreSupplies = new WeakMap<Core, readonly number[]>();

function knownSupplies(core: Core | undefined): readonly number[] {
  return core ? remember(coreSupplies, core, () => suppliesOf(core)) : [];
}

/** The supplies that a design uses, in rising order. The nominal one is always there, for ports and registers. */
export function designSupplies({ stages }: Design, technology: Technology): number[] {
  const used = new Set([technology.supply.nominal]);
  for (const { circuit } of stages) for (const vdd of knownSupplies(circuit.operator.core)) used.add(vdd);
  return [...used].sort((a, b) => a - b);
}

/** How many more supplies a design uses than it may. */
export function excessRails(design: Design, technology: Technology, maxRails: number | undefined): number {
  return maxRails === undefined ? 0 : Math.max(0, designSupplies(design, technology).length - maxRails);
}

/** The supplies that any candidate names, in rising order; none where the problem has nothing to do with voltage. */
export function problemSupplies({ slots }: Problem): number[] {
  const lists = [...new Set(slots.map(({ candidates }) => candidates))];
  return [...new Set(lists.flat().flatMap(({ operator }) => knownSupplies(operator.core)))].sort((a, b) => a - b);
}

/** Whether any of a design's modules names a supply, so that plain RTL would not tell the whole of it. */
export function namesSupplies({ stages }: Design): boolean {
  return stages.some(({ circuit }) => knownSupplies(circuit.operator.core).length > 0);
}
