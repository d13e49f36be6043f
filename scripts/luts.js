// Rebuilds the interval tables of luts/, byte for byte. Build first.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile } from '../dist/common/paths.js';
import { fillForDesigns } from '../dist/estimate/published/precharacterize.js';
import { Filler } from '../dist/estimate/tables/filler.js';
import { MODEL_NAMES } from '../dist/estimate/tables/forms.js';
import { TableStore } from '../dist/estimate/tables/store.js';
import { candidatesOf } from '../dist/run/candidates.js';
import { setUp } from '../dist/run/setup.js';

const VARIABLE = ['v-mr', 'v-md'];

/** A shipped graph and library, the models, and how many typical designs to prepare for. */
export const SETS = [
  { graph: 'smooth3x3', library: 'loa-w3', models: MODEL_NAMES, designs: 3 ** 8 },
  { graph: 'smooth3x3', library: 'loa-w4', models: MODEL_NAMES, designs: 4 ** 8 },
  { graph: 'sobel', library: 'loa-w3', models: MODEL_NAMES, designs: 10_000 },
  { graph: 'sobel', library: 'loa-w4', models: MODEL_NAMES, designs: 10_000 },
  { graph: 'smooth5x5', library: 'loa-tosam-w2', models: VARIABLE, designs: 10_000 },
  { graph: 'smooth5x5', library: 'loa-tosam-w3', models: VARIABLE, designs: 10_000 },
  { graph: 'fft8', library: 'loa-tosam-w3', models: VARIABLE, designs: 5000 },
  { graph: 'fft8', library: 'loa-w4', models: VARIABLE, designs: 5000 },
  { graph: 'fft8', library: 'vos-w4', models: VARIABLE, designs: 5000 },
  { graph: 'sobel', library: 'vos-w4', models: VARIABLE, designs: 10_000 },
  { graph: 'smooth3x3', library: 'vos-w4', models: VARIABLE, designs: 4 ** 8 },
];

export async function problemOfSet({ graph, library }) {
  const setup = await setUp({
    graph: packageFile('benchmarks', 'graphs', `${graph}.json`),
    library: packageFile('benchmarks', 'libraries', `${library}.json`),
  });
  return (await candidatesOf(setup, {})).problem;
}

async function rebuild(folder) {
  for (const model of MODEL_NAMES) rmSync(join(folder, model), { recursive: true, force: true });
  const filler = new Filler(new TableStore({ folder, shipped: [] }));
  for (const set of SETS) {
    const problem = await problemOfSet(set);
    for (const model of set.models) {
      const tables = await fillForDesigns(filler, model, problem, set.designs);
      const rows = [...tables.values()].reduce((sum, names) => sum + names.size, 0);
      console.log(`${set.graph} ${set.library} ${model}: ${rows} rows in ${tables.size} tables`);
    }
  }
  await filler.close();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await rebuild(packageFile('luts'));
