import { FALSE, not } from '../../netlist/netlist.js';
import { signOf } from '../../netlist/words.js';
import { checkPmfSize, type ErrorChances, type Findings, meansOfTotals } from '../findings.js';
import { type Comparison, Miter } from '../miter.js';
import { CircuitBdd, significanceOrder } from './circuit.js';
import type { BddLimits, Edge } from './manager.js';
import { Measure } from './measure.js';

/** Beyond the error rate and those of the bits, which are always given. */
export interface BddQuestions {
  /** MAED, bias and the worst error. */
  readonly magnitude: boolean;
  /** It takes one operation for each pair of result bits. */
  readonly mse: boolean;
  readonly pmf: boolean;
}

function distribution({ bdd }: CircuitBdd, measure: Measure, size: readonly Edge[], negative: Edge): ErrorChances {
  const pmf: ErrorChances = [];
  const split = (where: Edge, place: number, value: bigint, sign: bigint): void => {
    if (where === FALSE) return;
    if (place < 0) checkPmfSize(pmf.push([sign * value, measure.chance(where)]));
    else {
      split(bdd.and(where, not(size[place])), place - 1, 2n * value, sign);
      split(bdd.and(where, size[place]), place - 1, 2n * value + 1n, sign);
    }
  };
  split(bdd.and(measure.possible, negative), size.length - 1, 0n, -1n);
  split(bdd.and(measure.possible, not(negative)), size.length - 1, 0n, 1n);
  return pmf;
}

/**
 * The exact errors of any netlist on independent input bits, by the miter of Yu and Ciesielski. Magnitudes come from a
 * subtractor, not from the word of wrong bits as there.
 */
export function bddErrors(
  comparison: Comparison,
  chances: readonly (readonly number[])[],
  questions: BddQuestions,
  limits: BddLimits,
): Findings {
  const miter = new Miter(comparison);
  const netlist = miter.finish(miter.wrongBits(), [miter.fails()], miter.magnitude(), [signOf(miter.error())]);
  const circuit = new CircuitBdd(netlist, significanceOrder(comparison), limits);
  const measure = new Measure(circuit, chances);
  const bitErrorRates = circuit.output(0).map((bit) => measure.chance(bit));
  const rate = { inputs: measure.whole, wrong: measure.weight(circuit.output(1)[0]) };
  if (!questions.magnitude && !questions.mse && !questions.pmf) {
    return { ...meansOfTotals(rate), bitErrorRates, counts: measure.counts ? rate : undefined };
  }
  const [size, [negative]] = [circuit.output(2), circuit.output(3)];
  const absolute = measure.total(size);
  const square = (sum: bigint, bit: Edge, place: number): bigint =>
    sum + ((2n * measure.total(size.slice(0, place), bit) + (measure.weight(bit) << BigInt(place))) << BigInt(place));
  const totals = {
    ...rate,
    absolute,
    signed: absolute - 2n * measure.total(size, negative),
    squares: questions.mse ? size.reduce(square, 0n) : undefined,
  };
  const { value, where } = circuit.maximum(size, measure.possible);
  return {
    ...meansOfTotals(totals),
    bitErrorRates,
    counts: measure.counts ? totals : undefined,
    worst: { size: value, input: circuit.witness(where) },
    pmf: questions.pmf ? distribution(circuit, measure, size, negative) : undefined,
  };
}
