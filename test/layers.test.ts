import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../src/common/paths.js';

// The order is that of the table in the docs, so that the two cannot differ.
const LAYERS = [
  ...readFileSync(packageFile('docs', 'architecture.md'), 'utf8').match(/(?<=^\| `)\w+(?=\/`)/gm),
  'index',
];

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

test('the folders of the tests are those of the source', () => {
  const folders = readdirSync(packageFile('test'), { recursive: true })
    .filter((file) => file.endsWith('.test.ts'))
    .map(dirname);
  expect(folders.filter((folder) => folder !== 'release' && !existsSync(packageFile('src', folder)))).toEqual([]);
});
