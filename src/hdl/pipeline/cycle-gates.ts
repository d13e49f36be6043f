import type { Stage } from '../../compile/design.js';
import { variableArgs } from '../../compile/shape.js';
import { variableLatencyGates } from '../../compile/stage-gates.js';
import type { Graph, Wire } from '../../graph/graph.js';
import { NetlistBuilder } from '../../netlist/builder.js';
import { type Bit, nodeOf, type Word } from '../../netlist/netlist.js';
import { zeros } from '../../netlist/words.js';
import { GateLedger, RECOVERY } from '../../technology/ledger.js';
import type { Technology } from '../../technology/technology.js';
import { speculates } from '../lower/cores.js';

/** The ledger's markers: that of recovery, and that of the one supply. */
export const MARKERS = 2;

/** The gates between two ranks of registers, flattened and constant-folded as in the cost model. */
export class CycleGates {
  readonly net = new NetlistBuilder();
  /** For each input node after the markers, the bit of the cycle before that its register takes. */
  readonly sources: Bit[] = [];
  private readonly words = new Map<Wire, Word>();
  private readonly stalls = new Map<Wire, Bit>();
  private readonly ledger: GateLedger;
  private admitted = 1;

  private constructor(private readonly technology: Technology) {
    this.net.input('markers', { width: MARKERS, signed: false });
    this.ledger = new GateLedger(this.net, technology, 1, [technology.supply.nominal]);
  }

  static first({ inputs }: Graph, technology: Technology): CycleGates {
    const cycle = new CycleGates(technology);
    for (const input of inputs) cycle.words.set(input, cycle.net.input(input.id, input.type).bits);
    return cycle;
  }

  /** The cycle after registers on `held`. A constant bit needs no register, and equal bits share one. */
  next(held: Iterable<Wire>): CycleGates {
    const cycle = new CycleGates(this.technology);
    const registers = new Map<Bit, Bit>();
    const registered = (bit: Bit): Bit => {
      if (nodeOf(bit) === 0) return bit;
      if (!registers.has(bit)) {
        registers.set(bit, cycle.net.input('register', { width: 1, signed: false }).bits[0]);
        cycle.sources.push(bit);
      }
      return registers.get(bit) as Bit;
    };
    for (const wire of held) cycle.words.set(wire, this.bitsOf([wire]).map(registered));
    return cycle;
  }

  add(stage: Stage): void {
    const { node, circuit } = stage;
    const operands = variableArgs(node).map((wire) => this.words.get(wire) as Word);
    const flips = circuit.operator.core?.flipRates;
    const [result, stall] = speculates(stage)
      ? this.net.instantiate(variableLatencyGates(stage), [...operands, [RECOVERY]])
      : this.net.instantiate(circuit.netlist, flips ? [...operands, zeros(flips.length)] : operands);
    this.words.set(node, result.bits);
    if (stall) this.stalls.set(node, stall.bits[0]);
  }

  /** Takes back a node that turned out not to fit. */
  remove({ node }: Stage): void {
    this.words.delete(node);
    this.stalls.delete(node);
  }

  bitsOf(wires: Iterable<Wire>): Bit[] {
    return [...wires].flatMap((wire) => this.words.get(wire) ?? []);
  }

  get stallFlags(): Bit[] {
    return [...this.stalls.values()];
  }

  /** The shortest clock period in ps, if the registers after this cycle hold these wires. */
  period(held: Iterable<Wire>): number {
    const { net, ledger } = this;
    const roots = Int32Array.from(new Set([...this.bitsOf(held), ...this.stalls.values()]));
    ledger.admit(new Int32Array(2 * net.size), this.admitted, net.size);
    this.admitted = net.size;
    ledger.setRoots(roots, roots.length);
    return ledger.delay() + this.technology.gates.register.delay;
  }
}
