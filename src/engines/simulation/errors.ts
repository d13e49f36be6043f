import { ratio, wrapTo } from '../../common/integers.js';
import type { Job } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import { type ErrorSums, SUMS } from '../../kernel/tally.js';
import { magnitude } from '../../netlist/arithmetic.js';
import { signOf } from '../../netlist/words.js';
import { ErrorHistogram, type Findings, type Interval, meansOfTotals, WeightedMeans } from '../findings.js';
import type { Deadline } from '../limits.js';
import { type Comparison, Miter } from '../miter.js';
import { meanInterval, rateInterval } from './intervals.js';
import { Run } from './run.js';
import { BATCH_TILES, planesOf, type Source, TILE } from './sources.js';

/** With fewer wrong samples than this, their mean size says too little to bound the true one. */
const LEAST_WRONG = 100n;

export interface SimulationOptions {
  readonly mred?: boolean;
  readonly pmf?: boolean;
  readonly deadline?: Deadline;
}

const bitAt = (plane: Int32Array, sample: number): number => (plane[sample >> 5] >> sample) & 1;
const valueAt = (planes: readonly Int32Array[], sample: number): bigint =>
  planes.reduceRight((value, plane) => 2n * value + BigInt(bitAt(plane, sample)), 0n);

/** Reads each input's own error, for what the kernels' sums cannot give: weighted means and the distribution. */
class Readout {
  readonly means = new WeightedMeans();
  mred = 0;
  private readonly job: Job;
  private readonly size: TypedView;
  private readonly exact: TypedView;
  private readonly negative: Int32Array;
  private readonly sizePlanes: Int32Array[];
  private readonly sizes = new Float64Array(TILE);
  private readonly exacts = new Float64Array(TILE);

  constructor(
    private readonly run: Run,
    miter: Miter,
    readonly pmf?: ErrorHistogram,
  ) {
    const netlist = miter.finish(miter.magnitude(), magnitude(miter.net, miter.exact[0]), [signOf(miter.error())]);
    const job = run.bench.attach(netlist, run.ports);
    this.job = job;
    [this.size, this.exact] = job.outputs;
    this.negative = run.bench.plane(job.outputs[2], 0);
    this.sizePlanes = planesOf(run.bench, this.size);
  }

  addTile(): void {
    const { run, sizes, exacts, pmf } = this;
    const { weights } = run.source;
    run.bench.run(this.job);
    this.read(this.size, sizes);
    if (weights) this.read(this.exact, exacts);
    for (let sample = 0; sample < run.valid; sample++) {
      const sign = 1 - 2 * bitAt(this.negative, sample);
      const [size, weight] = [sizes[sample], weights ? weights[sample] : 1];
      if (weights) {
        this.means.add(sign * size, weight);
        this.mred += (weight * size) / Math.max(1, exacts[sample]);
      }
      pmf?.add(size < 2 ** 53 ? sign * size : String(BigInt(sign) * valueAt(this.sizePlanes, sample)), weight);
    }
  }

  /** An input of a batch whose error has the given size. */
  find(size: bigint, firstTile: number): bigint[] {
    const { run } = this;
    const wanted = this.sizePlanes.map((_, place) => Number((size >> BigInt(place)) & 1n) - 1);
    for (let tile = firstTile; tile < firstTile + BATCH_TILES; tile++) {
      run.fill(tile);
      run.bench.run(this.job);
      for (let word = 0; word < TILE / 32; word++) {
        const equal = this.sizePlanes.reduce((lanes, plane, place) => lanes & (plane[word] ^ wanted[place]), -1);
        if (equal === 0) continue;
        const sample = 32 * word + 31 - Math.clz32(equal & -equal);
        return run.ports.map((port) => wrapTo(port.type, valueAt(planesOf(run.bench, port), sample)));
      }
    }
    throw new Error(`an error of ${size} was measured, but no input gives it`);
  }

  private read(port: TypedView, into: Float64Array): void {
    into.fill(0);
    for (let word = Math.ceil(port.type.width / 32) - 1; word >= 0; word--) {
      const values = this.run.bench.read(port, word);
      for (let sample = 0; sample < TILE; sample++) into[sample] = into[sample] * 2 ** 32 + (values[sample] >>> 0);
    }
  }
}

function intervalsOf(batches: readonly ErrorSums[], wrong: bigint, samples: number): Findings['intervals'] {
  const size = samples / batches.length;
  const interval = (name: keyof ErrorSums): Interval => {
    const least = name === 'signed' ? null : 0;
    if (wrong < LEAST_WRONG) return [least, null];
    const [low, high] = meanInterval(
      batches.map(({ [name]: sum }) => (typeof sum === 'number' ? sum / size : ratio(sum, BigInt(size)))),
    );
    return [Math.max(least ?? low, low), high];
  };
  return {
    errorRate: rateInterval(Number(wrong) / samples, samples),
    maed: interval('absolute'),
    bias: interval('signed'),
    mse: interval('squares'),
    mred: interval('relative'),
  };
}

/** The errors of any netlist on a source's inputs, on the SIMD simulator. Without weights, all sums but MRED's are exact. */
export function simulatedErrors(comparison: Comparison, source: Source, options: SimulationOptions = {}): Findings {
  const run = new Run(comparison.approximate, source);
  const { bench } = run;
  const miter = new Miter(comparison);
  const results = [miter.approximate[0], miter.exact[0], { bits: miter.wrongBits(), signed: false }];
  const circuit = bench.attach(miter.net.finish(results.map((value) => ({ ...value, name: '' }))), run.ports);
  const [approximate, exact, wrongBits] = circuit.outputs;
  const meter = bench.compare(
    approximate,
    exact,
    SUMS.filter((name) => name !== 'relative' || options.mred),
  );
  const readout = new Readout(run, miter, options.pmf ? new ErrorHistogram() : undefined);
  const planes = planesOf(bench, wrongBits);
  const bitSums = new Float64Array(planes.length);
  const totals = { inputs: BigInt(source.count), wrong: 0n, absolute: 0n, signed: 0n, squares: 0n };
  const batches: ErrorSums[] = [];
  let relative = 0;
  let worst = { size: -1n, firstTile: 0 };
  const onTile = (): void => {
    bench.run(circuit, meter);
    for (let place = 0; place < planes.length; place++) bitSums[place] += run.weigh(planes[place]);
    if (source.weights || options.pmf) readout.addTile();
  };
  const onBatch = (firstTile: number): void => {
    const sums = meter.take();
    for (const name of ['wrong', 'absolute', 'signed', 'squares'] as const) totals[name] += sums[name];
    relative += sums.relative;
    if (sums.worst > worst.size) worst = { size: sums.worst, firstTile };
    if (source.random) batches.push(sums);
  };
  run.each(onTile, onBatch, options.deadline);

  const common = {
    worst: { size: worst.size, input: readout.find(worst.size, worst.firstTile) },
    bitErrorRates: Array.from(bitSums, (sum) => sum / run.whole),
    pmf: readout.pmf?.chances(run.whole),
    mred: options.mred ? (source.weights ? readout.mred : relative / source.count) : undefined,
  };
  if (source.weights) return { ...readout.means, ...common };
  if (!source.random) return { ...meansOfTotals(totals), ...common, counts: totals };
  return {
    ...meansOfTotals(totals),
    ...common,
    samples: source.count,
    intervals: intervalsOf(batches, totals.wrong, source.count),
  };
}
