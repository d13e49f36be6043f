import { basename } from 'node:path';
import { type Fault, InputError, type Notify } from '../common/errors.js';
import { rangeOfType, typeName, type WireType } from '../common/integers.js';
import type { GraphInput } from '../graph/graph.js';
import { within } from '../graph/ranges.js';
import type { Channel } from './channels.js';
import type { Values } from './dataset.js';
import type { Limb } from './gather.js';
import {
  applyScaling,
  describeScaling,
  extentOf,
  extentScaling,
  fullScaleScaling,
  isWholeNumber,
  type Scaling,
} from './scaling.js';

/** The place of the first value that `isBad`, or -1. */
function findValue(values: Values, isBad: (value: number | bigint) => boolean): number {
  for (let i = 0; i < values.length; i++) if (isBad(values[i])) return i;
  return -1;
}

/** The place of the first value that an input of this type cannot take as it is, or -1. */
function findMisfit({ dataset: { fullScale }, values }: Channel, type: WireType): number {
  if (fullScale === 'unit') return findValue(values, (value) => !(value >= -1 && value <= 1));
  const range = rangeOfType(type);
  if (fullScale && within(fullScale, range)) return -1;
  const [min, max] = type.width <= 53 ? [Number(range.min), Number(range.max)] : [range.min, range.max];
  return findValue(values, (value) => value < min || value > max || !isWholeNumber(value));
}

/** A fault that quotes one value of a channel with its place. */
export function valueFault(channel: Channel, position: number, complaint: string, hint?: string): Fault {
  const { dataset, label, values } = channel;
  const { where, ...place } = dataset.locate(position);
  const inChannel = dataset.channelCount > 1 || dataset.kind === 'table' ? `in ${label}` : undefined;
  const message = ['the value', String(values[position]), where, inChannel, complaint].filter(Boolean).join(' ');
  return { file: dataset.file, ...place, message, hint };
}

function misfitFault(channel: Channel, position: number, { id, type }: GraphInput): Fault {
  const value = channel.values[position];
  const scaleHint = '--scale-data scales the data to fit';
  if (typeof value === 'number' && !Number.isFinite(value))
    return valueFault(channel, position, 'is not a finite number');
  if (channel.dataset.fullScale === 'unit') {
    return valueFault(channel, position, 'lies outside the full scale of -1 to 1', scaleHint);
  }
  if (!isWholeNumber(value)) {
    return valueFault(channel, position, `is not a whole number, which input "${id}" needs`, scaleHint);
  }
  const { min, max } = rangeOfType(type);
  const complaint = `does not fit input "${id}", which is ${typeName(type)}: ${min} to ${max}`;
  return valueFault(channel, position, complaint, `change the input's "width" or "signed", or ${scaleHint}`);
}

function toLimbs(values: Values, { width }: WireType): Limb[] {
  if (values instanceof Uint8Array) return [values];
  if (values instanceof Int16Array || values instanceof Uint16Array) return [new Int32Array(values)];
  return Array.from({ length: Math.ceil(width / 32) }, (_, limb) => {
    const bits = new Int32Array(values.length);
    const [shift, weight] = [BigInt(32 * limb), 2 ** Math.min(32 * limb, 1023)];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      // Storing a whole double keeps its low 32 bits exactly, however large it is.
      bits[i] = typeof value === 'bigint' ? Number(BigInt.asIntN(32, value >> shift)) : Math.floor(value / weight);
    }
    return bits;
  });
}

/** Files are scaled alike, so that a quiet one that happens to fit keeps its level against a loud one. */
function chooseScalings(channels: readonly Channel[], type: WireType): (Scaling | undefined)[] {
  const isOpenEnded = (channel: Channel): boolean =>
    channel.dataset.fullScale === undefined || (channel.dataset.fullScale === 'unit' && findMisfit(channel, type) >= 0);
  const openEnded = new Set(channels.filter(isOpenEnded));
  const pooled = extentScaling(extentOf([...openEnded].map(({ values }) => values)), type);
  return channels.map((channel) => {
    const { fullScale } = channel.dataset;
    if (!fullScale || openEnded.has(channel)) return pooled;
    return fullScale !== 'unit' && within(fullScale, rangeOfType(type)) ? undefined : fullScaleScaling(fullScale, type);
  });
}

/**
 * The limbs of the channel that an input reads in each file. A value that the input cannot hold is refused, or with
 * `scale` the whole channel is scaled; nothing wraps. Floating-point audio always takes the input's full scale.
 */
export function fitChannels(input: GraphInput, channels: readonly Channel[], scale: boolean, notify: Notify): Limb[][] {
  const { type } = input;
  const misfits = channels.map((channel) => findMisfit(channel, type));
  const faults = channels.flatMap((channel, file) => {
    const isInfinite = (value: number | bigint): boolean => typeof value === 'number' && !Number.isFinite(value);
    const position = scale && misfits[file] >= 0 ? findValue(channel.values, isInfinite) : misfits[file];
    return position < 0 ? [] : [misfitFault(channel, position, input)];
  });
  if (faults.length > 0) throw new InputError(faults);

  const scalings = misfits.some((position) => position >= 0)
    ? chooseScalings(channels, type)
    : channels.map(({ dataset }) => (dataset.fullScale === 'unit' ? fullScaleScaling('unit', type) : undefined));
  return channels.map(({ dataset, label, values }, file) => {
    const scaling = scalings[file];
    const steps = scaling && describeScaling(scaling);
    if (!steps) return toLimbs(values, type);
    notify(`${basename(dataset.file)}: ${label} is scaled to ${typeName(type)}: ${steps}`);
    return toLimbs(applyScaling(values, scaling, type), type);
  });
}
