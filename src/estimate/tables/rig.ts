import type { WireType } from '../../common/integers.js';
import type { Bench, Job } from '../../kernel/bench.js';
import type { TypedView } from '../../kernel/meter.js';
import { add, fit, subtract } from '../../netlist/arithmetic.js';
import { NetlistBuilder } from '../../netlist/builder.js';
import { type Netlist, typeOfValue, type Value } from '../../netlist/netlist.js';
import { type Form, type GridPoint, MODELS, type WireError } from './forms.js';
import type { Subject } from './subject.js';
import { summarise } from './summarise.js';
import { drawFlips, drawVectors, type Noise, noiseOf, type Planes, TILE, type Vectors } from './vectors.js';

type Attached = Job & { readonly output: TypedView };

interface Operand {
  readonly clean: TypedView;
  readonly error: TypedView;
  /** Adds the two, saturating to the operand's type. */
  readonly disturb: Attached;
  readonly noise: Noise;
  /** Each vector's value, which a relative error scales. */
  readonly values?: Float64Array;
}

interface MountedModule {
  readonly jobs: readonly Job[];
  readonly distance: TypedView;
  readonly flips?: { readonly port: TypedView; readonly planes: Planes };
}

/**
 * Precharacterises the modules of one kind of slot (Vaeztourshizi and Pedram, 2023, Fig. 2): the exact operator gets
 * the test vectors, and the module gets them with errors. Sums and differences are taken in gates, so any width works.
 */
export class Rig {
  readonly vectors: Vectors;
  private readonly form: Form;
  private readonly operands: readonly Operand[];
  private readonly exact: Attached;
  private readonly reciprocals: Float64Array;
  private readonly distances: Float64Array;
  private readonly limb = new Int32Array(TILE);
  private readonly mounted = new Map<string, MountedModule>();

  /** Serves every subject that has this one's model, spans and exact operator. The bench's tile is TILE. */
  constructor(
    private readonly bench: Bench,
    { model, spans, exact }: Subject,
  ) {
    const { scheme, form } = MODELS[model];
    const types = exact.inputs.map(typeOfValue);
    this.form = form;
    this.vectors = drawVectors(scheme, spans, types);
    this.operands = types.map((type, place) => this.operand(type, place));
    const inputs = this.operands.map(({ clean }) => clean);
    this.exact = this.attach(exact, inputs);
    this.distances = new Float64Array(this.vectors.length);
    const results = new Float64Array(this.vectors.length);
    for (let first = 0; first < results.length; first += TILE) {
      this.loadVectors(first);
      bench.run(this.exact);
      this.read(this.exact.output, results, first);
      for (const { clean, values } of this.operands) if (values) this.read(clean, values, first);
    }
    this.reciprocals = results.map((result) => 1 / (result || 1));
  }

  /** For the given error at each operand, the entry of each of `vectors.combinations`. */
  entries(subject: Subject, points: readonly GridPoint[]): WireError[] {
    const { form, operands, distances } = this;
    const { combinations, perEntry, length } = this.vectors;
    const { jobs, distance, flips } = this.mount(subject);
    const draws = operands.map(({ noise }, place) => this.draw(points[place], noise));
    for (let first = 0; first < length; first += TILE) {
      this.loadVectors(first);
      if (flips) this.load(flips.port, flips.planes, first);
      // An error distance does not depend on the vector, so the first tile's stay in place.
      if (form.relative || first === 0)
        operands.forEach((operand, place) => void this.write(operand, draws[place], first));
      this.bench.run(...jobs);
      this.read(distance, distances, first);
    }
    return combinations.map((_, entry) =>
      summarise(distances, this.reciprocals, entry * perEntry, (entry + 1) * perEntry, form.relative),
    );
  }

  private operand(type: WireType, place: number): Operand {
    const clean = this.bench.input(type);
    const error = this.bench.input({ width: type.width + 2, signed: true });
    const disturb = this.attachGates([clean, error], (net, [a, b]) => ({
      bits: fit(net, add(net, a, b), type, { low: true, high: true }),
      signed: type.signed,
    }));
    const values = this.form.relative ? new Float64Array(this.vectors.length) : undefined;
    return { clean, error, disturb, values, noise: noiseOf(place) };
  }

  private mount({ key, netlist, flipRates }: Subject): MountedModule {
    let mounted = this.mounted.get(key);
    if (mounted) return mounted;
    const flips = flipRates && {
      port: this.bench.input({ width: flipRates.length, signed: false }),
      planes: drawFlips(flipRates, this.vectors.length),
    };
    const disturbs = this.operands.map(({ disturb }) => disturb);
    const module = this.attach(netlist, [...disturbs.map(({ output }) => output), ...(flips ? [flips.port] : [])]);
    const difference = this.attachGates([module.output, this.exact.output], (net, [a, b]) => subtract(net, a, b));
    mounted = { jobs: [this.exact, ...disturbs, module, difference], distance: difference.output, flips };
    this.mounted.set(key, mounted);
    return mounted;
  }

  private attach(netlist: Netlist, inputs: readonly TypedView[]): Attached {
    const { steps, outputs } = this.bench.attach(netlist, inputs);
    return { steps, output: outputs[0] };
  }

  private attachGates(inputs: readonly TypedView[], build: (net: NetlistBuilder, values: Value[]) => Value): Attached {
    const net = new NetlistBuilder();
    const values = inputs.map(({ type }) => net.input('', type));
    return this.attach(net.finish([{ name: 'y', ...build(net, values) }]), inputs);
  }

  private draw(point: GridPoint, { negative, deviates }: Noise): Float64Array {
    const draws = new Float64Array(TILE);
    for (let lane = 0; lane < TILE; lane++) draws[lane] = this.form.draw(point, negative[lane], deviates[lane]);
    return draws;
  }

  private loadVectors(first: number): void {
    this.operands.forEach(({ clean }, place) => void this.load(clean, this.vectors.operands[place], first));
  }

  private load(port: TypedView, planes: Planes, first: number): void {
    for (let bit = 0; bit < planes.length; bit++)
      this.bench.plane(port, bit).set(planes[bit].subarray(first / 32, (first + TILE) / 32));
  }

  /** Sets an operand's error to whole numbers. One above 2^width saturates the operand as surely as any larger. */
  private write({ error, values }: Operand, draws: Float64Array, first: number): void {
    const { limb } = this;
    const most = 2 ** (error.type.width - 2);
    for (let word = 0; 32 * word < error.type.width; word++) {
      const scale = 2 ** (-32 * word);
      for (let lane = 0; lane < TILE; lane++) {
        const whole = Math.floor((values ? values[first + lane] * draws[lane] : draws[lane]) + 0.5);
        limb[lane] = Math.floor((whole > most ? most : whole < -most ? -most : whole) * scale);
      }
      this.bench.write(error, limb, word);
    }
  }

  private read(port: TypedView, target: Float64Array, first: number): void {
    const top = (port.type.width - 1) >> 5;
    for (let word = top; word >= 0; word--) {
      const limb = this.bench.read(port, word);
      if (word === top)
        target.set(port.type.signed ? limb : new Uint32Array(limb.buffer, limb.byteOffset, TILE), first);
      else
        for (let lane = 0; lane < TILE; lane++)
          target[first + lane] = target[first + lane] * 2 ** 32 + (limb[lane] >>> 0);
    }
  }
}
