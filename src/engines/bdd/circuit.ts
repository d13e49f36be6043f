import { wrapTo } from '../../common/integers.js';
import { type Bit, FALSE, inputBitCount, type Netlist, not, TRUE, typeOfValue } from '../../netlist/netlist.js';
import type { Comparison } from '../miter.js';
import { Bdd, type BddLimits, type Edge } from './manager.js';

/** For each node, the place of the lowest output bit that depends on it. */
function lowestPlaces({ kinds, fanins, outputs }: Netlist): Int32Array {
  const lowest = new Int32Array(kinds.length).fill(2 ** 30);
  for (const { bits } of outputs) {
    for (let place = 0; place < bits.length; place++) {
      lowest[bits[place] >> 1] = Math.min(lowest[bits[place] >> 1], place);
    }
  }
  for (let pin = fanins.length - 1; pin >= 3; pin--) {
    const source = fanins[pin] >> 1;
    lowest[source] = Math.min(lowest[source], lowest[(pin / 3) | 0]);
  }
  return lowest;
}

/**
 * The input nodes from the root down: operands interleaved, and the most significant bits first, so that all the bits
 * of a sum share one carry chain.
 */
export function significanceOrder({ approximate, exact }: Comparison): number[] {
  const [inApproximate, inExact] = [approximate, exact].map(lowestPlaces);
  const shared = inputBitCount(exact);
  return approximate.inputs
    .flatMap(({ bits }) => bits.map((bit, place) => ({ node: bit >> 1, place })))
    .map(({ node, place }) => ({ node, place, reach: (node <= shared ? inExact : inApproximate)[node] }))
    .sort((a, b) => b.reach - a.reach || b.place - a.place || a.node - b.node)
    .map(({ node }) => node);
}

/** A netlist's signals as BDDs, each built when it is first asked for. */
export class CircuitBdd {
  readonly bdd: Bdd;
  private readonly edges: Int32Array;

  constructor(
    readonly netlist: Netlist,
    /** The input node at each level. */
    readonly order: readonly number[],
    limits: BddLimits,
  ) {
    this.bdd = new Bdd(order.length, limits);
    this.edges = new Int32Array(netlist.kinds.length).fill(-1);
    this.edges[0] = FALSE;
    order.forEach((node, level) => {
      this.edges[node] = this.bdd.variable(level);
    });
  }

  output(port: number): Edge[] {
    return this.netlist.outputs[port].bits.map((bit) => this.signal(bit));
  }

  /** The greatest value of an unsigned word among some inputs, and those that give it. */
  maximum(word: readonly Edge[], among: Edge = TRUE): { value: bigint; where: Edge } {
    let [value, where] = [0n, among];
    for (const bit of word.toReversed()) {
      const narrowed = this.bdd.and(where, bit);
      value = 2n * value + (narrowed === FALSE ? 0n : 1n);
      if (narrowed !== FALSE) where = narrowed;
    }
    return { value, where };
  }

  minimum(word: readonly Edge[]): { value: bigint; where: Edge } {
    const { value, where } = this.maximum(word.map(not));
    return { value: (1n << BigInt(word.length)) - 1n - value, where };
  }

  /** A value for each input port that makes `f`, which is not FALSE, true. */
  witness(f: Edge): bigint[] {
    const { bdd } = this;
    const set = new Set<number>();
    for (let rest = f; rest > TRUE; ) {
      const level = bdd.level(rest);
      const needed = bdd.low(rest, level) === FALSE;
      if (needed) set.add(this.order[level]);
      rest = needed ? bdd.high(rest, level) : bdd.low(rest, level);
    }
    return inputValues(this.netlist, (node) => set.has(node));
  }

  private signal(bit: Bit): Edge {
    const { edges } = this;
    const { kinds, fanins } = this.netlist;
    const edgeOf = (each: Bit): Edge => edges[each >> 1] ^ (each & 1);
    // An explicit stack, as a wide ripple is deeper than the call stack.
    const pending = [bit >> 1];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const waiting = pending.length;
      for (let pin = 3 * node; pin < 3 * node + 3 && edges[node] < 0; pin++) {
        if (edges[fanins[pin] >> 1] < 0) pending.push(fanins[pin] >> 1);
      }
      if (pending.length > waiting) continue;
      pending.pop();
      if (edges[node] >= 0) continue;
      const pin = 3 * node;
      edges[node] = this.bdd.gate(kinds[node], edgeOf(fanins[pin]), edgeOf(fanins[pin + 1]), edgeOf(fanins[pin + 2]));
    }
    return edgeOf(bit);
  }
}

/** The value of each input port, given that of each input node. */
export function inputValues({ inputs }: Pick<Netlist, 'inputs'>, isSet: (node: number) => boolean): bigint[] {
  return inputs.map((port) =>
    wrapTo(
      typeOfValue(port),
      port.bits.reduceRight((value, bit) => 2n * value + (isSet(bit >> 1) ? 1n : 0n), 0n),
    ),
  );
}
