import { MultiDirectedGraph } from 'graphology';
import { forEachNodeInTopologicalOrder } from 'graphology-dag';
import type { Fault, Place } from '../common/errors.js';
import { typeOfRange } from '../common/integers.js';
import type { JsonPath } from '../common/json.js';
import { didYouMean } from '../common/suggest.js';
import { counted, listSome, quote } from '../common/text.js';
import type { GraphDefinition } from './graph.js';
import { MOST_BITS, MOST_NODES } from './limits.js';
import { OPERATION_NAMES, OPERATIONS, statesType } from './operations.js';

type Entries<List extends 'inputs' | 'nodes' | 'outputs'> = readonly Partial<GraphDefinition[List][number]>[];

/** A definition, or what could be read of a faulty one. What is missing has been reported already. */
export interface PartialDefinition {
  readonly inputs: Entries<'inputs'>;
  readonly nodes: Entries<'nodes'>;
  readonly outputs: Entries<'outputs'>;
}

export type Locate = (path: JsonPath) => Place;
type Refuse = (path: JsonPath, message: string, hint?: string) => void;

/** Each search for a near id reads all ids, so a file full of unknown ones gets only this many. */
const MOST_HINTS = 50;
const OPERATION_FIELDS = new Set(Object.values(OPERATIONS).flatMap(({ fields = [] }) => fields));

/** The integer that an argument spells, with or without quotes; nothing if it is none, or cannot be exact. */
export function constantOf(argument: string | number): bigint | undefined {
  if (typeof argument === 'number') return Number.isSafeInteger(argument) ? BigInt(argument) : undefined;
  const digits = /^([+-]?\d{1,1000})(\.0*)?$/.exec(argument.trim());
  return digits ? BigInt(digits[1]) : undefined;
}

export function sizeFault(list: string, count: number): string | undefined {
  return count > MOST_NODES ? `the graph has ${count} ${list}, above the limit of ${MOST_NODES}` : undefined;
}

function describeOwner(path: JsonPath, locate: Locate): string {
  const { line } = locate(path);
  return `another entry of ${String(path[0])}${line ? `, on line ${line},` : ''} has it`;
}

function checkIds({ inputs, nodes, outputs }: PartialDefinition, locate: Locate, refuse: Refuse): Set<string> {
  const claim = (owners: Map<string, JsonPath>, list: string, entries: readonly { id?: string }[]): void => {
    for (const [position, { id }] of entries.entries()) {
      if (id === undefined) continue;
      const first = owners.get(id);
      if (first) refuse([list, position, 'id'], `duplicate id ${quote(id)}`, describeOwner(first, locate));
      else owners.set(id, [list, position]);
    }
  };
  const wires = new Map<string, JsonPath>();
  claim(wires, 'inputs', inputs);
  // Inputs and outputs both become ports, so they cannot share a name; an output and a node can.
  claim(new Map(wires), 'outputs', outputs);
  claim(wires, 'nodes', nodes);
  return new Set(wires.keys());
}

function checkOperation(node: PartialDefinition['nodes'][number], refuse: Refuse): void {
  const { op, args } = node;
  if (op === undefined || args === undefined) return;
  const { arity, takesDistance, fields } = OPERATIONS[op];
  const [least, most] = arity;
  if (args.length < least || args.length > most) {
    const wanted = least === most ? counted(least, 'argument') : `${least} to ${most} arguments`;
    const hint = op === 'add' && args.length > 2 ? 'chain the additions, or use "sum"' : undefined;
    refuse(['args'], `${op} takes ${wanted}, not ${args.length}`, hint);
  } else if (takesDistance) {
    const distance = constantOf(args[1]) ?? -1;
    if (distance < 0 || distance > MOST_BITS) {
      const given = typeof args[1] === 'string' ? quote(args[1]) : args[1];
      refuse(['args', 1], `${op} shifts by a constant from 0 to ${MOST_BITS}, not by ${given}`);
    }
  }
  if (statesType(op) && node.width === undefined) refuse([], `${op} needs a width`);
  for (const field of OPERATION_FIELDS) {
    if (node[field] === undefined || fields?.includes(field)) continue;
    const owners = OPERATION_NAMES.filter((each) => OPERATIONS[each].fields?.includes(field)).join(' and ');
    refuse([field], `${field} belongs to ${owners}, not to ${op}`, 'types are inferred; add a cast node to fix one');
  }
}

/** Checks an argument or an output's source, which must be an id or an integer. */
function referenceChecker(
  ids: ReadonlySet<string>,
): (argument: string | number, path: JsonPath, refuse: Refuse) => void {
  let hints = 0;
  return (argument, path, refuse) => {
    if (typeof argument === 'string' && ids.has(argument)) return;
    const value = constantOf(argument);
    if (value !== undefined) {
      const { width } = typeOfRange({ min: value, max: value });
      if (width > MOST_BITS) refuse(path, `a constant has ${width} bits, above the limit of ${MOST_BITS}`);
    } else if (typeof argument === 'number' && Math.abs(argument) > Number.MAX_SAFE_INTEGER) {
      refuse(path, `the constant ${argument} is not exact`, 'write out all its digits');
    } else if (typeof argument === 'number' || /^-?\d*\.\d+$/.test(argument)) {
      refuse(path, `the constant ${argument} is not a whole number`, 'scale it by a power of two and shift the result');
    } else {
      refuse(path, `unknown id ${quote(argument)}`, hints++ < MOST_HINTS ? didYouMean(argument, ids) : undefined);
    }
  };
}

/** Follows arguments among the nodes that could not be ordered, each of which leads to a cycle. */
function findCycles(sources: readonly number[][], ordered: ReadonlySet<number>): number[][] {
  const walkOf = new Map<number, number>();
  return sources.flatMap((_, start) => {
    if (ordered.has(start)) return [];
    const trail: number[] = [];
    let at = start;
    while (!walkOf.has(at)) {
      walkOf.set(at, start);
      trail.push(at);
      at = sources[at].find((source) => !ordered.has(source)) as number;
    }
    return trail.length > 0 && walkOf.get(at) === start ? [[at, ...trail.slice(trail.indexOf(at) + 1).reverse()]] : [];
  });
}

/** Positions of the nodes with each after its arguments: the file's own order, if that is one. */
export function orderNodes({ inputs, nodes }: Omit<PartialDefinition, 'outputs'>, refuse: Refuse): number[] {
  // A duplicate id keeps its first owner, so that it does not show as a cycle too.
  const positions = new Map<unknown, number>(inputs.map(({ id }) => [id, -1]));
  for (const [position, { id }] of nodes.entries()) if (!positions.has(id)) positions.set(id, position);
  const sources = nodes.map((node) =>
    valueArguments(node)
      .map((argument) => positions.get(argument) ?? -1)
      .filter((source) => source >= 0),
  );
  if (sources.every((list, position) => list.every((source) => source < position))) return [...nodes.keys()];

  const flow = new MultiDirectedGraph();
  for (const position of nodes.keys()) flow.addNode(position);
  for (const [position, list] of sources.entries()) for (const source of list) flow.addEdge(source, position);
  const ordered = new Set<number>();
  try {
    forEachNodeInTopologicalOrder(flow, (position) => void ordered.add(Number(position)));
  } catch {
    for (const cycle of findCycles(sources, ordered)) {
      const names = [...cycle, cycle[0]].map((position) => quote(nodes[position].id ?? ''));
      refuse(['nodes', cycle[0]], `the nodes form a cycle: ${listSome(names, 20, ' -> ')}`);
    }
  }
  return [...ordered];
}

/** A node's arguments without the distance of a shift. */
export function valueArguments({ op, args = [] }: PartialDefinition['nodes'][number]): readonly (string | number)[] {
  return op && OPERATIONS[op].takesDistance ? args.slice(0, 1) : args;
}

/** Every fault in how a graph's parts fit together, and an order in which its nodes can be computed. */
export function checkStructure(partial: PartialDefinition, locate: Locate): { faults: Fault[]; order: number[] } {
  const faults: Fault[] = [];
  const refuse: Refuse = (path, message, hint) => void faults.push({ ...locate(path), message, hint });
  const within =
    (list: keyof PartialDefinition, position: number): Refuse =>
    (path, message, hint) => {
      const { id } = partial[list][position];
      const entry = id === undefined ? `${list}[${position}]` : `${list.slice(0, -1)} ${quote(id)}`;
      refuse([list, position, ...path], `${entry}: ${message}`, hint);
    };

  const checkReference = referenceChecker(checkIds(partial, locate, refuse));
  partial.inputs.forEach(({ pixel, tap }, position) => {
    if (pixel && tap !== undefined) within('inputs', position)(['tap'], 'give pixel or tap, not both');
  });
  partial.nodes.forEach((node, position) => {
    const refuseNode = within('nodes', position);
    checkOperation(node, refuseNode);
    for (const [at, argument] of valueArguments(node).entries()) checkReference(argument, ['args', at], refuseNode);
  });
  partial.outputs.forEach(({ from }, position) => {
    if (from !== undefined) checkReference(from, ['from'], within('outputs', position));
  });
  return { order: orderNodes(partial, refuse), faults };
}
