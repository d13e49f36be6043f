import { bitLength, larger, rangeOfType, smaller } from '../common/integers.js';

/** An input port whose bits are independent: the chance that each is 1, from the LSB. */
export interface IndependentBits {
  readonly chances: readonly number[];
}

/** An input port that takes listed values, as unsigned bit patterns. The weights are above 0 and add up to 1. */
export interface ValueTable {
  readonly values: readonly bigint[];
  readonly weights: Float64Array;
  /** So many low bits are 0 in `values`, and uniformly random in the operand. */
  readonly freeBits: number;
}

export type Distribution = IndependentBits | ValueTable;

/** What a circuit's input ports carry. Ports are independent of each other, unless they have columns. */
export interface Operands {
  readonly ports: readonly Distribution[];
  /** For the first ports, bit patterns that occur together row by row. `ports` then has their histograms. */
  readonly columns?: readonly (readonly bigint[])[];
}

/** A Gaussian is cut this many standard deviations from its mean, which leaves out less than 2^-55 of it. */
const GAUSSIAN_REACH = 8.5;
const MOST_GAUSSIAN_VALUES = 2 ** 17;
/** Few enough to stay in the cache while samples are drawn. */
const STAIRCASE_STEPS = 2n ** 13n;

export const uniformBits = (width: number): IndependentBits => ({ chances: new Array<number>(width).fill(0.5) });
export const hasIndependentBits = (port: Distribution): port is IndependentBits => 'chances' in port;

/** The chances of each port's bits, if all input bits are independent. */
export function bitChances({ ports }: Operands): (readonly number[])[] | undefined {
  return ports.every(hasIndependentBits) ? ports.map(({ chances }) => chances) : undefined;
}

export function isUniform(operands: Operands): boolean {
  return bitChances(operands)?.every((chances) => chances.every((chance) => chance === 0.5)) ?? false;
}

function normalized(values: readonly bigint[], masses: readonly number[], freeBits = 0): ValueTable {
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  return { values, weights: Float64Array.from(masses, (mass) => mass / total), freeBits };
}

export function histogram(column: readonly bigint[]): ValueTable {
  const counts = new Map<bigint, number>();
  for (const value of column) counts.set(value, (counts.get(value) ?? 0) + 1);
  return normalized([...counts.keys()], [...counts.values()]);
}

/**
 * The Gaussian density at each integer of a type, renormalised; nothing if none is within reach. A Gaussian that is too
 * wide for that is a staircase of at least 4,096 steps.
 */
export function gaussian(mean: number, sd: number, width: number, signed: boolean): ValueTable | undefined {
  const { min, max } = rangeOfType({ width, signed });
  // Offsets are taken from a whole centre, as the neighbours of a large mean are no doubles.
  const centre = BigInt(Math.round(mean));
  const shift = mean - Math.round(mean);
  const low = larger(min, centre + BigInt(Math.ceil(shift - GAUSSIAN_REACH * sd)));
  const high = smaller(max, centre + BigInt(Math.floor(shift + GAUSSIAN_REACH * sd)));
  if (low > high) return undefined;
  const freeBits = high - low <= MOST_GAUSSIAN_VALUES ? 0 : bitLength((high - low) / STAIRCASE_STEPS);
  const step = 1n << BigInt(freeBits);
  const values: bigint[] = [];
  for (let value = low & -step; value <= high; value += step) values.push(value);
  const distance = (value: bigint): number => (Number(value - centre) - shift + Number(step - 1n) / 2) / sd;
  return normalized(
    values.map((value) => BigInt.asUintN(width, value)),
    values.map((value) => Math.exp(-(distance(value) ** 2) / 2)),
    freeBits,
  );
}

/** The chance of each value of the `size` bits from place `low` up. */
export function fieldChances(port: Distribution, low: number, size: number): Float64Array {
  const field = new Float64Array(2 ** size);
  if (hasIndependentBits(port)) {
    const chances = port.chances.slice(low, low + size);
    return field.map((_, value) => chances.reduce((all, one, bit) => all * ((value >> bit) & 1 ? one : 1 - one), 1));
  }
  const shift = BigInt(low);
  port.values.forEach((value, index) => {
    field[Number(BigInt.asUintN(size, value >> shift))] += port.weights[index];
  });
  const spread = 2 ** Math.min(size, Math.max(0, port.freeBits - low));
  return spread === 1 ? field : field.map((_, value) => field[value - (value % spread)] / spread);
}

/** How many values a port can take. */
export function supportSize(port: Distribution): number {
  return hasIndependentBits(port) ? 2 ** port.chances.length : port.values.length * 2 ** port.freeBits;
}

/** A chance as `numerator / 2^shift`, which is exact. */
export function dyadic(chance: number): { numerator: bigint; shift: bigint } {
  let [scaled, shift] = [chance, 0n];
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  return { numerator: BigInt(scaled), shift };
}
