import { spreadOut } from '../common/spread-out.js';
import type { Choices, Problem } from '../compile/problem.js';
import { slotKind } from '../compile/shape.js';
import type { Result } from '../result/result.js';
import { spaceOf } from '../run/candidates.js';
import { type Goal, lossExponent } from '../score/goal.js';
import { Pool } from '../score/pool.js';
import { meetsAll, parseRequirements } from '../score/requirements.js';
import { packFront } from '../score/scorer.js';
import type { Measurement, Workbench } from '../score/workbench.js';
import { type Point, paretoFront } from '../search/pareto.js';
import { METRICS, SUM_METRICS } from '../simulate/metrics.js';

const MOST_PAIRS = 32;

interface Proposal {
  readonly choices: Choices;
  /** At most one of each kind. */
  readonly modules: readonly string[];
}

type Trial = Proposal & Point;

const hasModules = ({ modules }: Proposal): boolean => modules.length > 0;
const choicesOf = (proposals: readonly Proposal[]): Choices[] => proposals.map(({ choices }) => choices);

/** What two designs that change different nodes may give together: their errors add up, and their savings multiply. */
function forecast({ metric }: Goal, origin: Point, a: Point, b: Point): Point {
  return {
    loss: a.loss ** lossExponent(metric) + b.loss ** lossExponent(metric),
    costs: origin.costs.map((whole, cost) => (a.costs[cost] * b.costs[cost]) / (whole || 1)),
  };
}

/** Every module is tried alone, and then the most promising pairs of different kinds. */
async function uniformFront(problem: Problem, pool: Pool, goal: Goal): Promise<Trial[]> {
  const space = spaceOf(problem);
  const kinds = problem.slots.map(({ node }) => slotKind(node));
  const onlyIn = (kind: string, chosen: Choices, others: Choices): Choices =>
    chosen.map((choice, slot) => (kinds[slot] === kind ? choice : others[slot]));
  // Scoring as the search does finds most kernels compiled already.
  const scored = async (proposals: readonly Proposal[], rivals: readonly Trial[]): Promise<Trial[]> => {
    const criteria = { goal, front: packFront(rivals), screen: true };
    const scores = await pool.run({ criteria }, choicesOf(proposals));
    return scores.flatMap(({ settled, violation, loss, costs }, place) =>
      settled && violation === 0 ? [{ ...proposals[place], loss, costs }] : [],
    );
  };

  const start = await scored([{ modules: [], choices: space.origin }], []);
  const uniform = [...space.uniformDesigns()];
  let front = start;
  for (const kind of new Set(kinds)) {
    const proposals = uniform
      .map(([spec, genome]) => ({ modules: [spec], choices: onlyIn(kind, genome, space.origin) }))
      .filter(({ choices }) => space.compare(choices, space.origin) !== 0);
    const alone = paretoFront([...start, ...(await scored(proposals, start))]).filter(hasModules);
    const earlier = front.filter(hasModules);
    const forecasts = earlier.flatMap((a) => alone.map((b) => ({ a, b, ...forecast(goal, start[0] ?? a, a, b) })));
    const pairs = spreadOut(paretoFront(forecasts), MOST_PAIRS).map(({ a, b }) => ({
      modules: [...a.modules, ...b.modules],
      choices: onlyIn(kind, b.choices, a.choices),
    }));
    front = paretoFront([...front, ...alone]);
    front = paretoFront([...front, ...(await scored(pairs, front))]);
  }
  return front.filter(hasModules);
}

/** The front of the designs that have one module wherever it is a candidate, with their figures on all samples. */
export async function bestUniformDesigns(
  bench: Workbench,
  { settings, designs }: Result,
  threads: number,
): Promise<(Proposal & Measurement)[]> {
  const goal: Goal = { metric: settings.metric ?? 'psnr', costs: settings.cost ?? ['energy'], requirements: [] };
  const metrics = designs[0]?.quality?.ssim === undefined ? SUM_METRICS : METRICS;
  const requirements = parseRequirements(settings.require);
  const pool = new Pool(bench, threads);
  try {
    const best = await uniformFront(bench.workload.problem, pool, goal);
    return (await pool.run({ metrics }, choicesOf(best)))
      .map((found, place) => ({ ...found, choices: best[place].choices, modules: best[place].modules }))
      .filter((design) => meetsAll(design, requirements));
  } finally {
    await pool.close();
  }
}
