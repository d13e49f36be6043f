import { spreadOut } from '../common/spread-out.js';
import { changed, type Genome, type Space } from '../search/space.js';
import type { Score, Scored } from '../search/strategy.js';

/** What the refinement asks of the run. */
export interface RefinementContext {
  readonly space: Space;
  /** The simulated front so far, in rising order of loss. */
  front(): readonly Scored[];
  simulate(genomes: readonly Genome[]): Promise<readonly Score[]>;
  estimate(genomes: readonly Genome[]): Promise<readonly Score[]>;
  /** False once the run must end. */
  goOn(): boolean;
}

/** An estimated design that has not been simulated. */
interface Prospect {
  readonly design: Scored;
  /** Over its simulated neighbours: the sum of their residuals, and their number. */
  residual: number;
  neighbours: number;
}

/** Simulations beyond the estimated front: more find more of the real one, but spend the time that estimates saved. */
const SIMULATIONS = { perPoint: 1.5, least: 256 };
/** Each round is chosen with the corrections of those before it, but ranks all prospects again. */
const ROUNDS = 24;
/** A round takes one in this many of the estimates left, so that later fronts can be expanded too. */
const ESTIMATE_DIVISOR = 4;
/** A corrected estimate more than this factor behind the front, as a variance, is not worth a simulation. */
const MOST_LOSS_RATIO = 1.5;
/** Added to a residual that no neighbour backs, so that prospects with evidence come first. */
const UNBACKED_PENALTY = 0.1;
/** The prospects kept for each simulation of a round, which bounds the time to rank them. */
const PROSPECTS_PER_SIMULATION = 300;

/**
 * Simulates the estimated front, and then in rounds the designs most likely to join the real one. An estimator errs
 * alike on like designs, so each simulation corrects the estimates of the designs one change away.
 */
export class EstimateRefinement {
  /** Estimates beyond those of the search. */
  extraEstimates = 0;
  private readonly estimates: Map<number, Scored>;
  private readonly prospects = new Map<number, Prospect>();
  /** By key, the logarithm of true loss over estimate for each simulated design, where that is finite. */
  private readonly residuals = new Map<number, number | undefined>();
  private readonly expanded = new Set<number>();

  /** With `bounded`, designs beyond the front's rough end are of no use. */
  constructor(
    private readonly context: RefinementContext,
    explored: ReadonlyMap<number, Scored>,
    private readonly limits: Readonly<{ extraEstimates: number; bounded: boolean; lossExponent: number }>,
  ) {
    this.estimates = new Map(explored);
  }

  async run(estimatedFront: readonly Scored[]): Promise<void> {
    for (const design of estimatedFront) this.estimates.set(design.key, design);
    for (const design of this.estimates.values()) this.admit(design);
    await this.simulate(estimatedFront);
    const allowance = Math.max(SIMULATIONS.least, SIMULATIONS.perPoint * estimatedFront.length);
    for (let round = 0; round < ROUNDS && this.context.goOn(); round++) {
      const left = this.limits.extraEstimates - this.extraEstimates;
      await this.expand(left / Math.min(ESTIMATE_DIVISOR, ROUNDS - round));
      const chosen = this.mostPromising(Math.floor(allowance / ROUNDS));
      if (chosen.length === 0) return;
      await this.simulate(chosen);
    }
  }

  private admit(design: Scored): void {
    if (design.violation === 0) this.prospects.set(design.key, { design, residual: 0, neighbours: 0 });
  }

  private forNeighbours({ genome, key }: Scored, visit: (key: number, slot: number, choice: number) => void): void {
    const { space } = this.context;
    for (const slot of space.free) {
      for (let choice = 0; choice < space.sizes[slot]; choice++)
        if (choice !== genome[slot]) visit(space.movedKey(key, slot, genome[slot], choice), slot, choice);
    }
  }

  private async simulate(designs: readonly Scored[]): Promise<void> {
    const scores = await this.context.simulate(designs.map(({ genome }) => genome));
    designs.forEach((design, place) => {
      const residual = Math.log(scores[place].loss / design.loss);
      this.prospects.delete(design.key);
      this.residuals.set(design.key, Number.isFinite(residual) ? residual : undefined);
      if (Number.isFinite(residual)) this.forNeighbours(design, (key) => this.correct(key, residual));
    });
  }

  private correct(key: number, residual: number): void {
    const prospect = this.prospects.get(key);
    if (!prospect) return;
    prospect.residual += residual;
    prospect.neighbours++;
  }

  /** Estimates up to `count` neighbours of the designs that simulation has put on the front. */
  private async expand(count: number): Promise<void> {
    const parents = this.context.front().filter(({ key }) => !this.expanded.has(key));
    const fresh = new Map<number, { genome: Genome; parent: number }>();
    for (const parent of parents) {
      this.expanded.add(parent.key);
      const moves: (readonly [key: number, slot: number, choice: number])[] = [];
      this.forNeighbours(parent, (...move) => void (this.estimates.has(move[0]) || moves.push(move)));
      for (const [key, slot, choice] of spreadOut(moves, Math.floor(count / parents.length)))
        fresh.set(key, { genome: changed(parent.genome, slot, choice), parent: parent.key });
    }
    if (fresh.size === 0) return;
    const scores = await this.context.estimate([...fresh.values()].map(({ genome }) => genome));
    this.extraEstimates += fresh.size;
    [...fresh].forEach(([key, { genome, parent }], place) => {
      const design = { ...scores[place], genome, key };
      this.estimates.set(key, design);
      this.admit(design);
      const residual = this.residuals.get(parent);
      if (residual !== undefined) this.correct(key, residual);
    });
  }

  /** The best prospect against each front design comes first, so that a round is not spent on one gap. */
  private mostPromising(count: number): Scored[] {
    const front = this.context.front();
    const ranked = [...this.prospects.values()]
      .map(({ design, residual, neighbours }) => {
        const rival = front.find(({ costs }) => costs.every((cost, place) => cost <= design.costs[place]));
        const nearest = rival ?? front.at(-1);
        // With no simulated neighbour, the estimate is taken to err as its rival's did.
        const guess =
          neighbours > 0 ? residual / neighbours : (this.residuals.get(nearest?.key ?? -1) ?? 0) + UNBACKED_PENALTY;
        const toBeat = nearest && (rival || this.limits.bounded) ? nearest.loss : Number.MAX_VALUE;
        return { design, rival, ratio: toBeat > 0 ? (design.loss * Math.exp(guess)) / toBeat : Number.MAX_VALUE };
      })
      .sort((a, b) => a.ratio - b.ratio);
    for (const { design } of ranked.slice(PROSPECTS_PER_SIMULATION * count)) this.prospects.delete(design.key);
    const firsts = new Map<Scored | undefined, Scored>();
    const seconds: Scored[] = [];
    for (const { design, rival, ratio } of ranked) {
      if (firsts.size === count || ratio ** this.limits.lossExponent > MOST_LOSS_RATIO) break;
      if (firsts.has(rival)) seconds.push(design);
      else firsts.set(rival, design);
    }
    return [...firsts.values(), ...seconds].slice(0, count);
  }
}
