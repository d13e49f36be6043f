import { InputError } from '../../common/errors.js';
import { writeFileAtomically } from '../../common/files.js';
import { isLibraryName } from '../../compile/named-libraries.js';
import { fillForDesigns, fillGrid } from '../../estimate/published/precharacterize.js';
import { entriesCsv } from '../../estimate/tables/entries-csv.js';
import { type RowSets, TableFiller } from '../../estimate/tables/filler.js';
import { MODEL_NAMES, type ModelName } from '../../estimate/tables/forms.js';
import { TableStore } from '../../estimate/tables/store.js';
import { checkPractical } from '../../estimate/tables/subject.js';
import { buildGraph } from '../../graph/build.js';
import type { Graph } from '../../graph/graph.js';
import type { Operation } from '../../graph/operations.js';
import { candidatesOf, libraryDefinition } from '../../run/candidates.js';
import { setUp } from '../../run/setup.js';
import type { FlagsOf } from '../command.js';
import type command from '../commands/characterize.js';
import { formatTable, notify, print, printJson } from '../output.js';

type Flags = FlagsOf<typeof command>;

function modelsOf(names: readonly string[] = ['v-md']): ModelName[] {
  const models = names
    .flatMap((list) => list.split(','))
    .map((name) => {
      const model = MODEL_NAMES.find((known) => known === name.toLowerCase());
      if (model) return model;
      throw new InputError(`--estimator must name models with tables (${MODEL_NAMES.join(', ')}), not "${name}"`);
    });
  return [...new Set(models)];
}

function checkUsage({ graph, width, signed, maxError, budget, sums }: Flags): void {
  if (graph === undefined && width === undefined) throw new InputError('give a graph, or --width for modules alone');
  const misplaced = graph === undefined ? { budget, sums } : { width, signed, 'max-error': maxError };
  const flag = Object.entries(misplaced).find(([, value]) => value !== undefined)?.[0];
  if (flag) throw new InputError(`--${flag} applies only ${graph === undefined ? 'with' : 'without'} a graph`);
}

/** One node for each operation that the flags give modules for. */
async function loneOperators({ library, adders, multipliers, width, signed }: Flags): Promise<Graph> {
  const listed = await libraryDefinition(library);
  const isNamed = library === undefined ? !adders && !multipliers : isLibraryName(library);
  const operations: Operation[] = [];
  if (isNamed || adders || listed.adders) operations.push('add', 'sub');
  if (isNamed || multipliers || listed.multipliers) operations.push('mul');
  if (operations.length === 0) throw new InputError({ file: library, message: 'lists no adders or multipliers' });
  return buildGraph({
    name: 'modules',
    inputs: ['a', 'b'].map((id) => ({ id, width: width as number, signed })),
    nodes: operations.map((op) => ({ id: op, op, args: ['a', 'b'] })),
    outputs: operations.map((op) => ({ id: `${op}_result`, from: op })),
  });
}

const label = (table: Record<'estimator' | 'operation' | 'module', string>): string =>
  `${table.estimator} ${table.operation} ${table.module}`;

export async function runCharacterize(flags: Flags): Promise<void> {
  checkUsage(flags);
  const models = modelsOf(flags.estimator);
  const setup = await setUp({ ...flags, graph: flags.graph ?? (await loneOperators(flags)), notify });
  for (const model of models) checkPractical(model, setup.graph);
  const { problem } = await candidatesOf(setup, flags);

  const filler = new TableFiller(new TableStore({ notify }), flags.workers);
  const filled: RowSets = new Map();
  try {
    for (const model of models) {
      const rows = await (flags.graph === undefined
        ? fillGrid(filler, model, problem, flags.maxError ?? 4)
        : fillForDesigns(filler, model, problem, flags.budget ?? 1000));
      for (const [table, names] of rows) filled.set(table, names);
    }
  } finally {
    await filler.close();
  }
  if (flags.csv !== undefined) writeFileAtomically(flags.csv, entriesCsv(filled));

  const { folder } = filler.store;
  const tables = [...filled]
    .map(([table, rows]) => {
      const { model, operation, module, key } = table.subject;
      return { estimator: model, operation, module, key, rows: rows.size, computed: filler.computed.get(table) ?? 0 };
    })
    .sort((a, b) => label(a).localeCompare(label(b), 'en', { numeric: true }));
  if (flags.json) return printJson({ folder, tables });
  if (tables.length === 0) return print('Every design of this graph is exact, so it needs no tables.');
  const computed = tables.reduce((sum, table) => sum + table.computed, 0);
  const columns = ['estimator', 'operation', 'module', 'rows', 'computed'] as const;
  print(
    formatTable(
      columns,
      tables.map((table) => columns.map((column) => String(table[column]))),
    ),
  );
  print(
    computed > 0 ? `\nComputed ${computed} rows, and kept them in ${folder}` : '\nAll these rows were known already.',
  );
  if (flags.csv !== undefined) print(`Wrote their entries to ${flags.csv}`);
}
