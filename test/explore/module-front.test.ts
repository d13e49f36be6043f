import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze/analyze.js';
import { analyzeModules } from '../../src/analyze/many-modules.js';
import { analyzeModule } from '../../src/analyze/one-module.js';
import { uniformBits } from '../../src/engines/operands.js';
import { moduleFront } from '../../src/explore/module-front.js';
import { parseSpec } from '../../src/modules/spec.js';
import { defaultTechnology } from '../../src/technology/technology.js';
import { LOA } from '../modules/imported/support.js';
import { axsyn, axsynJson, scratchFolder } from '../support/programs.js';
import { ADDER_MODELS } from '../support/segmented-models.js';

const specsOf = ({ modules }) => modules.map(({ module }) => module);

function modelledErrors(spec, width) {
  const { family, parameters } = parseSpec(spec);
  return Array.from({ length: 4 ** width }, (_, index) => {
    const [a, b] = [index >> width, index % 2 ** width];
    return spec === 'exact' ? 0 : Math.abs(ADDER_MODELS[family](parameters, a, b, width) - a - b);
  });
}

test('the front is that of word-level errors and of the costs that analyze gives', async () => {
  const specs = ['exact', ...[1, 2, 3, 4, 5].flatMap((k) => ['loa', 'trunc', 'loawa'].map((name) => `${name}:k=${k}`))];
  const points = [];
  for (const spec of specs) {
    const errors = modelledErrors(spec, 5);
    const { cost } = await analyze(spec, { width: 5 });
    const maed = errors.reduce((sum, error) => sum + error) / errors.length;
    points.push({ module: spec, maed, wce: Math.max(...errors), cost });
  }
  const beats = (a, b) => a !== b && a.maed <= b.maed && a.cost.energy <= b.cost.energy;
  const expected = points
    .filter((point) => !points.some((other) => beats(other, point)))
    .sort((a, b) => a.maed - b.maed);
  expect(expected.length).toBeLessThan(points.length);
  const front = await moduleFront(['loa', 'trunc', 'loawa', 'loa:k=2'], { width: 5, cost: ['energy'] });
  expect(front).toMatchObject({ evaluated: 16, exact: points[0].cost, modules: expected });
});

test('modules analysed together have the figures that they have alone', async () => {
  const modules = ['loa:k=2', 'vlsa:k=2', 'vos:vdd=0.9', 'noisy:vdd=0.8', 'loa:k=2:vdd=1', 'exact'].map((spec) =>
    parseSpec(spec),
  );
  const operands = { ports: [uniformBits(5), uniformBits(5)] };
  const options = { width: 5, metrics: ['maed'], operands, technology: defaultTechnology() };
  const together = [];
  for await (const analysis of analyzeModules(modules, options)) together.push(analysis);
  expect(together).toEqual(await Promise.all(modules.map((module) => analyzeModule(module, options))));
});

// Hanif et al. prove that disjoint blocks give the least mean error for a longest path, (2^(n - lmax) - 1) / 2.
test("the front of quad's mean error against delay has the errors of quad-opt", async () => {
  const { modules } = await moduleFront(['quad'], { width: 5, cost: ['delay'] });
  expect([...new Set(modules.map(({ maed }) => maed))]).toEqual(
    [5, 4, 3, 2, 1].map((lmax) => (2 ** (5 - lmax) - 1) / 2),
  );
});

test('bounds hold before the front is taken', async () => {
  const options = { width: 6, require: ['wce<=4', 'area<40'] };
  expect(specsOf(await moduleFront(['loa'], options))).toEqual(['loa:k=1', 'loa:k=2', 'loa:k=3']);
  await expect(moduleFront(['loa'], { width: 6, require: ['wce<1', 'area<1'] })).rejects.toThrow('the nearest has');
});

test('the command takes Verilog beside specs', () => {
  const file = join(scratchFolder({ 'loa.v': LOA }), 'loa.v');
  const front = axsynJson(['modules', '--explore', file, 'trunc:k=4', '--width', '6', '--metric', 'WCE']);
  expect(specsOf(front)).toEqual(['exact', expect.stringMatching(/^my_loa@/), 'trunc:k=4']);
  expect(front.modules.map(({ wce }) => wce)).toEqual([0, 2, 30]);
});

test('bad requests are refused with the cause', async () => {
  await expect(moduleFront(['loa', 'drum'], { width: 8 })).rejects.toThrow('cannot be compared with multiplier');
  await expect(moduleFront(['loa:k=9'], { width: 8 })).rejects.toThrow('no module of "loa:k=9" can be built at 8 bits');
  await expect(moduleFront([], { width: 8 })).rejects.toThrow('name the families');
  await expect(moduleFront(['loa'], { width: 8, require: ['psnr>3'] })).rejects.toThrow('unknown figure "psnr"');
  expect(axsyn(['modules', '--explore', 'loa'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--width'),
  });
});
