import { InputError } from '../common/errors.js';
import { remember } from '../common/remember.js';
import type { Kernel, Location } from './step.js';
import {
  type Callable,
  callTable,
  count,
  createMemory,
  defineFunction,
  i32,
  instantiate,
  PAGE_BYTES,
  ValueType,
  type WasmFunction,
  whileTrue,
} from './wasm.js';

const LEAST_GROWTH = 4 * PAGE_BYTES;
const CACHE_LINE = 64;

const driver = defineFunction(new Array(4).fill(ValueType.i32), undefined, (declare, program, bytes, tile, endTile) => {
  const [offset, step] = [declare(ValueType.i32), declare(ValueType.i32)];
  return whileTrue(
    i32.ltU(tile.get, endTile.get),
    count(
      offset,
      bytes.get,
      4,
      step.set(i32.load(i32.add(program.get, offset.get))),
      callTable(i32.load(step.get), step.get, tile.get),
    ),
    tile.set(i32.add(tile.get, i32.const(1))),
  );
});

/**
 * Runs programs of kernels over tiles of bit planes. A plane holds one bit of every sample of a tile, and a whole
 * program runs on one tile before the next, so that its data stays in cache. Machines on several threads may share a
 * memory: each allocates by growing it, which is atomic.
 */
export class Machine {
  /** Views of the memory, which are replaced as it grows. */
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  doubles = new Float64Array(0);
  readonly planeBytes: number;
  private readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: 0 });
  private readonly entries = new Map<string, number>();
  private pending: Kernel[] = [];
  private readonly drive: Callable;
  private free = 0;
  private end = 0;
  private program = { address: 0, capacity: 0 };

  /** `tileSamples` is a multiple of 128, at most 2,048. */
  constructor(
    readonly tileSamples: number,
    readonly memory = createMemory(),
  ) {
    this.planeBytes = tileSamples / 8;
    [this.drive] = instantiate([driver], memory, this.table);
  }

  /** The address of zeroed bytes, which are never freed. */
  allocate(size: number, alignment = CACHE_LINE): number {
    let address = Math.ceil(this.free / alignment) * alignment;
    if (this.end === 0 || address + size > this.end) {
      const pages = Math.ceil(Math.max(size, LEAST_GROWTH) / PAGE_BYTES);
      try {
        address = this.memory.grow(pages) * PAGE_BYTES;
      } catch {
        throw new InputError({
          message: 'the samples and wires need more than the 4 GB that the simulator can address',
          hint: 'use less data or a larger stride',
        });
      }
      this.end = address + pages * PAGE_BYTES;
      const { buffer } = this.memory;
      [this.bytes, this.words, this.doubles] = [
        new Uint8Array(buffer),
        new Int32Array(buffer),
        new Float64Array(buffer),
      ];
    }
    this.free = address + size;
    return address;
  }

  /** Planes that every tile reuses. */
  scratch(planes: number): Location {
    return { address: this.allocate(planes * this.planeBytes), stride: 0 };
  }

  /** Records a call of a kernel, for use in any number of programs. The kernel is compiled when one first runs. */
  step(kernel: Kernel, operands: readonly Location[]): number {
    const entry = remember(this.entries, kernel.key, () => {
      this.pending.push(kernel);
      return this.entries.size;
    });
    const address = this.allocate(4 + 8 * operands.length, 4);
    this.words.set([entry, ...operands.flatMap((operand) => [operand.address, operand.stride])], address / 4);
    return address;
  }

  /** Runs the steps in order on each tile from `firstTile` up to, but not including, `endTile`. */
  run(steps: readonly number[], firstTile = 0, endTile = firstTile + 1): void {
    if (this.pending.length > 0) this.compilePending();
    if (steps.length > this.program.capacity) {
      this.program = { address: this.allocate(8 * steps.length), capacity: 2 * steps.length };
    }
    this.words.set(steps, this.program.address / 4);
    this.drive(this.program.address, 4 * steps.length, firstTile, endTile);
  }

  private compilePending(): void {
    const functions: WasmFunction[] = [];
    const positions = this.pending.map((kernel) => {
      const first = functions.length;
      functions.push(...kernel.define(first));
      return first;
    });
    const compiled = instantiate(functions, this.memory);
    const firstEntry = this.table.grow(positions.length);
    positions.forEach((position, offset) => void this.table.set(firstEntry + offset, compiled[position]));
    this.pending = [];
  }
}
