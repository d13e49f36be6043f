import { countOnes } from '../../common/integers.js';
import { Bench } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import { type Netlist, typeOfValue } from '../../netlist/netlist.js';
import { type Deadline, LimitReached } from '../limits.js';
import { BATCH_TILES, planesOf, type Source, TILE } from './sources.js';

/** After this long the pace of a run is known well enough to foresee that it will miss its deadline. */
const PACE_SECONDS = 1;

/** Takes a source's inputs through netlists on the SIMD simulator. */
export class Run {
  readonly bench = new Bench(TILE);
  readonly ports: TypedView[];
  readonly fill: (tile: number) => void;
  /** How many inputs of the current tile count. */
  valid = TILE;

  /** All netlists that are attached have the input ports of `like`. */
  constructor(
    like: Netlist,
    readonly source: Source,
  ) {
    this.ports = like.inputs.map((port) => this.bench.input(typeOfValue(port)));
    this.fill = source.connect(this.bench, this.ports);
  }

  /** Calls `onTile` with each tile on the ports, and `onBatch` with the first tile of each batch that has ended. */
  each(onTile: () => void, onBatch?: (firstTile: number) => void, deadline?: Deadline): void {
    const { count } = this.source;
    const tiles = Math.ceil(count / TILE);
    let start = 0;
    for (let first = 0; first < tiles; first += BATCH_TILES) {
      for (let tile = first; tile < Math.min(tiles, first + BATCH_TILES); tile++) {
        this.fill(tile);
        this.valid = Math.min(TILE, count - tile * TILE);
        if (this.valid < TILE) this.bench.countOnly(this.valid);
        onTile();
      }
      onBatch?.(first);
      if (!deadline) continue;
      deadline.check();
      // The first batch includes compilation.
      if (first === 0) start = performance.now();
      const seconds = (performance.now() - start) / 1000;
      const needed = (seconds * (tiles - first)) / first;
      if (seconds > PACE_SECONDS && needed > 2 * deadline.secondsLeft) {
        throw new LimitReached(
          `${count} inputs would take about ${Math.ceil(needed)} s, past the time limit of ${deadline.seconds} s`,
          'time',
        );
      }
    }
  }

  /** The weight of the current tile's inputs that are set in a plane; without weights, their number. */
  weigh(plane: Int32Array): number {
    const { valid } = this;
    const { weights } = this.source;
    let sum = 0;
    for (let word = 0; 32 * word < valid; word++) {
      let bits = 32 * word + 32 > valid ? plane[word] & ~(-1 << valid) : plane[word];
      if (!weights) sum += countOnes(bits);
      else for (; bits !== 0; bits &= bits - 1) sum += weights[32 * word + 31 - Math.clz32(bits & -bits)];
    }
    return sum;
  }

  /** What `weigh` would give for all inputs together. */
  get whole(): number {
    return this.source.weights ? 1 : this.source.count;
  }
}

/** For each netlist, whose first output is one bit, the share of the source's inputs that set it. */
export function simulatedRates(netlists: readonly Netlist[], source: Source, deadline?: Deadline): number[] {
  const run = new Run(netlists[0], source);
  const jobs = netlists.map((netlist) => run.bench.attach(netlist, run.ports));
  const planes = jobs.map(({ outputs }) => planesOf(run.bench, outputs[0])[0]);
  const sums = planes.map(() => 0);
  const onTile = (): void => {
    run.bench.run(...jobs);
    for (let position = 0; position < sums.length; position++) sums[position] += run.weigh(planes[position]);
  };
  run.each(onTile, undefined, deadline);
  return sums.map((sum) => Math.min(1, sum / run.whole));
}
