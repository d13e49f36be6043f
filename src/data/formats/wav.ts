import { basename } from 'node:path';
import { rangeOfType } from '../../common/integers.js';
import { type Dataset, everyNth, type ReadHints } from '../dataset.js';
import { type BinaryArray, readNumbers } from './binary.js';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

interface Wave {
  readonly isFloat: boolean;
  readonly channelCount: number;
  readonly sampleRate: number;
  /** The bytes that a value is stored in, and how many of their top bits it fills. */
  readonly size: number;
  readonly bits: number;
  readonly data: Buffer;
  readonly isCutShort: boolean;
}

function readWave(bytes: Buffer): Wave {
  let format: Buffer | undefined;
  for (let start = 12; start + 8 <= bytes.length; ) {
    const name = bytes.toString('latin1', start, start + 4);
    const length = bytes.readUInt32LE(start + 4);
    const content = bytes.subarray(start + 8, start + 8 + length);
    if (name === 'fmt ' && content.length >= 16) format = content;
    if (name === 'data' && format) {
      const isExtensible = format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26;
      const coding = format.readUInt16LE(isExtensible ? 24 : 0);
      if (coding !== PCM && coding !== FLOAT) throw new Error(`it is compressed (format ${coding}); save it as PCM`);
      const channelCount = format.readUInt16LE(2);
      const size = format.readUInt16LE(12) / channelCount;
      const bits = (isExtensible && format.readUInt16LE(18)) || format.readUInt16LE(14);
      const isKnownSize = (coding === FLOAT ? [4, 8] : [1, 2, 3, 4]).includes(size);
      if (!isKnownSize || bits < 1 || bits > 8 * size)
        throw new Error(`its ${channelCount} channel(s) of ${bits} bits do not match its frame size`);
      // A program that writes to a pipe cannot go back to fill in the length, and leaves a huge one.
      const isCutShort = content.length < length && length < 0x7fff0000;
      return {
        isFloat: coding === FLOAT,
        channelCount,
        sampleRate: format.readUInt32LE(4),
        size,
        bits,
        data: content,
        isCutShort,
      };
    }
    start += 8 + length + (length & 1);
  }
  throw new Error(`it has no ${format ? 'data' : 'format'} chunk`);
}

function readIntegers({ data, size, bits }: Wave, count: number): BinaryArray {
  const values = new (size > 2 ? Int32Array : Int16Array)(count);
  const padding = 8 * size - bits;
  for (let i = 0; i < count; i++) values[i] = (size === 1 ? data[i] - 128 : data.readIntLE(i * size, size)) >> padding;
  return values;
}

/** Integer audio is signed at every depth: 8-bit files lose the offset of 128 that they are stored with. */
export function decode(bytes: Buffer, file: string, { notify }: ReadHints): Dataset {
  const wave = readWave(bytes);
  const { isFloat, channelCount, sampleRate, size, bits, data } = wave;
  const frames = Math.floor(data.length / (size * channelCount));
  if (frames === 0) throw new Error('it holds no samples');
  if (wave.isCutShort) notify?.(`${basename(file)} is cut short: reading the ${frames} samples that it holds`);
  const count = frames * channelCount;
  const values = isFloat ? readNumbers(data, 'f', size, false, count) : readIntegers(wave, count);
  return {
    file,
    kind: 'audio',
    width: frames,
    height: 1,
    channelCount,
    names: channelCount === 2 ? ['left', 'right'] : undefined,
    fullScale: isFloat ? 'unit' : rangeOfType({ width: bits, signed: true }),
    sampleRate,
    channel: (index) => everyNth(values, index, channelCount, frames),
    locate: (position) => ({ where: `at sample ${position}` }),
  };
}
