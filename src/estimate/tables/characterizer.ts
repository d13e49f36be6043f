import type { Range } from '../../common/integers.js';
import { remember } from '../../common/remember.js';
import { Bench } from '../../kernel/bench.js';
import { netlistHash } from '../../netlist/netlist.js';
import { combine, MODELS, type WireError } from './forms.js';
import { rangeOfInterval } from './intervals.js';
import { Rig } from './rig.js';
import { pointsOfRow, type Subject } from './subject.js';
import { TILE } from './vectors.js';

/** Sampling leaves about two digits true; four keep near-equal modules in order. */
const DIGITS = 4;

/** The paper's table entry: a module's error on one combination of operand intervals. */
export interface Entry {
  readonly intervals: readonly Range[];
  readonly error: WireError;
}

/** Computes tables' figures. They depend on the subject and the row alone, never on what was computed before. */
export class Characterizer {
  private bench?: Bench;
  private readonly rigOfSlot = new Map<string, Rig>();
  private readonly rigOfSubject = new Map<string, Rig>();

  entries(subject: Subject, row: string): Entry[] {
    const rig = this.rig(subject);
    return rig.entries(subject, pointsOfRow(row)).map((error, entry) => ({
      intervals: rig.vectors.combinations[entry].map(rangeOfInterval),
      error,
    }));
  }

  /** A row as it is stored: the form's figures of the combined entries, which is all that propagation reads. */
  row(subject: Subject, row: string): number[] {
    const error = combine(this.rig(subject).entries(subject, pointsOfRow(row)));
    return MODELS[subject.model].form.figures.map((figure) => Number(error[figure].toPrecision(DIGITS)));
  }

  private rig(subject: Subject): Rig {
    return remember(this.rigOfSubject, subject.key, () => {
      const slot = `${subject.model} ${netlistHash(subject.exact)} ${subject.spans}`;
      this.bench ??= new Bench(TILE);
      return remember(this.rigOfSlot, slot, () => new Rig(this.bench as Bench, subject));
    });
  }
}
