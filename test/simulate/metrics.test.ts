import { expect, test } from 'vitest';
import { metricValue, qualityOf } from '../../src/simulate/metrics.js';

function decibels(squares, signalPower) {
  const quality = qualityOf({ squares }, 4, { peak: 100, signalPower }, ['mse', 'psnr', 'snr']);
  return ['psnr', 'snr'].map((metric) => metricValue(quality, metric));
}

test("psnr is relative to the peak's square, and snr to the signal's power", () => {
  expect(decibels(40n, 1000)).toEqual([30, 20]);
});

test('no error is infinitely good, and any error on a silent signal infinitely bad', () => {
  expect(decibels(0n, 1000)).toEqual([Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY]);
  expect(decibels(40n, 0)).toEqual([30, Number.NEGATIVE_INFINITY]);
});
