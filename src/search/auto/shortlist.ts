import { changed, type Genome } from '../space.js';
import type { Scored, SearchState } from '../strategy.js';
import { COSTS, type EffectModel, figuresOf, MEAN, powerOf, VARIANCE, VIOLATION } from './effects.js';
import type { Staircase } from './staircase.js';
import { weighted } from './sweep.js';

export interface Proposal {
  readonly parent: Scored;
  readonly genome: Genome;
}

interface Offer {
  readonly parent: Scored;
  readonly gain: number;
  /** The design, or the slot and choice in which it differs from the parent. */
  readonly change: Genome | readonly [slot: number, choice: number];
}

/** From this predicted violation a design loses all its gain. Below it, only a part, as the prediction may be wrong. */
const SURE_VIOLATION = 0.1;
/** Added to that penalty, so that a violation also counts against a design that gains nothing. */
const LEAST_PENALTY = 1e-3;
/** One change is predicted to leave at least this share of the variance, as a sum of rough effects can fall below 0. */
const LEAST_VARIANCE_LEFT = 0.25;
/** Offers pile up to this many times the size before they are trimmed, as each trim is a sort. */
const OVERFILL = 2;

/** Gathers offers of new designs, and keeps those that the model expects most of. */
export class Shortlist {
  private offers = new Map<number, Offer>();
  private threshold = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly state: SearchState,
    private readonly model: EffectModel,
    /** Absent while no design meets the bounds; then the least violation is sought. */
    private readonly staircase: Staircase | undefined,
    private readonly taken: Set<number>,
    private readonly size: number,
  ) {}

  offer(parent: Scored, genome: Genome): void {
    const before = figuresOf(parent, this.model.lossExponent);
    const scale = this.scaleOf(parent, before);
    const after = this.model.tableNear(parent).shift(before, parent.genome, genome);
    const cost = weighted(after, COSTS, this.staircase?.weights ?? []);
    const gain = this.gain(scale * powerOf(after), cost, after[VIOLATION]);
    if (gain > this.threshold) this.keep(this.state.space.key(genome), { parent, gain, change: genome });
  }

  /** Offers every other choice at the given slots. This is the search's inner loop, so it builds no design. */
  offerNeighbours(parent: Scored, slots: readonly number[]): void {
    const { space } = this.state;
    const table = this.model.tableNear(parent);
    const { values, width } = table;
    const weights = this.staircase?.weights ?? [];
    const figures = figuresOf(parent, this.model.lossExponent);
    const scale = this.scaleOf(parent, figures);
    const leastVariance = figures[VARIANCE] * LEAST_VARIANCE_LEFT;
    for (const slot of slots) {
      const own = parent.genome[slot];
      const gone = table.at(slot, own);
      const mean = figures[MEAN] - values[gone + MEAN];
      const variance = figures[VARIANCE] - values[gone + VARIANCE];
      const violation = figures[VIOLATION] - values[gone + VIOLATION];
      const cost = weighted(figures, COSTS, weights) - weighted(values, gone + COSTS, weights);
      for (let choice = 0, entry = table.at(slot, 0); choice < space.sizes[slot]; choice++, entry += width) {
        const power = (mean + values[entry + MEAN]) ** 2 + Math.max(leastVariance, variance + values[entry + VARIANCE]);
        const gain = this.gain(
          scale * power,
          cost + weighted(values, entry + COSTS, weights),
          violation + values[entry + VIOLATION],
        );
        if (gain > this.threshold && choice !== own)
          this.keep(space.movedKey(parent.key, slot, own, choice), { parent, gain, change: [slot, choice] });
      }
    }
  }

  /** Takes a design whatever the model thinks of it. */
  force(parent: Scored, genome: Genome): void {
    this.keep(this.state.space.key(genome), { parent, gain: 0, change: genome });
  }

  get isFull(): boolean {
    return this.offers.size >= this.size;
  }

  /** The best offers, which no later shortlist of the round will repeat. */
  close(): Proposal[] {
    this.trim();
    return [...this.offers].map(([key, { parent, change }]) => {
      this.taken.add(key);
      return { parent, genome: change instanceof Uint16Array ? change : changed(parent.genome, ...change) };
    });
  }

  /** The model works on subsample losses, and the front on whole losses. */
  private scaleOf(parent: Scored, figures: readonly number[]): number {
    return powerOf(figures) > 0 ? parent.loss ** this.model.lossExponent / powerOf(figures) : 1;
  }

  private gain(power: number, cost: number, violation: number): number {
    if (!this.staircase) return -violation;
    const gain = this.staircase.gain(power, cost);
    return violation > 0 ? gain - (Math.abs(gain) + LEAST_PENALTY) * Math.min(1, violation / SURE_VIOLATION) : gain;
  }

  private keep(key: number, offer: Offer): void {
    if (this.state.scored.has(key) || this.taken.has(key)) return;
    if (offer.gain > (this.offers.get(key)?.gain ?? Number.NEGATIVE_INFINITY)) this.offers.set(key, offer);
    if (this.offers.size >= OVERFILL * this.size) this.trim();
  }

  private trim(): void {
    if (this.offers.size <= this.size) return;
    const best = [...this.offers].sort((a, b) => b[1].gain - a[1].gain).slice(0, this.size);
    this.offers = new Map(best);
    this.threshold = best[best.length - 1][1].gain;
  }
}
