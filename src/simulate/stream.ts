import type { WireType } from '../common/integers.js';
import { type Circuit, type Design, DesignPlanner, type Stage } from '../compile/design.js';
import type { Problem } from '../compile/problem.js';
import { variableArgs } from '../compile/shape.js';
import { designDepth, physicalOf, stageDepth, streamNetlist } from '../compile/voltage/stage-netlist.js';
import type { Samples } from '../data/samples.js';
import type { Graph, Wire } from '../graph/graph.js';
import { Machine } from '../kernel/machine.js';
import { ErrorMeter } from '../kernel/meter.js';
import { type View, wholeView } from '../kernel/step.js';
import { type ErrorSums, SUMS } from '../kernel/tally.js';
import { Transfer } from '../kernel/transfer.js';
import { DesignSteps } from './design-steps.js';
import { type Quality, qualityOf, type Reference } from './metrics.js';
import { copyStep } from './sample-planes.js';

const MOST_LANES = 2048;
/** A lane's stretch is at least this many times its run-in, where the data is long enough. */
const STRETCH_PER_RUN_IN = 4;

/**
 * Each lane walks along one stretch of the data, a sample to a tile, so that the sample before is simply the tile
 * before. It starts `runIn` samples early, and the first sample of the data has stood for ever.
 */
class Stretches {
  readonly machine: Machine;
  readonly tiles: number;
  readonly valid: View;
  readonly inputs: readonly View[];

  constructor(
    graph: Graph,
    samples: Samples,
    readonly runIn: number,
  ) {
    const { count } = samples;
    const lanes = Math.min(MOST_LANES, 128 * Math.ceil(count / (128 * STRETCH_PER_RUN_IN * (runIn + 1))));
    const length = Math.ceil(count / lanes);
    this.machine = new Machine(lanes);
    this.tiles = runIn + length;
    this.valid = this.stored({ width: 1, signed: false });
    this.inputs = graph.inputs.map(({ type }) => this.stored(type));
    const transfer = new Transfer(this.machine);
    const indices = new Uint32Array(lanes);
    for (let tile = 0; tile < this.tiles; tile++) {
      for (let lane = 0; lane < lanes; lane++) {
        const sample = lane * length + tile - runIn;
        indices[lane] = Math.max(0, Math.min(count - 1, sample));
        transfer.values[lane] = Number(sample < count);
      }
      transfer.pack(this.valid.address + tile * this.valid.stride, 1);
      this.inputs.forEach(({ address, stride, planes }, input) => {
        for (let bit = 0; bit < planes.length; bit += 32) {
          samples.gather(input, indices, bit / 32, transfer.values);
          transfer.pack(address + tile * stride + bit * this.machine.planeBytes, Math.min(32, planes.length - bit));
        }
      });
    }
  }

  /** Planes of its own in every tile. */
  stored({ width }: WireType): View {
    const stride = width * this.machine.planeBytes;
    return wholeView({ address: this.machine.allocate(stride * this.tiles), stride }, width);
  }
}

/** Runs designs in the `stream` model, by giving each overscaled adder its earlier operands as further arguments. */
class StreamRunner {
  private readonly steps: DesignSteps;
  private readonly meter: ErrorMeter;
  private readonly total: { address: number; step: number };
  private readonly circuits = new Map<Circuit, Circuit>();
  /** For a wire, its values of 1, 2, ... samples ago, and the steps that age them, the oldest first. */
  private readonly earlier = new Map<Wire, { wires: Wire[]; ageing: number[] }>();

  constructor(
    problem: Problem,
    designs: readonly Design[],
    private readonly stretches: Stretches,
    seed: number,
  ) {
    const { machine, tiles, valid, runIn } = stretches;
    const { graph } = problem;
    const views = [...stretches.inputs];
    views.length = graph.wires.length;
    for (const stage of designs.flatMap(({ stages }) => stages)) {
      for (const wire of variableArgs(stage.node)) {
        const wires = this.earlier.get(wire)?.wires ?? [];
        this.earlier.set(wire, { wires, ageing: [] });
        while (wires.length < stageDepth(stage)) {
          wires.push({ ...wire, index: views.length });
          views.push(wholeView(machine.scratch(wire.type.width), wire.type.width));
        }
      }
    }
    this.steps = new DesignSteps(machine, problem, { tiles, inputs: views, seed });
    for (const [wire, { wires, ageing }] of this.earlier)
      wires.forEach(
        (old, age) => void ageing.unshift(copyStep(machine, this.steps.wire(wires[age - 1] ?? wire), views[old.index])),
      );

    const program: number[] = [];
    this.steps.append(program, new DesignPlanner(problem).plan());
    const comparisons = graph.outputs.map(({ from }) => {
      const [approximate, view] = [this.steps.wire(from), stretches.stored(from.type)];
      program.push(copyStep(machine, approximate, view));
      return { approximate, exact: { view, type: from.type } };
    });
    machine.run(program, runIn, tiles);
    this.meter = new ErrorMeter(machine, comparisons, valid, SUMS);
    this.total = this.meter.total();
  }

  sums(design: Design): ErrorSums {
    const { meter, total } = this;
    const { machine, runIn, tiles } = this.stretches;
    const compute: number[] = [];
    this.steps.append(compute, { ...design, stages: design.stages.map((stage) => this.withHistory(stage)) });
    const program = [...compute, ...[...this.earlier.values()].flatMap(({ ageing }) => ageing)];
    meter.clear(total.address);
    machine.run(program, 0, runIn);
    machine.run([...program, ...meter.prepare, ...meter.measure.flat(), total.step], runIn, tiles);
    return meter.layout.exact(machine.doubles, total.address);
  }

  private withHistory(stage: Stage): Stage {
    const { node, circuit } = stage;
    const adder = physicalOf(stage);
    if (!adder) return stage;
    if (!this.circuits.has(circuit)) this.circuits.set(circuit, { ...circuit, netlist: streamNetlist(stage, adder) });
    const past = Array.from({ length: stageDepth(stage) }, (_, age) =>
      variableArgs(node).map((wire) => this.earlier.get(wire)?.wires[age] as Wire),
    );
    const args = [...node.args, ...past.flat()];
    return { ...stage, node: { ...node, args }, circuit: this.circuits.get(circuit) as Circuit };
  }
}

/**
 * The quality of designs when their overscaled adders keep the state that earlier samples left, on all samples in the
 * data's order. A design without such an adder gets nothing: its figures are the same in both models.
 */
export function streamQualities(
  problem: Problem,
  designs: readonly Design[],
  samples: Samples,
  reference: Reference,
  seed = 1,
): (Quality | undefined)[] {
  const overscaled = designs.filter(({ stages }) => stages.some(physicalOf));
  if (overscaled.length === 0) return designs.map(() => undefined);
  const runIn = overscaled.reduce((most, design) => Math.max(most, designDepth(design)), 0);
  const runner = new StreamRunner(problem, overscaled, new Stretches(problem.graph, samples, runIn), seed);
  const values = samples.count * problem.graph.outputs.length;
  return designs.map((design) =>
    design.stages.some(physicalOf) ? qualityOf(runner.sums(design), values, reference) : undefined,
  );
}
