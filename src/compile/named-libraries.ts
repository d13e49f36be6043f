import { remember } from '../common/remember.js';
import { type Graph, type GraphNode, isSlot } from '../graph/graph.js';
import { FAMILIES } from '../modules/families.js';
import { type Family, span } from '../modules/family.js';
import type { LibraryEntry } from '../modules/library.js';
import type { Module, ModuleKind, ParameterValue } from '../modules/module.js';
import { createModule } from '../modules/spec.js';
import { netlistHash } from '../netlist/netlist.js';
import { compileProblem, refusal } from './compile.js';
import type { OperatorFactory } from './operator.js';
import type { Problem } from './problem.js';
import { nodeSignature, slotKind, slotShape } from './shape.js';
import { voltageProblem } from './voltage/problem.js';

export const LIBRARY_NAMES = ['default', 'all', 'low-power', 'fast', 'fpga', 'voltage', 'mixed'] as const;
export type LibraryName = (typeof LIBRARY_NAMES)[number];

export const isLibraryName = (name: unknown): name is LibraryName => LIBRARY_NAMES.some((known) => known === name);

type Parameters = Partial<Record<string, ParameterValue>>;

/** A family by name, with the members to take at a width where they are not those that it proposes itself. */
type Offer = string | readonly [family: string, members: (width: number) => Parameters[]];
type Offers = Readonly<Record<ModuleKind, readonly Offer[]>>;

const columnsCut: Offer = ['bam', (width) => span(1, 2 * width - 1).map((v) => ({ v }))];
const DEFAULT: Offers = {
  adder: ['exact', 'trunc', 'loa', 'hoeraa'],
  multiplier: ['exact', 'trunc-mul', columnsCut],
  sum: ['exact', 'quaternary-tree'],
};

const OVERSCALED = ['vos', 'bivos', 'gatevos', 'noisy'];
const everyFamily = (kind: ModuleKind): string[] =>
  FAMILIES.filter((family) => family.kind === kind && !OVERSCALED.includes(family.name)).map(({ name }) => name);

/** What each library offers beyond the default one. */
const EXTRAS: Readonly<Record<Exclude<LibraryName, 'voltage' | 'mixed'>, Partial<Offers>>> = {
  default: {},
  all: { adder: everyFamily('adder'), multiplier: everyFamily('multiplier') },
  'low-power': { adder: ['loawa', 'heaa', 'perri', 'aa6', 'lpaa'], multiplier: ['bam', 'drum', 'tosam'] },
  fast: {
    adder: [
      'kogge-stone',
      'brent-kung',
      'han-carlson',
      'ling',
      'cla',
      'carry-select',
      'quad-opt',
      'aca',
      'spec-han-carlson',
      'scsa1',
      'sara',
      'vl-han-carlson',
      'vlcsa2',
    ],
    multiplier: ['drum', 'mitchell', 'quaternary-multiplier'],
  },
  fpga: { adder: ['loawa', 'heaa', 'perri', 'aa6', 'sedaaf', 'fau'], multiplier: ['drum', 'quaternary-multiplier'] },
};

/** Some families have thousands of members at a width. Beyond the default's, each gives at most this many, evenly spread. */
const MOST_MEMBERS = 24;
const MOST_DEFAULT_MEMBERS = 64;

function membersOf(offer: Offer, node: GraphNode, factory: OperatorFactory, most: number): Module[] {
  const [name, members] = typeof offer === 'string' ? [offer] : offer;
  const family = FAMILIES.find((each) => each.name === name && each.kind === slotKind(node)) as Family;
  const { width } = slotShape(node);
  const all = members?.(width) ?? [...(family.configurations?.(width) ?? [{}])];
  const step = Math.max(1, all.length / most);
  return Array.from({ length: Math.min(most, all.length) }, (_, place) => all[Math.floor(place * step)])
    .map((parameters) => createModule(family, parameters, factory.context))
    .filter((module) => !refusal(node, module, factory));
}

/** A slot's modules, the default library's first, without those whose gates an earlier one has. */
function listFor(
  node: GraphNode,
  extras: Partial<Offers>,
  factory: OperatorFactory,
): { entries: LibraryEntry[]; promising: number } {
  const distinct = new Map<string, LibraryEntry>();
  const admit = (offers: readonly Offer[], most: number): void => {
    for (const module of offers.flatMap((offer) => membersOf(offer, node, factory, most))) {
      // Equal gates can still differ in their stalls, or in the primitives that an FPGA builds them from.
      const isUnique = module.speculate !== undefined || factory.context.technology?.fpga !== undefined;
      const key = isUnique ? module.spec : netlistHash(factory.slot(node, module).netlist);
      if (!distinct.has(key)) distinct.set(key, { module });
    }
  };
  admit(DEFAULT[slotKind(node)], MOST_DEFAULT_MEMBERS);
  const promising = distinct.size;
  admit(extras[slotKind(node)] ?? [], MOST_MEMBERS);
  return { entries: [...distinct.values()], promising };
}

/** The candidates that a named library gives each slot of a graph. They follow the slot's width. */
export function namedProblem(name: LibraryName, graph: Graph, factory: OperatorFactory): Problem {
  if (name === 'voltage') return voltageProblem(graph, factory);
  const bySignature = new Map<string, ReturnType<typeof listFor>>();
  const lists = new Map<string, ReturnType<typeof listFor>>();
  for (const node of graph.nodes.filter((each) => isSlot(each) && !each.exact)) {
    const extras = EXTRAS[name === 'mixed' ? 'default' : name];
    const list = remember(bySignature, nodeSignature(node), () => listFor(node, extras, factory));
    lists.set(node.id, list);
  }
  const library = { nodes: new Map([...lists].map(([id, { entries }]) => [id, entries])) };
  if (name === 'mixed') return voltageProblem(graph, factory, library);
  const problem = compileProblem(graph, library, factory);
  return {
    ...problem,
    slots: problem.slots.map((slot) => ({ ...slot, promising: lists.get(slot.node.id)?.promising })),
  };
}
