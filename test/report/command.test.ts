import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { explore } from '../../src/explore/explore.js';
import { report } from '../../src/report/report.js';
import { merge } from '../../src/result/merge.js';
import { axsyn, axsynJson, scratchFolder } from '../support/programs.js';
import { noiseImage, reportedRun, smallFilter, viewsIn } from './support.js';

const EXPLORE = ['explore', 'graph.json', '--data', 'image.pgm', '--adders', 'exact', 'loa:k=3', '--out', 'out'];

function project() {
  const cwd = scratchFolder({ 'graph.json': smallFilter(), 'image.pgm': noiseImage(40, 30).file });
  const at = (...parts) => join(cwd, ...parts);
  const common = { graph: at('graph.json'), data: [at('image.pgm')], workers: 1 };
  return { cwd, at, common, options: { ...common, adders: ['exact', 'loa:k=3', 'trunc:k=4'], out: at('out') } };
}

const idsOf = ({ entries }, role) => entries.filter((entry) => entry.role === role).map(({ id }) => id);

test('explore writes a report, and --no-report removes it with the front that it showed', () => {
  const { cwd, at } = project();
  const { designs } = axsynJson(EXPLORE, { cwd });
  expect(idsOf(viewsIn(at('out'))[0], 'result')).toEqual(designs.map(({ id }) => id));
  const [, points] = /<g id="design">(.*?)<\/g>/s.exec(readFileSync(at('out', 'front.svg'), 'utf8'));
  expect(points.match(/<path/g).length).toBe(designs.length);
  axsynJson([...EXPLORE, '--no-report'], { cwd });
  expect(['report.html', 'front.svg'].filter((name) => existsSync(at('out', name)))).toEqual([]);
  expect(axsynJson(['report', 'out'], { cwd })).toEqual({ files: ['out/report.html', 'out/front.svg'] });
});

test('a report.html or front.svg of the user is neither overwritten nor removed', async () => {
  const { cwd, at, options } = project();
  mkdirSync(at('out'));
  writeFileSync(at('out', 'front.svg'), '<svg/>');
  const { status, stderr } = axsyn(EXPLORE, { cwd });
  expect([status, existsSync(at('out', 'front.json'))]).toEqual([2, false]);
  expect(stderr).toContain('out/front.svg: was not written by axsyn');
  await explore(options);
  await expect(report([at('out')])).rejects.toThrow('was not written by axsyn');
  expect(readFileSync(at('out', 'front.svg'), 'utf8')).toBe('<svg/>');
});

test('a report keeps its pictures after the data has gone, but never takes those of another front', async () => {
  const { at, options } = project();
  const { view } = await reportedRun(options);
  const page = readFileSync(at('out', 'report.html'));
  await explore({ ...options, adders: ['exact', 'loa:k=5'], out: at('other') });
  rmSync(at('image.pgm'));
  rmSync(at('graph.json'));
  await report([at('out')]);
  expect(viewsIn(at('out'))).toEqual([view]);
  writeFileSync(at('other', 'report.html'), page);
  await report([at('other')]);
  expect(viewsIn(at('other'))[0]).toMatchObject({ hasData: false, scenes: [] });
});

test('--data finds renamed files by their hash, and gives the report that explore would have written', async () => {
  const { cwd, at, options } = project();
  const { view } = await reportedRun(options);
  rmSync(at('out', 'report.html'));
  const notes = [];
  await report([at('out')], { notify: (note) => notes.push(note) });
  const [reduced] = viewsIn(at('out'));
  expect(notes.join()).toContain('give --data with image.pgm');
  expect([reduced.scenes, idsOf(reduced, 'uniform'), reduced.spread.columns]).toEqual([[], [], 256]);
  expect(reduced.entries[1].figures).toEqual(view.entries[1].figures);

  renameSync(at('image.pgm'), at('renamed.pgm'));
  writeFileSync(at('image.pgm'), noiseImage(40, 30, 2).file);
  await expect(report([at('out')], { data: [at('image.pgm')] })).rejects.toThrow(
    'no file of --data has the same content',
  );
  await report([at('out')], { data: [cwd] });
  expect(viewsIn(at('out'))).toEqual([{ ...view, scenes: [{ ...view.scenes[0], name: 'renamed.pgm' }] }]);
});

test('merged shards get a report, and several results share one', async () => {
  const { at, options } = project();
  const shards = [at('1'), at('2')];
  for (const [place, out] of shards.entries()) await reportedRun({ ...options, shard: `${place + 1}/2`, out });
  const { designs } = await merge(shards, { out: at('merged') });
  await report([at('merged'), ...shards], { data: options.data, out: at('all') });
  const views = viewsIn(at('all'));
  expect(views.map(({ scenes }) => scenes.length)).toEqual([1, 1, 1]);
  expect(views[0].entries.slice(0, designs.length).map(({ figures }) => figures.mse)).toEqual(
    designs.map(({ quality }) => quality.mse),
  );
  expect(idsOf(views[0], 'uniform').length).toBeGreaterThan(0);
});

test('the designs of evaluate are shown with the figures that they have, and no knee', async () => {
  const { at, common } = project();
  const designs = [{ top: 'loa:k=2' }, { top: 'trunc:k=3', product: 'drum:k=4' }, { bottom: 'loa:k=5' }];
  await evaluate({ ...common, designs, metrics: ['maed'], out: at('out') });
  await report([at('out')]);
  const [view] = viewsIn(at('out'));
  expect([view.metric, view.knee, view.isFront]).toEqual(['maed', undefined, false]);
  const specs = view.entries
    .slice(0, 3)
    .map(({ circuits }) => [...circuits].slice(0, 3).map((circuit) => view.circuits[circuit].spec));
  expect(specs).toEqual(
    designs.map(({ top = 'exact', bottom = 'exact', product = 'exact' }) => [top, bottom, product]),
  );
});

test('no share of energy is shown where the figures behind it are not at hand', async () => {
  const { at, common } = project();
  const library = { adders: [{ module: 'exact', energy: 10 }], multipliers: [{ module: 'exact', energy: 80 }] };
  await evaluate({ ...common, library, out: at('out') });
  await report([at('out')], { data: common.data });
  expect(viewsIn(at('out'))[0].entries[0]).toMatchObject({ figures: { energy: 100 } });
  expect(viewsIn(at('out'))[0].entries[0].shares).toEqual({});
});

test('a result whose costs cannot be found again gets no uniform designs to compare with', async () => {
  const { at, options } = project();
  await explore(options);
  const stored = JSON.parse(readFileSync(at('out', 'front.json'), 'utf8'));
  stored.designs[0].cost.energy *= 2;
  writeFileSync(at('out', 'front.json'), JSON.stringify(stored));
  await report([at('out')], { data: options.data });
  const [view] = viewsIn(at('out'));
  expect([idsOf(view, 'uniform'), view.entries[0].shares]).toEqual([[], {}]);
  expect(view.cautions.join()).toContain('no longer as it was');
});
