import { LutEstimator } from '../estimate/lut/lut-estimator.js';
import { gateCount } from '../netlist/netlist.js';
import type { Goal } from '../score/goal.js';
import type { Workbench } from '../score/workbench.js';
import { UNKNOWN_VARIANCE } from '../search/auto/effects.js';
import type { Genome } from '../search/space.js';
import type { Score } from '../search/strategy.js';

type Guess = (genome: Genome) => Score;

function tableGuess(bench: Workbench, costs: readonly ('energy' | 'area')[], origin: Genome): Guess {
  const { problem, planes } = bench.workload;
  const estimator = new LutEstimator(problem, planes);
  const shares = new Map(bench.costs.breakdown(bench.planner.plan(origin)).map((share) => [share.id, share]));
  const gates = (slot: number, choice: number): number =>
    1 + gateCount(problem.slots[slot].candidates[choice].operator.netlist);
  return (genome) => {
    const changes = costs.map(() => 0);
    for (let slot = 0; slot < genome.length; slot++) {
      if (genome[slot] === origin[slot]) continue;
      const growth = gates(slot, genome[slot]) / gates(slot, origin[slot]) - 1;
      const share = shares.get(problem.slots[slot].node.id);
      for (const [place, name] of costs.entries()) changes[place] += growth * (share?.[name] ?? 0);
    }
    // The error of what saves nothing is not worth a table entry.
    const { mse = 0, bias = 0 } = changes[0] > 0 ? { mse: UNKNOWN_VARIANCE } : estimator.estimate(genome);
    const relativeBias = mse > 0 ? bias / Math.sqrt(mse) : 0;
    return { loss: mse, costs: changes, violation: 0, relativeBias, settled: false };
  };
}

/**
 * Rough scores for a large problem's sensitivities: mse from the `lut` tables, and each node's cost in proportion to
 * its gates. Nothing for a problem whose costs do not follow its gates.
 */
export function guesser(bench: Workbench, goal: Goal, origin: Genome): Guess | undefined {
  const costs = goal.costs.filter((name) => name !== 'delay');
  const followsGates = [...new Set(bench.workload.problem.slots.map(({ candidates }) => candidates))]
    .flat()
    .every(({ figures, operator: { core } }) => !figures && !core?.physical && core?.vdd === undefined);
  if (!followsGates || costs.length < goal.costs.length) return undefined;
  let guess: Guess | undefined;
  return (genome) => {
    guess ??= tableGuess(bench, costs, origin);
    return guess(genome);
  };
}
