// The two forms of error in Vaeztourshizi and Pedram, 2023, section IV: relative (MR) and as a distance (MD).

/** What is known of a wire's error. The first five are relative errors in the MR form, and distances in MD. */
export interface WireError {
  /** The mean of the positive errors; 0 if there are none. */
  readonly plus: number;
  /** The magnitude of the mean of the negative errors. */
  readonly minus: number;
  /** The larger of the standard deviations of the positive and of the negative errors. */
  readonly spread: number;
  /** The largest positive error. */
  readonly mostPlus: number;
  /** The largest magnitude of a negative error. */
  readonly mostMinus: number;
  readonly maed: number;
  readonly mred: number;
}

export const NO_ERROR: WireError = { plus: 0, minus: 0, spread: 0, mostPlus: 0, mostMinus: 0, maed: 0, mred: 0 };

/** An operand's error as the tables index it. */
export type GridPoint = readonly number[];

export interface Form {
  readonly relative: boolean;
  /** The figures that its tables keep. */
  readonly figures: readonly (keyof WireError)[];
  /** Every point of the grid up to an error of `largest`, in percent for MR. */
  grid(largest: number): GridPoint[];
  /** The nearest point of the grid (Fig. 4, lines 5 to 13). */
  nearest(error: WireError): GridPoint;
  /** One draw of an operand's error, from the random sign h and a standard normal deviate (equations 8 and 12). */
  draw(point: GridPoint, negative: boolean, deviate: number): number;
}

/** Whole percent up to the paper's 10%, and one significant digit beyond. */
function nearestPercent(percent: number): number {
  return percent < 10 ? Math.round(percent) : Number(percent.toPrecision(1));
}

/** Equation 11. It is needed where single errors pass 100%; anywhere else it would enlarge the mean. */
const normalised = (mean: number, most: number): number => (most > 1 ? mean / most : mean);

/** Every tuple of the values that `nearest` leaves as they are, from 0 to `largest`. */
function tuples(length: number, largest: number, nearest: (value: number) => number): number[][] {
  if (length === 0) return [[]];
  const levels = Array.from({ length: largest + 1 }, (_, value) => value).filter((value) => nearest(value) === value);
  return tuples(length - 1, largest, nearest).flatMap((head) => levels.map((level) => [...head, level]));
}

/** The paper takes a relative error's standard deviation as this share of its mean. */
const RELATIVE_SPREAD = 0.1;

const MR: Form = {
  relative: true,
  figures: ['plus', 'minus', 'mostPlus', 'mostMinus', 'maed', 'mred'],
  grid: (largest) => tuples(2, largest, nearestPercent),
  nearest: ({ plus, minus, mostPlus, mostMinus }) => [
    nearestPercent(100 * normalised(plus, mostPlus)),
    nearestPercent(100 * normalised(minus, mostMinus)),
  ],
  draw: (point, negative, deviate) => ((negative ? -point[1] : point[0]) / 100) * (1 + RELATIVE_SPREAD * deviate),
};

/** The nearest of 0, 1, 2, 4, 8 and so on. */
function nearestPower(size: number): number {
  if (size < 0.5) return 0;
  let power = 1;
  while (size >= 1.5 * power) power *= 2;
  return power;
}

const MD: Form = {
  relative: false,
  figures: ['plus', 'minus', 'spread', 'maed', 'mred'],
  grid: (largest) => tuples(3, largest, nearestPower),
  // To save space the paper stores no deviation below a mean. Here the grid extends that way too, which ranks better.
  nearest: ({ plus, minus, spread }) => [nearestPower(plus), nearestPower(minus), nearestPower(spread)],
  draw: (point, negative, deviate) => (negative ? -point[1] : point[0]) + point[2] * deviate,
};

/** The paper's four models. */
export const MODELS = {
  'f-mr': { scheme: 'fixed', form: MR },
  'v-mr': { scheme: 'variable', form: MR },
  'f-md': { scheme: 'fixed', form: MD },
  'v-md': { scheme: 'variable', form: MD },
} as const;

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

/** Equations 10 and 13: the weighted mean of each figure, but the extreme of the extremes. */
export function combine(errors: readonly WireError[], weights?: readonly number[]): WireError {
  let [plus, minus, spread, mostPlus, mostMinus, maed, mred] = [0, 0, 0, 0, 0, 0, 0];
  for (let place = 0; place < errors.length; place++) {
    const error = errors[place];
    const weight = weights ? weights[place] : 1 / errors.length;
    if (weight === 0) continue;
    plus += weight * error.plus;
    minus += weight * error.minus;
    spread += weight * error.spread;
    maed += weight * error.maed;
    mred += weight * error.mred;
    mostPlus = Math.max(mostPlus, error.mostPlus);
    mostMinus = Math.max(mostMinus, error.mostMinus);
  }
  return { plus, minus, spread, mostPlus, mostMinus, maed, mred };
}
