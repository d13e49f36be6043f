import { remember } from '../../common/remember.js';
import { NetlistBuilder } from '../../netlist/builder.js';
import { interpret } from '../../netlist/interpret.js';
import { netlistHash } from '../../netlist/netlist.js';
import type { NoisyCell } from '../module.js';

/** A cell's results by a + 2b + 4 x (carries, then flips): the sum in bit 0 and the carries above it. */
interface CellTable {
  readonly results: readonly number[];
  readonly carriesOut: number;
}

function tableOf(cell: NoisyCell, carriesIn: number, known: Map<string, CellTable>): CellTable {
  const net = new NetlistBuilder();
  const width = 2 + carriesIn + cell.rates.length;
  const [a, b, ...rest] = net.input('all', { width, signed: false }).bits;
  const { sum, carries } = cell.build(net, a, b, rest.slice(0, carriesIn), rest.slice(carriesIn));
  const netlist = net.finish([{ name: 'y', bits: [sum, ...carries], signed: false }]);
  return remember(known, netlistHash(netlist), () => {
    const rows = Array.from({ length: 2 ** width }, (_, row) => [BigInt(row)]);
    return { results: interpret(netlist, rows).flat().map(Number), carriesOut: carries.length };
  });
}

/** The chance of each pattern of independent bits, the first of them lowest. */
function patternChances(chances: readonly number[]): number[] {
  return Array.from({ length: 2 ** chances.length }, (_, pattern) =>
    chances.reduce((all, one, bit) => all * ((pattern >> bit) & 1 ? one : 1 - one), 1),
  );
}

/**
 * The exact chance that each result bit of a noisy adder is wrong, from the LSB, by the recursion of Lau, Ling, Bhanu
 * and Mooney: the joint distribution of the exact and the noisy carries passes from cell to cell. `ones` gives the
 * chance of a 1 in each bit of a and of b; uniform if left out.
 */
export function noisyBitErrorRates(cells: readonly NoisyCell[], ones?: readonly (readonly number[])[]): number[] {
  const known = new Map<string, CellTable>();
  let carryBits = 1;
  // By the exact carries, with the noisy ones above them.
  let joint = Float64Array.of(1, 0, 0, 0);
  const rates = cells.map((cell, bit) => {
    const { results, carriesOut } = tableOf(cell, carryBits, known);
    const operandChances = patternChances([0, 1].map((port) => ones?.[port][bit] ?? 0.5));
    const flipChances = patternChances(cell.rates);
    const next = new Float64Array(4 ** carriesOut);
    let wrong = 0;
    for (const [state, stateChance] of joint.entries()) {
      if (stateChance === 0) continue;
      const [exactIn, noisyIn] = [state % 2 ** carryBits, state >> carryBits];
      for (const [operands, operandChance] of operandChances.entries()) {
        const exact = results[operands + 4 * exactIn];
        for (const [flips, flipChance] of flipChances.entries()) {
          const noisy = results[operands + 4 * (noisyIn + (flips << carryBits))];
          const chance = stateChance * operandChance * flipChance;
          next[(exact >> 1) + ((noisy >> 1) << carriesOut)] += chance;
          if ((exact ^ noisy) & 1) wrong += chance;
        }
      }
    }
    [joint, carryBits] = [next, carriesOut];
    return wrong;
  });
  return [...rates, joint[0b01] + joint[0b10]];
}
