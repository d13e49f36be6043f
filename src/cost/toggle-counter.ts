import { countOnes } from '../common/integers.js';
import { type Callable, createMemory, instantiate, PAGE_BYTES } from '../kernel/wasm.js';
import type { GateArrays } from '../technology/ledger.js';
import type { Activity } from './activity.js';
import { JOB_WORDS, MOST_JOBS, PLANES_START, toggleKernel } from './toggle-kernel.js';

/** Simulates gates on the activity sample and keeps every node's planes, so that only new gates need simulating. */
export class ToggleCounter {
  /** Each node's toggles. */
  counts = new Int32Array(0);
  private readonly memory = createMemory();
  private readonly jobs = new Int32Array(this.memory.buffer, 0, JOB_WORDS * MOST_JOBS);
  private readonly kernel: Callable;
  private planes = new Int32Array(this.memory.buffer, PLANES_START);
  private readonly stride: number;

  /** Nodes 1 to `markers` are always 1, and the graph's input bits follow them. */
  constructor(
    private readonly activity: Activity,
    markers: number,
  ) {
    this.stride = 2 * activity.words;
    [this.kernel] = instantiate([toggleKernel(activity.words / 4)], this.memory);
    this.reserve(1 + markers + activity.planes.length / this.stride);
    this.planes.fill(-1, this.stride, (1 + markers) * this.stride);
    this.planes.set(activity.planes, (1 + markers) * this.stride);
  }

  /** Simulates and counts the nodes from `first` up to `end`. */
  run({ kinds, fanins }: GateArrays, first: number, end: number): void {
    if (end > this.counts.length) this.reserve(kinds.length);
    const { jobs, counts } = this;
    for (let start = first; start < end; start += MOST_JOBS) {
      const stop = Math.min(end, start + MOST_JOBS);
      for (let node = start, job = 0; node < stop; node++, job += JOB_WORDS) {
        jobs[job] = fanins[3 * node];
        jobs[job + 1] = fanins[3 * node + 1];
        jobs[job + 2] = fanins[3 * node + 2];
        jobs[job + 3] = kinds[node];
      }
      this.kernel(start, stop - start);
      for (let node = start, job = 0; node < stop; node++, job += JOB_WORDS) counts[node] = jobs[job];
    }
  }

  /** The share of the pairs in whose second sample any of the first `count` of `bits` is set. */
  shareOfAny(bits: Int32Array, count: number): number {
    const { words, transitions } = this.activity;
    let set = 0;
    for (let word = 0; 32 * word < transitions; word++) {
      let any = 0;
      for (let i = 0; i < count; i++) any |= this.planes[(bits[i] >> 1) * this.stride + words + word] ^ -(bits[i] & 1);
      set += countOnes(any << Math.max(0, 32 * (word + 1) - transitions));
    }
    return set / transitions;
  }

  private reserve(nodes: number): void {
    const { memory, counts } = this;
    memory.grow(
      Math.max(0, Math.ceil((PLANES_START + 4 * this.stride * nodes - memory.buffer.byteLength) / PAGE_BYTES)),
    );
    this.planes = new Int32Array(memory.buffer, PLANES_START);
    this.counts = new Int32Array(nodes);
    this.counts.set(counts);
  }
}
