// Vaeztourshizi and Pedram, "Efficient error estimation for high-level design space exploration of approximate
// computing systems", 2023, section V.

import { kmeans } from 'ml-kmeans';
import { spreadOut } from '../common/spread-out.js';
import { paretoFront } from './pareto.js';
import type { ReganParameters } from './regan-options.js';
import { changed, type Genome } from './space.js';
import { type Scored, type SearchState, type Steps, scoreAll } from './strategy.js';

/** For each slot, its choices from the most accurate to the most approximate. Slots may share one array. */
export type Ladders = readonly (readonly number[])[];

/** The paper does not give its number of iterations. This one gives counts of the order of its Table II. */
const ITERATIONS = 3;
/** The paper's largest run. */
const MOST_DESIGNS = 20_000;
/** Bounds the time of k-means: the centres are fitted to this many designs, and all others join the nearest. */
const MOST_FITTED = 300;
/** An iteration that adds up to 1 design in `stuck` would hardly spend a budget, so 1 in `fresh` is added at random. */
const ONE_IN = { stuck: 200, fresh: 50 };

export class Regan {
  /** For each slot and choice, its place on the ladder: the degree of approximation. */
  private readonly degrees: Uint16Array[];
  private readonly limit: number;

  constructor(
    private readonly state: SearchState,
    private readonly ladders: Ladders,
    private readonly parameters: ReganParameters,
  ) {
    this.degrees = ladders.map((ladder) => {
      const degrees = new Uint16Array(ladder.length);
      for (let degree = 0; degree < ladder.length; degree++) degrees[ladder[degree]] = degree;
      return degrees;
    });
    this.limit = state.budget ?? MOST_DESIGNS;
  }

  /** With a budget it iterates until that is spent, and adds random designs whenever little new is found. */
  *run(): Steps {
    const { state, ladders, parameters } = this;
    const ends = [0, -1].map((end) => Uint16Array.from(ladders, (ladder) => ladder.at(end) as number));
    yield* scoreAll([...ends, ...this.randomDesigns(parameters.population - ends.length)]);
    const iterations = state.budget === undefined ? ITERATIONS : Number.POSITIVE_INFINITY;
    for (let done = 0; done < iterations && state.evaluated < this.limit; done++) {
      const before = state.evaluated;
      yield* this.iterate();
      const isStuck = state.evaluated - before <= before / ONE_IN.stuck;
      if (isStuck && state.budget !== undefined)
        yield* scoreAll(this.randomDesigns(Math.max(parameters.population, state.evaluated / ONE_IN.fresh)));
    }
  }

  /**
   * Fig. 7: the designs that take one slot of `low` up its ladder, by any number of steps up to where `high` has it.
   * Of these a random `zeta` percent are drawn, and those that are new are given.
   */
  *between(low: Scored, high: Scored, zeta: number): Generator<Genome> {
    const { space, random, scored } = this.state;
    const moves: [slot: number, choice: number][] = [];
    for (const slot of space.free) {
      const degrees = this.degrees[slot];
      for (let degree = degrees[low.genome[slot]] + 1; degree <= degrees[high.genome[slot]]; degree++)
        moves.push([slot, this.ladders[slot][degree]]);
    }
    const drawn = zeta < 100 ? random.shuffle(moves).slice(0, Math.ceil((moves.length * zeta) / 100)) : moves;
    for (const [slot, choice] of drawn) {
      if (!scored.has(space.movedKey(low.key, slot, low.genome[slot], choice))) yield changed(low.genome, slot, choice);
    }
  }

  /** Designs are alike by their degrees, loss and costs, each scaled to run from 0 to 1. */
  clusters(designs: readonly Scored[]): Scored[][] {
    const { space, random } = this.state;
    const figuresOf = ({ loss, costs }: Scored): number[] => [loss, ...costs];
    const [least, most] = [Math.min, Math.max].map((pick) =>
      designs.map(figuresOf).reduce((ends, figures) => ends.map((end, place) => pick(end, figures[place]))),
    );
    const pointOf = (design: Scored): number[] => [
      ...space.free.map((slot) => this.degrees[slot][design.genome[slot]] / (space.sizes[slot] - 1)),
      ...figuresOf(design).map((figure, place) => (figure - least[place]) / (most[place] - least[place]) || 0),
    ];
    const fitted = spreadOut(designs, MOST_FITTED).map(pointOf);
    const count = Math.min(this.parameters.kappa, fitted.length);
    const centres = kmeans(fitted, count, { seed: 1 + random.below(2 ** 30) });
    const clusters = Array.from({ length: count }, (): Scored[] => []);
    for (const design of designs) clusters[centres.nearest([pointOf(design)])[0]].push(design);
    return clusters;
  }

  private *iterate(): Steps {
    const { zeta1, zeta2 } = this.parameters;
    const fronts = this.clusters([...this.state.scored.values()]).map((cluster) => paretoFront(cluster));
    for (let cluster = 0; cluster < fronts.length; cluster++) {
      const found = yield* scoreAll(this.expand(fronts[cluster], zeta1, () => true));
      fronts[cluster] = paretoFront([...fronts[cluster], ...found]);
    }
    for (let first = 0; first < fronts.length; first++) {
      const members = new Set(fronts[first]);
      const apart = (a: Scored, b: Scored): boolean => members.has(a) !== members.has(b);
      for (const other of fronts.slice(first + 1))
        yield* scoreAll(this.expand(paretoFront([...members, ...other]), zeta2, apart));
    }
  }

  /** A front is in rising order of loss, so the earlier of a pair is the more accurate and more costly. */
  private *expand(front: readonly Scored[], zeta: number, pairs: (a: Scored, b: Scored) => boolean): Generator<Genome> {
    for (let low = 0; low < front.length; low++) {
      for (let high = low + 1; high < front.length && this.state.evaluated < this.limit; high++)
        if (pairs(front[low], front[high])) yield* this.between(front[low], front[high], zeta);
    }
  }

  private *randomDesigns(count: number): Generator<Genome> {
    const { space, random, scored } = this.state;
    for (let made = 0; made < count; ) {
      const genome = Uint16Array.from(space.sizes, (size) => random.below(size));
      if (scored.has(space.key(genome))) continue;
      made++;
      yield genome;
    }
  }
}
