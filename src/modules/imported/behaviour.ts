import { InputError } from '../../common/errors.js';
import { magnitudeOf, rangeOfType, ratio, type WireType, wrapTo } from '../../common/integers.js';
import { seededRandom } from '../../common/random.js';
import { OPERATIONS } from '../../graph/operations.js';
import { interpret } from '../../netlist/interpret.js';
import type { Netlist } from '../../netlist/netlist.js';
import { zeros } from '../../netlist/words.js';

const SAMPLES = 256;
/** A reading with less relative error than this is convincing. */
export const CONVINCING = 0.4;
/** How much more error a reading may have and still win, for each sign in its favour from the ports or the name. */
const BENEFIT = 1.5;
/** Added to each misfit, so that those signs also decide between readings that are both flawless. */
const LEAST_DOUBT = 0.02;

export const NOUNS = { add: 'an adder', sub: 'a subtractor', mul: 'a multiplier' } as const;
type Operation = keyof typeof NOUNS;

/** A user's module and what it computes. */
export interface Circuit {
  readonly op: Operation;
  /** Inputs `a` and `b` and output `y`, each signed as it is to be read. */
  readonly netlist: Netlist;
}

export interface Reading extends Circuit {
  /** Mean error over mean result, on random operands. */
  readonly misfit: number;
}

export interface Overrides {
  readonly kind?: 'adder' | 'multiplier';
  readonly signed?: boolean;
}

export const kindOf = (op: Operation): 'adder' | 'multiplier' => (op === 'mul' ? 'multiplier' : 'adder');

type Sample = readonly [a: bigint, b: bigint, y: bigint];

/** `dropped` counts the low result bits that the module leaves out. */
function read(netlist: Netlist, samples: readonly Sample[], op: Operation, signed: boolean, dropped = 0): Reading {
  const inputs = netlist.inputs.map((port) => ({ ...port, signed }));
  const y = { name: 'y', bits: [...zeros(dropped), ...netlist.outputs[0].bits], signed: signed || op === 'sub' };
  const [typeA, typeB, typeY] = [...inputs, y].map((port): WireType => ({ ...port, width: port.bits.length }));
  const { min, max } = rangeOfType(typeY);
  let [errors, sizes] = [0n, 1n];
  for (const [a, b, got] of samples) {
    const exact = OPERATIONS[op].value([wrapTo(typeA, a), wrapTo(typeB, b)], {});
    const error = wrapTo(typeY, got << BigInt(dropped)) - exact;
    // Where the result does not fit its port, only the bits that do can be judged.
    const overflows = exact < min || exact > max;
    errors += magnitudeOf(overflows ? BigInt.asIntN(typeY.width, error) : error);
    sizes += magnitudeOf(overflows ? BigInt.asIntN(typeY.width, exact) : exact);
  }
  return { op, netlist: { ...netlist, inputs, outputs: [y] }, misfit: ratio(errors, sizes) };
}

/**
 * The operation and signedness that fit a netlist's results best. Its ports and `name` settle what its behaviour
 * leaves open: a sum cut to the operands' width is the same signed and unsigned.
 */
export function interpretCircuit(netlist: Netlist, name: string, { kind, signed }: Overrides): Reading {
  const [widthA, widthB, widthY] = [...netlist.inputs, ...netlist.outputs].map(({ bits }) => bits.length);
  const random = seededRandom('verilog');
  const rows = Array.from({ length: SAMPLES }, () => [random.bits(widthA), random.bits(widthB)]);
  const samples = interpret(netlist, rows).map(([y], row): Sample => [rows[row][0], rows[row][1], y]);
  const looksSigned = netlist.inputs[0].signed || /(?<!un)signed|\dse?(_|$)/i.test(name);
  const widest = Math.max(widthA, widthB);
  const likeliest = widthY > widest + 1 || /mul/i.test(name) ? 'mul' : /sub/i.test(name) ? 'sub' : 'add';
  const signs = signed === undefined ? [false, true] : [signed];
  const signsWhenCut = widthY > widest ? signs : [signed ?? looksSigned];
  const dropped = widthA + widthB - widthY;
  const readings = [
    ...signsWhenCut.flatMap((sign) => (['add', 'sub', 'mul'] as const).map((op) => read(netlist, samples, op, sign))),
    ...(dropped > 0 ? signs.map((sign) => read(netlist, samples, 'mul', sign, dropped)) : []),
  ];
  const doubt = ({ op, netlist: { inputs }, misfit }: Reading): number =>
    (misfit + LEAST_DOUBT) / BENEFIT ** (Number(inputs[0].signed === looksSigned) + Number(op === likeliest));
  readings.sort((one, other) => doubt(one) - doubt(other));
  const best = readings.find(({ op }) => kind === undefined || kindOf(op) === kind) as Reading;
  if (best !== readings[0] && readings[0].misfit < CONVINCING && best.misfit >= CONVINCING) {
    const wanted = NOUNS[kind === 'adder' ? 'add' : 'mul'];
    throw new InputError(`behaves as ${NOUNS[readings[0].op]}, but ${wanted} is needed`);
  }
  return best;
}
