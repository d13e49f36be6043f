import { countOnes } from '../../common/integers.js';
import { type Random, seededRandom } from '../../common/random.js';
import { NetlistBuilder } from '../../netlist/builder.js';
import { interpretLanes, lanesOf } from '../../netlist/interpret.js';
import { type Bit, FALSE, gateCount, inputBitCount, type Netlist } from '../../netlist/netlist.js';

/** The paper's settings: 128 patterns to a batch, 6,400 before the first check, and 0.01 at 99.9% confidence. */
const BATCH_WORDS = 4;
const FIRST_BATCHES = 50;
const TOLERANCE = 0.01;
const Z = 3.290527;
/** Patterns, in words of 32, on which toggles and testability are measured. */
const SURVEY_WORDS = 32;
const LANES = 32;

/** The chance that an output bit equals that of the noise-free circuit. */
export interface Correctness {
  readonly min: number;
  readonly mean: number;
  /** Of each output bit, from the LSB of the first port. */
  readonly bits: readonly number[];
  /** How many patterns the stopping rule asked for. */
  readonly patterns: number;
}

/** Student's t at 99.9%, by its expansion about the normal quantile; good to 0.001 from 49 degrees of freedom. */
const studentT = (freedom: number): number =>
  Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2);

/** Sets each lane with a chance. Most chances are small, so each draw gives the distance to the next set lane. */
function randomLanes(random: Random, chance: number): number {
  if (chance === 0.5) return random.word();
  if (chance <= 0 || chance >= 1) return chance >= 1 ? -1 : 0;
  const gap = (): number => Math.floor(Math.log(1 - random.fraction()) / Math.log1p(-chance));
  let lanes = 0;
  for (let lane = gap(); lane < LANES; lane += 1 + gap()) lanes |= 1 << lane;
  return lanes;
}

/** The same gates, each followed by an XOR with an input of its own; these follow the netlist's inputs. */
function withFlips(netlist: Netlist): Netlist {
  const { kinds, fanins, outputs } = netlist;
  const net = new NetlistBuilder();
  const mapped = [FALSE, ...net.input('inputs', { width: inputBitCount(netlist), signed: false }).bits];
  const map = (bit: Bit): Bit => mapped[bit >> 1] ^ (bit & 1);
  for (const flip of net.input('flips', { width: gateCount(netlist), signed: false }).bits) {
    const node = mapped.length;
    const [a, b, c] = [...fanins.subarray(3 * node, 3 * node + 3)].map(map);
    mapped.push(net.xor(net.gate(kinds[node], a, b, c), flip));
  }
  return net.finish([{ name: 'y', bits: outputs.flatMap(({ bits }) => bits.map(map)), signed: false }]);
}

/**
 * A netlist whose gates may flip at random, as in Huang et al., "Correctness Analysis and Power Optimization for
 * Probabilistic Boolean Circuits". Gates are numbered from 0, in the netlist's order.
 */
export class ProbabilisticCircuit {
  readonly firstGate: number;
  private readonly noisy: Netlist;
  private readonly outputs: readonly Bit[];
  private readonly cleanLanes: Int32Array;
  private readonly noisyLanes: Int32Array;

  /** `ones` holds the chance of a 1 in each input bit; uniform if left out. */
  constructor(
    readonly netlist: Netlist,
    private readonly seed = 1,
    private readonly ones?: readonly number[],
  ) {
    this.firstGate = 1 + inputBitCount(netlist);
    this.noisy = withFlips(netlist);
    this.outputs = netlist.outputs.flatMap(({ bits }) => bits);
    this.cleanLanes = new Int32Array(netlist.kinds.length);
    this.noisyLanes = new Int32Array(this.noisy.kinds.length);
  }

  /** Draws inputs and flips together, until the outputs that vary most are known within the tolerance. */
  correctness(flipRates: readonly number[]): Correctness {
    const random = seededRandom('correctness', this.seed);
    const [sums, squares] = [this.outputs.map(() => 0), this.outputs.map(() => 0)];
    let batches = 0;
    const deviation = (bit: number): number =>
      Math.sqrt(Math.max(0, squares[bit] - sums[bit] ** 2 / batches) / (batches - 1));
    const addBatch = (): void => {
      const wrong = this.outputs.map(() => 0);
      for (let word = 0; word < BATCH_WORDS; word++) {
        this.drawInputs(random);
        for (const [gate, rate] of flipRates.entries())
          this.noisyLanes[this.firstGate + gate] = randomLanes(random, rate);
        this.addWrong(wrong);
      }
      batches++;
      for (const [bit, count] of wrong.entries()) {
        const right = 1 - count / (BATCH_WORDS * LANES);
        sums[bit] += right;
        squares[bit] += right ** 2;
      }
    };
    while (batches < FIRST_BATCHES) addBatch();
    const watched = [...sums.keys()]
      .sort((a, b) => deviation(b) - deviation(a))
      .slice(0, Math.floor(5 + sums.length / 10));
    while (watched.some((bit) => (studentT(batches - 1) * deviation(bit)) / Math.sqrt(batches) >= TOLERANCE))
      addBatch();
    const bits = sums.map((sum) => sum / batches);
    const mean = bits.reduce((total, bit) => total + bit, 0) / bits.length;
    return { min: Math.min(...bits), mean, bits, patterns: batches * BATCH_WORDS * LANES };
  }

  /** For each gate, how many output bits a flip of it alone changes, and how often it toggles, on average. */
  survey(): { testability: number[]; toggles: number[] } {
    const random = seededRandom('testability', this.seed);
    const { cleanLanes, noisyLanes, firstGate } = this;
    const testability = new Array<number>(gateCount(this.netlist)).fill(0);
    const ones = [...testability];
    noisyLanes.fill(0);
    for (let word = 0; word < SURVEY_WORDS; word++) {
      this.drawInputs(random);
      for (let gate = 0; gate < ones.length; gate++) {
        const wrong = this.outputs.map(() => 0);
        noisyLanes[firstGate + gate] = -1;
        this.addWrong(wrong);
        noisyLanes[firstGate + gate] = 0;
        testability[gate] += wrong.reduce((total, count) => total + count, 0) / (SURVEY_WORDS * LANES);
        ones[gate] += countOnes(cleanLanes[firstGate + gate]) / (SURVEY_WORDS * LANES);
      }
    }
    return { testability, toggles: ones.map((one) => 2 * one * (1 - one)) };
  }

  private drawInputs(random: Random): void {
    for (let node = 1; node < this.firstGate; node++)
      this.noisyLanes[node] = this.cleanLanes[node] = randomLanes(random, this.ones?.[node - 1] ?? 0.5);
    interpretLanes(this.netlist, this.cleanLanes);
  }

  private addWrong(wrong: number[]): void {
    const { noisy, noisyLanes, cleanLanes } = this;
    interpretLanes(noisy, noisyLanes);
    for (let place = 0; place < wrong.length; place++) {
      const read = lanesOf(noisyLanes, noisy.outputs[0].bits[place]);
      wrong[place] += countOnes(read ^ lanesOf(cleanLanes, this.outputs[place]));
    }
  }
}
