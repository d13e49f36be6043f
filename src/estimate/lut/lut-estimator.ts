import { ratio } from '../../common/integers.js';
import type { Choices, Operator, Problem } from '../../compile/problem.js';
import { variableArgs } from '../../compile/shape.js';
import { type GraphNode, isSlot } from '../../graph/graph.js';
import { metricFromMean, peakOf, type Reference } from '../../simulate/metrics.js';
import type { SamplePlanes } from '../../simulate/sample-planes.js';
import type { Estimate, Estimator } from '../estimator.js';
import { Characterizer } from './characterizer.js';
import { ErrorCorrelations } from './correlations.js';
import { Linearization } from './linearize.js';
import { meanMagnitude } from './moments.js';
import { type ErrorNetwork, FIGURES, type Probe, type Signal, sourceFigures, withRoom } from './network.js';
import { PATTERN_LIMIT, type Pattern } from './patterns.js';
import { average, Profile } from './profile.js';

/** One node's table, and its place in the design that was estimated last. */
interface NodeTable {
  readonly node: GraphNode;
  readonly wire: number;
  readonly exact: Operator;
  readonly operators: readonly Operator[];
  /** The wires whose patterns choose the row. */
  readonly operands: readonly number[];
  /** The positions of the nodes that read this one. */
  readonly readers: number[];
  readonly source: Signal;
  /** For each set of operand patterns, where its row starts. */
  readonly rows: Map<number | string, number>;
  choice: number;
}

interface Output {
  readonly probe: Probe;
  /** The mean of 1 / max(1, |exact|). */
  readonly reciprocal: number;
  /** No error is larger than the span of the output's type. */
  readonly span: number;
  magnitude: number;
}

/**
 * Tables of each candidate's error on its own node's operands, filled as entries are first needed, and the gains that
 * carry those errors to the outputs. docs/estimators.md has the method.
 */
export class LutEstimator implements Estimator {
  readonly name = 'lut';
  private readonly characterizer: Characterizer;
  private readonly correlations: ErrorCorrelations;
  private readonly network: ErrorNetwork;
  private readonly tables: NodeTable[];
  /** All rows, end to end: for each choice where its entry starts, or -1. Flat arrays keep a look-up in the cache. */
  private readonly rows: number[] = [];
  /** All entries, end to end: a source's figures and then the result's pattern. */
  private entries = new Float64Array(0);
  private entriesEnd = 0;
  private readonly outputs: Output[];
  private readonly reference: Reference;
  private readonly positionOfSlot: Int32Array;
  private readonly previous: Uint16Array;
  /** By wire index. */
  private readonly patterns: Int32Array;
  /** By node position. */
  private readonly stale: Uint8Array;

  constructor(problem: Problem, planes: SamplePlanes) {
    const { graph, slots, exact } = problem;
    const profile = new Profile(problem, planes);
    const linear = new Linearization(graph, profile);
    this.characterizer = new Characterizer(profile);
    this.correlations = new ErrorCorrelations(problem, this.characterizer);
    this.network = linear.network;
    const positions = new Map(graph.nodes.map((node, position) => [node.index, position]));
    let slot = 0;
    this.tables = graph.nodes.map((node, position) => ({
      node,
      wire: node.index,
      exact: exact[position],
      operators: isSlot(node) ? slots[slot++].candidates.map(({ operator }) => operator) : [exact[position]],
      operands: variableArgs(node).map(({ index }) => index),
      readers: [],
      source: linear.sources[position],
      rows: new Map(),
      choice: 0,
    }));
    this.tables.forEach(({ operands }, position) => {
      for (const wire of operands) this.tables[positions.get(wire) ?? -1]?.readers.push(position);
    });
    this.outputs = graph.outputs.map(({ from }) => ({
      probe: this.network.probe(linear.errorOf(from)),
      reciprocal: average(profile.values(from).map((value) => 1 / Math.max(1, Math.abs(value)))),
      span: 2 ** from.type.width - 1,
      magnitude: 0,
    }));
    const values = BigInt(planes.count * graph.outputs.length);
    this.reference = { peak: peakOf(graph), signalPower: ratio(planes.signalSquares, values) };
    this.positionOfSlot = Int32Array.from(slots, ({ node }) => positions.get(node.index) as number);
    this.previous = new Uint16Array(slots.length);
    this.patterns = new Int32Array(graph.wires.length);
    this.stale = new Uint8Array(graph.nodes.length).fill(1);
  }

  estimate(choices: Choices): Estimate {
    const { previous, stale, tables } = this;
    for (let slot = 0; slot < choices.length; slot++) {
      if (choices[slot] === previous[slot]) continue;
      const position = this.positionOfSlot[slot];
      previous[slot] = tables[position].choice = choices[slot];
      stale[position] = 1;
    }
    for (let position = 0; position < stale.length; position++) {
      if (stale[position] === 0) continue;
      stale[position] = 0;
      this.lookUp(tables[position]);
    }
    this.network.settle();
    return this.pooled();
  }

  private lookUp(table: NodeTable): void {
    const { patterns } = this;
    const { wire, operands, readers, choice } = table;
    let key: number | string = 0;
    if (operands.length > 2) key = this.operandPatterns(table).join();
    else for (let place = 0; place < operands.length; place++) key = key * PATTERN_LIMIT + patterns[operands[place]];
    const row = table.rows.get(key) ?? this.addRow(table, key);
    if (this.rows[row + choice] < 0) this.rows[row + choice] = this.addEntry(table);
    const entry = this.rows[row + choice];
    this.network.set(table.source, this.entries, entry);
    const pattern = this.entries[entry + FIGURES];
    if (patterns[wire] === pattern) return;
    patterns[wire] = pattern;
    for (let place = 0; place < readers.length; place++) this.stale[readers[place]] = 1;
  }

  private operandPatterns({ operands }: NodeTable): Pattern[] {
    return operands.map((wire) => this.patterns[wire]);
  }

  private addRow({ rows, operators }: NodeTable, key: number | string): number {
    const row = this.rows.length;
    for (let choice = 0; choice < operators.length; choice++) this.rows.push(-1);
    rows.set(key, row);
    return row;
  }

  private addEntry(table: NodeTable): number {
    const { node, exact, operators, choice } = table;
    const entry = this.characterizer.entry(node, operators[choice], exact, this.operandPatterns(table));
    const start = this.entriesEnd;
    this.entriesEnd += FIGURES + 1;
    this.entries = withRoom(this.entries, this.entriesEnd);
    this.entries.set([...sourceFigures(entry, this.correlations.of(operators[choice], exact)), entry.pattern], start);
    return start;
  }

  private pooled(): Estimate {
    let bias = 0;
    let squares = 0;
    let absolute = 0;
    let relative = 0;
    for (const output of this.outputs) {
      const { probe, span } = output;
      if (this.network.refresh(probe)) output.magnitude = Math.min(span, meanMagnitude(probe));
      // A whole number is never larger than its square.
      squares += Math.min(span * span, Math.max(output.magnitude, probe.mean * probe.mean + probe.variance));
      bias += Math.max(-span, Math.min(span, probe.mean));
      absolute += output.magnitude;
      relative += output.magnitude * output.reciprocal;
    }
    const count = this.outputs.length;
    const mse = squares / count;
    return {
      mse,
      psnr: this.decibels('psnr', mse),
      snr: this.decibels('snr', mse),
      maed: absolute / count,
      mred: relative / count,
      bias: bias / count,
    };
  }

  private decibels(metric: 'psnr' | 'snr', mse: number): number | null {
    const value = metricFromMean(metric, mse, this.reference);
    return Number.isFinite(value) ? value : null;
  }
}
