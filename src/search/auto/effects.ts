import type { Genome, Space } from '../space.js';
import type { Score, Scored } from '../strategy.js';

/** A design's figures in the form in which the effects of its modules add up. The costs follow the first three. */
export const MEAN = 0;
export const VARIANCE = 1;
export const VIOLATION = 2;
export const COSTS = 3;

/** Of a choice that was never tried: no prediction favours it, and its first trial replaces this. */
export const UNKNOWN_VARIANCE = 1e100;
/** Effects change as the search moves on, so old observations never outweigh more than this many new ones. */
const MOST_CONFIDENCE = 3;
/** Of error power. Narrower bands would fit their designs better, but each would have fewer to learn from. */
const BANDS_PER_OCTAVE = 0.5;
/** The share of a residual that is corrected: less once an effect is observed, so that one trial cannot undo it. */
const LEARNING_RATES = { first: 0.9, later: 0.5 };
/** Added to an effect's uncertainty so that one of 0 can learn: shares of the figure per slot, and of the spread. */
const UNCERTAINTY = { ofFigure: 0.1, ofSpread: 0.3, least: 1e-12 };

export function figuresOf(
  { loss, subsampleLoss = loss, relativeBias, violation, costs }: Score,
  lossExponent: number,
): number[] {
  const power = subsampleLoss ** lossExponent;
  return [relativeBias * Math.sqrt(power), power * Math.max(0, 1 - relativeBias * relativeBias), violation, ...costs];
}

export const powerOf = (figures: ArrayLike<number>): number => figures[MEAN] ** 2 + Math.max(0, figures[VARIANCE]);

/** What each choice of each slot adds to a design's figures. */
export class EffectTable {
  readonly values: Float64Array;
  private readonly observations: Uint8Array;

  constructor(
    /** The first entry of each slot, and then the number of entries. */
    private readonly starts: Int32Array,
    readonly width: number,
    values?: Float64Array,
  ) {
    this.values = values?.slice() ?? new Float64Array(starts[starts.length - 1] * width);
    this.observations = new Uint8Array(this.values.length / width);
  }

  static empty({ sizes }: Space, width: number): EffectTable {
    const starts = new Int32Array(sizes.length + 1);
    for (let slot = 0; slot < sizes.length; slot++) starts[slot + 1] = starts[slot] + sizes[slot];
    return new EffectTable(starts, width);
  }

  copy(): EffectTable {
    return new EffectTable(this.starts, this.width, this.values);
  }

  /** Where a choice's figures start in `values`. */
  at(slot: number, choice: number): number {
    return (this.starts[slot] + choice) * this.width;
  }

  /** Moves `figures` from those of `from` to those predicted for `to`. */
  shift(figures: number[], from: Genome, to: Genome): number[] {
    const { values, width } = this;
    for (let slot = 0; slot < from.length; slot++) {
      if (from[slot] === to[slot]) continue;
      const gone = this.at(slot, from[slot]);
      const come = this.at(slot, to[slot]);
      for (let figure = 0; figure < width; figure++) figures[figure] += values[come + figure] - values[gone + figure];
    }
    return figures;
  }

  /** Corrects the entries in which two designs differ, each in proportion to its uncertainty, like a Kalman filter. */
  learn(from: Genome, to: Genome, before: readonly number[], after: readonly number[]): void {
    const { values, width, observations } = this;
    const entries: number[] = [];
    for (let slot = 0; slot < from.length; slot++) {
      if (from[slot] === to[slot]) continue;
      const come = this.at(slot, to[slot]);
      const gone = this.at(slot, from[slot]);
      // An unknown effect would swallow every real one in rounding.
      for (const entry of [come, gone]) {
        if (values[entry + VARIANCE] >= UNKNOWN_VARIANCE)
          values[entry + VARIANCE] = Math.max(after[VARIANCE], before[VARIANCE]);
      }
      entries.push(come, gone);
    }
    const share = UNCERTAINTY.ofFigure / from.length;
    for (let figure = 0; figure < width; figure++) {
      const size = figure === MEAN ? Math.sqrt(powerOf(before)) : Math.abs(before[figure]);
      const floor = share * size + UNCERTAINTY.least;
      let residual = after[figure] - before[figure];
      const uncertainties = entries.map((entry, place) => {
        residual -= place % 2 ? -values[entry + figure] : values[entry + figure];
        const spread = figure === MEAN ? UNCERTAINTY.ofSpread * Math.sqrt(Math.abs(values[entry + VARIANCE])) : 0;
        return (Math.abs(values[entry + figure]) + spread + floor) ** 2 / (1 + observations[entry / width]) ** 2;
      });
      const total = uncertainties.reduce((sum, each) => sum + each, 0);
      for (let place = 0; place < entries.length; place++) {
        const entry = entries[place];
        const rate = observations[entries[0] / width] > 0 ? LEARNING_RATES.later : LEARNING_RATES.first;
        values[entry + figure] += (rate * (place % 2 ? -residual : residual) * uncertainties[place]) / total;
      }
    }
    if (entries.length > 2) return;
    for (const entry of entries)
      observations[entry / width] = Math.min(MOST_CONFIDENCE, observations[entry / width] + 1);
  }
}

/** A table for each band of loss: a module that is cheap beside rough neighbours need not be so beside exact ones. */
export class EffectModel {
  private readonly bands = new Map<number, EffectTable>();

  constructor(
    private readonly prior: EffectTable,
    readonly lossExponent: number,
  ) {}

  tableNear({ loss }: Score): EffectTable {
    const band = Math.floor(BANDS_PER_OCTAVE * this.lossExponent * Math.log2(loss));
    const table = this.bands.get(band) ?? this.prior.copy();
    this.bands.set(band, table);
    return table;
  }

  learn(parent: Scored, child: Scored): void {
    const [before, after] = [parent, child].map((design) => figuresOf(design, this.lossExponent));
    this.tableNear(parent).learn(parent.genome, child.genome, before, after);
  }
}
