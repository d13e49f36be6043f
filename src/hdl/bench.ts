import { rangeOfType, type WireType } from '../common/integers.js';
import { seededRandom } from '../common/random.js';
import { type Expression, not, part, type Signal } from './structure/expression.js';
import { BIT, type HdlModule, signalOf } from './structure/module.js';

/** One value for each of several ports. */
export type Row = readonly bigint[];

/** The control ports of a clocked module. */
export interface Handshake {
  readonly clock: Signal;
  readonly reset: Signal;
  readonly inValid: Signal;
  readonly outValid: Signal;
  /** High while the module takes no input. */
  readonly stall?: Signal;
  readonly inReady?: Signal;
  readonly outReady?: Signal;
}

/** What a self-checking test bench applies and expects, in any language. */
export interface Bench {
  readonly module: HdlModule;
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly stimuli: readonly Row[];
  readonly responses: readonly Row[];
  readonly handshake?: Handshake;
  readonly resetIsActiveLow?: boolean;
  /** Cycles from input to output, not counting stalls; checked if given. */
  readonly latency?: number;
  /** Cycles without a transfer after which a clocked test ends. */
  readonly patience?: number;
}

export const totalWidth = (ports: readonly WireType[]): number => ports.reduce((sum, { width }) => sum + width, 0);

/** The values side by side, the first port's in the highest bits. */
export function packRow(ports: readonly WireType[], row: Row): bigint {
  return ports.reduce((packed, { width }, i) => (packed << BigInt(width)) | BigInt.asUintN(width, row[i]), 0n);
}

/** What an HDL test bench connects to each port: a slice of `stimulus` or `response`, or a control signal. */
export function benchConnections(bench: Bench): Expression[] {
  const { module, inputs, outputs, handshake } = bench;
  const connections = new Map<Signal | undefined, Expression>();
  for (const [name, ports] of [
    ['stimulus', inputs],
    ['response', outputs],
  ] as const) {
    let low = totalWidth(ports);
    // Wider than it is, so that even a lone port gets a slice: these two are vectors at any width.
    const bus = signalOf(name, { width: low + 1, signed: false });
    for (const port of ports) {
      low -= port.width;
      connections.set(port, part(bus, low, port.width));
    }
  }
  const roles = {
    clk: handshake?.clock,
    rst: handshake?.reset,
    in_valid: handshake?.inValid,
    out_valid: handshake?.outValid,
    stall: handshake?.stall,
    in_ready: handshake?.inReady,
    out_ready: handshake?.outReady,
  };
  for (const [name, port] of Object.entries(roles)) if (port) connections.set(port, signalOf(name, port));
  if (bench.resetIsActiveLow) connections.set(handshake?.reset, not(signalOf('rst', BIT)));
  return module.ports.map(({ signal }) => connections.get(signal) as Expression);
}

const MOST_SINGLED_OUT = 32;
const RANDOM_ROWS = 256;

/** Rows at the ends of the ranges: all inputs together, each alone against the others, and mixtures. */
export function cornerRows(types: readonly WireType[]): Row[] {
  const ranges = types.map(rangeOfType);
  const random = seededRandom('corners');
  const corners = ranges.map(({ min, max }) => [min, max, 0n, min < 0n ? -1n : 1n, max >> 1n, max / 3n]);
  const rows = [
    ...[0, 1, 2, 3, 4, 5].map((which) => corners.map((values) => values[which])),
    ...ranges
      .slice(0, MOST_SINGLED_OUT)
      .flatMap((_, alone) => [
        ranges.map(({ min, max }, i) => (i === alone ? max : min)),
        ranges.map(({ min, max }, i) => (i === alone ? min : max)),
      ]),
    ...Array.from({ length: 48 }, (_, row) => corners.map((values) => values[random.below(row < 24 ? 2 : 6)])),
  ];
  return [...new Map(rows.map((row) => [row.join(), row])).values()];
}

export function uniformRows(types: readonly WireType[], count = RANDOM_ROWS): Row[] {
  const random = seededRandom('uniform rows');
  return Array.from({ length: count }, () => types.map((type) => rangeOfType(type).min + random.bits(type.width)));
}
