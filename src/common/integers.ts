/** The type of a wire: two's complement if signed. */
export interface WireType {
  readonly width: number;
  readonly signed: boolean;
}

/** The integers from `min` to `max`, both included. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);
export const largestMagnitude = ({ min, max }: Range): bigint => larger(-min, max);

/** The number of binary digits of a value that is not negative; 0 for 0. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function rangeOfType({ width, signed }: WireType): Range {
  const top = 1n << BigInt(signed ? width - 1 : width);
  return { min: signed ? -top : 0n, max: top - 1n };
}

/** The smallest type that holds a range: unsigned unless it can be negative, and at least one bit. */
export function typeOfRange({ min, max }: Range): WireType {
  if (min >= 0n) return { width: Math.max(1, bitLength(max)), signed: false };
  return { width: bitLength(larger(-min - 1n, max)) + 1, signed: true };
}

/** The smallest type that holds every value of all the given types: u8 with s8 is s9. */
export function commonType(types: readonly WireType[]): WireType {
  const signed = types.some((type) => type.signed);
  const width = types.reduce((most, type) => Math.max(most, type.width + (signed && !type.signed ? 1 : 0)), 1);
  return { width, signed };
}

/** Such as "u8" or "s11". */
export function typeName({ width, signed }: WireType): string {
  return `${signed ? 's' : 'u'}${width}`;
}

/** The value of the given type that has the same low bits. */
export function wrapTo(type: WireType, value: bigint): bigint {
  return type.signed ? BigInt.asIntN(type.width, value) : BigInt.asUintN(type.width, value);
}

/** An integer as JSON can hold it: a number where that is exact, or else a decimal string. */
export function jsonInteger(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
}

/** `numerator / denominator` as the nearest double, however long the two are. The denominator is positive. */
export function ratio(numerator: bigint, denominator: bigint): number {
  const top = Number(numerator);
  const bottom = Number(denominator);
  if (numerator === 0n || (Number.isSafeInteger(top) && Number.isSafeInteger(bottom))) return top / bottom;
  const size = magnitudeOf(numerator);
  const shift = 66 + bitLength(denominator) - bitLength(size);
  const [dividend, divisor] = shift >= 0 ? [size << BigInt(shift), denominator] : [size, denominator << BigInt(-shift)];
  // A sticky low bit keeps an inexact quotient from rounding as a tie.
  const quotient = (dividend / divisor) | (dividend % divisor === 0n ? 0n : 1n);
  const half = shift >> 1;
  return Math.sign(top) * Number(quotient) * 2 ** -half * 2 ** (half - shift);
}
