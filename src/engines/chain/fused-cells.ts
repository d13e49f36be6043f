import { ErrorHistogram, type Findings, WeightedMeans, type Witness } from '../findings.js';
import type { Deadline } from '../limits.js';
import { type Distribution, fieldChances, hasIndependentBits } from '../operands.js';
import type { CellTables } from './automaton.js';

const FULL_ADDER: CellTables = { sum: 0b10010110, carry: 0b11101000 };

/** The cells up to the highest approximate one. Full adders above it do not change the error. */
export function approximateCells(cells: readonly CellTables[]): readonly CellTables[] {
  const last = cells.findLastIndex(({ sum, carry }) => sum !== FULL_ADDER.sum || carry !== FULL_ADDER.carry);
  return cells.slice(0, last + 1);
}

/** At `a x 2^n + b`, four times the difference of the n sum bits plus the carries out. */
function outcomesOf(cells: readonly CellTables[], carries: number): Int32Array {
  const size = cells.length;
  const table = new Int32Array(4 ** size);
  for (let entry = 0; entry < table.length; entry++) {
    const a = entry >> size;
    const b = entry - (a << size);
    let carry = carries >> 1;
    let sum = 0;
    for (let place = 0; place < size; place++) {
      const row = 4 * ((a >> place) & 1) + 2 * ((b >> place) & 1) + carry;
      sum |= ((cells[place].sum >> row) & 1) << place;
      carry = (cells[place].carry >> row) & 1;
    }
    const exact = a + b + (carries & 1);
    table[entry] = 4 * (sum - (exact & ((1 << size) - 1))) + 2 * carry + (exact >> size);
  }
  return table;
}

/** What a run of cells can do, beside as many full adders. Carries are twice the approximate one plus the exact one. */
export interface Outcome {
  readonly carries: number;
  /** Of the sum bits, approximate minus exact. */
  readonly difference: number;
  readonly chance: number;
  /** Operands that give it. */
  readonly a: number;
  readonly b: number;
}

/** All operand pairs of some cells, sorted into runs of one outcome. */
interface Runs {
  readonly a: Int32Array;
  readonly b: Int32Array;
  readonly outcomes: readonly number[];
  /** Where each run ends. */
  readonly ends: readonly number[];
}

function runsOf(cells: readonly CellTables[], carries: number): Runs {
  const size = cells.length;
  const keys = outcomesOf(cells, carries);
  for (let entry = 0; entry < keys.length; entry++) keys[entry] = (keys[entry] << (2 * size)) | entry;
  keys.sort();
  const [a, b] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  const [outcomes, ends]: number[][] = [[], []];
  for (let at = 0; at < keys.length; at++) {
    a[at] = (keys[at] >> size) & ((1 << size) - 1);
    b[at] = keys[at] & ((1 << size) - 1);
    if (keys[at] >> (2 * size) !== outcomes.at(-1)) outcomes.push(keys[at] >> (2 * size));
    ends[outcomes.length - 1] = at + 1;
  }
  return { a, b, outcomes, ends };
}

/**
 * The outcomes of up to 16 cells, gathered in bins. For each value of the upper operand bits, the chance of a run of the
 * lower ones is a plain sum of products.
 */
class OutcomeBins {
  readonly lowSize: number;
  private readonly size: number;
  private readonly low: Runs;
  /** For each pair of carries between the halves. */
  private readonly high: Int32Array[];
  private readonly chances: Float64Array;
  private readonly examples: Uint32Array;

  constructor(
    cells: readonly CellTables[],
    carriesIn: number,
    private readonly ofA: Float64Array,
    private readonly ofB: Float64Array,
  ) {
    this.size = cells.length;
    this.lowSize = (this.size + 1) >> 1;
    this.low = runsOf(cells.slice(0, this.lowSize), carriesIn);
    this.high = [0, 1, 2, 3].map((carries) => outcomesOf(cells.slice(this.lowSize), carries));
    this.chances = new Float64Array(8 << this.size);
    this.examples = new Uint32Array(8 << this.size);
  }

  add(highA: number, highB: number): void {
    const { size, lowSize, ofA, ofB, chances } = this;
    const { a, b, outcomes, ends } = this.low;
    const baseA = highA << lowSize;
    const baseB = highB << lowSize;
    for (let run = 0, at = 0; run < ends.length; run++) {
      let example = at;
      let sum = 0;
      for (const end = ends[run]; at < end; at++) sum += ofA[baseA + a[at]] * ofB[baseB + b[at]];
      if (sum === 0) continue;
      const upper = this.high[outcomes[run] & 3][(highA << (size - lowSize)) + highB];
      const bin = (4 << size) + ((upper & ~3) << lowSize) + (outcomes[run] & ~3) + (upper & 3);
      if (chances[bin] === 0) {
        while (ofA[baseA + a[example]] * ofB[baseB + b[example]] === 0) example++;
        this.examples[bin] = ((baseA + a[example]) << size) + baseB + b[example];
      }
      chances[bin] += sum;
    }
  }

  list(): Outcome[] {
    const { size, chances, examples } = this;
    const found: Outcome[] = [];
    for (let bin = 0; bin < chances.length; bin++) {
      if (chances[bin] === 0) continue;
      const a = examples[bin] >>> size;
      const b = examples[bin] & ((1 << size) - 1);
      found.push({ carries: bin & 3, difference: (bin >> 2) - (1 << size), chance: chances[bin], a, b });
    }
    return found;
  }
}

/** Tries all operands of a run of cells, given the chance of each value. */
export function fuseCells(
  cells: readonly CellTables[],
  carriesIn: number,
  [ofA, ofB]: readonly Float64Array[],
  deadline?: Deadline,
): Outcome[] {
  const bins = new OutcomeBins(cells, carriesIn, ofA, ofB);
  const highValues = ofA.length >> bins.lowSize;
  for (let highA = 0; highA < highValues; highA++) {
    deadline?.check();
    for (let highB = 0; highB < highValues; highB++) bins.add(highA, highB);
  }
  return bins.list();
}

/** A bit pattern that the port can carry, with the given low bits. */
function completed(port: Distribution, low: number, size: number): bigint {
  const [bits, shift] = [BigInt(low), BigInt(size)];
  if (hasIndependentBits(port)) {
    return (port.chances.slice(size).reduceRight((high, one) => 2n * high + BigInt(one === 1), 0n) << shift) | bits;
  }
  const free = BigInt(port.freeBits);
  return (port.values.find((value) => BigInt.asUintN(size, value) >> free === bits >> free) as bigint) | bits;
}

/**
 * The exact error of `approximateCells` on two independent operands, of which only so many low bits matter. The worst
 * input is given as bit patterns.
 */
export function foldedErrors(
  cells: readonly CellTables[],
  ports: readonly Distribution[],
  { pmf: wantsPmf, deadline }: { pmf?: boolean; deadline?: Deadline } = {},
): Findings & { worst: Witness } {
  const size = cells.length;
  const fields = ports.map((port) => fieldChances(port, 0, size));
  const means = new WeightedMeans();
  const pmf = wantsPmf ? new ErrorHistogram() : undefined;
  let worst = { size: -1, operands: [0, 0] };
  for (const { carries, difference, chance, a, b } of fuseCells(cells, 0, fields, deadline)) {
    const error = difference + (((carries >> 1) - (carries & 1)) << size);
    means.add(error, chance);
    pmf?.add(error, chance);
    if (Math.abs(error) > worst.size) worst = { size: Math.abs(error), operands: [a, b] };
  }
  const input = ports.map((port, position) => completed(port, worst.operands[position], size));
  return { ...means, pmf: pmf?.chances(), worst: { size: BigInt(worst.size), input } };
}
