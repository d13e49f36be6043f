import { InputError } from '../common/errors.js';
import { cellAutomaton, layersOf, netlistAutomaton, readsUpward } from '../engines/chain/automaton.js';
import { dreamxLayers, linkVector, MOST_GROUP_BITS } from '../engines/chain/dreamx.js';
import { approximateCells } from '../engines/chain/fused-cells.js';
import { errorDistribution, errorMoments, type Layer } from '../engines/chain/recursion.js';
import { MOST_PMF_VALUES, meansOfTotals, WeightedMeans } from '../engines/findings.js';
import { bitChances, isUniform } from '../engines/operands.js';
import { fauErrors } from '../modules/adders/block/fau.js';
import type { HbaaParameters } from '../modules/adders/block/hbaa.js';
import { hbaaErrorDistribution } from '../modules/adders/block/hbaa-errors.js';
import type { Cell } from '../modules/module.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Subject } from './subject.js';
import type { Engine, Task } from './task.js';

export const CORRELATED = 'it needs operands whose bits are independent';
const MEANS = ['errorRate', 'maed', 'bias', 'mse'] as const;

function allCells({ module, shape }: Subject): readonly Cell[] | undefined {
  return shape.op === 'add' ? module.cells?.(shape.width) : undefined;
}

/** The low cells that alone decide a chain's error, where they read the operands' bits as they are. */
export function decidingCells(subject: Subject): readonly Cell[] | undefined {
  const all = allCells(subject);
  const cells = all && approximateCells(all);
  return subject.signed && cells?.length === subject.shape.width ? undefined : cells;
}

/** The gates of an adder of two unsigned n-bit operands with n + 1 result bits, if that is what the subject wraps. */
function unsignedAdder({ shape: { op, width }, operator: { core } }: Subject): Netlist | undefined {
  if (op !== 'add' || !core) return undefined;
  const { inputs, outputs } = core.netlist;
  const widths = [...inputs, ...outputs].map(({ bits, signed }) => (signed ? 0 : bits.length));
  return widths.join() === [width, width, width + 1].join() ? core.netlist : undefined;
}

/** The chances of the bits that the unsigned adder reads: a signed slot inverts the top ones. */
function adderChances({ subject, operands }: Task): (readonly number[])[] {
  const chances = bitChances(operands) as (readonly number[])[];
  return subject.signed ? chances.map((port) => port.with(-1, 1 - port[port.length - 1])) : chances;
}

export const recursion: Engine = {
  gives: [...MEANS, 'wce'],
  obstacle({ subject, operands }) {
    if (!bitChances(operands)) return CORRELATED;
    if (allCells(subject)) return undefined;
    const adder = unsignedAdder(subject);
    if (!adder) return 'it needs an adder of two operands, without noise and with a carry out';
    return readsUpward(adder) ? undefined : 'a result bit depends on operand bits above its place';
  },
  run(task) {
    const { subject, operands, limits } = task;
    const cells = allCells(subject);
    const automaton = cells ? cellAutomaton(cells) : netlistAutomaton(unsignedAdder(subject) as Netlist, limits);
    const layers = layersOf(automaton, adderChances(task));
    const { totals, worst, layerErrorRates } = errorMoments(layers, limits.deadline);
    // Histograms need not be carried through a chain's exact upper cells.
    const deciding = (): Layer[] =>
      cells ? layersOf(cellAutomaton(approximateCells(cells)), adderChances(task)) : layers;
    const offset = subject.signed ? 1n << BigInt(subject.shape.width - 1) : 0n;
    return {
      ...meansOfTotals(totals),
      counts: isUniform(operands) ? totals : undefined,
      worst: { ...worst, input: worst.input.map((value) => value - offset) },
      bitErrorRates: layerErrorRates,
      pmf: task.pmf ? errorDistribution(deciding(), limits.deadline) : undefined,
    };
  },
};

/** The analyses that the papers of two families give for their own adders. */
export const calculus: Engine = {
  gives: MEANS,
  obstacle({ subject: { module }, operands, pmf }) {
    if (module.family !== 'fau' && module.family !== 'hbaa') return 'only fau and hbaa have one';
    if (!bitChances(operands)) return CORRELATED;
    return pmf && module.family === 'fau' ? 'that of fau gives no distribution' : undefined;
  },
  run(task) {
    const { family, parameters } = task.subject.module;
    const [a, b] = adderChances(task);
    if (family === 'fau') return fauErrors(parameters as { m: number; p: number }, { a, b });
    const pmf = hbaaErrorDistribution(parameters as HbaaParameters, { a, b }, MOST_PMF_VALUES);
    const means = new WeightedMeans();
    for (const [error, chance] of pmf) means.add(Number(error), chance);
    return { ...means, pmf: task.pmf ? [...pmf] : undefined };
  },
};

/** Groups may also cover the exact cells above the approximate ones, as in the paper. */
function checkLinks(links: readonly number[], cells: number, most: number): number {
  const total = links.reduce((sum, size) => sum + size, 0);
  if (
    links.every((size) => Number.isInteger(size) && size >= 1 && size <= MOST_GROUP_BITS) &&
    total >= cells &&
    total <= most
  )
    return total;
  const wanted = cells === most ? cells : `between ${cells} and ${most}`;
  throw new InputError(
    `links ${links.join('/')} must be groups of 1 to ${MOST_GROUP_BITS} bits that add up to ${wanted}`,
  );
}

export const dreamx: Engine = {
  gives: MEANS,
  obstacle: ({ subject }) =>
    decidingCells(subject) ? undefined : 'it needs a chain of one-bit cells, the top one exact if operands are signed',
  run({ subject, operands: { ports }, links: given, pmf, limits: { deadline } }) {
    const least = (decidingCells(subject) as Cell[]).length;
    const links = given ?? linkVector(ports, least);
    const cells = (allCells(subject) as Cell[]).slice(0, checkLinks(links, least, subject.shape.width));
    const layers = dreamxLayers(cells, ports, links, deadline);
    const { totals } = errorMoments(layers, deadline);
    return { ...meansOfTotals(totals), links, pmf: pmf ? errorDistribution(layers, deadline) : undefined };
  },
};
