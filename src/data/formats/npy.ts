import { type Dataset, everyNth, imageDataset, type ReadHints } from '../dataset.js';
import { checkImageSize, DATA_LIMITS } from '../limits.js';
import { type BinaryArray, readNumbers } from './binary.js';

/** The values with the last index running fastest, whichever order they were stored in. */
function toRowMajor(values: BinaryArray, [rows, columns = 1, depth = 1]: readonly number[]): BinaryArray {
  const ordered = values.slice();
  for (let i = 0, k = 0; k < depth; k++) {
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) ordered[(row * columns + column) * depth + k] = values[i++];
    }
  }
  return ordered;
}

function readArray(bytes: Buffer): { shape: number[]; values: BinaryArray } {
  const [start, length] = bytes[6] === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const header = bytes.toString('latin1', start, start + Math.min(length, 4096));
  const type = /'descr': *'([<>|=])([biuf])(\d)'/.exec(header);
  const dimensions = /'shape': *\(([\d, L]*)\)/.exec(header);
  if (!dimensions) throw new Error('its header gives no shape');
  if (!type) throw new Error('only plain arrays of integers, floats or booleans are supported');
  const shape = (dimensions[1].match(/\d+/g) ?? []).map(Number);
  if (shape.length < 1 || shape.length > 3) throw new Error(`it has ${shape.length} dimensions, not 1, 2 or 3`);
  const count = shape.reduce((product, size) => product * size);
  if (!(count > 0)) throw new Error('the array is empty');
  const [, order, kind, size] = type;
  const values = readNumbers(
    bytes.subarray(start + length),
    kind === 'b' ? 'u' : kind,
    Number(size),
    order === '>',
    count,
  );
  return { shape, values: /'fortran_order': *True/.test(header) ? toRowMajor(values, shape) : values };
}

/** An array is samples by channels, or as an image, rows by columns by colours. */
export function decode(bytes: Buffer, file: string, wanted: ReadHints): Dataset {
  const { shape, values } = readArray(bytes);
  const isImage = shape.length === 3 || (shape.length === 2 && wanted.image);
  const channelCount = shape[isImage ? 2 : 1] ?? 1;
  const channel = (index: number): BinaryArray => everyNth(values, index, channelCount, values.length / channelCount);
  if (isImage) {
    const [height, width] = shape;
    checkImageSize(file, width, height);
    if (channelCount > 4) throw new Error(`an image's last dimension is its 1 to 4 colours, not ${channelCount}`);
    return imageDataset({ file, width, height, channelCount, channel });
  }
  if (channelCount > DATA_LIMITS.columns) throw new Error(`it has ${channelCount} columns; samples go down the rows`);
  return {
    file,
    kind: 'table',
    width: shape[0],
    height: 1,
    channelCount,
    channel,
    locate: (row) => ({ where: `at row ${row}` }),
  };
}
