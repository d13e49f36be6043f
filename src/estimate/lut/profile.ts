import { DesignPlanner } from '../../compile/design.js';
import type { Problem } from '../../compile/problem.js';
import type { Wire } from '../../graph/graph.js';
import type { SamplePlanes } from '../../simulate/sample-planes.js';
import { asDoubles, type Column, Tracer } from '../../simulate/trace.js';

export const PROFILE_SAMPLES = 2048;
/** Over all wires; a huge graph gets fewer samples. */
const MOST_VALUES = 2 ** 25;

/** The values that every wire takes in the exact design, on samples spread over the data. */
export class Profile {
  readonly count: number;
  private readonly columns = new Map<Wire, Column>();

  constructor(problem: Problem, planes: SamplePlanes) {
    const wires = problem.graph.wires.filter(({ kind }) => kind !== 'constant');
    const exact = new DesignPlanner(problem).plan();
    this.count = Math.min(PROFILE_SAMPLES, planes.count, Math.ceil(MOST_VALUES / wires.length));
    const columns = new Tracer(problem, planes).spread(exact, wires, this.count);
    wires.forEach((wire, place) => void this.columns.set(wire, columns[place]));
  }

  values(wire: Wire): Float64Array {
    if (wire.kind === 'constant') return new Float64Array(this.count).fill(Number(wire.value));
    return asDoubles(this.columns.get(wire) as Column);
  }

  /** Bits 32 x `word` and up of each value. */
  words(wire: Wire, word: number): ArrayLike<number> {
    const column = this.columns.get(wire) as Column;
    if (Array.isArray(column)) return column.map((value) => Number(BigInt.asIntN(32, value >> BigInt(32 * word))));
    return word === 0 ? column : column.map((value) => Math.floor(value / 2 ** (32 * word)));
  }
}

export function average(values: Float64Array): number {
  let sum = 0;
  for (let place = 0; place < values.length; place++) sum += values[place];
  return sum / values.length;
}

export interface Interval {
  /** The share of the samples that fall into it. */
  readonly weight: number;
  /** Their mean. */
  readonly centre: number;
}

/** The paper's variable intervals, from one power of two to the next, weighted by the values that fall into them. */
export function intervalsOf(values: Float64Array): Interval[] {
  const found = new Map<number, { count: number; sum: number }>();
  for (const value of values) {
    const octave = Math.sign(value) * Math.ceil(Math.log2(1 + Math.abs(value)));
    const interval = found.get(octave) ?? { count: 0, sum: 0 };
    interval.count++;
    interval.sum += value;
    found.set(octave, interval);
  }
  return [...found.values()].map(({ count, sum }) => ({ weight: count / values.length, centre: sum / count }));
}
