import type { Notify, Place } from '../common/errors.js';
import type { Range } from '../common/integers.js';

/** Integers above 2^53 are bigints; a number may have a fraction. */
export type Values = ArrayLike<number | bigint>;

export type NumberArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

/** A decoded data file: channels of equal length. An image's channels run row by row; other data is one row. */
export interface Dataset {
  readonly file: string;
  readonly kind: 'image' | 'audio' | 'table';
  readonly width: number;
  readonly height: number;
  readonly channelCount: number;
  /** Absent if the channels have only numbers. */
  readonly names?: readonly string[];
  /** What the format can hold, if it has a natural full scale. `unit` is -1 to 1, as in floating-point audio. */
  readonly fullScale?: Range | 'unit';
  readonly sampleRate?: number;
  /** Throws InputError if the channel holds something other than numbers. */
  channel(index: number): Values;
  /** Where a value stands, for a message. */
  locate(position: number): Place & { readonly where?: string };
}

/** What the reader of a file wants from it; formats that can be read in several ways choose by it. */
export interface ReadHints {
  /** A matrix of numbers is a picture, and not rows of samples. */
  readonly image: boolean;
  /** Column names that are looked for, which tell a header from a title. */
  readonly names: readonly string[];
  readonly notify?: Notify;
}

export type Decoder = (bytes: Buffer, file: string, wanted: ReadHints) => Dataset | Promise<Dataset>;

/** Every `step`th value from `first` on, `count` in all. Not for a Buffer, whose `slice` does not copy. */
export function everyNth<T extends NumberArray | BigInt64Array | BigUint64Array>(
  values: T,
  first: number,
  step: number,
  count: number,
): T {
  if (step === 1) return values.subarray(first, first + count) as T;
  const picked = values.slice(0, count) as T;
  for (let i = 0; i < count; i++) picked[i] = values[first + i * step];
  return picked;
}

const COLOUR_NAMES = [['grey'], ['grey', 'alpha'], ['red', 'green', 'blue'], ['red', 'green', 'blue', 'alpha']];

type Picture = Pick<Dataset, 'file' | 'width' | 'height' | 'channelCount' | 'fullScale' | 'channel'>;

export function imageDataset(picture: Picture): Dataset {
  const { width, channelCount } = picture;
  return {
    ...picture,
    kind: 'image',
    names: COLOUR_NAMES[channelCount - 1],
    locate: (position) => ({ where: `at x = ${position % width}, y = ${Math.floor(position / width)}` }),
  };
}

/** An image whose channels are interleaved, with values from 0 to `white` if that is given. */
export function interleavedImage(
  file: string,
  { width, height }: { readonly width: number; readonly height: number },
  pixels: NumberArray,
  white?: number,
): Dataset {
  const channelCount = pixels.length / (width * height);
  return imageDataset({
    file,
    width,
    height,
    channelCount,
    fullScale: white === undefined ? undefined : { min: 0n, max: BigInt(white) },
    channel: (index) => everyNth(pixels, index, channelCount, width * height),
  });
}

/** Value number `index` of those of 1, 2, 4 or 8 bits that are packed, high bits first, from byte `start` on. */
export function packedValue(bytes: Uint8Array, start: number, index: number, depth: number): number {
  const bit = index * depth;
  return (bytes[start + (bit >>> 3)] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}
