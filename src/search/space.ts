import { seededRandom } from '../common/random.js';

/** A design: for each slot, the number of its choice. */
export type Genome = Uint16Array;

export interface SlotChoices {
  /** A name for each choice. Equal names mean the same module, also at other slots. Slots may share one array. */
  readonly names: readonly string[];
  /** The most accurate choice. */
  readonly origin: number;
  /** The first this many choices are the promising ones, and hold the origin. By default all are. */
  readonly promising?: number;
}

/** The sum of two keys is still exact in a double. */
const KEY_RANGE = 2 ** 52;
const EXACT = 'exact';

/** The order that settles ties, so that a front does not depend on the order in which its designs were found. */
export function compareNames(a: string, b: string): number {
  if (a === b) return 0;
  return a === EXACT || (b !== EXACT && a < b) ? -1 : 1;
}

/** All designs of a problem, and a number that identifies each. */
export class Space {
  readonly sizes: readonly number[];
  readonly size: bigint;
  readonly origin: Genome;
  /** The slots that have more than one choice. */
  readonly free: readonly number[];
  /** The designs one change away from any design. */
  readonly neighbourCount: number;
  private readonly terms: Float64Array[];

  constructor(
    readonly slots: readonly SlotChoices[],
    keyedAs?: Space,
  ) {
    this.sizes = slots.map(({ names }) => names.length);
    this.size = this.sizes.reduce((product, size) => product * BigInt(size), 1n);
    this.origin = Uint16Array.from(slots, ({ origin }) => origin);
    this.free = this.sizes.flatMap((size, slot) => (size > 1 ? [slot] : []));
    this.neighbourCount = this.sizes.reduce((sum, size) => sum + size - 1, 0);
    // Above 2^52 designs keys are hashes. A collision would skip one design, and could never falsify a figure.
    const random = this.size > KEY_RANGE ? seededRandom('keys') : undefined;
    let weight = 1;
    this.terms =
      keyedAs?.terms ??
      this.sizes.map((size) => {
        const terms = new Float64Array(size).map((_, choice) => random?.below(KEY_RANGE) ?? choice * weight);
        weight *= size;
        return terms;
      });
  }

  /** The space of the promising choices alone, with the same keys. */
  narrowed(): Space {
    const narrow = new Map(
      [...new Set(this.slots)].map((slot) => [
        slot,
        { origin: slot.origin, names: slot.names.slice(0, slot.promising) },
      ]),
    );
    return new Space(
      this.slots.map((slot) => narrow.get(slot) as SlotChoices),
      this,
    );
  }

  /** The free slots, grouped by their shared list of choices. */
  groups(): number[][] {
    const groups = new Map<SlotChoices, number[]>();
    for (const slot of this.free) {
      const group = groups.get(this.slots[slot]) ?? [];
      group.push(slot);
      groups.set(this.slots[slot], group);
    }
    return [...groups.values()];
  }

  key(genome: Genome): number {
    let key = 0;
    for (let slot = 0; slot < genome.length; slot++) {
      key += this.terms[slot][genome[slot]];
      if (key >= KEY_RANGE) key -= KEY_RANGE;
    }
    return key;
  }

  /** The key after one slot changes its choice. */
  movedKey(key: number, slot: number, from: number, to: number): number {
    const moved = key - this.terms[slot][from] + this.terms[slot][to];
    if (moved < 0) return moved + KEY_RANGE;
    return moved >= KEY_RANGE ? moved - KEY_RANGE : moved;
  }

  compare(a: Genome, b: Genome): number {
    const slot = a.findIndex((choice, place) => choice !== b[place]);
    return slot < 0 ? 0 : compareNames(this.slots[slot].names[a[slot]], this.slots[slot].names[b[slot]]);
  }

  /** For each module, the design that has it wherever it is a choice and the origin's choice elsewhere. */
  uniformDesigns(): Map<string, Genome> {
    const designs = new Map<string, Genome>();
    this.slots.forEach(({ names }, slot) => {
      names.forEach((name, choice) => {
        const genome = designs.get(name) ?? this.origin.slice();
        genome[slot] = choice;
        designs.set(name, genome);
      });
    });
    return designs;
  }
}

export function changed(genome: Genome, slot: number, choice: number): Genome {
  const copy = genome.slice();
  copy[slot] = choice;
  return copy;
}
