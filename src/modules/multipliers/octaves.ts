import { bitLength, type Range, smaller } from '../../common/integers.js';
import { hull } from '../../graph/ranges.js';

/** The operands from 2^exponent to `top`, which have their leading one at the same place. */
export interface Octave {
  readonly exponent: bigint;
  readonly top: bigint;
}

/** The highest value that stands in for an operand, and how far below and above it the operand may lie. */
export interface StandIn {
  readonly value: bigint;
  readonly below: bigint;
  readonly above: bigint;
}

function octavesUpTo(largest: bigint): Octave[] {
  return Array.from({ length: bitLength(largest) }, (_, place) => ({
    exponent: BigInt(place),
    top: smaller(largest, (2n << BigInt(place)) - 1n),
  }));
}

/** The error range of a multiplier that is right for a zero operand, given its range for each pair of octaves. */
export function overOctaves(largest: readonly bigint[], errorOf: (a: Octave, b: Octave) => Range): Range {
  const [left, right] = largest.map(octavesUpTo);
  return left.flatMap((a) => right.map((b) => errorOf(a, b))).reduce(hull, { min: 0n, max: 0n });
}

/** The product of two stand-ins less that of their operands. Both ends grow with the stand-ins. */
export function standInError(a: StandIn, b: StandIn): Range {
  const product = a.value * b.value;
  return {
    min: product - (a.value + a.above) * (b.value + b.above),
    max: product - (a.value - a.below) * (b.value - b.below),
  };
}
