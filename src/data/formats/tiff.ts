import { basename } from 'node:path';
import {
  type Dataset,
  imageDataset,
  interleavedImage,
  type NumberArray,
  packedValue,
  type ReadHints,
} from '../dataset.js';
import { checkImageSize } from '../limits.js';
import { readNumbers } from './binary.js';
import { blockExpander, JPEG, UNCOMPRESSED } from './tiff-blocks.js';

const TAGS = {
  width: 256,
  height: 257,
  depth: 258,
  compression: 259,
  colourModel: 262,
  fillOrder: 266,
  stripStarts: 273,
  channels: 277,
  stripRows: 278,
  stripLengths: 279,
  planar: 284,
  faxOptions: 292,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileRows: 323,
  tileStarts: 324,
  tileLengths: 325,
  numberKind: 339,
  jpegTables: 347,
} as const;
type Tags = Partial<Record<keyof typeof TAGS, NumberArray>>;

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, INDEXED, YCBCR] = [0, 1, 2, 3, 6];
const FIELD_BYTES: Readonly<Record<number, number | undefined>> = { 1: 1, 3: 2, 4: 4, 7: 1 };

/** The tags of the first page, and whether more pages follow. */
function readDirectory(bytes: Buffer, isBigEndian: boolean): { tags: Tags; hasMore: boolean } {
  const read = (start: number, size: number): number => {
    if (start + size > bytes.length) throw new Error('the file is cut short');
    return isBigEndian ? bytes.readUIntBE(start, size) : bytes.readUIntLE(start, size);
  };
  const names = new Map<number, string>(Object.entries(TAGS).map(([name, tag]) => [tag, name]));
  const tags: Record<string, NumberArray> = {};
  const first = read(4, 4) + 2;
  const end = first + 12 * read(first - 2, 2);
  for (let entry = first; entry < end; entry += 12) {
    const [name, size, count] = [names.get(read(entry, 2)), FIELD_BYTES[read(entry + 2, 2)], read(entry + 4, 4)];
    if (!name || !size || name in tags) continue;
    const start = size * count > 4 ? read(entry + 8, 4) : entry + 8;
    tags[name] = readNumbers(bytes.subarray(start), 'u', size, isBigEndian, count) as NumberArray;
  }
  return { tags, hasMore: end + 4 <= bytes.length && read(end, 4) !== 0 };
}

interface Layout {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly channels: number;
  /** `u`, `i` or `f`. */
  readonly kind: string;
  readonly compression: number;
  readonly isBigEndian: boolean;
}

function unpackBlock(
  block: Uint8Array,
  perRow: number,
  rows: number,
  { depth, kind, isBigEndian }: Layout,
): NumberArray {
  if (depth >= 8) return readNumbers(block, kind, depth / 8, isBigEndian, perRow * rows) as NumberArray;
  const rowBytes = Math.ceil((perRow * depth) / 8);
  if (block.length < rowBytes * rows) throw new Error('the file is cut short');
  return new Uint8Array(perRow * rows).map((_, i) =>
    packedValue(block, Math.floor(i / perRow) * rowBytes, i % perRow, depth),
  );
}

/** Interleaved pixels from strips or tiles, which hold either all colours or one each. */
async function readPixels(bytes: Buffer, tags: Tags, layout: Layout): Promise<NumberArray> {
  const { width, height, depth, channels, compression } = layout;
  const blockWidth = tags.tileWidth?.[0] ?? width;
  const blockRows = tags.tileRows?.[0] ?? Math.min(tags.stripRows?.[0] ?? height, height);
  const [planes, perPixel] = tags.planar?.[0] === 2 ? [channels, 1] : [1, channels];
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockRows)];
  const starts = tags.tileStarts ?? tags.stripStarts ?? [];
  const lengths = tags.tileLengths ?? tags.stripLengths;
  const rowBytes = Math.ceil((blockWidth * perPixel * depth) / 8);
  const isOversized = blockWidth * blockRows > Math.max(4 * width * height, 2 ** 22);
  if (!(starts.length >= across * down * planes) || isOversized)
    throw new Error('its strips or tiles do not match its size');
  // Only fax coding packs more than a few thousand bytes into one.
  const mostPerByte = compression === UNCOMPRESSED ? 1 : depth === 1 ? 2 ** 16 : 2 ** 12;
  if ((width * height * channels * depth) / 8 > mostPerByte * bytes.length) {
    throw new Error(`it holds too little data for ${width} x ${height} pixels`);
  }
  const expand = await blockExpander(compression);
  const { fillOrder: t266, faxOptions: t292, jpegTables: t347, colourModel: t262 = [BLACK_IS_ZERO] } = tags;
  const coding = {
    t258: [depth],
    t277: [perPixel],
    t262,
    ...(t266 && { t266 }),
    ...(t292 && { t292 }),
    ...(t347 && { t347 }),
  };

  let pixels: NumberArray = new Uint8Array();
  for (let index = 0; index < across * down * planes; index++) {
    const left = (index % across) * blockWidth;
    const top = (Math.floor(index / across) % down) * blockRows;
    const plane = Math.floor(index / (across * down));
    const rows = Math.min(blockRows, height - top);
    const storedRows = tags.tileRows ? blockRows : rows;
    const length = lengths?.[index] ?? rowBytes * storedRows;
    if (starts[index] + length > bytes.length) throw new Error('the file is cut short');
    const stored = bytes.subarray(starts[index], starts[index] + length);
    const block = expand(stored, { width: blockWidth, rows: storedRows, bytes: rowBytes * storedRows, tags: coding });
    const values = unpackBlock(block, blockWidth * perPixel, rows, layout);
    if (index === 0)
      pixels = new (values.constructor as new (length: number) => NumberArray)(width * height * channels);
    const used = Math.min(blockWidth, width - left) * perPixel;
    for (let y = 0; y < rows; y++) {
      const row = values.subarray(y * blockWidth * perPixel).subarray(0, used);
      if (tags.predictor?.[0] === 2) for (let i = perPixel; i < used; i++) row[i] += row[i - perPixel];
      const target = ((top + y) * width + left) * channels + plane;
      if (planes === 1) pixels.set(row, target);
      else for (let x = 0; x < used; x++) pixels[target + x * planes] = row[x];
    }
  }
  return pixels;
}

function readLayout(tags: Tags, file: string, isBigEndian: boolean): Layout {
  const [width, height] = [tags.width?.[0] ?? 0, tags.height?.[0] ?? 0];
  checkImageSize(file, width, height);
  const [depth, channels] = [tags.depth?.[0] ?? 1, tags.channels?.[0] ?? 1];
  const kind = { 2: 'i', 3: 'f' }[tags.numberKind?.[0] ?? 1] ?? 'u';
  const isKnownDepth = (kind === 'f' ? [32, 64] : [1, 2, 4, 8, 16, 32]).includes(depth);
  if (!isKnownDepth || tags.depth?.some((other) => other !== depth) || channels < 1 || channels > 4) {
    throw new Error(`${channels} channel(s) of ${depth} bits are not supported`);
  }
  const predictor = tags.predictor?.[0] ?? 1;
  if (predictor > (kind === 'f' || depth < 8 ? 1 : 2)) throw new Error(`predictor ${predictor} is not supported here`);
  const compression = tags.compression?.[0] ?? UNCOMPRESSED;
  if (tags.fillOrder?.[0] === 2 && ![2, 3, 4].includes(compression))
    throw new Error('reversed bit order is not supported');
  return { width, height, depth, channels, kind, compression, isBigEndian };
}

/** The first page. As in PNG, greys of under 8 bits are spread over 0 to 255. */
export async function decode(bytes: Buffer, file: string, { notify }: ReadHints): Promise<Dataset> {
  const isBigEndian = bytes[0] === 0x4d;
  const { tags, hasMore } = readDirectory(bytes, isBigEndian);
  const layout = readLayout(tags, file, isBigEndian);
  const { width, height, depth, channels, kind, compression } = layout;
  const model = tags.colourModel?.[0] ?? BLACK_IS_ZERO;
  if (![WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, INDEXED].includes(model) && !(model === YCBCR && compression === JPEG)) {
    throw new Error(`colour model ${model} is not supported; save it as grey or RGB`);
  }
  const pixels = await readPixels(bytes, tags, layout);
  if (hasMore) notify?.(`${basename(file)} has several pages: reading the first`);

  if (model === INDEXED) {
    const { palette } = tags;
    if (palette?.length !== 3 * 2 ** depth || channels > 1 || kind !== 'u')
      throw new Error('its palette does not match its pixels');
    const channel = (colour: number): Uint8Array =>
      Uint8Array.from(pixels, (entry) => palette[colour * 2 ** depth + entry] >> 8);
    return imageDataset({ file, width, height, channelCount: 3, fullScale: { min: 0n, max: 255n }, channel });
  }
  if (kind !== 'u' || depth > 16) return interleavedImage(file, layout, pixels);
  const white = 2 ** depth - 1;
  if (model === WHITE_IS_ZERO) for (let i = 0; i < pixels.length; i += channels) pixels[i] = white - pixels[i];
  if (white < 255) for (let i = 0; i < pixels.length; i++) pixels[i] *= 255 / white;
  return interleavedImage(file, layout, pixels, Math.max(255, white));
}
