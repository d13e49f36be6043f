import { InputError } from '../../../common/errors.js';
import { fullAdder } from '../../../netlist/arithmetic.js';
import { type Bit, not } from '../../../netlist/netlist.js';
import { defineAdder, span } from '../../family.js';
import type { ModuleLogic } from '../../module.js';
import { integer, type Parameter, vector } from '../../parameters.js';
import { type CellGates, cellChain, repeat } from './cell-chain.js';

const sumFromCarry = (carry: Bit): ReturnType<CellGates> => ({ sum: not(carry), carry });

const GATES: Readonly<Record<string, CellGates>> = {
  0: fullAdder,
  1: (net, a, b, c) => ({ sum: net.and(c, not(net.xor(a, b))), carry: net.or(b, net.and(a, c)) }),
  2: (net, a, b, c) => sumFromCarry(net.majority(a, b, c)),
  3: (net, a, b, c) => sumFromCarry(net.or(b, net.and(a, c))),
  4: (net, a, b, c) => ({ sum: net.and(c, net.or(b, not(a))), carry: a }),
  5: (_, a, b) => ({ sum: b, carry: a }),
  6: (net, a, b, c) => ({ sum: net.xor(net.xor(a, b), c), carry: c }),
  7: (net, a, b, c) => ({ sum: net.or(net.xor(a, b), c), carry: net.majority(a, b, c) }),
  axa1: (net, a, b, c) => ({ sum: c, carry: net.majority(a, b, not(c)) }),
  axa2: (net, a, b, c) => ({ sum: not(net.xor(a, b)), carry: net.majority(a, b, c) }),
  axa3: (net, a, b, c) => ({ sum: net.and(c, not(net.xor(a, b))), carry: net.majority(a, b, c) }),
};

const SPELLINGS = new Map([
  ...Object.keys(GATES).map((name) => [name, name] as const),
  ...span(1, 7).map((type) => [`lpaa${type}`, `${type}`] as const),
  ...span(1, 5).map((type) => [`ama${type}`, `${type}`] as const),
  ...Object.entries({ exact: '0', inxa1: '6', inxa2: '7', inxa3: '2' }),
]);

const cellType = (help: string): Parameter<string> => ({
  help,
  expected: 'a cell type: 0 (exact) to 7, axa1 to axa3, ama1 to ama5 or inxa1 to inxa3',
  default: '',
  parse: (text) => SPELLINGS.get(text),
});

const count = integer('low cells that are of this type');
const cellCount: Parameter<number | 'all'> = {
  ...count,
  expected: `${count.expected}, or all`,
  default: 'all',
  parse: (text) => (text === 'all' ? text : count.parse(text)),
};

function wholeChain(gates: CellGates): ModuleLogic {
  const at = (width: number): Required<ModuleLogic> => cellChain(repeat(gates, width)) as Required<ModuleLogic>;
  return {
    exact: gates === fullAdder,
    cells: (width) => at(width).cells(width),
    errorRange: (width, largest) => at(width).errorRange(width, largest),
    build: (net, a, b) => at(a.length).build(net, a, b),
  };
}

export const lpaa = defineAdder({
  name: 'lpaa',
  summary: 'Ripple adder whose low cells are simplified full adders: k of one type, or any list of types',
  source:
    'Hanif, Arous and Shafique, "DREAMx: A Data-driven Error Estimation Methodology for Adders Composed of Cascaded Approximate Units", 2024',
  parameters: {
    type: cellType('type of the low cells: 1 to 5 are mirror adders, 6 and 7 InXA cells, axa1 to axa3 XOR-based'),
    k: cellCount,
    cells: vector(cellType('type of each low cell from the LSB, in place of type and k'), []),
  },
  configurations: (width) =>
    Object.keys(GATES)
      .filter((type) => type !== '0')
      .flatMap((type) => span(1, width).map((k) => ({ type, k }))),
  create({ type, k, cells }) {
    if (cells.length > 0 ? type !== '' || k !== 'all' : type === '') {
      throw new InputError({
        message: 'module "lpaa" takes either type= with k=, or cells=',
        hint: 'for example lpaa:type=2:k=4 or lpaa:cells=5/5/2',
      });
    }
    if (type !== '') return k === 'all' ? wholeChain(GATES[type]) : cellChain(repeat(GATES[type], k));
    return cellChain(
      cells.map((name) => GATES[name]),
      'the number of cells',
    );
  },
});
