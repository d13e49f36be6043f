import { expect, test } from 'vitest';
import { readColumns } from '../../src/data/operands.js';
import { StructuralSimilarity, ssimObstacle } from '../../src/simulate/ssim.js';
import { shippedData } from '../support/programs.js';

// Expected values are those of scikit-image 0.19.3: structural_similarity(x, y, data_range=peak).

const image = (columns, rows) => ({ name: 'a.png', kind: 'image', count: columns * rows, grid: [columns, rows] });
const pixelsOf = async (name) => Float64Array.from((await readColumns(shippedData(name))).columns[0], Number);
const coarse = (values, step) => values.map((value) => Math.floor(value / step) * step);

test('photographs score as in scikit-image', async () => {
  const camera = await pixelsOf('camera.png');
  const similarity = new StructuralSimilarity([image(512, 512)], [camera], 255);
  expect(similarity.score([coarse(camera, 16)])).toBeCloseTo(0.8847089397608036, 11);
  expect(similarity.score([await pixelsOf('brick.png')])).toBeCloseTo(0.25405759831912306, 11);
  expect(similarity.score([camera.map((value) => 255 - value)])).toBeCloseTo(-0.11762498982708167, 11);
  expect(similarity.score([camera])).toBe(1);

  const wide = camera.map((value) => value * 2 ** 32);
  const score = new StructuralSimilarity([image(512, 512)], [wide], 255 * 2 ** 32).score([
    coarse(wide, 2 ** 36).map((value) => value + 12_345),
  ]);
  expect(score).toBeCloseTo(0.8847089850921609, 10);
});

test('signed outputs and several files are pooled by their windows', () => {
  const pattern = (count, k) => Array.from({ length: count }, (_, i) => ((i * i * k + 7 * i) % 2041) - 1020);
  const exact = [3, 5].map((k) => Float64Array.from([...pattern(49, k), ...pattern(23 * 9, k)]));
  const similarity = new StructuralSimilarity([image(7, 7), image(23, 9)], exact, 1020);
  const pooled = (0.9063856791667828 + 0.8690541893775374 + 51 * (0.17470025063389408 - 0.13586478069695107)) / 104;
  expect(similarity.score(exact.map((values) => coarse(values, 256)))).toBeCloseTo(pooled, 12);
});

test('says why it does not apply', () => {
  expect(ssimObstacle([image(7, 7)])).toBeUndefined();
  expect(ssimObstacle([image(7, 7), image(30, 6)])).toBe(
    'ssim needs an output of at least 7 x 7 pixels, but a.png gives 30 x 6',
  );
  expect(ssimObstacle([{ name: 'a.wav', kind: 'stream', count: 99 }])).toContain('a.wav is read as a stream');
  expect(() => new StructuralSimilarity([{ name: 'uniform', kind: 'uniform', count: 9 }], [], 1)).toThrow('--data');
});
