import { Gate, type Netlist } from '../../netlist/netlist.js';
import { CircuitBdd } from '../bdd/circuit.js';
import type { BddLimits } from '../bdd/manager.js';
import { LimitReached } from '../limits.js';
import { dyadic } from '../operands.js';
import type { Layer, Move } from './recursion.js';

/** Truth tables of a one-bit adder cell: bit number 4a + 2b + carryIn of each is the output. */
export interface CellTables {
  readonly sum: number;
  readonly carry: number;
}

/** An adder that is read from the LSB, starting in state 0. */
export interface Automaton {
  /** For each place, at 4 x state + 2a + b: twice the next state, plus the sum bit. */
  readonly steps: readonly (readonly number[])[];
  /** For each state after the top place, the carry out. */
  readonly carries: readonly number[];
}

const MOST_STATES = 2048;

export function cellAutomaton(cells: readonly CellTables[]): Automaton {
  const steps = cells.map(({ sum, carry }) =>
    Array.from({ length: 8 }, (_, entry) => {
      const row = 2 * (entry & 3) + (entry >> 2);
      return 2 * ((carry >> row) & 1) + ((sum >> row) & 1);
    }),
  );
  return { steps, carries: [0, 1] };
}

/** Whether no result bit of an adder is wired to an operand bit above its own place. */
export function readsUpward({ kinds, fanins, inputs, outputs }: Netlist): boolean {
  const highest = new Int32Array(kinds.length);
  for (const { bits } of inputs) for (const [place, bit] of bits.entries()) highest[bit >> 1] = place;
  const reach = (pin: number): number => highest[fanins[pin] >> 1];
  for (let node = 1; node < kinds.length; node++) {
    if (kinds[node] !== Gate.Input) highest[node] = Math.max(reach(3 * node), reach(3 * node + 1), reach(3 * node + 2));
  }
  return outputs[0].bits.every((bit, place) => highest[bit >> 1] <= place);
}

/**
 * The smallest automaton of an adder that `readsUpward`. A state is what the low operand bits leave of the higher result
 * bits' BDDs, so it does not depend on how the gates are arranged. A window of k bits gives about k states.
 */
export function netlistAutomaton(netlist: Netlist, limits: BddLimits): Automaton {
  const [a, b] = netlist.inputs.map(({ bits }) => bits);
  const order = a.flatMap((bit, place) => [bit >> 1, b[place] >> 1]);
  const circuit = new CircuitBdd(netlist, order, limits);
  const { bdd } = circuit;
  const results = circuit.output(0);
  const restrict = (f: number, level: number, value: number): number =>
    value ? bdd.high(f, level) : bdd.low(f, level);
  // A state lists only the result bits from the current place up to `touched`; those above are still whole.
  let states: number[][] = [[]];
  let touched = 0;
  const steps = a.map((_, place) => {
    limits.deadline?.check();
    const reach = results.findLastIndex((f, bit) => bit <= place + 1 || bdd.level(f) < 2 * place + 2) + 1;
    const fresh = results.slice(touched, reach);
    touched = reach;
    const numbers = new Map<string, number>();
    const next: number[][] = [];
    const step = states.flatMap((state) =>
      [0, 1, 2, 3].map((pair) => {
        const rest = state
          .concat(fresh)
          .map((f) => restrict(restrict(f, 2 * place, pair >> 1), 2 * place + 1, pair & 1));
        const sum = rest.shift() as number;
        const key = rest.join();
        if (!numbers.has(key)) numbers.set(key, next.push(rest) - 1);
        return 2 * (numbers.get(key) as number) + sum;
      }),
    );
    if (next.length > MOST_STATES) throw new LimitReached(`the recursion outgrew its limit of ${MOST_STATES} states`);
    states = next;
    return step;
  });
  return { steps, carries: states.map(([carry]) => carry) };
}

/** The last layer, in which state 2s + c stands for the adder's state s and the exact carry c. */
export function carryLayer(place: number, carries: readonly number[]): Layer {
  const moves = carries.flatMap((carry) =>
    [0, 1].map((c) => [{ to: 0, difference: carry - c, weight: 1n, a: 0, b: 0 }]),
  );
  return { place, moves };
}

/** The automaton beside an exact adder, one layer for each result bit, on independent operand bits. */
export function layersOf({ steps, carries }: Automaton, chances: readonly (readonly number[])[]): Layer[] {
  const layers = steps.map((step, place): Layer => {
    const [ofA, ofB] = chances.map((port) => {
      const { numerator, shift } = dyadic(port[place]);
      return [(1n << shift) - numerator, numerator];
    });
    const pairs = [0, 1, 2, 3]
      .map((pair) => ({ a: pair >> 1, b: pair & 1, weight: ofA[pair >> 1] * ofB[pair & 1] }))
      .filter(({ weight }) => weight > 0n);
    const moves = Array.from({ length: step.length / 2 }, (_, state) =>
      pairs.map(({ a, b, weight }): Move => {
        const entry = step[4 * (state >> 1) + 2 * a + b];
        const exact = a + b + (state & 1);
        return { to: (entry & ~1) + (exact >> 1), difference: (entry & 1) - (exact & 1), weight, a, b };
      }),
    );
    return { place, moves };
  });
  return [...layers, carryLayer(steps.length, carries)];
}
