import type { Point } from '../pareto.js';
import { weighted } from './sweep.js';

/** A design more accurate than all others gains up to this factor of the dearest cost, so that the front can grow. */
const END_PREMIUM = 1.05;
/** A slope is taken over this factor of power to each side, as that of a single step is erratic. */
const SLOPE_SPAN = 2;

/** The least weighted cost known at each error power, which is loss raised to the loss exponent. */
export class Staircase {
  private readonly powers: number[] = [];
  private readonly costs: number[] = [];

  /** The points come in rising order of loss. */
  constructor(
    points: readonly Point[],
    readonly weights: readonly number[],
    private readonly lossExponent: number,
  ) {
    for (const { loss, costs } of points) {
      const cost = weighted(costs, 0, weights);
      if (cost >= this.costs[this.costs.length - 1]) continue;
      this.powers.push(loss ** lossExponent);
      this.costs.push(cost);
    }
  }

  /** By how much a point is cheaper than all that are as accurate; below 0 if it is dominated. */
  gain(power: number, cost: number): number {
    const step = this.stepAt(power);
    return (step < 0 ? END_PREMIUM * this.costs[0] : this.costs[step]) - cost;
  }

  gainOf({ loss, costs }: Point): number {
    return this.gain(loss ** this.lossExponent, weighted(costs, 0, this.weights));
  }

  /** The cost that the front gives up for each unit of error power, near this power. */
  priceAt(power: number): number {
    const { powers, costs } = this;
    const left = Math.max(0, this.stepAt(power / SLOPE_SPAN));
    const right = Math.min(powers.length - 1, this.stepAt(power * SLOPE_SPAN) + 1);
    return right > left ? (costs[left] - costs[right]) / (powers[right] - powers[left]) : 1 / (power || 1);
  }

  private stepAt(power: number): number {
    const { powers } = this;
    let low = 0;
    let high = powers.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (powers[middle] <= power) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
