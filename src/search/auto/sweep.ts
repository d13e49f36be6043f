import type { Genome, Space } from '../space.js';
import { COSTS, type EffectTable, MEAN, powerOf, UNKNOWN_VARIANCE, VARIANCE } from './effects.js';

/** The sum of a table entry's costs, each times its weight. */
export function weighted(values: ArrayLike<number>, start: number, weights: readonly number[]): number {
  let sum = 0;
  for (let cost = 0; cost < weights.length; cost++) sum += weights[cost] * values[start + cost];
  return sum;
}

/** Trades cost against error power at a fixed price, one slot at a time, by the table's prediction. */
export class Descent {
  constructor(
    private readonly table: EffectTable,
    private readonly weights: readonly number[],
    readonly genome: Genome,
    private mean: number,
  ) {}

  /** Gives the slot the choice with the least cost + price x power. */
  improve(slot: number, choices: Iterable<number>, price: number): void {
    const { table, weights, genome } = this;
    const { values } = table;
    const rest = this.mean - values[table.at(slot, genome[slot]) + MEAN];
    const priced = (choice: number): number => {
      const entry = table.at(slot, choice);
      const mean = rest + values[entry + MEAN];
      return weighted(values, entry + COSTS, weights) + price * (mean * mean + values[entry + VARIANCE]);
    };
    let least = priced(genome[slot]);
    for (const choice of choices) {
      const value = priced(choice);
      if (value >= least) continue;
      least = value;
      genome[slot] = choice;
    }
    this.mean = rest + values[table.at(slot, genome[slot]) + MEAN];
  }
}

/** The prices at which the first and the last saving become worth their error. */
function priceRange(space: Space, table: EffectTable, weights: readonly number[]): [high: number, low: number] {
  let [high, low] = [0, Number.POSITIVE_INFINITY];
  for (let entry = 0; entry < table.values.length; entry += table.width) {
    const saving = -weighted(table.values, entry + COSTS, weights);
    const power = powerOf(table.values.subarray(entry, entry + COSTS));
    if (saving <= 0 || power === 0 || power >= UNKNOWN_VARIANCE) continue;
    high = Math.max(high, saving / power);
    low = Math.min(low, saving / power);
  }
  return high > 0 ? [high, low / space.free.length] : [1, 1];
}

/** Many more than the designs that are kept, so that those can be picked at even steps of cost. */
const PRICES = 300;

const familyOf = (name: string): string => name.split(':')[0];

/**
 * Designs from exact to cheapest: a Lagrangian sweep over the price of error. With a family, slots that offer it take
 * nothing else, since modules of one family often save more together than the table shows.
 */
export function sweep(
  space: Space,
  table: EffectTable,
  weights: readonly number[],
  steps: number,
  family?: string,
): Genome[] {
  const allowed = new Map(
    [...new Set(space.slots)].map((slot) => {
      const all = [...slot.names.keys()];
      const own = all.filter((choice) => familyOf(slot.names[choice]) === family);
      return [slot, own.length > 0 ? [slot.origin, ...own] : all];
    }),
  );
  const [high, low] = priceRange(space, table, weights);
  const descent = new Descent(table, weights, space.origin.slice(), 0);
  const designs: Genome[] = [];
  for (let step = 0; step < PRICES; step++) {
    const price = high * (low / high) ** (step / (PRICES - 1));
    for (const slot of space.free) descent.improve(slot, allowed.get(space.slots[slot]) as number[], price);
    if (!designs.at(-1)?.every((choice, slot) => choice === descent.genome[slot])) designs.push(descent.genome.slice());
  }
  const costOf = (genome: Genome): number =>
    weighted(table.shift(new Array(table.width).fill(0), space.origin, genome), COSTS, weights);
  const costs = designs.map(costOf);
  // Most prices change next to nothing, so the designs are picked at even steps of cost.
  const stride = (costs[0] - costs[costs.length - 1]) / steps;
  let next = costs[0];
  return designs.filter((_, place) => {
    if (costs[place] > next && place < designs.length - 1) return false;
    next = costs[place] - stride;
    return true;
  });
}

/** The families that the designs use, the most used first. */
export function familiesUsed(space: Space, designs: readonly Genome[]): string[] {
  const uses = new Map<string, number>();
  for (const genome of designs) {
    for (const slot of space.free.filter((each) => genome[each] !== space.origin[each])) {
      const family = familyOf(space.slots[slot].names[genome[slot]]);
      uses.set(family, (uses.get(family) ?? 0) + 1);
    }
  }
  return [...uses].sort((a, b) => b[1] - a[1]).map(([family]) => family);
}
