import { remember } from '../../common/remember.js';
import type { Choices, Operator, Problem } from '../../compile/problem.js';
import { nodeSignature, variableArgs } from '../../compile/shape.js';
import { type GraphNode, isSlot } from '../../graph/graph.js';
import {
  combine,
  type Form,
  type GridPoint,
  MODELS,
  type ModelName,
  NO_ERROR,
  type WireError,
} from '../tables/forms.js';
import type { Table, TableStore } from '../tables/store.js';
import { checkPractical, isExact, rowName, subjectOf } from '../tables/subject.js';
import { glueRule, type Rule } from './glue.js';

/** Gives the figures of a table's row, or nothing if they have to wait. It is not asked again once it has. */
export type Supplier = (table: Table, row: string) => readonly number[] | undefined;

/** A wire's error, with its nearest grid point once a module has asked for it. */
interface Signal {
  readonly error: WireError;
  point?: GridPoint;
}

/** The rows read so far, as a tree with a level for each coordinate: several times faster than spelling their names. */
interface Branch {
  next?: Map<number, Branch>;
  signal?: Signal;
}

function descend(branch: Branch, coordinate: number): Branch {
  branch.next ??= new Map();
  let child = branch.next.get(coordinate);
  if (!child) {
    child = { next: undefined, signal: undefined };
    branch.next.set(coordinate, child);
  }
  return child;
}

/** One module at one slot. */
interface SlotTable {
  readonly table: Table;
  readonly exact: boolean;
  readonly root: Branch;
}

/** Carries errors from a graph's inputs to its outputs (Vaeztourshizi and Pedram, 2023, Fig. 4). */
export class Propagation {
  private readonly form: Form;
  /** For each node its rule, or else the number of its slot. */
  private readonly steps: readonly (Rule | number)[];
  private readonly slotTables: (SlotTable | undefined)[][];
  private readonly opened = new Map<Table, SlotTable>();
  private readonly clean: Signal = { error: NO_ERROR, point: undefined };
  /** For each wire; nothing where a row is missing. */
  private readonly signals: (Signal | undefined)[];

  constructor(
    private readonly model: ModelName,
    private readonly problem: Problem,
    private readonly store: TableStore,
    private readonly supply: Supplier,
  ) {
    checkPractical(model, problem.graph);
    this.form = MODELS[model].form;
    const rules = new Map<string, Rule>();
    let slot = 0;
    this.steps = problem.graph.nodes.map((node) => {
      if (isSlot(node)) return slot++;
      const ranges = [node, ...node.args].map(({ range }) => [range.min, range.max]);
      const key = `${nodeSignature(node)} ${node.overflow} ${ranges}`;
      return remember(rules, key, () => glueRule(model, node));
    });
    this.slotTables = problem.slots.map(() => []);
    this.signals = problem.graph.wires.map(() => this.clean);
  }

  /** The mean of the outputs' errors; nothing if it rests on a row that the supplier did not give. */
  run(choices: Choices): WireError | undefined {
    const { signals, steps } = this;
    const { nodes, outputs } = this.problem.graph;
    for (let position = 0; position < nodes.length; position++) {
      const node = nodes[position];
      const step = steps[position];
      signals[node.index] =
        typeof step === 'number'
          ? this.throughModule(node, this.slotTable(position, step, choices[step]))
          : this.throughGlue(node, step);
    }
    const errors = outputs.map(({ from }) => signals[from.index]?.error);
    return errors.includes(undefined) ? undefined : combine(errors as WireError[]);
  }

  private throughGlue({ args }: GraphNode, rule: Rule): Signal | undefined {
    const errors: WireError[] = [];
    let clean = true;
    for (const { index } of args) {
      const signal = this.signals[index];
      if (!signal) return undefined;
      clean &&= signal === this.clean;
      errors.push(signal.error);
    }
    return clean ? this.clean : { error: rule(errors), point: undefined };
  }

  private throughModule(node: GraphNode, { table, exact, root }: SlotTable): Signal | undefined {
    let branch = root;
    let clean = exact;
    for (const { index, kind } of node.args) {
      if (kind === 'constant') continue;
      const signal = this.signals[index];
      if (!signal) return undefined;
      signal.point ??= this.form.nearest(signal.error);
      for (const coordinate of signal.point) {
        clean &&= coordinate === 0;
        branch = descend(branch, coordinate);
      }
    }
    branch.signal ??= clean ? this.clean : this.lookUp(node, table);
    return branch.signal;
  }

  private lookUp(node: GraphNode, table: Table): Signal | undefined {
    const points = variableArgs(node).map(({ index }) => this.signals[index]?.point as GridPoint);
    const figures = this.supply(table, rowName(points));
    if (!figures) return undefined;
    const error = { ...NO_ERROR };
    for (const [column, name] of this.form.figures.entries()) error[name] = figures[column];
    return { error, point: undefined };
  }

  private slotTable(position: number, slot: number, choice: number): SlotTable {
    this.slotTables[slot][choice] ??= this.open(position, this.problem.slots[slot].candidates[choice].operator);
    return this.slotTables[slot][choice];
  }

  private open(position: number, operator: Operator): SlotTable {
    const { graph, exact } = this.problem;
    const table = this.store.open(subjectOf(this.model, graph.nodes[position], operator, exact[position]));
    return remember(this.opened, table, () => ({ table, exact: isExact(operator), root: {} }));
  }
}
