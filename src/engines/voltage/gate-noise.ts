import { erf } from 'mathjs';

/** The switching threshold of the paper's 45 nm NAND gate: a line through its figures for 0.8 and 1.1 V. */
export const nandThreshold = (vdd: number): number => 0.378 + ((0.509 - 0.378) * (vdd - 0.8)) / 0.3;

/** The chance that a gate's output is right under Gaussian noise of deviation `noise`. All are in volts. */
export function gateCorrectness(vdd: number, noise: number, threshold = nandThreshold(vdd)): number {
  const margin = (volts: number): number => erf(volts / (noise * Math.SQRT2));
  return 0.5 + (margin(threshold) + margin(vdd - threshold)) / 4;
}
