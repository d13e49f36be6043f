import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { explore } from '../../src/explore/explore.js';
import { axsyn, axsynJson, scratchFolder, shippedData, shippedGraph } from '../support/programs.js';

const SUBJECT = { graph: shippedGraph('smooth3x3'), samples: 4096, workers: 1 };
const run = (options) => explore({ ...SUBJECT, adders: ['exact', 'loa:k=2,4'], ...options });
const found = ({ designs }, truth) =>
  truth.designs.filter(({ quality, cost }) =>
    designs.some((each) => each.quality.mse <= quality.mse && each.cost.energy <= cost.energy),
  ).length;

describe('a search on estimates', () => {
  test.each([
    ['lut', 'auto'],
    ['lut', 'nsga2'],
    ['lut', 'regan'],
    ['f-mr', 'regan'],
    ['v-md', 'greedy'],
    ['v-md', 'exhaustive'],
  ])('with %s and %s keeps to its budget, and reports simulated figures', async (estimator, search) => {
    const { designs, stats, settings } = await run({ estimator, search, budget: 500 });
    const again = await evaluate({ ...SUBJECT, designs: designs.map(({ assignment }) => assignment) });
    expect(designs.map(({ quality }) => quality)).toEqual(again.designs.map(({ quality }) => quality));
    expect(settings.estimator).toBe(estimator);
    expect(stats).toMatchObject({ evaluated: 500, estimated: 500 });
    expect(stats.simulated).toBeGreaterThanOrEqual(designs.length);
    expect(stats.simulated).toBeLessThan(500);
  });

  test('finds more of the true front with lut than E-REGAN does, and that more than B-REGAN', async () => {
    const truth = await run({ search: 'exhaustive', estimator: 'simulate' });
    const basic = await run({ search: 'regan', estimator: 'v-md', lambda: 0 });
    const enhanced = await run({ search: 'regan', estimator: 'v-md' });
    const lut = await run({ search: 'greedy', estimator: 'lut' });
    expect(enhanced.stats.estimated).toBe(basic.stats.estimated);
    expect(enhanced.stats.simulated / enhanced.stats.estimated).toBeCloseTo(0.5, 1);
    expect(found(enhanced, truth)).toBeGreaterThan(found(basic, truth));
    expect(found(lut, truth)).toBeGreaterThan(Math.max(found(enhanced, truth), 0.8 * truth.designs.length));
  });

  test.each(['lut', 'v-mr'])('with %s meets bounds by simulation, also those it cannot estimate', async (estimator) => {
    const { designs } = await run({ estimator, budget: 400, require: ['psnr>=50', 'wce<=1'] });
    expect(designs.length).toBeGreaterThan(3);
    for (const { quality } of designs) {
      expect(quality.psnr ?? 99).toBeGreaterThanOrEqual(50);
      expect(quality.wce).toBeLessThanOrEqual(1);
    }
    await expect(run({ estimator, budget: 50, require: ['psnr>=50', 'energy<1'] })).rejects.toThrow('no design');
  });

  test('gives the same front for any number of workers', async () => {
    const on = async (workers) => (await run({ estimator: 'lut', search: 'regan', workers })).designs;
    expect(await on(2)).toEqual(await on(1));
  });

  test('that is stopped still gives a simulated front', async () => {
    const { partial, designs } = await run({ estimator: 'lut', search: 'greedy', signal: AbortSignal.abort() });
    expect(partial).toBe(true);
    expect(designs[0].quality.mse).toBe(0);
    expect(designs.at(-1).quality.wce).toBeGreaterThan(0);
  });
});

describe('--estimator auto', () => {
  const chosen = async (options) => (await run({ budget: 20, ...options })).settings.estimator;

  test('simulates, except for REGAN and for an ssim front that need not be certain', async () => {
    expect(await chosen({})).toBe('simulate');
    expect(await chosen({ search: 'regan' })).toBe('v-md');
    const ssim = { metric: 'ssim', data: [shippedData('chelsea.png')], samples: undefined, budget: 2 };
    expect(await chosen(ssim)).toBe('lut');
    expect(await chosen({ ...ssim, search: 'exhaustive' })).toBe('simulate');
  });
});

describe('the command', () => {
  const GRAPH = [shippedGraph('sobel'), '--data', shippedData('chelsea.png')];

  test('gives an estimate in place of the quality', () => {
    const of = (estimator) => axsynJson(['evaluate', ...GRAPH, '--adder', 'loa:k=3', '--estimator', estimator]);
    const [[estimated], [simulated]] = [of('lut').designs, of('simulate').designs];
    expect(estimated.quality).toBeUndefined();
    expect(estimated.cost).toEqual(simulated.cost);
    expect(Math.abs(estimated.estimate.psnr - simulated.quality.psnr)).toBeLessThan(2);
  });

  test.each([
    [['--search', 'regan', '--lambda', '120%'], '--lambda must be a percentage from 0 to 100, not 120'],
    [['--search', 'regan', '--zeta1', 'half'], '--zeta1 must be a percentage such as 50, not "half"'],
    [['--search', 'regan', '--estimator', 'simulate', '--lambda', '0'], 'estimates none'],
  ])('refuses %j', (flags, message) => {
    const { status, stderr } = axsyn(['explore', ...GRAPH, '--adders', 'exact', ...flags], { cwd: scratchFolder() });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
