import { magnitudeOf, ratio } from '../../common/integers.js';
import { checkPmfSize, type ErrorChances, type Totals, type Witness } from '../findings.js';
import type { Deadline } from '../limits.js';

/** States share most of their errors; this bounds the memory of all their histograms together. */
const MOST_COPIES = 8;

/** What some operand bits do to an adder and to the exact one beside it. */
export interface Move {
  readonly to: number;
  /** The approximate result bits of this layer minus the exact ones. */
  readonly difference: number;
  /** Above 0. The moves from every state of a layer have the same total. */
  readonly weight: bigint;
  readonly a: number;
  readonly b: number;
}

/** A step through an adder from the LSB: the moves from each state. The first layer starts in state 0. */
export interface Layer {
  readonly place: number;
  readonly moves: readonly (readonly Move[])[];
}

/** A value of the difference so far, with the way to it. */
interface Path {
  readonly value: bigint;
  readonly last?: { readonly move: Move; readonly place: bigint; readonly from: Path };
}

/** Of the difference d of the result bits so far: the sums of 1, d and d² by weight, and its extremes. */
interface Moments {
  weight: bigint;
  first: bigint;
  second: bigint;
  least: Path;
  greatest: Path;
}

function witnessOf(path: Path): Witness {
  let [a, b] = [0n, 0n];
  for (let { last } = path; last; last = last.from.last) {
    a |= BigInt(last.move.a) << last.place;
    b |= BigInt(last.move.b) << last.place;
  }
  return { size: magnitudeOf(path.value), input: [a, b] };
}

function advanced(from: Moments, move: Move, place: bigint): Moments {
  let { weight, first, second } = from;
  let [least, greatest] = [from.least.value, from.greatest.value];
  if (move.difference !== 0) {
    const difference = BigInt(move.difference);
    const added = (difference * weight) << place;
    second += (difference * (2n * first + added)) << place;
    first += added;
    least += difference << place;
    greatest += difference << place;
  }
  if (move.weight !== 1n) [weight, first, second] = [weight * move.weight, first * move.weight, second * move.weight];
  return {
    weight,
    first,
    second,
    least: { value: least, last: { move, place, from: from.least } },
    greatest: { value: greatest, last: { move, place, from: from.greatest } },
  };
}

function merge(into: Moments, { weight, first, second, least, greatest }: Moments): void {
  into.weight += weight;
  into.first += first;
  into.second += second;
  if (least.value < into.least.value) into.least = least;
  if (greatest.value > into.greatest.value) into.greatest = greatest;
}

/**
 * Exact error sums in time linear in the width. Each state is split by the sign of the difference so far, which the
 * highest differing bit decides, so that |e| needs no histogram.
 */
export function errorMoments(
  layers: readonly Layer[],
  deadline?: Deadline,
): { totals: Totals; worst: Witness; layerErrorRates: number[] } {
  const start: Path = { value: 0n };
  // The key is 3 x state + 1 + sign.
  let states = new Map<number, Moments>([[1, { weight: 1n, first: 0n, second: 0n, least: start, greatest: start }]]);
  const layerErrorRates = layers.map(({ place, moves }) => {
    deadline?.check();
    const next = new Map<number, Moments>();
    const shift = BigInt(place);
    let wrong = 0n;
    for (const [key, moments] of states) {
      for (const move of moves[Math.floor(key / 3)]) {
        const target = 3 * move.to + (move.difference === 0 ? key % 3 : 1 + Math.sign(move.difference));
        const reached = advanced(moments, move, shift);
        if (move.difference !== 0) wrong += reached.weight;
        const known = next.get(target);
        if (known) merge(known, reached);
        else next.set(target, reached);
      }
    }
    states = next;
    return ratio(
      wrong,
      [...next.values()].reduce((sum, { weight }) => sum + weight, 0n),
    );
  });
  const totals = { inputs: 0n, wrong: 0n, absolute: 0n, signed: 0n, squares: 0n };
  for (const [key, { weight, first, second }] of states) {
    totals.inputs += weight;
    if (key % 3 !== 1) totals.wrong += weight;
    totals.absolute += magnitudeOf(first);
    totals.signed += first;
    totals.squares += second;
  }
  const worst = [...states.values()]
    .flatMap(({ least, greatest }) => [least, greatest])
    .reduce((best, path) => (magnitudeOf(path.value) > magnitudeOf(best.value) ? path : best));
  return { totals, worst: witnessOf(worst), layerErrorRates };
}

/** Moves that have the same effect, as one. */
function distinctMoves(moves: readonly Move[]): Iterable<Move> {
  const byEffect = new Map<string, Move>();
  for (const move of moves) {
    const effect = `${move.to} ${move.difference}`;
    byEffect.set(effect, { ...move, weight: move.weight + (byEffect.get(effect)?.weight ?? 0n) });
  }
  return byEffect.values();
}

/** `into` and the errors of `from`, moved and scaled. Both are in rising order, and so is the result. */
function mergeChances(into: ErrorChances, from: ErrorChances, term = 0n, factor = 1): ErrorChances {
  const merged: ErrorChances = [];
  let next = 0;
  for (const [before, chance] of from) {
    const error = before + term;
    while (next < into.length && into[next][0] < error) merged.push(into[next++]);
    merged.push([error, chance * factor + (into[next]?.[0] === error ? into[next++][1] : 0)]);
  }
  while (next < into.length) merged.push(into[next++]);
  checkPmfSize(merged.length);
  return merged;
}

/**
 * The whole error distribution, with a histogram for each state, as in Roy and Dhar's method for the exact mean error
 * distance. Histograms can double with each approximate bit.
 */
export function errorDistribution(layers: readonly Layer[], deadline?: Deadline): ErrorChances {
  let states = new Map<number, ErrorChances>([[0, [[0n, 1]]]]);
  for (const { place, moves } of layers) {
    const next = new Map<number, ErrorChances>();
    let entries = 0;
    for (const [state, differences] of states) {
      const total = moves[state].reduce((sum, { weight }) => sum + weight, 0n);
      for (const { to, difference, weight } of distinctMoves(moves[state])) {
        deadline?.check();
        const known = next.get(to) ?? [];
        const merged = mergeChances(known, differences, BigInt(difference) << BigInt(place), ratio(weight, total));
        next.set(to, merged);
        entries += merged.length - known.length;
        checkPmfSize(entries / MOST_COPIES);
      }
    }
    states = next;
  }
  return [...states.values()].reduce((all, errors) => mergeChances(all, errors));
}
