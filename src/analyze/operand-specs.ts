import { InputError, type Notify } from '../common/errors.js';
import { rangeOfType, typeName, type WireType } from '../common/integers.js';
import { counted, quote } from '../common/text.js';
import { type Distribution, gaussian, histogram, type Operands, uniformBits } from '../engines/operands.js';
import { operandName } from '../modules/unit.js';

const FORMULA = /^(uniform|normal|gaussian|bits)(:|$)/i;
const FORMS = 'write uniform, normal:mean=128:sd=25, bits:p=0.3, or the name of a data file';

/** A decimal number, or a power of two such as 2^32. */
function parseNumber(text: string): number {
  const power = /^2\^(\d+)$/.exec(text);
  return power ? 2 ** Number(power[1]) : text === '' ? Number.NaN : Number(text);
}

function formulaDistribution(text: string, type: WireType, notify: Notify): Distribution {
  const refuse = (cause: string, hint?: string): never => {
    throw new InputError({ message: `operands ${quote(text)}: ${cause}`, hint });
  };
  const [name, ...settings] = text.toLowerCase().replace(/\s/g, '').split(':');
  const keys = { uniform: [], bits: ['p'] }[name] ?? ['mean', 'sd'];
  const given = new Map<string, number[]>();
  for (const setting of settings) {
    const [key, value = '', surplus] = setting.split('=');
    const numbers = (key === 'p' ? value.split('/') : [value]).map(parseNumber);
    if (!keys.includes(key)) refuse(`${name} has no key ${quote(key)}`, FORMS);
    if (given.has(key)) refuse(`${key} is given twice`);
    if (surplus !== undefined || !numbers.every(Number.isFinite)) refuse(`${key} must be a number`);
    given.set(key, numbers);
  }
  if (name === 'uniform') return uniformBits(type.width);
  if (name === 'bits') {
    const listed =
      given.get('p') ?? refuse('p= is needed: the chance that a bit is 1, or one for each bit from the LSB');
    if (listed.some((chance) => chance < 0 || chance > 1)) refuse('p must be from 0 to 1');
    if (listed.length > type.width) refuse(`p lists ${listed.length} bits, but the operand has ${type.width}`);
    return { chances: Array.from({ length: type.width }, (_, bit) => listed[listed.length === 1 ? 0 : bit] ?? 0.5) };
  }
  const [[mean], [sd]] = [given.get('mean') ?? [0], given.get('sd') ?? refuse('sd= is needed', FORMS)];
  if (sd <= 0 || sd > 2 ** 1000) refuse('sd must be above 0 and at most 2^1000');
  if (Math.abs(mean) > 2 ** 53 && sd < Math.abs(mean) / 2 ** 40 && !/mean=2\^/i.test(text))
    refuse('so large a mean would be rounded by more than its deviation allows', 'write it as a power of two');
  if (!type.signed && mean < sd) notify(`operands ${quote(text)} are cut off at 0; --signed allows negative ones`);
  return gaussian(mean, sd, type.width, type.signed) ?? refuse(`no ${typeName(type)} value is near the mean`);
}

function patternsOf(column: readonly bigint[], name: string, type: WireType, file: string): readonly bigint[] {
  const { min, max } = rangeOfType(type);
  const stray = column.findIndex((value) => value < min || value > max);
  if (column.length === 0) throw new InputError({ file, message: 'holds no values' });
  if (stray < 0) return type.signed ? column.map((value) => BigInt.asUintN(type.width, value)) : column;
  throw new InputError({
    file,
    message: `value number ${stray + 1} of ${quote(name)} is ${column[stray]}, which does not fit ${typeName(type)}`,
    hint: column[stray] < 0n && !type.signed ? 'use --signed' : 'use a larger --width',
  });
}

/** A file's only column for each of some operands, or one column for each: by their names, or else in order. */
async function fileOperands(file: string, types: readonly WireType[], notify: Notify): Promise<Operands> {
  if (/^\w{2,}:\w+=/.test(file)) throw new InputError({ message: `unknown distribution ${quote(file)}`, hint: FORMS });
  const { names, columns } = await (await import('../data/operands.js')).readColumns(file, notify);
  if (columns.length === 1)
    return { ports: types.map((type) => histogram(patternsOf(columns[0], names[0], type, file))) };
  const wanted = types.map((_, position) => operandName(position, types.length));
  const named = wanted.map((name) => names.findIndex((each) => each.toLowerCase() === name));
  const byName = types.length > 1 && !named.includes(-1);
  if (!byName && columns.length !== types.length) {
    const hint =
      types.length > 1 ? `name the operands' columns ${wanted.join(' and ')}` : 'a file for one operand has one column';
    throw new InputError({
      file,
      message: `has ${columns.length} columns for ${counted(types.length, 'operand')}`,
      hint,
    });
  }
  const joint = types.map((type, position) => {
    const column = byName ? named[position] : position;
    return patternsOf(columns[column], names[column], type, file);
  });
  return { ports: joint.map(histogram), columns: joint };
}

/** Operands from one formula or data file for all of them, or from one for each. */
export async function readOperands(
  texts: readonly string[],
  types: readonly WireType[],
  notify: Notify = () => {},
): Promise<Operands> {
  const read = async (text: string, some: readonly WireType[]): Promise<Operands> => {
    if (!FORMULA.test(text)) return fileOperands(text, some, notify);
    return { ports: some.map((type, position) => formulaDistribution(text, type, position === 0 ? notify : () => {})) };
  };
  if (texts.length <= 1) return read(texts[0] ?? 'uniform', types);
  if (texts.length !== types.length)
    throw new InputError(`${texts.length} distributions are given for ${types.length} operands`);
  const each = await Promise.all(texts.map((text, position) => read(text, [types[position]])));
  return { ports: each.flatMap(({ ports }) => ports) };
}
