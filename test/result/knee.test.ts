import { expect, test } from 'vitest';
import { kneeOf } from '../../src/result/knee.js';

/** The place of the knee among rows of rms error, area and SNR. */
function knee(rows) {
  const designs = rows.map(([rms, area, snr]) => ({ quality: { mse: rms * rms, snr }, cost: { area, energy: 1 } }));
  return designs.indexOf(kneeOf({ designs, settings: { metric: 'psnr', cost: ['area'] } }));
}

// Below the line between the ends by 0, 30, 45, 40 and 0. Against the mse, the fourth would be the farthest.
const FRONT = [
  [0, 100, null],
  [1, 60, 50],
  [2, 35, 44],
  [5, 10, 36],
  [10, 0, 30],
];

test("the knee lies farthest below the line between the front's ends, by the error's amplitude", () => {
  expect(knee(FRONT)).toBe(2);
});

test('designs under 20 dB do not pull the knee, unless fewer than three others are left', () => {
  const useless = [100, 0, 10];
  expect(knee([...FRONT, useless])).toBe(2);
  expect(knee([FRONT[0], FRONT[1], [20, 5, 19], useless])).toBe(2);
});
