import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../src/common/paths.js';

const LAYERS =
  'common netlist technology kernel engines graph data modules compile simulate cost analyze prove estimate search score result run evaluate explore hdl report cli index'.split(
    ' ',
  );

const sources = readdirSync(packageFile('src'), { recursive: true })
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'))
  .map((file) => ({ file, text: readFileSync(packageFile('src', file), 'utf8') }));
const layerOf = (file) => file.split(sep)[0].replace(/\.[jt]s$/, '');
const imports = sources.flatMap(({ file, text }) =>
  [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, path]) => [file, join(dirname(file), path)]),
);

test('a folder imports only from itself and the layers below it', () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(sources.filter(({ file }) => !LAYERS.includes(layerOf(file)))).toEqual([]);
  expect(imports.filter(([from, to]) => LAYERS.indexOf(layerOf(to)) > LAYERS.indexOf(layerOf(from)))).toEqual([]);
});

test('searches know nothing of graphs or threads', () => {
  expect(
    imports.filter(([from, to]) => layerOf(from) === 'search' && !['search', 'common'].includes(layerOf(to))),
  ).toEqual([]);
});

test('only the command line prints or exits', () => {
  const printing = sources.filter(
    ({ file, text }) => layerOf(file) !== 'cli' && /\bconsole\.|process\.(stdout|stderr|exit)/.test(text),
  );
  expect(printing.map(({ file }) => file)).toEqual([]);
});
