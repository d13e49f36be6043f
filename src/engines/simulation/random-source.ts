import { type Random, seededRandom } from '../../common/random.js';
import type { Bench } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import { type Distribution, hasIndependentBits, type Operands } from '../operands.js';
import { BATCH_TILES, planesOf, type Source, TILE, valueWriter } from './sources.js';

const BATCH = BATCH_TILES * TILE;
/** The spread between batches gives the confidence intervals, so there must be enough of them. */
const LEAST_BATCHES = 32;

function drawPlane(plane: Int32Array, chance: number, random: Random): void {
  if (chance === 0.5) {
    for (let word = 0; word < plane.length; word++) plane[word] = random.word();
    return;
  }
  plane.fill(chance > 0.5 ? -1 : 0);
  // The gaps between bits of the rarer value are geometric.
  const logCommon = Math.log1p(-Math.min(chance, 1 - chance));
  if (logCommon === 0) return;
  const gap = (): number => Math.floor(Math.log1p(-random.fraction()) / logCommon);
  for (let sample = gap(); sample < TILE; sample += 1 + gap()) plane[sample >> 5] ^= 1 << sample;
}

/** Inverts the cumulative distribution, starting from a guide table so that a draw takes a step or two. */
function indexDrawer(weights: Float64Array): (random: Random) => number {
  let sum = 0;
  const cumulative = weights.map((weight) => (sum += weight));
  cumulative[weights.length - 1] = 1;
  let start = 0;
  const guide = Int32Array.from(weights, (_, slice) => {
    while (cumulative[start] < slice / weights.length) start++;
    return start;
  });
  return (random) => {
    const point = random.fraction();
    let index = guide[Math.floor(point * guide.length)];
    while (cumulative[index] <= point) index++;
    return index;
  };
}

function portDrawer(bench: Bench, port: TypedView, distribution: Distribution): (random: Random) => void {
  const planes = planesOf(bench, port);
  if (hasIndependentBits(distribution)) {
    return (random) => planes.forEach((plane, bit) => void drawPlane(plane, distribution.chances[bit], random));
  }
  const [draw, write] = [indexDrawer(distribution.weights), valueWriter(bench, port, distribution.values)];
  const indices = new Int32Array(TILE);
  return (random) => {
    for (let sample = 0; sample < TILE; sample++) indices[sample] = draw(random);
    write(indices);
    for (let bit = 0; bit < distribution.freeBits; bit++) drawPlane(planes[bit], 0.5, random);
  };
}

/** At least `samples` independent inputs, in whole batches. */
export function randomInputs({ ports: distributions, columns = [] }: Operands, samples: number, seed: number): Source {
  return {
    count: BATCH * Math.max(LEAST_BATCHES, Math.ceil(samples / BATCH)),
    random: true,
    connect(bench, ports) {
      const writers = columns.map((column, position) => valueWriter(bench, ports[position], column));
      const drawers = distributions.flatMap((distribution, position) =>
        position < columns.length ? [] : portDrawer(bench, ports[position], distribution),
      );
      const rows = new Int32Array(columns.length > 0 ? TILE : 0);
      let random: Random;
      return (tile) => {
        if (tile % BATCH_TILES === 0) random = seededRandom('operands', seed, tile);
        for (let sample = 0; sample < rows.length; sample++) rows[sample] = random.below(columns[0].length);
        for (const write of writers) write(rows);
        for (const draw of drawers) draw(random);
      };
    },
  };
}

/** A few inputs as rows of bit patterns, one for each port. */
export function randomRows(ports: readonly Distribution[], count: number, random: Random): bigint[][] {
  const drawers = ports.map((port): (() => bigint) => {
    if (hasIndependentBits(port)) {
      return () => port.chances.reduceRight((value, chance) => 2n * value + BigInt(random.fraction() < chance), 0n);
    }
    const draw = indexDrawer(port.weights);
    return () => port.values[draw(random)] | random.bits(port.freeBits);
  });
  return Array.from({ length: count }, () => drawers.map((draw) => draw()));
}
