import { InputError } from '../common/errors.js';
import { ratio } from '../common/integers.js';
import { didYouMean } from '../common/suggest.js';
import type { Graph } from '../graph/graph.js';
import type { ErrorSums, SumName } from '../kernel/tally.js';

/** The metrics that follow from the error sums. */
export const SUM_METRICS = ['mse', 'psnr', 'snr', 'maed', 'mred', 'bias', 'wce', 'errorRate'] as const;
export const METRICS = [...SUM_METRICS, 'ssim'] as const;
export type SumMetric = (typeof SUM_METRICS)[number];
export type Metric = (typeof METRICS)[number];

/**
 * Error against the exact graph, pooled over all outputs and samples. `psnr` and `snr` are null where they are
 * infinite. Only the metrics that were asked for are present.
 */
export type Quality = Partial<Record<Exclude<Metric, 'psnr' | 'snr'>, number>> & {
  psnr?: number | null;
  snr?: number | null;
  /** `wce` in decimal, where it is above 2^53. */
  wceExact?: string;
};

const ALIASES: Readonly<Record<string, Metric>> = { med: 'maed', mae: 'maed', mared: 'mred', er: 'errorRate' };

const SUM_OF: Readonly<Record<SumMetric, SumName>> = {
  mse: 'squares',
  psnr: 'squares',
  snr: 'squares',
  maed: 'absolute',
  mred: 'relative',
  bias: 'signed',
  wce: 'worst',
  errorRate: 'wrong',
};

/** The one of `names` that the user means, in any case and by any accepted alias. */
export function parseFigureName<Name extends string>(text: string, names: readonly Name[], noun: string): Name {
  const plain = text.toLowerCase().replace(/[-_\s]/g, '');
  const meant = Object.hasOwn(ALIASES, plain) ? ALIASES[plain].toLowerCase() : plain;
  const found = names.find((name) => name.toLowerCase().replaceAll('-', '') === meant);
  if (found) return found;
  throw new InputError({
    message: `unknown ${noun} "${text}"`,
    hint: didYouMean(text, names) ?? `choose from ${names.join(', ')}`,
  });
}

export const isSumMetric = (name: string): name is SumMetric => Object.hasOwn(SUM_OF, name);
export const sumOf = (metric: SumMetric): SumName => SUM_OF[metric];

/** What decibel figures are relative to. */
export interface Reference {
  readonly peak: number;
  /** The mean square of the exact outputs. */
  readonly signalPower: number;
}

export function peakOf(graph: Graph): number {
  return graph.outputs.reduce((most, { peak }) => Math.max(most, peak), 0);
}

/** A metric from the mean of its sum over all values (for `wce`, from the largest). Decibels may be infinite. */
export function metricFromMean(metric: SumMetric, mean: number, { peak, signalPower }: Reference): number {
  if (metric !== 'psnr' && metric !== 'snr') return mean;
  return mean === 0
    ? Number.POSITIVE_INFINITY
    : 10 * Math.log10((metric === 'psnr' ? peak * peak : signalPower) / mean);
}

/** The metrics of `values` errors, each rounded once from the exact sums. */
export function qualityOf(
  sums: ErrorSums,
  values: number,
  reference: Reference,
  metrics: readonly SumMetric[] = SUM_METRICS,
): Quality {
  const quality: Record<string, number | string | null> = {};
  for (const metric of SUM_METRICS.filter((name) => metrics.includes(name))) {
    const sum = sums[SUM_OF[metric]];
    const mean = typeof sum === 'number' ? sum / values : ratio(sum, BigInt(metric === 'wce' ? 1 : values));
    const value = metricFromMean(metric, mean, reference);
    quality[metric] = Number.isFinite(value) ? value : null;
  }
  if (metrics.includes('wce') && sums.worst > Number.MAX_SAFE_INTEGER) quality.wceExact = String(sums.worst);
  return quality;
}

/** A metric as a number, with the null of a decibel figure read as the infinity that it stands for. */
export function metricValue(quality: Quality, metric: Metric): number | undefined {
  const value = quality[metric];
  return value === null ? (quality.mse ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY) : value;
}
