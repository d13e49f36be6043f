import type { Choices } from '../compile/problem.js';

export const ESTIMATOR_NAMES = ['lut', 'f-mr', 'v-mr', 'f-md', 'v-md'] as const;
export type EstimatorName = (typeof ESTIMATOR_NAMES)[number];
export type Scoring = 'simulate' | EstimatorName;

/** Predicted metrics, pooled over the outputs. Decibels are null where they are infinite. */
export interface Estimate {
  readonly maed: number;
  readonly mred: number;
  readonly mse?: number;
  readonly psnr?: number | null;
  readonly snr?: number | null;
  readonly bias?: number;
}

/** Predicts a design's error from tables, without simulating it. */
export interface Estimator {
  readonly name: EstimatorName;
  /** Depends on the design alone, whatever was estimated before. */
  estimate(choices: Choices): Estimate;
  /** Keeps the table entries that were computed, for later runs. */
  save?(): void | Promise<void>;
}
