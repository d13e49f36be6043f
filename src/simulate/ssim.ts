import { InputError } from '../common/errors.js';
import type { SampleSource } from '../data/samples.js';

const SIDE = 7;
const AREA = SIDE * SIDE;
const [K1, K2] = [0.01, 0.03];

/** Why structural similarity cannot be taken on these samples, or undefined if it can. */
export function ssimObstacle(sources: readonly SampleSource[]): string | undefined {
  for (const { name, kind, grid } of sources) {
    if (kind === 'uniform') return 'ssim needs an image as --data, and a graph with pixel inputs';
    if (!grid) return `ssim needs an image and a graph with pixel inputs, but ${name} is read as a ${kind}`;
    if (Math.min(...grid) < SIDE) {
      return `ssim needs an output of at least ${SIDE} x ${SIDE} pixels, but ${name} gives ${grid.join(' x ')}`;
    }
  }
  return undefined;
}

/** One output's picture for one file. */
interface Picture {
  readonly output: number;
  /** Its first sample. */
  readonly first: number;
  readonly columns: number;
  readonly rows: number;
  /** For each window of the exact picture, its sum and then AREA x (AREA - 1) times its sample variance. */
  readonly moments: Float64Array;
}

/**
 * For each column, the sums of y, y² and xy down the last SIDE rows, interleaved. One column of zeros stands before
 * the first, so that a window slides in without a special case.
 */
const columnSums = (columns: number): Float64Array => new Float64Array(3 * (columns + 1));

/** Takes the row that starts at `entering` into the column sums, and drops the one SIDE rows above if `isFull`. */
function slideDown(sums: Float64Array, xs: Float64Array, ys: Float64Array, entering: number, isFull: boolean): void {
  const columns = sums.length / 3 - 1;
  const back = SIDE * columns;
  for (let i = entering, at = 3; at < sums.length; i++, at += 3) {
    const y = ys[i];
    const oldY = isFull ? ys[i - back] : 0;
    const oldX = isFull ? xs[i - back] : 0;
    sums[at] += y - oldY;
    sums[at + 1] += y * y - oldY * oldY;
    sums[at + 2] += xs[i] * y - oldX * oldY;
  }
}

function windowMoments(exact: Float64Array, first: number, columns: number, rows: number): Float64Array {
  const moments = new Float64Array(2 * (columns - SIDE + 1) * (rows - SIDE + 1));
  const sums = columnSums(columns);
  for (let row = 0, window = 0; row < rows; row++) {
    slideDown(sums, exact, exact, first + row * columns, row >= SIDE);
    if (row < SIDE - 1) continue;
    let [sum, squares] = [0, 0];
    for (let column = 1; column <= columns; column++) {
      const leaving = 3 * Math.max(0, column - SIDE);
      sum += sums[3 * column] - sums[leaving];
      squares += sums[3 * column + 1] - sums[leaving + 1];
      if (column < SIDE) continue;
      moments[window++] = sum;
      moments[window++] = AREA * squares - sum * sum;
    }
  }
  return moments;
}

/** The summed similarity of one row of windows, whose moments start at `window`. */
function rowSimilarity(sums: Float64Array, moments: Float64Array, window: number, c1: number, c2: number): number {
  let sumY = 0;
  let sumYY = 0;
  let sumXY = 0;
  for (let at = 3; at < 3 * SIDE; at += 3) {
    sumY += sums[at];
    sumYY += sums[at + 1];
    sumXY += sums[at + 2];
  }
  let total = 0;
  for (let at = 3 * SIDE, moment = window; at < sums.length; at += 3, moment += 2) {
    sumY += sums[at] - sums[at - 3 * SIDE];
    sumYY += sums[at + 1] - sums[at + 1 - 3 * SIDE];
    sumXY += sums[at + 2] - sums[at + 2 - 3 * SIDE];
    const sumX = moments[moment];
    const product = sumX * sumY;
    const squareY = sumY * sumY;
    const agreement = (2 * product + c1) * (2 * (AREA * sumXY - product) + c2);
    total += agreement / ((sumX * sumX + squareY + c1) * (moments[moment + 1] + (AREA * sumYY - squareY) + c2));
  }
  return total;
}

/**
 * Mean structural similarity to fixed exact outputs, as scikit-image's `structural_similarity` gives it by default:
 * uniform 7 x 7 windows that lie wholly inside the picture, sample covariance, and `peak` as the data range. Every
 * window of every output and file weighs the same. The sources must pass `ssimObstacle`.
 */
export class StructuralSimilarity {
  private readonly pictures: Picture[] = [];
  /** The stabilising constants, scaled to go with sums in place of means. */
  private readonly c1: number;
  private readonly c2: number;

  constructor(
    sources: readonly SampleSource[],
    private readonly exactOutputs: readonly Float64Array[],
    peak: number,
  ) {
    const obstacle = ssimObstacle(sources);
    if (obstacle) throw new InputError(obstacle);
    // An output that is always 0 has a peak of 0, which would give 0 / 0.
    const range = peak || 1;
    this.c1 = (K1 * range) ** 2 * AREA * AREA;
    this.c2 = (K2 * range) ** 2 * AREA * (AREA - 1);
    let first = 0;
    for (const { count, grid: [columns, rows] = [0, 0] } of sources) {
      exactOutputs.forEach((exact, output) => {
        this.pictures.push({ output, first, columns, rows, moments: windowMoments(exact, first, columns, rows) });
      });
      first += count;
    }
  }

  /** From -1 to 1, and exactly 1 for the exact outputs. Takes one array for each output, in sample order. */
  score(outputs: readonly Float64Array[]): number {
    let [total, windows] = [0, 0];
    for (const { output, first, columns, rows, moments } of this.pictures) {
      const sums = columnSums(columns);
      for (let row = 0; row < rows; row++) {
        slideDown(sums, this.exactOutputs[output], outputs[output], first + row * columns, row >= SIDE);
        const top = row - SIDE + 1;
        if (top >= 0) total += rowSimilarity(sums, moments, 2 * top * (columns - SIDE + 1), this.c1, this.c2);
      }
      windows += moments.length / 2;
    }
    return total / windows;
  }
}
