import { InputError } from '../../common/errors.js';
import { seededRandom } from '../../common/random.js';
import { type Choices, type Problem, spaceSize } from '../../compile/problem.js';
import type { RowSets, TableFiller } from '../tables/filler.js';
import { type GridPoint, MODELS, type ModelName } from '../tables/forms.js';
import { checkPractical, isExact, rowName, subjectOf } from '../tables/subject.js';
import { Propagation } from './propagation.js';

const MOST_GRID_ROWS = 5_000_000;
/** The odds that a typical design favours `exact` at no slot, as a search's random designs do not. */
const ROUGH_ODDS = 0.5;

/**
 * Every design, or else `count` seeded ones. A search visits designs of every degree of approximation, so each of them
 * draws its own share of slots that stay exact.
 */
function typicalDesigns(problem: Problem, count: number): Choices[] {
  const { slots } = problem;
  const size = spaceSize(problem);
  if (size <= count) {
    return Array.from({ length: Number(size) }, (_, number) => {
      let rest = number;
      return Uint16Array.from(slots, ({ candidates }) => {
        const choice = rest % candidates.length;
        rest = Math.floor(rest / candidates.length);
        return choice;
      });
    });
  }
  const random = seededRandom('typical designs');
  const exact = slots.map(({ candidates }) => candidates.findIndex(({ operator }) => isExact(operator)));
  return Array.from({ length: count }, () => {
    const exactShare = Math.max(0, (1 + ROUGH_ODDS) * random.fraction() - ROUGH_ODDS);
    return Uint16Array.from(slots, ({ candidates }, slot) =>
      exact[slot] >= 0 && random.fraction() < exactShare ? exact[slot] : random.below(candidates.length),
    );
  });
}

/** Fills the rows that `count` typical designs read, and returns them. Each round takes every design one module further. */
export async function fillForDesigns(
  filler: TableFiller,
  model: ModelName,
  problem: Problem,
  count: number,
): Promise<RowSets> {
  const read: RowSets = new Map();
  const propagation = new Propagation(model, problem, filler.store, (table, row) => {
    read.set(table, (read.get(table) ?? new Set<string>()).add(row));
    return table.rows.get(row);
  });
  for (let waiting = typicalDesigns(problem, count); waiting.length > 0; await filler.fill(read))
    waiting = waiting.filter((choices) => propagation.run(choices) === undefined);
  return read;
}

/** Fills and returns the whole grid of every candidate, for operand errors up to `largest`. */
export async function fillGrid(
  filler: TableFiller,
  model: ModelName,
  problem: Problem,
  largest: number,
): Promise<RowSets> {
  const { graph, slots, exact } = problem;
  checkPractical(model, graph);
  const tables = new Set(
    slots.flatMap(({ node, candidates }) =>
      candidates.map(({ operator }) =>
        filler.store.open(subjectOf(model, node, operator, exact[graph.nodes.indexOf(node)])),
      ),
    ),
  );
  const points = MODELS[model].form.grid(largest);
  const count = [...tables].reduce((sum, { subject }) => sum + points.length ** subject.spans.length, 0);
  if (count > MOST_GRID_ROWS) {
    throw new InputError({
      message: `the ${model} grids have ${count} rows, above the limit of ${MOST_GRID_ROWS}`,
      hint: 'lower --max-error, name fewer modules, or give a graph',
    });
  }
  const rowsOf = (operands: number): GridPoint[][] =>
    operands === 0 ? [[]] : rowsOf(operands - 1).flatMap((head) => points.map((point) => [...head, point]));
  const grid: RowSets = new Map(
    [...tables].map((table) => [table, new Set(rowsOf(table.subject.spans.length).map(rowName))]),
  );
  await filler.fill(grid);
  return grid;
}
