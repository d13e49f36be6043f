import type { Random } from '../common/random.js';
import { Front } from './pareto.js';
import type { Genome, Space } from './space.js';
import type { Score, Scored, SearchState, Strategy } from './strategy.js';

/** Scores designs. One that `front` dominates may be left unsettled. */
export type ScoreBatch = (genomes: readonly Genome[], front: readonly Scored[]) => Promise<readonly Score[]>;

export interface DriverOptions extends Omit<SearchState, 'evaluated' | 'scored' | 'front'> {
  /** The strategy never asks for a design twice, so no cache is kept. */
  readonly uncached?: boolean;
}

/** Runs a strategy: owns the cache, the budget and the front. */
export class SearchDriver implements SearchState {
  readonly space: Space;
  readonly random: Random;
  readonly budget?: number;
  readonly lossExponent: number;
  readonly seeds: readonly Genome[];
  readonly scored = new Map<number, Scored>();
  evaluated = 0;
  /** Designs whose score is final. */
  settled = 0;
  /** The design that comes nearest to the bounds, for when none meets them. */
  nearest?: Scored;
  private readonly best: Front<Scored>;
  private readonly uncached: boolean;

  constructor({ space, random, budget, lossExponent, seeds = [], uncached = false }: DriverOptions) {
    [this.space, this.random, this.budget, this.lossExponent] = [space, random, budget, lossExponent];
    this.seeds = seeds;
    this.uncached = uncached;
    this.best = new Front((a, b) => space.compare(a.genome, b.genome));
  }

  get front(): readonly Scored[] {
    return this.best.points;
  }

  /** Returns false if `goOn`, which is called after each batch, ended the search. */
  async run(strategy: Strategy, score: ScoreBatch, goOn: () => boolean = () => true): Promise<boolean> {
    const limit = Math.min(this.budget ?? Number.POSITIVE_INFINITY, Number(this.space.size));
    const steps = strategy(this);
    for (let step = steps.next(); !step.done; ) {
      const keys = step.value.map((genome) => this.space.key(genome));
      const fresh = new Map<number, Genome>();
      step.value.forEach((genome, place) => {
        if (!this.scored.has(keys[place]) && this.evaluated + fresh.size < limit) fresh.set(keys[place], genome);
      });
      const scores = fresh.size > 0 ? await score([...fresh.values()], this.front) : [];
      let place = 0;
      for (const [key, genome] of fresh) this.record(genome, key, scores[place++]);
      if (this.evaluated >= limit) break;
      if (!goOn()) return false;
      step = steps.next(this.uncached ? [] : keys.map((key) => this.scored.get(key) as Scored));
    }
    return true;
  }

  private record(
    genome: Genome,
    key: number,
    { loss, costs, violation, subsampleLoss, relativeBias, settled, floor }: Score,
  ): void {
    const design = { genome, key, loss, costs, violation, subsampleLoss, relativeBias, settled, floor };
    this.evaluated++;
    if (settled && floor === undefined) this.settled++;
    if (!this.uncached) this.scored.set(key, design);
    if (violation === 0 && settled) this.best.add(design);
    if (violation < (this.nearest?.violation ?? Number.POSITIVE_INFINITY)) this.nearest = design;
  }
}
