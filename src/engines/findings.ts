import { ratio } from '../common/integers.js';
import { LimitReached } from './limits.js';

export const MEAN_NAMES = ['errorRate', 'maed', 'bias', 'mse', 'mred'] as const;
export type MeanName = (typeof MEAN_NAMES)[number];

/** Sums over weighted inputs; with a weight of 1 each they are counts. */
export interface Totals {
  readonly inputs: bigint;
  readonly wrong: bigint;
  readonly absolute?: bigint;
  readonly signed?: bigint;
  readonly squares?: bigint;
}

/** The magnitude of an error, and a value for each input port that causes it. */
export interface Witness {
  readonly size: bigint;
  readonly input: readonly bigint[];
}

/** Each error, approximate minus exact, with its chance. */
export type ErrorChances = (readonly [error: bigint, chance: number])[];

/** A 95% confidence interval. An end is null where the samples cannot tell. */
export type Interval = readonly [low: number | null, high: number | null];

/** What one engine found out about an error e; each leaves out what it cannot give. */
export interface Findings extends Partial<Record<MeanName, number>> {
  readonly worst?: Witness;
  /** Where `worst` is not proven the worst, what no error can pass. */
  readonly bound?: bigint;
  readonly bitErrorRates?: readonly number[];
  /** Only where each input counts once. */
  readonly counts?: Totals;
  readonly pmf?: ErrorChances;
  readonly samples?: number;
  readonly intervals?: Partial<Record<MeanName, Interval>>;
  /** The sizes of DREAMx's groups, from the LSB. */
  readonly links?: readonly number[];
}

export const MOST_PMF_VALUES = 2 ** 18;

export function checkPmfSize(values: number): void {
  if (values <= MOST_PMF_VALUES) return;
  throw new LimitReached(`the error distribution outgrew its limit of ${MOST_PMF_VALUES} values`, 'values');
}

/** Gathers a distribution. A large error is given as a decimal string: a Map hashes only a bigint's low 64 bits. */
export class ErrorHistogram {
  private readonly weights = new Map<number | string, number>();

  add(error: number | string, weight: number): void {
    this.weights.set(error, (this.weights.get(error) ?? 0) + weight);
    checkPmfSize(this.weights.size);
  }

  chances(whole = 1): ErrorChances {
    return Array.from(this.weights, ([error, weight]) => [BigInt(error), weight / whole]);
  }
}

export function meansOfTotals({ inputs, wrong, absolute, signed, squares }: Totals): Findings {
  const mean = (sum?: bigint): number | undefined => (sum === undefined ? undefined : ratio(sum, inputs));
  return { errorRate: mean(wrong), maed: mean(absolute), bias: mean(signed), mse: mean(squares) };
}

/** Adds up means from errors and their chances. */
export class WeightedMeans {
  errorRate = 0;
  maed = 0;
  bias = 0;
  mse = 0;

  add(error: number, chance: number): void {
    if (error === 0) return;
    this.errorRate += chance;
    this.maed += chance * Math.abs(error);
    this.bias += chance * error;
    this.mse += chance * error * error;
  }
}
