import type { Bench } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import {
  type Distribution,
  fieldChances,
  hasIndependentBits,
  isUniform,
  type Operands,
  supportSize,
} from '../operands.js';

export const TILE = 2048;
/** Tiles are numbered in 31 bits. */
export const MOST_INPUTS = 2 ** 42;
/** Sums are taken once for so many tiles. */
export const BATCH_TILES = 16;
/** The five lowest input bits count through the 32 lanes. */
export const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Inputs to simulate, a tile at a time. */
export interface Source {
  readonly count: number;
  /** Whether they are a random sample, and not all that there are. */
  readonly random?: boolean;
  /** The chance of each input of the current tile, where they are not all alike. */
  readonly weights?: Float64Array;
  /**
   * Gives a function that puts a tile on the ports. A batch can be run again from its first tile. A short last tile is
   * filled up with copies of inputs.
   */
  connect(bench: Bench, ports: readonly TypedView[]): (tile: number) => void;
}

export const planesOf = (bench: Bench, port: TypedView): Int32Array[] =>
  Array.from({ length: port.type.width }, (_, bit) => bench.plane(port, bit));

/** Gives a function that puts on a port the value of each index. */
export function valueWriter(bench: Bench, port: TypedView, values: readonly bigint[]): (indices: Int32Array) => void {
  const words = Array.from({ length: Math.ceil(port.type.width / 32) }, () => new Int32Array(values.length));
  values.forEach((value, index) => {
    for (let word = 0; word < words.length; word++)
      words[word][index] = Number(BigInt.asIntN(32, value >> BigInt(32 * word)));
  });
  const picked = new Int32Array(TILE);
  return (indices) =>
    words.forEach((table, word) => {
      for (let sample = 0; sample < TILE; sample++) picked[sample] = table[indices[sample]];
      bench.write(port, picked, word);
    });
}

function counting(count: number): Source {
  return {
    count,
    connect(bench, ports) {
      const planes = ports.flatMap((port) => planesOf(bench, port));
      const upper = planes.splice(Math.log2(TILE));
      planes.forEach(
        (plane, bit) => void plane.set(plane.map((_, word) => LANE_PATTERNS[bit] ?? -((word >> (bit - 5)) & 1))),
      );
      return (tile) => {
        for (let bit = 0; bit < upper.length; bit++) {
          const value = -((tile >> bit) & 1);
          if (upper[bit][0] !== value) upper[bit].fill(value);
        }
      };
    },
  };
}

function rows(columns: readonly (readonly bigint[])[]): Source {
  const count = columns[0].length;
  return {
    count,
    connect(bench, ports) {
      const writers = ports.map((port, position) => valueWriter(bench, port, columns[position]));
      const indices = new Int32Array(TILE);
      return (tile) => {
        for (let sample = 0; sample < TILE; sample++) indices[sample] = (tile * TILE + sample) % count;
        for (const write of writers) write(indices);
      };
    },
  };
}

function listed(port: Distribution): { values: readonly bigint[]; weights: ArrayLike<number> } {
  if (!hasIndependentBits(port)) return port;
  const chances = fieldChances(port, 0, port.chances.length);
  const possible = [...chances.keys()].filter((value) => chances[value] > 0);
  return { values: possible.map(BigInt), weights: possible.map((value) => chances[value]) };
}

function product(distributions: readonly Distribution[]): Source {
  const tables = distributions.map(listed);
  const weights = new Float64Array(TILE);
  return {
    count: tables.reduce((count, { values }) => count * values.length, 1),
    weights,
    connect(bench, ports) {
      const writers = ports.map((port, position) => valueWriter(bench, port, tables[position].values));
      const indices = new Int32Array(TILE);
      return (tile) => {
        weights.fill(1);
        let period = 1;
        tables.forEach(({ values: { length }, weights: chances }, position) => {
          let index = Math.floor((tile * TILE) / period) % length;
          let left = period - ((tile * TILE) % period);
          for (let sample = 0; sample < TILE; sample++) {
            indices[sample] = index;
            weights[sample] *= chances[index];
            if (--left > 0) continue;
            left = period;
            if (++index === length) index = 0;
          }
          writers[position](indices);
          period *= length;
        });
      };
    },
  };
}

/** How many inputs `everyInput` would give at most; infinite where it cannot list them. */
export function inputCount(operands: Operands): number {
  const { ports, columns } = operands;
  if (columns) return columns.length === ports.length ? columns[0].length : Number.POSITIVE_INFINITY;
  const listable = (port: Distribution): boolean =>
    hasIndependentBits(port) ? port.chances.length <= 20 : port.freeBits === 0;
  if (!isUniform(operands) && !ports.every(listable)) return Number.POSITIVE_INFINITY;
  return ports.reduce((count, port) => count * supportSize(port), 1);
}

/** Each input that can occur, of which there are at most MOST_INPUTS. */
export function everyInput(operands: Operands): Source {
  if (operands.columns) return rows(operands.columns);
  return isUniform(operands) ? counting(inputCount(operands)) : product(operands.ports);
}
