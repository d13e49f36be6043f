import { InputError } from '../../common/errors.js';
import type { CorrelatedGroup } from './correlations.js';
import { type Moments, noError } from './moments.js';
import type { Residual } from './residuals.js';

/** An error in the network, by number. */
export type Signal = number;
export type Term = readonly [signal: Signal, gain: number];

/** The error of inputs and constants. */
export const SILENT: Signal = 0;
const MOST_GAINS = 20_000_000;

/** A source's four moments, the standard deviation of the part that its group shares, and the group's number. */
export function sourceFigures({ mean, variance, absolute, core }: Readonly<Moments>, group: CorrelatedGroup): number[] {
  return [mean, variance, absolute, core, Math.sqrt(group.correlation * variance), group.number];
}

export const FIGURES = 6;

/** The array, or a larger copy of it if it is shorter than `length`. */
export function withRoom(array: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Float64Array(2 * length);
  larger.set(array);
  return larger;
}

/** A place where the error is needed, with the gain from each source that reaches it. */
export interface Probe extends Moments {
  readonly sources: Int32Array;
  readonly gains: Float64Array;
  stale: boolean;
}

interface Nonlinearity {
  readonly source: Signal;
  readonly probes: readonly Probe[];
  readonly residual: Residual;
}

/**
 * Sources of error, and their gains to the places that matter. Gains are summed over all paths with their
 * signs, so an error that meets itself again cancels or doubles. A changed source costs only the probes that it reaches.
 */
export class ErrorNetwork {
  private readonly terms: (readonly Term[])[] = [[]];
  /** For each signal that is a source, the probes that it reaches. */
  private readonly reached: (Probe[] | undefined)[] = [undefined];
  /** The figures of each signal's own error, end to end. */
  private own = new Float64Array(64 * FIGURES);
  /** By group, the shared part so far while a probe is summed; otherwise 0. */
  private shared = new Float64Array(64);
  private readonly nonlinearities: Nonlinearity[] = [];
  private readonly extra = noError();
  private gainCount = 0;

  /** A weighted sum of earlier signals. */
  mix(...terms: readonly Term[]): Signal {
    this.own = withRoom(this.own, FIGURES * (this.terms.length + 1));
    this.reached.push(undefined);
    return this.terms.push(terms) - 1;
  }

  /** The same, plus an error of its own that `set` gives. */
  source(...terms: readonly Term[]): Signal {
    const signal = this.mix(...terms);
    this.reached[signal] = [];
    return signal;
  }

  /** The same, with an own error that follows from the errors of the signals `read`. */
  nonlinear(terms: readonly Term[], read: readonly Signal[], residual: Residual): Signal {
    const probes = read.map((signal) => this.probe(signal));
    const source = this.source(...terms);
    this.nonlinearities.push({ source, probes, residual });
    return source;
  }

  probe(signal: Signal): Probe {
    const gains = new Float64Array(signal + 1);
    const sources: Signal[] = [];
    gains[signal] = 1;
    for (let at = signal; at > SILENT; at--) {
      if (gains[at] === 0) continue;
      if (this.reached[at]) sources.push(at);
      for (const [from, gain] of this.terms[at]) gains[from] += gain * gains[at];
    }
    this.gainCount += sources.length;
    if (this.gainCount > MOST_GAINS) {
      const message = 'the graph has too many paths from nodes to outputs for the lut estimator';
      throw new InputError({ message, hint: 'use --estimator simulate' });
    }
    const probe = {
      mean: 0,
      variance: 0,
      absolute: 0,
      core: 0,
      sources: Int32Array.from(sources),
      gains: Float64Array.from(sources, (source) => gains[source]),
      stale: true,
    };
    for (const source of sources) this.reached[source]?.push(probe);
    return probe;
  }

  /** Gives a source the figures that `sourceFigures` made and that start at `first`. */
  set(source: Signal, figures: Float64Array, first: number): void {
    const { own } = this;
    const at = FIGURES * source;
    let changed = false;
    for (let figure = 0; figure < FIGURES; figure++) {
      if (own[at + figure] !== figures[first + figure]) changed = true;
      own[at + figure] = figures[first + figure];
    }
    if (!changed) return;
    this.shared = withRoom(this.shared, own[at + 5] + 1);
    this.touch(source);
  }

  private touch(source: Signal): void {
    const probes = this.reached[source] as Probe[];
    for (let place = 0; place < probes.length; place++) probes[place].stale = true;
  }

  /** Brings the nonlinearities up to date with the sources. */
  settle(): void {
    const { own, extra } = this;
    for (const { source, probes, residual } of this.nonlinearities) {
      let changed = false;
      for (const probe of probes) if (this.refresh(probe)) changed = true;
      if (!changed) continue;
      extra.mean = extra.variance = extra.absolute = extra.core = 0;
      residual(probes, extra);
      const at = FIGURES * source;
      own[at] = extra.mean;
      own[at + 1] = extra.variance;
      own[at + 2] = extra.absolute;
      own[at + 3] = extra.core;
      this.touch(source);
    }
  }

  /** Whether the probe was stale. It is summed anew, not adjusted, so that no rounding is left of earlier designs. */
  refresh(probe: Probe): boolean {
    if (!probe.stale) return false;
    const { own, shared } = this;
    const { sources, gains } = probe;
    let mean = 0;
    let variance = 0;
    let absolute = 0;
    let core = 0;
    let covariance = 0;
    for (let place = 0; place < sources.length; place++) {
      const at = FIGURES * sources[place];
      const gain = gains[place];
      mean += gain * own[at];
      variance += gain * gain * own[at + 1];
      absolute += Math.abs(gain) * own[at + 2];
      core += gain * gain * own[at + 3];
      const group = own[at + 5] | 0;
      if (group === 0) continue;
      const part = gain * own[at + 4];
      covariance += part * shared[group];
      shared[group] += part;
    }
    for (let place = 0; place < sources.length; place++) shared[own[FIGURES * sources[place] + 5] | 0] = 0;
    probe.mean = mean;
    probe.variance = Math.max(0, variance + 2 * covariance);
    probe.absolute = absolute;
    probe.core = variance > 0 ? Math.max(0, (core * probe.variance) / variance) : 0;
    probe.stale = false;
    return true;
  }
}
