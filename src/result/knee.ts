import { lossExponent, lossOf } from '../score/goal.js';
import { metricValue, type Quality } from '../simulate/metrics.js';
import type { Result, ResultDesign } from './result.js';

/** In dB. Designs with more error than this are rarely of use, and would pull the knee toward themselves. */
const USEFUL_SNR = 20;

/**
 * The design after which more error buys little: the one farthest below the line between the front's ends, with the
 * error's amplitude against the first cost. The result must hold a design.
 */
export function kneeOf({ designs: all, settings: { metric = 'psnr', cost = ['energy'] } }: Result): ResultDesign {
  const useful = all.filter(({ quality = {} }) => (metricValue(quality, 'snr') ?? USEFUL_SNR) >= USEFUL_SNR);
  const designs = useful.length >= 3 ? useful : all;
  const scaled = (values: readonly number[]): number[] => {
    const least = values.reduce((a, b) => Math.min(a, b));
    const range = values.reduce((a, b) => Math.max(a, b)) - least;
    return values.map((value) => (value - least) / (range || 1));
  };
  const errors = scaled(designs.map(({ quality }) => lossOf(metric, quality as Quality) ** (lossExponent(metric) / 2)));
  const costs = scaled(designs.map((design) => design.cost[cost[0]]));
  const sums = errors.map((error, place) => error + costs[place]);
  return designs[sums.reduce((best, sum, place) => (sum < sums[best] ? place : best), 0)];
}
