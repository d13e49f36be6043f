import type { StageSupplies } from '../../../technology/voltage/physical.js';
import { railSubsets } from '../../../technology/voltage/rails.js';
import { type AdderSetting, GateTable, type SupplyPlan, undominated } from './setting.js';

/** Some bits of an adder with their supplies chosen, as a list that starts with the one chosen last. */
interface Part {
  readonly energy: number;
  readonly stage?: StageSupplies;
  readonly rest?: Part;
}

/** The top bits, in which no carry that is born there comes late. */
interface TopPart extends Part {
  /** The latest that a carry may come in and still be on time everywhere. */
  readonly due: number;
}

/** One bit's supplies, with its energy for each rail that its carry may come from, and last for none. */
interface StageChoice {
  readonly stage: StageSupplies;
  readonly carryOut: number;
  readonly birth: number;
  readonly energies: readonly number[];
}

function stagesOf(part: Part | undefined): StageSupplies[] {
  const stages: StageSupplies[] = [];
  for (; part?.stage; part = part.rest) stages.push(part.stage);
  return stages;
}

/**
 * The dynamic program on one set of rails. The error is set by the lowest bit from which every carry is on time, so an
 * adder is a top that meets the clock on a bottom that is merely cheap. Neither depends on the adder's width.
 */
class RailProgram {
  private readonly choices: readonly StageChoice[];
  private readonly carryIns: readonly (number | undefined)[];
  /** By bits, then by where the carry comes from: those tops that no other beats in both energy and slack. */
  private readonly tops: TopPart[][][];
  /** By bits, then by the rail of the carry that goes out: the cheapest. */
  private readonly bottoms: (Part | undefined)[][];

  constructor(
    private readonly table: GateTable,
    rails: readonly number[],
  ) {
    this.carryIns = [...rails, undefined];
    this.choices = rails
      .flatMap((p) => rails.flatMap((s) => rails.map((c): StageSupplies => [p, s, c])))
      .map((stage) => ({
        stage,
        carryOut: rails.indexOf(stage[2]),
        birth: table.birth(stage),
        energies: this.carryIns.map((carryIn) => table.stageEnergy(stage, carryIn)),
      }));
    this.tops = [this.carryIns.map(() => [{ energy: 0, due: table.setting.period }])];
    this.bottoms = [this.carryIns.map((vdd) => (vdd === undefined ? { energy: 0 } : undefined))];
  }

  /** The cheapest adder whose carries are all on time from bit `first` up. */
  cheapest(width: number, first: number): StageSupplies[] | undefined {
    while (this.tops.length <= width - first) this.tops.push(this.carryIns.map((_, from) => this.longerTops(from)));
    while (this.bottoms.length <= first) this.bottoms.push(this.longerBottoms());
    let best: [Part, Part] | undefined;
    for (const [rail, bottom] of this.bottoms[first].entries()) {
      const top = this.tops[width - first][rail].at(-1);
      if (bottom && top && (!best || bottom.energy + top.energy < best[0].energy + best[1].energy))
        best = [bottom, top];
    }
    return best && [...stagesOf(best[0]).reverse(), ...stagesOf(best[1])];
  }

  private longerBottoms(): (Part | undefined)[] {
    const longer: (Part | undefined)[] = [];
    this.bottoms[this.bottoms.length - 1].forEach((rest, from) => {
      for (const { stage, carryOut, energies } of rest ? this.choices : []) {
        const energy = (rest as Part).energy + energies[from];
        if (energy < (longer[carryOut]?.energy ?? Number.POSITIVE_INFINITY)) longer[carryOut] = { energy, stage, rest };
      }
    });
    return longer;
  }

  private longerTops(from: number): TopPart[] {
    const shorter = this.tops[this.tops.length - 1];
    const byDue = new Map<number, TopPart>();
    for (const { stage, carryOut, birth, energies } of this.choices) {
      if (energies[from] === Number.POSITIVE_INFINITY) continue;
      for (const rest of shorter[carryOut]) {
        if (birth > rest.due) break;
        const due = this.table.carryDue(stage, this.carryIns[from], rest.due);
        const energy = rest.energy + energies[from];
        if (energy < (byDue.get(due)?.energy ?? Number.POSITIVE_INFINITY)) byDue.set(due, { energy, due, stage, rest });
      }
    }
    const kept: TopPart[] = [];
    for (const top of [...byDue.values()].sort((a, b) => b.due - a.due))
      if (kept.length === 0 || top.energy < kept[kept.length - 1].energy - 1e-9) kept.push(top);
    return kept;
  }
}

/** Finds, for each error that a ripple adder can have at a clock, the supplies that cost the least energy. */
export class StaircaseSolver {
  private readonly table: GateTable;
  private readonly programs: readonly RailProgram[];

  /** Binning is exact: the program runs on each of `railSets`, by default every set of as many rails as are allowed. */
  constructor(
    setting: AdderSetting,
    railSets: readonly (readonly number[])[] = railSubsets(setting.rails, setting.maxRails ?? setting.rails.length),
  ) {
    this.table = new GateTable(setting);
    this.programs = railSets.map((rails) => new RailProgram(this.table, rails));
  }

  /** From the least error to the least energy. */
  staircase(width: number): SupplyPlan[] {
    const found = this.programs.flatMap((program) =>
      Array.from({ length: width + 1 }, (_, first) => program.cheapest(width, first)),
    );
    return undominated(found.flatMap((stages) => (stages ? [this.table.plan(stages)] : [])));
  }
}
