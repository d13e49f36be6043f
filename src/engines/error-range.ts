import { larger, type Range, rangeOfType, smaller } from '../common/integers.js';
import { interpretLanes, lanesOf } from '../netlist/interpret.js';
import { gateCount, inputBitCount, type Netlist, typeOfValue, type Word } from '../netlist/netlist.js';
import { flipTop, invert } from '../netlist/words.js';
import { CircuitBdd, significanceOrder } from './bdd/circuit.js';
import { LimitReached } from './limits.js';
import { type Comparison, Miter } from './miter.js';
import { LANE_PATTERNS } from './simulation/sources.js';

/** In gates times passes of 32 inputs: below the first, trying every input beats a BDD; the second takes about 0.1 s. */
const QUICK_WORK = 2 ** 15;
const MOST_WORK = 2 ** 24;

/** Adders stay well below this, and multipliers pass it within a few milliseconds. */
const nodeLimit = (inputBits: number): number => Math.min(2 ** 20, 16_000 + 12 * inputBits ** 2);

function greatestInLanes(lanes: Int32Array, word: Word): number {
  let [value, among] = [0, -1];
  for (let place = word.length - 1; place >= 0; place--) {
    const narrowed = among & lanesOf(lanes, word[place]);
    value = 2 * value + (narrowed === 0 ? 0 : 1);
    among = narrowed || among;
  }
  return value;
}

function rangeByEnumeration(netlist: Netlist): Range {
  const inputs = inputBitCount(netlist);
  const word = netlist.outputs[0].bits;
  const inverse = invert(word);
  const lanes = new Int32Array(netlist.kinds.length);
  let [greatest, greatestInverse] = [0, 0];
  for (let pass = 0; pass < 2 ** (inputs - 5); pass++) {
    for (let input = 0; input < inputs; input++) {
      lanes[1 + input] = input < 5 ? LANE_PATTERNS[input] : -((pass >> (input - 5)) & 1);
    }
    interpretLanes(netlist, lanes);
    greatest = Math.max(greatest, greatestInLanes(lanes, word));
    greatestInverse = Math.max(greatestInverse, greatestInLanes(lanes, inverse));
  }
  return { min: BigInt(2 ** word.length - 1 - greatestInverse), max: BigInt(greatest) };
}

function rangeByBdd(netlist: Netlist, comparison: Comparison): Range | undefined {
  try {
    const circuit = new CircuitBdd(netlist, significanceOrder(comparison), {
      nodes: nodeLimit(inputBitCount(netlist)),
    });
    const word = circuit.output(0);
    return { min: circuit.minimum(word).value, max: circuit.maximum(word).value };
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}

/**
 * A range that holds `approximate` minus `exact`, their first outputs, for every input. The two have the same input
 * ports, except that `approximate` may have more after them. The answer depends on the netlists alone, and both its
 * ends are reached unless the circuits are too hard for a small BDD and have too many inputs to try.
 */
export function provenErrorRange(approximate: Netlist, exact: Netlist): Range {
  const comparison = { approximate, exact };
  const miter = new Miter(comparison);
  // With its sign inverted the error is unsigned, and greater by `offset`.
  const word = flipTop(miter.error().bits);
  const offset = 1n << BigInt(word.length - 1);
  const netlist = miter.finish(word);
  const work =
    word.length > 53 ? Number.POSITIVE_INFINITY : (gateCount(netlist) + 1) * 2 ** (inputBitCount(netlist) - 5);
  const found =
    (work > QUICK_WORK ? rangeByBdd(netlist, comparison) : undefined) ??
    (work <= MOST_WORK ? rangeByEnumeration(netlist) : { min: 0n, max: 2n * offset });
  const [got, wanted] = [approximate, exact].map(({ outputs }) => rangeOfType(typeOfValue(outputs[0])));
  return {
    min: larger(found.min - offset, got.min - wanted.max),
    max: smaller(found.max - offset, got.max - wanted.min),
  };
}
