import { InputError } from '../common/errors.js';
import { jsonInteger, type Range } from '../common/integers.js';
import { CircuitBdd, significanceOrder } from '../engines/bdd/circuit.js';
import { testCubes } from '../engines/bdd/cubes.js';
import { type EventRate, eventRates } from '../engines/event-rate.js';
import { Miter } from '../engines/miter.js';
import { listInputs } from '../engines/sat/run.js';
import { interpret } from '../netlist/interpret.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Subject } from './subject.js';
import type { Task } from './task.js';
import type { Analysis, AnalysisOptions, Failure, Rate } from './types.js';

/** Stands for a range without an upper end. */
const BEYOND_ANY_ERROR = 1n << 8192n;

export function parseMagnitudes(text: string): Range {
  const parts = /^(\d*)(\.\.)?(\d*)$/.exec(String(text).replace(/\s/g, ''));
  if (parts && (parts[1] || parts[3])) {
    const min = BigInt(parts[1] || 1);
    const max = parts[2] ? BigInt(parts[3] || BEYOND_ANY_ERROR) : min;
    if (min <= max) return { min, max };
  }
  throw new InputError({
    message: `"${text}" is not a range of error magnitudes`,
    hint: 'write 4..16, 17.., ..3 or 8',
  });
}

/** One output bit: whether the result is wrong, or whether the magnitude of its error lies in a range. */
export function failureNetlist({ comparison }: Subject, range?: Range): Netlist {
  const miter = new Miter(comparison);
  return miter.finish([miter.fails(range)]);
}

/** For netlists on the subject's input ports, how often their one output bit is set. */
export function ratesOf(
  { subject, operands, method, limits, samples, seed }: Task,
  netlists: readonly Netlist[],
): EventRate[] {
  return eventRates(netlists, operands, {
    method,
    limits,
    samples,
    seed,
    order: significanceOrder(subject.comparison),
  });
}

export const rateJson = ({ count, ...rest }: EventRate): Rate => ({
  ...rest,
  count: count === undefined ? undefined : jsonInteger(count),
});

/** Values for the subject's input ports, by their names. */
export function byPort<T>({ graph }: Subject, values: readonly T[]): Record<string, T> {
  return Object.fromEntries(values.map((value, port) => [graph.inputs[port]?.id ?? 'flips', value]));
}

function described(subject: Subject, inputs: readonly bigint[][]): Failure[] {
  const { approximate, exact } = subject.comparison;
  const [got, wanted] = [approximate, exact].map((netlist) => interpret(netlist, inputs));
  return inputs.map((input, row) => ({
    input: byPort(subject, input.map(jsonInteger)),
    error: jsonInteger(got[row][0] - wanted[row][0]),
  }));
}

function cubesOf({ subject, limits }: Task, range: Range | undefined, most: number): Partial<Analysis> {
  const circuit = new CircuitBdd(failureNetlist(subject, range), significanceOrder(subject.comparison), limits);
  const { count, cubes } = testCubes(circuit, circuit.output(0)[0], most);
  return { cubeCount: jsonInteger(count), cubes: cubes.map((cube) => byPort(subject, cube)) };
}

async function listing(
  { subject, limits, notify }: Task,
  range: Range | undefined,
  most: number,
): Promise<Analysis['failing']> {
  const { inputs, complete, limit } = await listInputs(failureNetlist(subject, range), most, limits.deadline);
  if (limit)
    notify(`the list stops after ${inputs.length} inputs: ${limit.message} (--cubes covers many inputs at once)`);
  return { complete, inputs: described(subject, inputs) };
}

async function checkClaim({ subject, limits, notify }: Task, bound: bigint): Promise<Analysis['claim']> {
  const claim = { bound: jsonInteger(bound) };
  if (subject.provenBound() <= bound) return { ...claim, holds: true };
  const netlist = failureNetlist(subject, { min: bound + 1n, max: BEYOND_ANY_ERROR });
  const { inputs, complete, limit } = await listInputs(netlist, 1, limits.deadline);
  if (inputs.length > 0) return { ...claim, holds: false, counterexample: described(subject, inputs)[0] };
  if (!complete)
    notify(`the bound ${bound} is undecided: ${limit?.message} (raise --time-limit, or try --method enumeration)`);
  return { ...claim, holds: complete || null };
}

export function parseBound(bound: AnalysisOptions['bound']): bigint | undefined {
  if (bound === undefined) return undefined;
  if (/^\d+$/.test(String(bound))) return BigInt(bound);
  throw new InputError(`the bound must be a whole number from 0, not "${bound}"`);
}

export interface FailureQuestions extends Pick<AnalysisOptions, 'cubes' | 'list'> {
  readonly range?: Range;
  readonly bound?: bigint;
}

/** What was asked about the failing inputs. All but the rate of a range take every input as possible. */
export async function failuresOf(
  task: Task,
  { range, cubes, list, bound }: FailureQuestions,
): Promise<Partial<Analysis>> {
  return {
    range: range && {
      min: jsonInteger(range.min),
      max: range.max === BEYOND_ANY_ERROR ? null : jsonInteger(range.max),
      ...rateJson(ratesOf(task, [failureNetlist(task.subject, range)])[0]),
    },
    ...(cubes === undefined ? {} : cubesOf(task, range, cubes)),
    claim: bound === undefined ? undefined : await checkClaim(task, bound),
    failing: list === undefined ? undefined : await listing(task, range, list),
  };
}
