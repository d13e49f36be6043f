import { InputError } from '../common/errors.js';
import { spreadOut } from '../common/spread-out.js';
import type { Requirement } from '../score/requirements.js';
import type { Workbench } from '../score/workbench.js';
import type { Part } from '../search/exhaustive.js';
import type { Space } from '../search/space.js';
import type { CostName } from '../technology/costs.js';

/** Of a band's width. Neighbouring bands overlap, since a search is weakest at its edges. */
const OVERLAP = 0.1;
/** The uniform designs that are costed to find the range, which bounds the time that a large library takes. */
const MOST_COSTED = 100;

/** The shard of a task in a Slurm job array. */
export function slurmShard(variables: NodeJS.ProcessEnv): string | undefined {
  const read = (name: string): number => Number(variables[`SLURM_ARRAY_TASK_${name}`] || Number.NaN);
  const [id, count] = [read('ID'), read('COUNT')];
  if (Number.isNaN(id) || Number.isNaN(count)) return undefined;
  if (Number.isNaN(read('MIN'))) return `${id}/${count}`;
  const step = read('STEP') || 1;
  if (read('MAX') > read('MIN') + step * (count - 1))
    throw new InputError({ message: "this Slurm array's task numbers have gaps", hint: 'give --shard I/N' });
  return `${(id - read('MIN')) / step + 1}/${count}`;
}

/** A shard's stretch of a cost, as bounds. The bands divide the uniform designs' range; the outer ones are open. */
export function costBand({ index, count }: Part, name: CostName, space: Space, bench: Workbench): Requirement[] {
  const designs = [space.origin, ...spreadOut([...space.uniformDesigns().values()], MOST_COSTED)];
  const costs = designs.map((genome) => bench.costs.cost(bench.planner.plan(genome))[name]);
  const edge = (place: number): number => costs[0] - ((costs[0] - Math.min(...costs)) * place) / count;
  const band: Requirement[] = [];
  if (index > 0) band.push({ name, relation: '<=', limit: edge(index - OVERLAP) });
  if (index < count - 1) band.push({ name, relation: '>=', limit: edge(index + 1 + OVERLAP) });
  return band;
}
