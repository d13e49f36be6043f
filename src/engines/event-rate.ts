import type { Netlist } from '../netlist/netlist.js';
import { CircuitBdd } from './bdd/circuit.js';
import type { BddLimits } from './bdd/manager.js';
import { Measure } from './bdd/measure.js';
import type { Interval } from './findings.js';
import { LimitReached } from './limits.js';
import { bitChances, isUniform, type Operands } from './operands.js';
import { rateInterval } from './simulation/intervals.js';
import { randomInputs } from './simulation/random-source.js';
import { simulatedRates } from './simulation/run.js';
import { everyInput, inputCount, MOST_INPUTS } from './simulation/sources.js';

/** How often something happens. */
export interface EventRate {
  readonly rate: number;
  readonly method: 'bdd' | 'enumeration' | 'sampling';
  /** Of the inputs that cause it, where all count alike. */
  readonly count?: bigint;
  readonly samples?: number;
  readonly interval?: Interval;
}

export interface EventOptions {
  /** `enumeration` and `sampling` are obeyed; with any other, the first that fits is taken. */
  readonly method?: string;
  /** The input nodes from the root of a BDD down. */
  readonly order: readonly number[];
  readonly limits: BddLimits;
  readonly samples: number;
  readonly seed: number;
}

/** Whether trying every input takes a few seconds at most. Weights make it slower. */
export function isEnumerable(operands: Operands): boolean {
  return inputCount(operands) <= (isUniform(operands) ? 2 ** 28 : 2 ** 25);
}

function rateByBdd(
  netlist: Netlist,
  chances: readonly (readonly number[])[],
  { order, limits }: EventOptions,
): EventRate {
  const circuit = new CircuitBdd(netlist, order, limits);
  const measure = new Measure(circuit, chances);
  const [event] = circuit.output(0);
  return { rate: measure.chance(event), method: 'bdd', count: measure.counts ? measure.weight(event) : undefined };
}

/** For netlists with the same input ports and one output bit each, the chance that the bit is set. */
export function eventRates(netlists: readonly Netlist[], operands: Operands, options: EventOptions): EventRate[] {
  const { method, limits, samples, seed } = options;
  const chances = bitChances(operands);
  if (chances && method !== 'enumeration' && method !== 'sampling') {
    try {
      return netlists.map((netlist) => rateByBdd(netlist, chances, options));
    } catch (error) {
      if (!(error instanceof LimitReached) || method === 'bdd') throw error;
    }
  }
  if (
    method !== 'sampling' &&
    (isEnumerable(operands) || (method === 'enumeration' && inputCount(operands) <= MOST_INPUTS))
  ) {
    const source = everyInput(operands);
    return simulatedRates(netlists, source, limits.deadline).map((rate) => ({
      rate,
      method: 'enumeration',
      count: source.weights ? undefined : BigInt(Math.round(rate * source.count)),
    }));
  }
  const source = randomInputs(operands, samples, seed);
  return simulatedRates(netlists, source, limits.deadline?.renewed()).map((rate) => ({
    rate,
    method: 'sampling',
    samples: source.count,
    interval: rateInterval(rate, source.count),
  }));
}
