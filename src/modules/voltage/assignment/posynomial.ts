import { lusolve } from 'mathjs';

/** `value` times the product of (variable / its present value)^exponent. */
export interface Monomial {
  readonly value: number;
  readonly variables: readonly number[];
  readonly exponents: readonly number[];
}

/** Minimise one sum of monomials while another stays within a limit. Bounds are on the logarithms of the moves. */
export interface GeometricProgram {
  readonly objective: readonly Monomial[];
  /** It must fall as any variable rises. */
  readonly constraint: readonly Monomial[];
  readonly limit: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** The objective's weights against the barrier; the last leaves its logarithm within (2n + 1) / weight of the least. */
const WEIGHTS = [30, 1e3, 3e4];
const MOST_NEWTON_STEPS = 25;
/** A Newton step that promises less than this is not taken: the point is near enough to the central path. */
const CENTRED = 0.05;
/** Where between its bounds each variable starts. The constraint falls as they rise, so later starts are safer. */
const STARTS = [0.75, 0.9, 0.99, 0.9999];
/** Armijo's rule: a step is halved until it gains this share of what it promised. */
const SUFFICIENT_GAIN = 0.1;

function logTerms(terms: readonly Monomial[], x: readonly number[]): number[] {
  return terms.map(({ value, variables, exponents }) =>
    variables.reduce((sum, variable, place) => sum + exponents[place] * x[variable], Math.log(value)),
  );
}

function logOfSum(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return largest + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - largest), 0));
}

/** The gradient of the logarithm of a posynomial, which is convex; its Hessian, scaled, is added to `hessian`. */
function addCurvature(terms: readonly Monomial[], x: readonly number[], scale: number, hessian: number[][]): number[] {
  const logs = logTerms(terms, x);
  const total = logOfSum(logs);
  const gradient = x.map(() => 0);
  terms.forEach(({ variables, exponents }, term) => {
    const share = Math.exp(logs[term] - total);
    if (share < 1e-14) return;
    variables.forEach((row, i) => {
      gradient[row] += share * exponents[i];
      for (let j = 0; j < variables.length; j++)
        hessian[row][variables[j]] += scale * share * exponents[i] * exponents[j];
    });
  });
  addOuterProduct(hessian, gradient, -scale);
  return gradient;
}

function addOuterProduct(matrix: number[][], vector: readonly number[], scale: number): void {
  for (const [row, entries] of matrix.entries())
    for (let column = 0; column < entries.length; column++) entries[column] += scale * vector[row] * vector[column];
}

/**
 * The logarithm of each variable's best move, by Newton's method on a logarithmic barrier. Nothing if the bounds leave
 * no room within the limit.
 */
export function solveGeometricProgram(program: GeometricProgram): number[] | undefined {
  const { objective, constraint, limit, lower, upper } = program;
  const slackAt = (x: readonly number[]): number => Math.log(limit) - logOfSum(logTerms(constraint, x));
  const barrier = (x: readonly number[], weight: number): number =>
    x.reduce(
      (sum, value, i) => sum - Math.log(value - lower[i]) - Math.log(upper[i] - value),
      weight * logOfSum(logTerms(objective, x)) - Math.log(slackAt(x)),
    );
  let x = STARTS.map((share) => lower.map((low, i) => low + share * (upper[i] - low))).find((start) =>
    Number.isFinite(barrier(start, 1)),
  );
  for (const weight of WEIGHTS) {
    for (let step = 0; x && step < MOST_NEWTON_STEPS; step++) {
      const at: readonly number[] = x;
      const hessian = at.map(() => at.map(() => 0));
      const slack = slackAt(at);
      const falling = addCurvature(objective, at, weight, hessian);
      const tightening = addCurvature(constraint, at, 1 / slack, hessian);
      addOuterProduct(hessian, tightening, 1 / slack ** 2);
      const downhill = at.map((value, i) => {
        const [below, above] = [value - lower[i], upper[i] - value];
        hessian[i][i] += 1 / below ** 2 + 1 / above ** 2;
        return 1 / below - 1 / above - weight * falling[i] - tightening[i] / slack;
      });
      const direction = (lusolve(hessian, downhill) as number[][]).flat();
      const gain = direction.reduce((sum, move, i) => sum + move * downhill[i], 0);
      if (!(gain > CENTRED)) break;
      const before = barrier(at, weight);
      for (let length = 1; length > 1e-9 && x === at; length /= 2) {
        const next: number[] = at.map((value, i) => value + length * direction[i]);
        if (barrier(next, weight) <= before - SUFFICIENT_GAIN * length * gain) x = next;
      }
      if (x === at) break;
    }
  }
  return x;
}
