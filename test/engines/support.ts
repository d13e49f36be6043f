import { expect } from 'vitest';
import { analyzeModule } from '../../src/analyze/one-module.js';
import { readOperands } from '../../src/analyze/operand-specs.js';
import { parseSpec } from '../../src/modules/spec.js';

/** An analysis without its cost, with operands given as on the command line. */
export async function errorsOf(spec, width, { operands = [], ...options } = {}) {
  const module = typeof spec === 'string' ? parseSpec(spec) : spec;
  const type = { width, signed: options.signed ?? false };
  const types = new Array(options.terms ?? 2).fill(type);
  return analyzeModule(module, {
    width,
    technology: null,
    ...options,
    operands: await readOperands([operands].flat(), types),
  });
}

export function expectNear(actual, expected, relative = 1e-6, label = undefined) {
  expect(Math.abs(actual - expected), `${label ?? ''} ${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected) + 1e-300,
  );
}

/** The metrics of cases [exact, approximate, weight], worked out plainly. */
export function plainMetrics(cases) {
  const possible = cases.filter(([, , weight]) => weight > 0);
  const total = possible.reduce((sum, [, , weight]) => sum + weight, 0);
  const mean = (term) =>
    possible.reduce((sum, [exact, got, weight]) => sum + weight * term(got - exact, exact, got), 0) / total;
  return {
    mean,
    errorRate: mean((e) => Number(e !== 0)),
    maed: mean(Math.abs),
    bias: mean((e) => e),
    mse: mean((e) => e * e),
    mred: mean((e, exact) => Math.abs(e) / Math.max(1, Math.abs(exact))),
    wce: possible.reduce((most, [exact, got]) => Math.max(most, Math.abs(got - exact)), 0),
  };
}

/** Each metric that the analysis has must match; it must have those that are named. */
export function expectMetrics(analysis, expected, needed, label = analysis.method) {
  for (const name of ['errorRate', 'maed', 'bias', 'mse', 'mred', 'wce']) {
    if (analysis[name] === undefined && !needed.includes(name)) continue;
    const scale = name === 'bias' ? expected.maed : expected[name];
    expect(Math.abs(analysis[name] - expected[name]), `${label} ${name}`).toBeLessThanOrEqual(
      (name === 'mred' ? 1e-6 : 1e-11) * scale,
    );
  }
}

export const MEANS = ['errorRate', 'maed', 'bias', 'mse'];
