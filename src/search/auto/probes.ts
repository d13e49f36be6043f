import { spreadOut } from '../../common/spread-out.js';
import { changed, type Genome, type Space } from '../space.js';
import { type Score, type Scored, type SearchState, type Steps, scoreAll } from '../strategy.js';
import { COSTS, EffectTable, figuresOf, MEAN, powerOf, UNKNOWN_VARIANCE, VARIANCE, VIOLATION } from './effects.js';

type Move = readonly [slot: number, choice: number];

/** Of the limit, what the leads get however many other slots there are, as all effects are scaled from theirs. */
const LEAST_LEAD_SHARE = 0.5;

/** Finds each choice's effect by changing one slot of the most accurate design, in up to about `limit` evaluations. */
export function* probeEffects(state: Pick<SearchState, 'space' | 'lossExponent'>, limit: number): Steps<EffectTable> {
  const { space, lossExponent } = state;
  const { origin, sizes } = space;
  const base = figuresOf((yield [origin])[0], lossExponent);
  const table = EffectTable.empty(space, base.length);
  const effectOf = (slot: number, choice: number): Float64Array =>
    table.values.subarray(table.at(slot, choice), table.at(slot, choice) + table.width);
  const movesOf = (slot: number): Move[] =>
    Array.from({ length: sizes[slot] }, (_, choice): Move => [slot, choice]).filter((move) => move[1] !== origin[slot]);
  function* changes(moves: readonly Move[]): Generator<Genome> {
    for (const [slot, choice] of moves) yield changed(origin, slot, choice);
  }
  function* probe(moves: readonly Move[]): Steps {
    (yield* scoreAll(changes(moves))).forEach((design, place) => {
      const effect = effectOf(...moves[place]);
      effect.set(figuresOf(design, lossExponent).map((figure, which) => figure - base[which]));
      if (base[VIOLATION] === 0) effect[VIOLATION] = 0;
    });
  }

  if (space.neighbourCount <= limit) {
    yield* probe(space.free.flatMap(movesOf));
    return table;
  }

  // Slots with the same choices differ mostly in their gain: a lead tries all choices, and the others one reference.
  const groups = space.groups();
  const leads = groups.map((group) => group[group.length >> 1]);
  const leadMoves = leads.flatMap(movesOf);
  for (const move of leadMoves) effectOf(...move)[VARIANCE] = UNKNOWN_VARIANCE;
  yield* probe(spreadOut(leadMoves, Math.max(Math.ceil(limit * LEAST_LEAD_SHARE), limit - space.free.length)));
  const references = leads.map((lead) => {
    const usable = movesOf(lead)
      .map(([, choice]) => ({ choice, effect: effectOf(lead, choice).slice() }))
      .filter(({ effect }) => powerOf(effect) > 0 && powerOf(effect) < UNKNOWN_VARIANCE && effect[COSTS] < 0);
    return usable.sort((a, b) => powerOf(a.effect) - powerOf(b.effect))[usable.length >> 1];
  });
  const referenceMoves = groups.flatMap((group, place) =>
    references[place] ? group.map((slot): Move => [slot, references[place].choice]) : [],
  );
  const calibrated = referenceMoves.length <= limit;
  if (calibrated) yield* probe(referenceMoves);
  groups.forEach((group, place) => {
    const reference = references[place];
    for (const slot of group.filter((each) => each !== leads[place])) {
      const own = calibrated && reference ? effectOf(slot, reference.choice).slice() : undefined;
      const gain = own ? powerOf(own) / powerOf(reference.effect) : 1;
      const largest = Math.sqrt(gain);
      const meanGain = own ? Math.max(-largest, Math.min(largest, own[MEAN] / reference.effect[MEAN] || 0)) : 1;
      for (const [, choice] of movesOf(slot)) {
        const [effect, lead] = [effectOf(slot, choice), effectOf(leads[place], choice)];
        effect.set(lead);
        if (lead[VARIANCE] >= UNKNOWN_VARIANCE) continue;
        effect[MEAN] *= meanGain;
        effect[VARIANCE] = Math.max(0, gain * powerOf(lead) - effect[MEAN] ** 2);
      }
    }
  });
  return table;
}

/** The probes that it takes to try every choice of every group, and every slot. */
export function leastProbes(space: Space): number {
  return space.groups().reduce((sum, [slot]) => sum + space.sizes[slot], space.free.length);
}

/** The same table from rough scores, which are cheap enough for every choice of every group. */
export function guessEffects(space: Space, guess: (genome: Genome) => Score): EffectTable {
  const steps = probeEffects({ space, lossExponent: 1 }, leastProbes(space));
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.map((genome) => ({ ...guess(genome), genome, key: 0 })));
  return step.value;
}

/** Brings a table's errors to the scale of the real loss, by the median of their ratio over some scored designs. */
export function rescale(table: EffectTable, origin: Genome, designs: readonly Scored[], lossExponent: number): void {
  const predicted = ({ genome }: Scored): number =>
    powerOf(table.shift(new Array(table.width).fill(0), origin, genome));
  const ratios = designs
    .map((design) => design.loss ** lossExponent / predicted(design))
    .filter((ratio) => ratio > 0 && Number.isFinite(ratio));
  const factor = ratios.sort((a, b) => a - b)[ratios.length >> 1] ?? 1;
  for (let entry = 0; entry < table.values.length; entry += table.width) {
    table.values[entry + MEAN] *= Math.sqrt(factor);
    table.values[entry + VARIANCE] *= factor;
  }
}
