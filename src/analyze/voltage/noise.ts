import { InputError } from '../../common/errors.js';
import { bitChances } from '../../engines/operands.js';
import { type Correctness, ProbabilisticCircuit } from '../../engines/voltage/correctness.js';
import { gateCorrectness } from '../../engines/voltage/gate-noise.js';
import { type GateSupplyPlan, gateSupplyPlans } from '../../engines/voltage/gate-supplies.js';
import type { ModuleContext } from '../../modules/context.js';
import { type Bit, Gate, gateCount, isInverted, type Netlist, nodeOf } from '../../netlist/netlist.js';
import { defaultTechnology, GATE_OF_KIND } from '../../technology/technology.js';
import { allowedRails } from '../../technology/voltage/rails.js';
import type { Task } from '../task.js';

const DEFAULT_NOISE = 0.2;
/** Ranking flips each gate in turn, so its work grows with the square of this. */
const MOST_RANKED_GATES = 4000;

export interface NoiseOptions {
  /** The deviation in volts of the noise on every gate below the nominal supply; 0.2 if only a bound is given. */
  readonly noise?: number;
  /** Lower as many gates as leave every output bit right with this chance. */
  readonly minCorrectness?: number;
  /** The same for the output bits on average. */
  readonly meanCorrectness?: number;
  /** Lower no gate where that would lengthen the longest path. */
  readonly keepDelay?: boolean;
}

/** The module's gates with their supplies. A signal is `a[0]`, `g7` or 0, inverted after a `~`. */
export interface PoweredCircuit {
  readonly gates: readonly { name: string; kind: string; inputs: string[]; vdd: number }[];
  /** From the LSB. */
  readonly outputs: readonly string[];
}

export interface NoiseFindings {
  /** With all gates on the module's supply, or else on each rail in turn. */
  readonly correctness?: readonly (Correctness & { readonly vdd: number })[];
  /** From the least energy; `lowered` is the share of gates below the nominal supply. */
  readonly gatePlans?: readonly (Omit<GateSupplyPlan, 'supplies'> & { readonly lowered: number })[];
  /** The first of `gatePlans`, gate by gate. */
  readonly poweredCircuit?: PoweredCircuit;
}

function poweredCircuit({ kinds, fanins, inputs, outputs }: Netlist, supplies: readonly number[]): PoweredCircuit {
  const names = ['0', ...inputs.flatMap(({ name, bits }) => bits.map((_, place) => `${name}[${place}]`))];
  const first = names.length;
  const read = (bit: Bit): string => `${isInverted(bit) ? '~' : ''}${names[nodeOf(bit)] ?? `g${nodeOf(bit) - first}`}`;
  const gates = supplies.map((vdd, gate) => {
    const node = first + gate;
    const pins = [...fanins.subarray(3 * node, 3 * node + (kinds[node] < Gate.Mux ? 2 : 3))];
    return { name: `g${gate}`, kind: GATE_OF_KIND[kinds[node]], inputs: pins.map(read), vdd };
  });
  return { gates, outputs: outputs[0].bits.map(read) };
}

function check({ subject }: Task, { noise = DEFAULT_NOISE, minCorrectness, meanCorrectness }: NoiseOptions): void {
  const { module } = subject;
  if (module.physical || module.flipRates)
    throw new InputError(`"${module.spec}" has its own model of errors, to which no gate noise can be added`);
  if (!(noise > 0 && noise <= 10)) throw new InputError(`the noise must be above 0 and at most 10 V, not ${noise}`);
  for (const bound of [minCorrectness, meanCorrectness])
    if (bound !== undefined && !(bound > 0 && bound <= 1))
      throw new InputError(`a correctness must be above 0 and at most 1, not ${bound}`);
}

export function noiseFindings(task: Task, context: ModuleContext, options: NoiseOptions): NoiseFindings {
  check(task, options);
  const { noise = DEFAULT_NOISE, minCorrectness: min, meanCorrectness: mean, keepDelay } = options;
  const { technology = defaultTechnology() } = context;
  const { module, operator } = task.subject;
  const chances = bitChances(task.operands);
  if (!chances)
    throw new InputError('correctness is estimated for operands with independent bits: uniform or bits:p=P');
  const rails = allowedRails(technology, context.rails).filter((vdd) => vdd <= technology.supply.nominal);
  const supplies = module.vdd === undefined ? rails.slice(0, -1) : [module.vdd];
  if (supplies.length === 0) throw new InputError('gate noise needs a rail below the nominal supply');
  const circuit = new ProbabilisticCircuit(operator.netlist, task.seed, chances.flat());
  const gates = gateCount(operator.netlist);
  const correctness = supplies.map((vdd) => {
    const flipRate = vdd < technology.supply.nominal ? 1 - gateCorrectness(vdd, noise) : 0;
    return { vdd, ...circuit.correctness(new Array<number>(gates).fill(flipRate)) };
  });
  if ((min ?? mean) === undefined) return { correctness };
  if (gates === 0 || gates > MOST_RANKED_GATES || rails.length < 2)
    throw new InputError(
      `supplies are assigned to 1 to ${MOST_RANKED_GATES} gates, on two or more rails; here are ${gates} gates and ${rails.length}`,
    );
  const plans = gateSupplyPlans(circuit, { technology, rails, noise, bound: { min, mean }, keepDelay });
  const gatePlans = plans.map(({ supplies: each, ...plan }) => ({
    ...plan,
    lowered: each.filter((vdd) => vdd < technology.supply.nominal).length / gates,
  }));
  return { correctness, gatePlans, poweredCircuit: poweredCircuit(operator.netlist, plans[0].supplies) };
}
