import { ratio } from '../../common/integers.js';
import { FALSE, not, TRUE } from '../../netlist/netlist.js';
import { dyadic } from '../operands.js';
import type { CircuitBdd } from './circuit.js';
import type { Edge } from './manager.js';

/** Fraction bits beyond one a level, where chances are not 1/2 and products have to be rounded. */
const GUARD_BITS = 320;

/** Weighs the inputs that make a function true, for independent input bits. For uniform bits it counts them. */
export class Measure {
  /** The weight of all inputs. */
  readonly whole: bigint;
  readonly counts: boolean;
  /** The inputs that can occur. */
  readonly possible: Edge;
  private readonly chances: ReturnType<typeof dyadic>[];
  private readonly weights = new Map<number, bigint>([[0, 0n]]);

  /** `ports` has the chance that each bit of each input port is 1. */
  constructor(
    private readonly circuit: CircuitBdd,
    ports: readonly (readonly number[])[],
  ) {
    const { bdd, order } = circuit;
    const ofNode = [0, ...ports.flat()];
    const chances = order.map((node) => ofNode[node]);
    this.counts = chances.every((chance) => chance === 0.5);
    this.whole = 1n << BigInt(order.length + (this.counts ? 0 : GUARD_BITS));
    this.chances = chances.map(dyadic);
    this.possible = chances.reduceRight(
      (rest, chance, level) => (chance % 1 === 0 ? bdd.and(rest, bdd.variable(level) ^ (1 - chance)) : rest),
      TRUE,
    );
  }

  weight(f: Edge): bigint {
    if (f & 1) return this.whole - this.weight(not(f));
    let weight = this.weights.get(f);
    if (weight === undefined) {
      const { bdd } = this.circuit;
      bdd.step();
      const level = bdd.level(f);
      const { numerator, shift } = this.chances[level];
      const [low, high] = [this.weight(bdd.low(f, level)), this.weight(bdd.high(f, level))];
      weight = this.counts ? (low + high) >> 1n : low + (((high - low) * numerator) >> shift);
      this.weights.set(f, weight);
    }
    return weight;
  }

  chance(f: Edge): number {
    return ratio(this.weight(f), this.whole);
  }

  /** The sum, by weight, of an unsigned word over the inputs that make `where` true. */
  total(word: readonly Edge[], where: Edge = TRUE): bigint {
    const { bdd } = this.circuit;
    return where === FALSE ? 0n : word.reduceRight((sum, bit) => 2n * sum + this.weight(bdd.and(where, bit)), 0n);
  }
}
