import type { Point } from '../search/pareto.js';
import { type Metric, metricValue, type Quality, type Reference, type SumMetric } from '../simulate/metrics.js';
import type { Cost, CostName } from '../technology/costs.js';
import type { Requirement } from './requirements.js';

/** What a search optimises. */
export interface Goal {
  readonly metric: Metric;
  readonly costs: readonly CostName[];
  readonly requirements: readonly Requirement[];
}

const isDecibel = (name: string): boolean => name === 'psnr' || name === 'snr';

/** The figure that is made small for a metric: mse for decibels, the magnitude of bias, and 1 - ssim. */
export function lossOf(metric: Metric, quality: Quality): number {
  const value = metricValue(quality, isDecibel(metric) ? 'mse' : metric) as number;
  return metric === 'ssim' ? Math.max(0, 1 - value) : Math.abs(value);
}

export function pointOf({ metric, costs }: Pick<Goal, 'metric' | 'costs'>, quality: Quality, cost: Cost): Point {
  return { loss: lossOf(metric, quality), costs: costs.map((name) => cost[name]) };
}

export function lossExponent(metric: Metric): number {
  return isDecibel(metric) || ['mse', 'ssim', 'errorRate'].includes(metric) ? 1 : 2;
}

/** The most that the mean behind a metric may be under a bound; infinite if the bound sets no such limit. */
export function meanLimit({ name, relation, limit }: Requirement & { name: SumMetric }, reference: Reference): number {
  if (name === 'bias' || isDecibel(name) === (relation[0] === '<')) return Number.POSITIVE_INFINITY;
  if (!isDecibel(name)) return limit;
  return (name === 'psnr' ? reference.peak ** 2 : reference.signalPower) / 10 ** (limit / 10);
}
