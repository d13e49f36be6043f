import { spreadOut } from '../../common/spread-out.js';
import { paretoFront } from '../pareto.js';
import { type Scored, type SearchState, type Steps, scoreAll } from '../strategy.js';

/** The pairs grow with the square of this. */
const MOST_PAIRED = 300;
/** Of the limit, for pairs on top of it: they rest on a prediction, so they get less than the single modules. */
const PAIR_SHARE = 0.5;

/**
 * Scores up to `limit` designs of one module everywhere, and then the pairs of them that promise most, such as an adder
 * with a multiplier. Like modules make each other's gates idle, which no change of a single slot shows.
 */
export function* scoreUniform({ space, lossExponent }: SearchState, origin: Scored, limit: number): Steps {
  const singles = spreadOut(yield* scoreAll(spreadOut([...space.uniformDesigns().values()], limit)), MOST_PAIRED);
  const moves = ({ genome }: Scored, slot: number): boolean => genome[slot] !== origin.genome[slot];
  const pairs = singles.flatMap((first, place) =>
    singles
      .slice(0, place)
      .filter((second) => !space.free.some((slot) => moves(first, slot) && moves(second, slot)))
      .map((second) => ({
        loss: first.loss ** lossExponent + second.loss ** lossExponent,
        // Savings multiply rather than add, as both may remove the same gates.
        costs: origin.costs.map((cost, which) => (first.costs[which] * second.costs[which]) / (cost || 1)),
        first,
        second,
      })),
  );
  yield* scoreAll(
    spreadOut(paretoFront(pairs), Math.ceil(limit * PAIR_SHARE)).map(({ first, second }) =>
      first.genome.map((choice, slot) => (moves(first, slot) ? choice : second.genome[slot])),
    ),
  );
}
