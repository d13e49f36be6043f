import {
  type Code,
  count,
  defineFunction,
  i8x16,
  i16x8,
  i32,
  i32x4,
  simd,
  ValueType,
  v128,
  type WasmFunction,
  when,
} from '../kernel/wasm.js';
import { Gate } from '../netlist/netlist.js';

/** A job is four 32-bit words: a node's three fan-ins and its kind. Its toggles replace the first. */
export const JOB_WORDS = 4;
export const MOST_JOBS = 1024;
/** The jobs lie at address 0, and the planes of node 0, 1, ... follow them. */
export const PLANES_START = 4 * JOB_WORDS * MOST_JOBS;

const splat = simd(0x11);

type Logic = (a: Code, b: Code, c: Code) => Code;

const LOGIC: readonly [kind: number, logic: Logic][] = [
  [Gate.And, (a, b) => v128.and(a, b)],
  [Gate.Xor, (a, b) => v128.xor(a, b)],
  [Gate.Mux, (a, b, c) => simd(0x52)(b, c, a)],
  [Gate.Majority, (a, b, c) => simd(0x52)(c, a, v128.xor(a, b))],
];

/**
 * A function of a first node and a number of jobs, which simulates that many nodes in a row and counts their toggles.
 * Each node has `vectors` vectors of first samples, then as many of second samples; at most 31 of each.
 */
export function toggleKernel(vectors: number): WasmFunction {
  const nodeBytes = i32.const(32 * vectors);
  const planesOf = (node: Code): Code => i32.add(i32.mul(node, nodeBytes), i32.const(PLANES_START));
  return defineFunction([ValueType.i32, ValueType.i32], undefined, (declare, first, jobs) => {
    const [job, out, kind] = [0, 1, 2].map(() => declare(ValueType.i32));
    const [before, after, toggles] = [0, 1, 2].map(() => declare(ValueType.v128));
    const pins = [0, 1, 2].map(() => ({ planes: declare(ValueType.i32), flip: declare(ValueType.v128) }));
    const eachVector = (body: (first: number, second: number) => Code): Code =>
      Array.from({ length: vectors }, (_, vector) => body(16 * vector, 16 * (vectors + vector)));
    const operands = (offset: number): [Code, Code, Code] =>
      pins.map(({ planes, flip }) => v128.xor(v128.load(planes.get, offset), flip.get)) as [Code, Code, Code];
    const tally = toggles.set(i8x16.add(toggles.get, i8x16.popcnt(v128.xor(before.get, after.get))));
    const simulate = (logic: Logic): Code =>
      eachVector((first, second) => [
        before.set(logic(...operands(first))),
        after.set(logic(...operands(second))),
        v128.store(out.get, before.get, first),
        v128.store(out.get, after.get, second),
        tally,
      ]);
    return [
      out.set(planesOf(first.get)),
      count(
        job,
        i32.mul(jobs.get, i32.const(4 * JOB_WORDS)),
        4 * JOB_WORDS,
        pins.map(({ planes, flip }, pin) => [
          planes.set(planesOf(i32.shrU(i32.load(job.get, 4 * pin), i32.const(1)))),
          flip.set(splat(i32.sub(i32.const(0), i32.and(i32.load(job.get, 4 * pin), i32.const(1))))),
        ]),
        kind.set(i32.load(job.get, 12)),
        toggles.set(v128.const(0)),
        LOGIC.map(([gate, logic]) => when(i32.eq(kind.get, i32.const(gate)), simulate(logic))),
        when(
          i32.gtU(kind.get, i32.const(Gate.Majority)),
          simulate((a) => a),
        ),
        when(
          i32.eq(kind.get, i32.const(Gate.Input)),
          eachVector((first, second) => [
            before.set(v128.load(out.get, first)),
            after.set(v128.load(out.get, second)),
            tally,
          ]),
        ),
        toggles.set(i32x4.addPairsU(i16x8.addPairsU(toggles.get))),
        i32.store(job.get, i32x4.total(toggles)),
        out.set(i32.add(out.get, nodeBytes)),
      ),
    ];
  });
}
