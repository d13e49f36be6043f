import { rangeOfType, smaller } from '../common/integers.js';
import { seededRandom } from '../common/random.js';
import { inputBitCount, type Netlist, typeOfValue } from '../netlist/netlist.js';
import { CircuitBdd } from './bdd/circuit.js';
import type { BddLimits } from './bdd/manager.js';
import { climb } from './climb.js';
import type { Witness } from './findings.js';
import type { Deadline, LimitReached } from './limits.js';
import { runSat } from './sat/run.js';

/** Drawing a step's flips takes about as long as so many gates. */
const STEP_OVERHEAD = 512;

/** The greatest value of a netlist's first output, an unsigned word, closed in from both sides. */
export class WorstCase {
  /** The greatest value found. */
  worst: Witness;
  /** Proven: no input gives more. */
  bound: bigint;
  /** What last lowered `bound`. */
  method?: 'bdd' | 'sat';

  /** Starts from a short search. `bound` is what is already proven. */
  constructor(
    readonly netlist: Netlist,
    bound: bigint,
  ) {
    this.bound = smaller(bound, rangeOfType(typeOfValue(netlist.outputs[0])).max);
    this.worst = climb(netlist, 16, seededRandom('first climb'));
  }

  /** Climbs for at most so many gate evaluations. */
  search(work: number, seed: number): void {
    const affordable = Math.ceil(work / (this.netlist.kinds.length + STEP_OVERHEAD));
    const steps = Math.min(affordable, 2 ** inputBitCount(this.netlist) / 8);
    const found = climb(this.netlist, steps, seededRandom('climb', seed), this.bound);
    if (found.size > this.worst.size) this.worst = found;
  }

  /** Settles the question, or throws LimitReached. */
  solveByBdd(order: readonly number[], limits: BddLimits): void {
    const circuit = new CircuitBdd(this.netlist, order, limits);
    const { value, where } = circuit.maximum(circuit.output(0));
    this.worst = { size: value, input: circuit.witness(where) };
    this.bound = value;
    this.method = 'bdd';
  }

  /** Moves both ends until they meet, the bound is down to `floor`, or a limit is reached, which it then gives. */
  async narrowBySat(deadline: Deadline, floor = this.worst.size): Promise<LimitReached | undefined> {
    if (this.bound <= floor) return undefined;
    const limit = await runSat(
      { kind: 'maximize', netlist: this.netlist, known: { min: floor, max: this.bound } },
      deadline,
      (report) => {
        if (report.kind === 'found') this.worst = { size: report.value, input: report.input };
        if (report.kind === 'atMost') [this.bound, this.method] = [report.value, 'sat'];
      },
    );
    return this.bound > floor && this.bound > this.worst.size ? limit : undefined;
  }
}
