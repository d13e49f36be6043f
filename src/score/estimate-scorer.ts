import type { Estimate, Estimator } from '../estimate/estimator.js';
import type { Genome } from '../search/space.js';
import type { Score } from '../search/strategy.js';
import { isSumMetric, type Metric, type Reference } from '../simulate/metrics.js';
import { type Goal, lossExponent, meanLimit } from './goal.js';
import type { Pool } from './pool.js';
import { figureOf, type Requirement, shortfall } from './requirements.js';

type Figure = 'mse' | 'maed' | 'mred' | 'bias';

/** The estimated figure that stands for each metric. The others have none. */
const FIGURES: Partial<Record<Metric, Figure>> = {
  mse: 'mse',
  psnr: 'mse',
  snr: 'mse',
  ssim: 'mse',
  maed: 'maed',
  mred: 'mred',
};
/** An estimate may be too high, so it rules a design out only at this many times the error that a bound allows. */
const BOUND_SLACK = 2;

/** Scores designs by their estimated error and their real cost. */
export class EstimateScorer {
  readonly lossExponent: number;
  private readonly steering: Figure;
  private readonly errorBounds: (Requirement & { name: Figure })[] = [];
  private readonly otherBounds: readonly Requirement[];

  /** The published models are too far off in size to judge a bound, and are steered by their own MRED or MAED. */
  constructor(
    private readonly estimator: Estimator,
    private readonly goal: Goal,
    private readonly pool: Pool,
    reference: Reference,
  ) {
    const isLut = estimator.name === 'lut';
    const wanted = goal.metric === 'bias' ? 'bias' : FIGURES[goal.metric];
    const known = wanted !== undefined && (isLut || wanted === 'maed' || wanted === 'mred');
    this.steering = known ? wanted : estimator.name.endsWith('mr') ? 'mred' : 'maed';
    this.lossExponent = lossExponent(this.steering);
    this.otherBounds = goal.requirements.filter(({ name }) => !isSumMetric(name) && name !== 'ssim');
    for (const { name, relation, limit } of goal.requirements) {
      if (!isLut || !isSumMetric(name) || !FIGURES[name]) continue;
      const figure = FIGURES[name];
      const most = meanLimit({ name, relation, limit }, reference) * BOUND_SLACK ** (figure === 'mse' ? 2 : 1);
      this.errorBounds.push({ name: figure, relation: '<=', limit: most });
    }
  }

  readonly score = async (genomes: readonly Genome[]): Promise<Score[]> => {
    const measured = await this.pool.run({ metrics: [] }, genomes);
    return genomes.map((genome, place) => {
      const estimate = this.estimator.estimate(genome);
      let violation = 0;
      for (const bound of this.errorBounds) violation += shortfall(bound, estimate[bound.name] as number);
      for (const bound of this.otherBounds)
        violation += shortfall(bound, figureOf(measured[place], bound.name) as number);
      return {
        loss: Math.abs(estimate[this.steering] as number),
        costs: this.goal.costs.map((name) => measured[place].cost[name]),
        violation,
        relativeBias: relativeBiasOf(estimate),
        settled: true,
      };
    });
  };
}

const relativeBiasOf = ({ bias = 0, mse }: Estimate): number => (mse ? bias / Math.sqrt(mse) : 0);
