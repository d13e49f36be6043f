import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { collectFaults, type Fault, formatFault, InputError, type Notify } from '../common/errors.js';
import { fileError } from '../common/files.js';
import { typeName } from '../common/integers.js';
import { remember } from '../common/remember.js';
import { counted } from '../common/text.js';
import type { Graph } from '../graph/graph.js';
import { type Channel, channelPicker } from './channels.js';
import { fitChannels } from './fit.js';
import { gatherFrom, type Limb } from './gather.js';
import { DATA_LIMITS, withCommas } from './limits.js';
import { readDataset } from './read-dataset.js';
import type { SampleSource, Samples } from './samples.js';
import { uniformSamples } from './uniform.js';
import { placeWindows, readsPixels, type Windows } from './windows.js';

export interface LoadOptions {
  /** Of the uniform samples that stand in when there are no files; default 1. */
  readonly seed?: number;
  /** How many uniform samples; default 65,536. Files are always read whole. */
  readonly count?: number;
  /** Scale data that does not fit an input, in place of refusing it. */
  readonly scale?: boolean;
  readonly notify?: Notify;
}

interface OpenFile {
  readonly source: SampleSource;
  readonly windows: Windows;
  /** One for each input. */
  readonly channels: readonly Channel[];
}

const DATA_FILE_NAME = /^[^.].*\.(png|jpe?g|tiff?|bmp|p[bgpn]m|wav|csv|tsv|npy)$/is;

/** A folder stands for the data files in it, in an order that is the same in every locale. */
function filesAt(path: string, notify: Notify): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const entries = readdirSync(path, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    const names = entries
      .filter((entry) => !entry.isDirectory() && DATA_FILE_NAME.test(entry.name))
      .map(({ name }) => name);
    if (names.length === 0) {
      throw new InputError({ file: path, message: 'holds no image, WAV, CSV, TSV or .npy file' });
    }
    const others = entries.length - names.length;
    notify(
      `${path}: reading ${counted(names.length, 'data file')}${others > 0 ? `, and leaving out ${counted(others, 'other')}` : ''}`,
    );
    return names.sort().map((name) => join(path, name));
  } catch (error) {
    throw fileError(error, path, 'read');
  }
}

/** Many inputs read the same channel, and would each repeat its fault. */
function refuseIfAny(faults: readonly Fault[]): void {
  if (faults.length > 0)
    throw new InputError([...new Map(faults.map((fault) => [formatFault(fault), fault])).values()]);
}

async function openFile(graph: Graph, file: string, notify: Notify): Promise<OpenFile> {
  const { inputs } = graph;
  const image = readsPixels(graph);
  const names = inputs.flatMap(({ id, pixel, tap, channel }) => {
    if (typeof channel === 'string') return [channel];
    return channel === undefined && pixel === undefined && tap === undefined ? [id] : [];
  });
  const dataset = await readDataset(file, { image, names, notify });
  const windows = placeWindows(graph, dataset);
  const faults: Fault[] = [];
  const pick = channelPicker(inputs, dataset, notify);
  const channels = inputs.flatMap((_, input) => collectFaults(faults, () => pick(input)) ?? []);
  refuseIfAny(faults);

  const isTapped = inputs.some(({ tap }) => tap !== undefined);
  if (dataset.kind === 'image' && !image) notify(`${basename(file)} is an image: reading it row by row as one stream`);
  const source: SampleSource = {
    name: basename(file),
    sha256: dataset.sha256,
    kind: image ? 'image' : isTapped || dataset.kind !== 'table' ? 'stream' : 'table',
    count: windows.columns * windows.rows,
    ...(image && { grid: [windows.columns, windows.rows] }),
    ...(dataset.sampleRate !== undefined && { sampleRate: dataset.sampleRate }),
  };
  return { source, windows, channels };
}

/** For each input and file, the limbs of its channel. Inputs of one type on one channel share them. */
function fitInputs(graph: Graph, files: readonly OpenFile[], scale: boolean, notify: Notify): Limb[][][] {
  const faults: Fault[] = [];
  const numbers = new Map<Channel, number>();
  for (const { channels } of files)
    for (const channel of channels) numbers.set(channel, numbers.get(channel) ?? numbers.size);
  const fitted = new Map<string, Limb[][]>();
  const limbs = graph.inputs.map((input, index) => {
    const channels = files.map((file) => file.channels[index]);
    const key = `${typeName(input.type)} ${channels.map((channel) => numbers.get(channel))}`;
    return remember(fitted, key, () => collectFaults(faults, () => fitChannels(input, channels, scale, notify)) ?? []);
  });
  refuseIfAny(faults);
  return limbs;
}

function checkSampleCount(count: number): void {
  if (count <= DATA_LIMITS.samples) return;
  throw new InputError(`${withCommas(count)} samples are above the limit of ${withCommas(DATA_LIMITS.samples)}`);
}

/** The samples that files and folders give a graph, in the order given; with none, seeded uniform samples. */
export async function loadSamples(graph: Graph, paths: readonly string[], options: LoadOptions = {}): Promise<Samples> {
  const { seed = 1, count = 65_536, scale = false } = options;
  const said = new Set<string>();
  const notify: Notify = (message) => {
    if (!said.has(message)) options.notify?.(message);
    said.add(message);
  };
  const types = graph.inputs.map(({ type }) => type);
  if (paths.length === 0) {
    checkSampleCount(count);
    notify(`no --data given: using ${withCommas(count)} uniform random sample${count === 1 ? '' : 's'} (seed ${seed})`);
    return uniformSamples(types, count, seed);
  }

  const faults: Fault[] = [];
  const files: OpenFile[] = [];
  let total = 0;
  for (const file of paths.flatMap((path) => collectFaults(faults, () => filesAt(path, notify)) ?? [])) {
    try {
      const opened = await openFile(graph, file, notify);
      files.push(opened);
      total += opened.source.count;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) faults.push(fault);
    }
    checkSampleCount(total);
  }
  const limbs = collectFaults(faults, () => fitInputs(graph, files, scale, notify)) ?? [];
  refuseIfAny(faults);
  const segments = files.map(({ windows }, file) => ({ windows, limbs: limbs.map((ofInput) => ofInput[file]) }));
  return { count: total, sources: files.map(({ source }) => source), gather: gatherFrom(types, segments) };
}
