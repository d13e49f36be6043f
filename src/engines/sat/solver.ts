import { createRequire } from 'node:module';
import { type Bit, Gate, inputBitCount, type Netlist, not, TRUE, type Word } from '../../netlist/netlist.js';
import { inputValues } from '../bdd/circuit.js';

/** MiniSat as logic-solver wraps it. Variables count from 1, and a negative literal is a complement. */
interface MiniSat {
  ensureVar(variable: number): void;
  addClause(literals: number[]): boolean;
  solveAssuming(variable: number): boolean;
  getSolution(): boolean[];
}

// The package's own formula layer would only rebuild the gates that the netlist already has.
const MiniSat: new () => MiniSat = createRequire(import.meta.url)('logic-solver/minisat_wrapper.js');

/** Tseitin's clauses for y = gate(a, b, c). */
function gateClauses(kind: number, y: Bit, a: Bit, b: Bit, c: Bit): Bit[][] {
  const withDuals = (...clauses: Bit[][]): Bit[][] => clauses.flatMap((clause) => [clause, clause.map(not)]);
  if (kind === Gate.And)
    return [
      [not(y), a],
      [not(y), b],
      [y, not(a), not(b)],
    ];
  if (kind === Gate.Xor)
    return [
      [not(y), a, b],
      [not(y), not(a), not(b)],
      [y, not(a), b],
      [y, a, not(b)],
    ];
  if (kind === Gate.Majority) return withDuals([not(y), a, b], [not(y), a, c], [not(y), b, c]);
  return [[not(a), not(b), y], [not(a), b, not(y)], [a, not(c), y], [a, c, not(y)], ...withDuals([not(y), b, c])];
}

/** A netlist in an incremental SAT solver. Calls block until they are decided. */
export class CircuitSolver {
  private readonly solver = new MiniSat();
  private nodes: number;
  private solution: boolean[] = [];

  constructor(private readonly netlist: Netlist) {
    const { kinds, fanins } = netlist;
    this.nodes = kinds.length;
    this.solver.ensureVar(this.nodes);
    this.add([TRUE]);
    for (let node = 1 + inputBitCount(netlist); node < kinds.length; node++) {
      const [a, b, c] = fanins.subarray(3 * node, 3 * node + 3);
      for (const clause of gateClauses(kinds[node], 2 * node, a, b, c)) this.add(clause);
    }
  }

  /** A new signal that can be true only where an unsigned word is at least `least`, which fits the word. */
  atLeast(word: Word, least: bigint): Bit {
    const signal = 2 * this.nodes++;
    this.solver.ensureVar(this.nodes);
    const excuses = [not(signal)];
    for (let place = word.length - 1; place >= 0; place--) {
      if ((least >> BigInt(place)) & 1n) this.add([...excuses, word[place]]);
      else excuses.push(word[place]);
    }
    return signal;
  }

  /** Whether some input makes a signal from `atLeast` true. */
  solve(signal: Bit): boolean {
    const satisfiable = this.solver.solveAssuming(1 + (signal >> 1));
    if (satisfiable) this.solution = this.solver.getSolution();
    return satisfiable;
  }

  /** The last solution's value of each input port. */
  input(): bigint[] {
    return inputValues(this.netlist, (node) => this.isSet(2 * node));
  }

  value(word: Word): bigint {
    return word.reduceRight((value, bit) => 2n * value + BigInt(this.isSet(bit)), 0n);
  }

  /** Rules out the last solution's input. */
  block(): void {
    this.add(this.netlist.inputs.flatMap(({ bits }) => bits.map((bit) => (this.isSet(bit) ? not(bit) : bit))));
  }

  private isSet(bit: Bit): boolean {
    return this.solution[1 + (bit >> 1)] !== ((bit & 1) === 1);
  }

  private add(clause: readonly Bit[]): void {
    this.solver.addClause(clause.map((bit) => (1 + (bit >> 1)) * (bit & 1 ? -1 : 1)));
  }
}
