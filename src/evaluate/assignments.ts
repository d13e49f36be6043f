import { collectFaults, type Fault, InputError, type Place } from '../common/errors.js';
import { isJsonObject, type JsonDocument } from '../common/json.js';
import { listSome } from '../common/text.js';
import { compileProblem, refusal, unknownSlot } from '../compile/compile.js';
import type { Choices, Problem } from '../compile/problem.js';
import { slotKind } from '../compile/shape.js';
import { type GraphNode, isSlot } from '../graph/graph.js';
import type { Library, LibraryEntry } from '../modules/library.js';
import { librarySpecs } from '../modules/library-file.js';
import type { ModuleKind } from '../modules/module.js';
import { modulesOf, type Setup } from '../run/setup.js';

/** The modules that the user names for one design, by node. */
export type RequestedModules = ReadonlyMap<string, { readonly spec: string; readonly place?: Place }>;

/** The module for every node of a kind that has no request of its own. */
export type Fallbacks = Readonly<Partial<Record<ModuleKind, string>>>;

/** Reads a list of assignments. A result's designs, or a whole result, serve as well. */
export function requestedDesigns({ value, placeOf }: JsonDocument): RequestedModules[] {
  const isResult = isJsonObject(value) && Array.isArray(value.designs);
  const list = isResult ? value.designs : value;
  if (!Array.isArray(list) || list.length === 0) {
    const hint = 'write [{ "node": "loa:k=4" }, ...]';
    throw new InputError({ ...placeOf([]), message: 'the designs must be a list of at least one assignment', hint });
  }
  const faults: Fault[] = [];
  const designs = list.map((item: unknown, position) => {
    const isDesign = isJsonObject(item) && isJsonObject(item.assignment);
    const assignment = isDesign ? item.assignment : item;
    const path = [...(isResult ? ['designs'] : []), position, ...(isDesign ? ['assignment'] : [])];
    if (!isJsonObject(assignment))
      faults.push({ ...placeOf(path), message: 'a design must be an object of nodes and modules' });
    return new Map(
      Object.entries(isJsonObject(assignment) ? assignment : {}).map(([node, spec]) => {
        const request = {
          spec: String(spec),
          get place(): Place {
            return placeOf([...path, node]);
          },
        };
        if (typeof spec !== 'string')
          faults.push({ ...request.place, message: `node "${node}" needs a spec in quotes` });
        return [node, request];
      }),
    );
  });
  if (faults.length > 0) throw new InputError(faults);
  return designs;
}

/** Turns each spec into its module once. A module of the library is taken from there, with its figures. */
class SpecResolver {
  private readonly known = new Map<string, LibraryEntry | InputError>();

  constructor(
    private readonly setup: Setup,
    private readonly library: Library,
  ) {}

  async learn(kind: ModuleKind, spec: string): Promise<void> {
    const key = `${kind} ${spec}`;
    if (this.known.has(key)) return;
    const everywhere = [...(this.library[`${kind}s`] ?? []), ...[...(this.library.nodes?.values() ?? [])].flat()];
    const listed = everywhere.find(({ module }) => module.spec === spec && module.kind === kind);
    try {
      const entries = listed
        ? [listed]
        : (await modulesOf(this.setup, librarySpecs({ [`${kind}s`]: [spec] })))[`${kind}s`];
      if (entries?.length !== 1)
        throw new InputError(`"${spec}" names ${entries?.length} modules, but one is needed here`);
      this.known.set(key, { module: entries[0].module });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.known.set(key, error);
    }
  }

  entry(kind: ModuleKind, spec: string): LibraryEntry {
    const entry = this.known.get(`${kind} ${spec}`) as LibraryEntry | InputError;
    if (entry instanceof InputError) throw entry;
    return entry;
  }

  entryAt(node: GraphNode, spec: string): LibraryEntry {
    const entry = this.entry(slotKind(node), spec);
    const listed = [...(this.library.nodes?.get(node.id) ?? []), ...(this.library[`${slotKind(node)}s`] ?? [])];
    return listed.find(({ module }) => module.spec === entry.module.spec) ?? entry;
  }
}

/** The problem that holds just the modules of the given designs, and each design's choices in it. */
export async function compileDesigns(
  setup: Setup,
  library: Library,
  designs: readonly RequestedModules[],
  fallbacks: Fallbacks,
): Promise<{ problem: Problem; choices: Choices[] }> {
  const { graph, factory, options } = setup;
  const resolver = new SpecResolver(setup, library);
  const nodes = graph.nodes.filter(isSlot);
  const ids = new Set(nodes.map(({ id }) => id));
  const faults: Fault[] = [];
  for (const kind of ['adder', 'multiplier', 'sum'] as const) {
    await resolver.learn(kind, 'exact');
    await resolver.learn(kind, fallbacks[kind] ?? 'exact');
    collectFaults(faults, () => resolver.entry(kind, fallbacks[kind] ?? 'exact'));
  }
  if (faults.length > 0) throw new InputError(faults);
  for (const requested of designs)
    for (const [id, request] of requested)
      if (!ids.has(id)) faults.push({ ...request.place, ...(unknownSlot(graph, id) as Fault) });

  const choices = designs.map(() => new Uint16Array(nodes.length));
  const lists = new Map<string, LibraryEntry[]>();
  const leftExact = new Map<string, string[]>();
  for (const [slot, node] of nodes.entries()) {
    const list: LibraryEntry[] = [];
    const admit = (entry: LibraryEntry): number => {
      const found = list.findIndex(({ module }) => module.spec === entry.module.spec);
      return found < 0 ? list.push(entry) - 1 : found;
    };
    const admitRequested = (spec: string): number => {
      const entry = resolver.entryAt(node, spec);
      const isKept = node.exact && entry.module.spec !== 'exact';
      const reason = isKept ? 'the graph keeps it exact' : refusal(node, entry.module, factory);
      if (reason) throw new InputError(`"${spec}" cannot serve node "${node.id}": ${reason}`);
      return admit(entry);
    };
    const fallback = (): number => {
      const entry = resolver.entryAt(node, (!node.exact && fallbacks[slotKind(node)]) || 'exact');
      const reason = refusal(node, entry.module, factory);
      const note = `"${entry.module.spec}" does not fit (${reason})`;
      if (reason) leftExact.set(note, [...(leftExact.get(note) ?? []), node.id]);
      return admit(reason ? resolver.entryAt(node, 'exact') : entry);
    };
    const chosen = new Map<string | undefined, number>();
    for (const [design, requested] of designs.entries()) {
      const request = requested.get(node.id);
      if (!chosen.has(request?.spec)) {
        if (request) await resolver.learn(slotKind(node), request.spec);
        chosen.set(
          request?.spec,
          request ? (collectFaults(faults, () => admitRequested(request.spec), request.place) ?? 0) : fallback(),
        );
      }
      choices[design][slot] = chosen.get(request?.spec) as number;
    }
    // The exact design's cost needs the library's figures for `exact`.
    if (resolver.entryAt(node, 'exact').figures) admit(resolver.entryAt(node, 'exact'));
    lists.set(node.id, list);
  }
  if (faults.length > 0) throw new InputError([...new Map(faults.map((fault) => [fault.message, fault])).values()]);
  for (const [note, left] of leftExact) options.notify?.(`warning: ${note}, so these stay exact: ${listSome(left)}`);
  return { problem: compileProblem(graph, { nodes: lists }, factory), choices };
}
