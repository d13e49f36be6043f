import { comparePoints, paretoFront } from '../pareto.js';
import { BATCH_SIZE, type Scored, type SearchState, type Steps } from '../strategy.js';
import type { EffectModel } from './effects.js';
import { MOVES, type RoundContext, randomWalk } from './moves.js';
import { type Proposal, Shortlist } from './shortlist.js';
import { Staircase } from './staircase.js';

const LEAST_SHARE = 0.03;
const REMEMBERED_SUCCESSES = 200;
/** How much of a move's record is left after a round. */
const MEMORY = 0.85;
const NEAREST_MISSES = 16;

/** Improves the front round by round, giving each kind of move a share in proportion to its recent gains. */
export class Refinement {
  /** `evaluated` when the front last gained a design. */
  lastGain: number;
  private readonly records = MOVES.map(() => ({ gain: 0, tries: 0 }));
  private readonly groupOf: Map<number, readonly number[]>;
  private successes: RoundContext['successes'][number][] = [];
  private followers: Scored[];
  /** The front of the designs that miss the bounds. */
  private misses: Scored[] = [];

  constructor(
    private readonly state: SearchState,
    private readonly model: EffectModel,
    private readonly costScales: readonly number[],
  ) {
    this.lastGain = state.evaluated;
    this.groupOf = new Map(state.space.groups().flatMap((group) => group.map((slot) => [slot, group])));
    this.followers = [...state.scored.values()];
  }

  /** Returns false if no new design could be found. */
  *round(): Steps<boolean> {
    const { state, model, groupOf, successes } = this;
    const context: RoundContext = { state, model, groupOf, successes, ...this.chooseParents() };
    const size = Math.min(BATCH_SIZE, Math.max(64, state.evaluated >> 4));
    const taken = new Set<number>();
    const propose = (move: (typeof MOVES)[number], count: number): Proposal[] => {
      const shortlist = new Shortlist(state, model, context.staircase, taken, count);
      move(context, shortlist, count);
      return shortlist.close();
    };
    const lists = this.shares().map((share, move) => propose(MOVES[move], Math.ceil(share * size)));
    if (taken.size < size / 2) lists[MOVES.indexOf(randomWalk)].push(...propose(randomWalk, size - taken.size));
    // Like designs side by side share their work.
    const proposals = lists
      .flatMap((list, move) => list.map((proposal) => ({ ...proposal, move })))
      .sort((a, b) => state.space.compare(a.genome, b.genome));
    const children = yield proposals.map(({ genome }) => genome);

    const front = new Set(state.front);
    for (const record of this.records) {
      record.gain *= MEMORY;
      record.tries *= MEMORY;
    }
    proposals.forEach(({ parent, move }, place) => {
      const child = children[place];
      model.learn(parent, child);
      this.followers.push(child);
      this.records[move].tries++;
      if (!context.staircase && child.violation < context.leaders[0].violation) this.lastGain = state.evaluated;
      if (!front.has(child)) return;
      this.lastGain = state.evaluated;
      this.records[move].gain += Math.sqrt(Math.max(1e-6, context.staircase?.gainOf(child) ?? 0));
      this.successes.push({ parent, child });
    });
    this.successes = this.successes.slice(-REMEMBERED_SUCCESSES);
    return proposals.length > 0;
  }

  private shares(): number[] {
    const rates = this.records.map(
      ({ gain, tries }, move) => (gain + 1e-9 * (move < 2 ? 5 : 1) * (tries + 1)) / (tries + 1),
    );
    const total = rates.reduce((sum, rate) => sum + rate);
    return rates.map((rate) => LEAST_SHARE + ((1 - LEAST_SHARE * rates.length) * rate) / total);
  }

  /** With several costs, each round looks along one random direction among them. */
  private chooseParents(): Pick<RoundContext, 'leaders' | 'followers' | 'staircase'> {
    const { front, random } = this.state;
    if (front.length === 0) {
      this.followers = this.followers.sort((a, b) => a.violation - b.violation).slice(0, 20 * NEAREST_MISSES);
      return { leaders: this.followers.slice(0, NEAREST_MISSES), followers: this.followers };
    }
    const draws = this.costScales.map(() => Math.log(1 - random.fraction()) ** 2 + 1e-9);
    const sum = draws.reduce((a, b) => a + b);
    const weights = draws.map((draw, cost) => draw / sum / this.costScales[cost]);
    // Misses beyond the front's ends show that nothing is to be gained there.
    this.misses = paretoFront([...this.misses, ...this.followers.filter(({ violation }) => violation > 0)]);
    const beyond = this.misses.filter(({ loss }) => loss < front[0].loss || loss > front[front.length - 1].loss);
    const points = beyond.length > 0 ? [...front, ...beyond].sort(comparePoints) : front;
    const staircase = new Staircase(points, weights, this.model.lossExponent);
    this.followers = this.followers
      .map((design) => ({ design, gain: Math.min(0, staircase.gainOf(design)) - design.violation / 10 }))
      .sort((a, b) => b.gain - a.gain)
      .slice(0, Math.min(2000, 300 + 4 * front.length))
      .map(({ design }) => design);
    const leaders = new Set(front);
    return { staircase, leaders: front, followers: this.followers.filter((design) => !leaders.has(design)) };
  }
}
