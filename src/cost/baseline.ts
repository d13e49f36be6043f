import { compileProblem } from '../compile/compile.js';
import { DesignPlanner } from '../compile/design.js';
import type { OperatorFactory } from '../compile/operator.js';
import { type Assignment, assignmentOf, type Choices, type Problem } from '../compile/problem.js';
import { designSupplies, excessRails, problemSupplies } from '../compile/supply.js';
import type { LibraryEntry } from '../modules/library.js';
import { atSupply, type ModuleKind } from '../modules/module.js';
import type { Cost } from '../technology/costs.js';
import { defaultTechnology } from '../technology/technology.js';
import { allowedRails, designRailSets } from '../technology/voltage/rails.js';
import type { Activity } from './activity.js';
import { CostModel } from './cost-model.js';

/** Bounds the descent on a large graph: designs costed, times the graph's nodes. */
const MOST_WORK = 2 ** 21;

export interface Baseline {
  readonly cost: Cost;
  readonly assignment: Assignment;
  readonly supplies: readonly number[];
}

/**
 * The exact design with each module on the supply that costs the least energy and still meets the clock, so that
 * savings do not count what exact logic gains as well. The lowest supply is not always that one, as it may need level
 * shifters: this descends, one module at a time, from the best design that takes the lowest rail above some floor.
 */
export function exactBaseline(problem: Problem, factory: OperatorFactory, activity: Activity): Baseline {
  const { technology = defaultTechnology(), rails: given, maxRails } = factory.context;
  const { nominal } = technology.supply;
  const rails = allowedRails(technology, given ?? [...allowedRails(technology), ...problemSupplies(problem)]);
  const lowered = rails.filter((vdd) => vdd < nominal);
  const entries = (kind: ModuleKind): LibraryEntry[] =>
    [...lowered, undefined].map((vdd) => ({ module: atSupply(factory.exactModule(kind), vdd) }));
  const library = { adders: entries('adder'), multipliers: entries('multiplier'), sums: entries('sum') };
  const exact = compileProblem(problem.graph, library, factory);
  const planner = new DesignPlanner(exact);
  const model = new CostModel(exact, activity, technology);
  const energyOf = (choices: Choices): number => {
    const design = planner.plan(choices);
    return excessRails(design, technology, maxRails) > 0 ? Number.POSITIVE_INFINITY : model.cost(design).energy;
  };
  const lowestOn = (usable: readonly number[]): Choices =>
    Uint16Array.from(exact.slots, ({ candidates }) =>
      candidates.findIndex(({ operator }) => usable.includes(operator.core?.vdd ?? nominal)),
    );

  let best = lowestOn([nominal]);
  let least = energyOf(best);
  const improves = (choices: Choices): boolean => {
    const energy = energyOf(choices);
    if (!(energy < least)) return false;
    [best, least] = [choices, energy];
    return true;
  };
  for (const set of designRailSets(technology, [...lowered, nominal], maxRails))
    for (let floor = 0; floor < set.length - 1; floor++) improves(lowestOn(set.slice(floor)));
  for (let left = MOST_WORK / problem.graph.nodes.length, moved = true; moved; ) {
    moved = false;
    exact.slots.forEach(({ candidates }, slot) => {
      for (let choice = 0; choice < candidates.length; choice++)
        if (choice !== best[slot] && left-- > 0 && improves(best.with(slot, choice))) moved = true;
    });
  }
  const design = planner.plan(best);
  return {
    cost: model.cost(design),
    assignment: assignmentOf(exact, best),
    supplies: designSupplies(design, technology),
  };
}
