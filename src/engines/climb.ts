import type { Random } from '../common/random.js';
import { interpretLanes, lanesOf } from '../netlist/interpret.js';
import { inputBitCount, type Netlist } from '../netlist/netlist.js';
import { inputValues } from './bdd/circuit.js';
import type { Witness } from './findings.js';

const LANES = 32;
/** So often, the best climber replaces some of the others. */
const STEPS_PER_ROUND = 256;
/** The search ends when so many steps, and twice those before them, have gained nothing. */
const PATIENCE = 2048;

/** The input nodes that some output depends on. */
function usedInputs(netlist: Netlist): number[] {
  const used = new Uint8Array(netlist.kinds.length);
  for (const bit of [...netlist.fanins, ...netlist.outputs[0].bits]) used[bit >> 1] = 1;
  return Array.from({ length: inputBitCount(netlist) }, (_, input) => input + 1).filter((node) => used[node]);
}

/**
 * Seeks an input that makes a netlist's first output, an unsigned word, large. 32 hill climbers, one in each lane, flip
 * a few input bits at each step and keep what is no worse. It stops early on reaching `enough`.
 */
export function climb(netlist: Netlist, steps: number, random: Random, enough?: bigint): Witness {
  const word = netlist.outputs[0].bits;
  const inputs = usedInputs(netlist);
  const lanes = new Int32Array(netlist.kinds.length);
  const kept = new Int32Array(1 + inputBitCount(netlist));
  const heights = new Int32Array(word.length);
  for (const node of inputs) kept[node] = random.word();

  const step = (): void => {
    lanes.set(kept);
    for (let lane = 0; lane < LANES && inputs.length > 0; lane++) {
      // Flips lie close together in half of the lanes, as the bits of one operand act together.
      let at = (random.word() >>> 0) % inputs.length;
      for (let dice = random.word(), more = true; more; dice >>>= 5) {
        lanes[inputs[at]] ^= 1 << lane;
        at = (lane & 1 ? at + 1 + (dice & 3) : random.word() >>> 0) % inputs.length;
        more = (dice & 28) > 8;
      }
    }
    interpretLanes(netlist, lanes);
    let lower = 0;
    for (let place = 0; place < word.length; place++) {
      const differs = lanesOf(lanes, word[place]) ^ heights[place];
      lower = (differs & heights[place]) | (~differs & lower);
    }
    for (const node of inputs) kept[node] = (kept[node] & lower) | (lanes[node] & ~lower);
    for (let place = 0; place < word.length; place++) {
      heights[place] = (heights[place] & lower) | (lanesOf(lanes, word[place]) & ~lower);
    }
  };
  lanes.set(kept);
  interpretLanes(netlist, lanes);
  heights.set(word.map((bit) => lanesOf(lanes, bit)));

  let record = { size: -1n, done: 0 };
  for (let done = 0; ; done += STEPS_PER_ROUND) {
    for (let count = Math.min(STEPS_PER_ROUND, steps - done); count > 0; count--) step();
    const best = 31 - Math.clz32(heights.reduceRight((among, plane) => among & plane || among, -1));
    const size = heights.reduceRight((value, plane) => 2n * value + BigInt((plane >> best) & 1), 0n);
    if (size > record.size) record = { size, done };
    if (done + STEPS_PER_ROUND >= Math.min(steps, 3 * record.done + PATIENCE) || size === enough) {
      return { size, input: inputValues(netlist, (node) => ((kept[node] >> best) & 1) === 1) };
    }
    const replaced = random.word() & random.word() & random.word();
    const copy = (plane: number): number => (plane & ~replaced) | (-((plane >> best) & 1) & replaced);
    for (const planes of [kept, heights]) planes.set(planes.map(copy));
  }
}
