import { countOnes, typeName, type WireType } from '../../common/integers.js';
import { seededRandom } from '../../common/random.js';
import { remember } from '../../common/remember.js';
import type { Operator } from '../../compile/problem.js';
import { variableArgs } from '../../compile/shape.js';
import type { GraphNode, Wire } from '../../graph/graph.js';
import { OPERATIONS } from '../../graph/operations.js';
import { Bench, type Job } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import { type Moments, noError } from './moments.js';
import { NATURAL, type Pattern, PULLS, patternOf, pulledChance, pullOn } from './patterns.js';
import { PROFILE_SAMPLES, type Profile } from './profile.js';

/** The error that a node adds by itself, and the pattern that it leaves in its result. */
export interface Entry extends Readonly<Moments> {
  readonly pattern: Pattern;
}

interface WireBits {
  readonly planes: readonly Int32Array[];
  readonly chances: readonly number[];
}

interface Rig {
  readonly job: Job;
  readonly result: TypedView;
  comparison?: ReturnType<Bench['compare']>;
}

const FLAWLESS: Entry = { ...noError(), pattern: NATURAL };

export const canErr = ({ error }: Operator): boolean => error.min !== 0n || error.max !== 0n;

/** A plane with each bit set at the given rate. */
function randomPlane(rate: number, ...keys: readonly (string | number)[]): Int32Array {
  const random = seededRandom('plane', ...keys);
  const plane = new Int32Array(PROFILE_SAMPLES / 32);
  for (let sample = 0; sample < PROFILE_SAMPLES; sample++)
    if (random.fraction() < rate) plane[sample >> 5] |= 1 << (sample & 31);
  return plane;
}

/** Computes table entries, by running one operator's gates on its node's profiled operands. */
export class Characterizer {
  private readonly bench = new Bench(PROFILE_SAMPLES);
  private readonly valid = new Int32Array(PROFILE_SAMPLES / 32);
  private readonly ports = new Map<string, TypedView>();
  private readonly rigs = new Map<Operator, Rig>();
  private readonly bits = new Map<Wire, WireBits>();
  private readonly masks: Int32Array[] = [];

  constructor(private readonly profile: Profile) {
    this.bench.countOnly(profile.count);
    for (let sample = 0; sample < profile.count; sample++) this.valid[sample >> 5] |= 1 << (sample & 31);
  }

  /** `patterns` has one for each argument that is not a constant. */
  entry(node: GraphNode, operator: Operator, exact: Operator, patterns: readonly Pattern[]): Entry {
    const errs = canErr(operator);
    if (!errs && patterns.every((pattern) => pattern === NATURAL)) return FLAWLESS;
    const { bench } = this;
    const natural = this.bitsOf(node).chances;
    const operands = variableArgs(node);
    operands.forEach((wire, position) => void this.load(wire, position, patterns[position]));
    const reference = this.rigOf(exact, operands);
    const rig = errs ? this.rigOf(operator, operands) : reference;
    let own = noError();
    if (errs) {
      rig.comparison ??= bench.compare(rig.result, reference.result, ['squares', 'absolute', 'signed']);
      bench.run(reference.job, rig.job, rig.comparison);
      const { squares, absolute, signed } = rig.comparison.take();
      const count = BigInt(this.profile.count);
      own = {
        mean: Number(signed) / Number(count),
        variance: Number(squares * count - signed * signed) / Number(count * count),
        absolute: Number(absolute) / Number(count),
        core: 0,
      };
      own.core = Math.min(own.variance, (Math.PI / 2) * own.absolute ** 2);
    } else bench.run(rig.job);
    if (OPERATIONS[node.op].dropsBits && node.shift > 0) own = this.roundingShift(node, patterns[0]);
    const chanceOf = (bit: number): number =>
      bit < rig.result.type.width ? this.chance(bench.plane(rig.result, bit)) : natural[bit];
    return {
      mean: own.mean,
      variance: own.variance,
      absolute: own.absolute,
      core: own.core,
      pattern: patternOf(natural, chanceOf),
    };
  }

  /** The operator's error on each profiled sample of a node, modulo 2^32. */
  errors(node: GraphNode, operator: Operator, exact: Operator): Float64Array {
    const operands = variableArgs(node);
    operands.forEach((wire, position) => void this.load(wire, position, NATURAL));
    const [rig, reference] = [operator, exact].map((each) => this.rigOf(each, operands));
    this.bench.run(reference.job, rig.job);
    const errors = new Float64Array(this.bench.read(rig.result).subarray(0, this.profile.count));
    const wanted = this.bench.read(reference.result);
    for (let sample = 0; sample < errors.length; sample++) errors[sample] = (errors[sample] - wanted[sample]) | 0;
    return errors;
  }

  /** How much more or less a shift rounds away under a pattern than in the exact design. */
  private roundingShift({ args, shift, round }: GraphNode, pattern: Pattern): Moments {
    let mean = 0;
    this.bitsOf(args[0])
      .chances.slice(0, shift)
      .forEach((natural, bit) => {
        const roundsUp = round === 'nearest' && bit === shift - 1;
        mean += (pulledChance(pattern, bit, natural) - natural) * (roundsUp ? 0.5 : -(2 ** (bit - shift)));
      });
    return { ...noError(), mean };
  }

  private chance(plane: Int32Array): number {
    let count = 0;
    for (let word = 0; word < plane.length; word++) count += countOnes(plane[word] & this.valid[word]);
    return count / this.profile.count;
  }

  /** The bench's input for operands of one type at one position; at position -1 wires are packed. */
  private port(position: number, type: WireType): TypedView {
    return remember(this.ports, `${position} ${typeName(type)}`, () => this.bench.input(type));
  }

  private bitsOf(wire: Wire): WireBits {
    return remember(this.bits, wire, () => {
      const port = this.port(-1, wire.type);
      for (let word = 0; 32 * word < wire.type.width; word++)
        this.bench.write(port, this.profile.words(wire, word), word);
      const planes = Array.from({ length: wire.type.width }, (_, bit) => this.bench.plane(port, bit).slice());
      return { planes, chances: planes.map((plane) => this.chance(plane)) };
    });
  }

  private load(wire: Wire, position: number, pattern: Pattern): void {
    const port = this.port(position, wire.type);
    this.bitsOf(wire).planes.forEach((plane, bit) => {
      const target = this.bench.plane(port, bit);
      target.set(plane);
      const pull = pullOn(pattern, bit);
      if (pull < 0) return;
      const key = (position * 32 + bit) * PULLS.length + pull;
      this.masks[key] ??= randomPlane(Math.abs(PULLS[pull]), key);
      const mask = this.masks[key];
      for (let word = 0; word < mask.length; word++)
        target[word] = PULLS[pull] < 0 ? plane[word] & ~mask[word] : plane[word] | mask[word];
    });
  }

  private rigOf(operator: Operator, operands: readonly Wire[]): Rig {
    return remember(this.rigs, operator, () => {
      const inputs = operands.map(({ type }, position) => this.port(position, type));
      const rates = operator.core?.flipRates;
      if (rates) {
        const flips = this.bench.input({ width: rates.length, signed: false });
        rates.forEach((rate, bit) => void this.bench.plane(flips, bit).set(randomPlane(rate, 'flips', bit)));
        inputs.push(flips);
      }
      const job = this.bench.attach(operator.netlist, inputs);
      return { job, result: job.outputs[0] };
    });
  }
}
