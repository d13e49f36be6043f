import { InputError } from '../common/errors.js';
import { readBytes, sha256 } from '../common/files.js';
import type { Dataset, Decoder, ReadHints } from './dataset.js';
import { DATA_LIMITS } from './limits.js';

interface Format {
  readonly name: string;
  /** Matches the file's first bytes, read as Latin-1. */
  readonly signature: RegExp;
  load(): Promise<{ decode: Decoder }>;
}

const FORMATS: readonly Format[] = [
  { name: 'PNG', signature: /^\x89PNG/, load: () => import('./formats/png.js') },
  { name: 'JPEG', signature: /^\xff\xd8\xff/, load: () => import('./formats/jpeg.js') },
  { name: 'TIFF', signature: /^(II\*\0|MM\0\*)/, load: () => import('./formats/tiff.js') },
  { name: 'BMP', signature: /^BM.{14}\0\0/s, load: () => import('./formats/bmp.js') },
  { name: 'PGM or PPM', signature: /^P[1-6]\s+(#|\d+\s+\d)/, load: () => import('./formats/pnm.js') },
  { name: 'WAV', signature: /^(RIFF|RF64).{4}WAVE/s, load: () => import('./formats/wav.js') },
  { name: '.npy', signature: /^\x93NUMPY/, load: () => import('./formats/npy.js') },
];
const TEXT: Format = { name: 'CSV', signature: /^/, load: () => import('./formats/csv.js') };

/** Formats that people try, with what to save them as. */
const UNSUPPORTED: readonly (readonly [signature: RegExp, what: string, instead: string])[] = [
  [/^(PK..[^ -~]\0|\xd0\xcf.\xe0)/s, 'a workbook or an archive', 'CSV or .npy'],
  [/^(GIF8[79]a|RIFF.{4}WEBP|II\+\0|MM\0\+)/s, 'a GIF, WebP or BigTIFF image', 'PNG'],
  [/^(ID3.\0|fLaC|OggS|RIFX|FORM.{4}AIF)/s, 'MP3, FLAC, Ogg or big-endian audio', 'WAV'],
  [/^MATLAB \d\.\d MAT/, 'a MATLAB file', 'CSV or .npy'],
];

function formatOf(bytes: Buffer, file: string): Format {
  if (bytes.length === 0) throw new InputError({ file, message: 'is empty' });
  const start = bytes.toString('latin1', 0, 64);
  const known = FORMATS.find(({ signature }) => signature.test(start));
  if (known) return known;
  const [, what, instead] = UNSUPPORTED.find(([signature]) => signature.test(start)) ?? [];
  if (what)
    throw new InputError({ file, message: `is ${what}, which axsyn does not read`, hint: `save it as ${instead}` });
  const extension = /\.(png|jpe?g|tiff?|bmp|p[bgpn]m|wav|npy)$/i.exec(file)?.[0];
  if (!extension) return TEXT;
  throw new InputError({
    file,
    message: `does not start as a ${extension} file does, nor as any image, audio or array`,
  });
}

/** Decodes a data file. Its content decides the format, whatever its name. */
export async function readDataset(file: string, wanted: ReadHints): Promise<Dataset & { readonly sha256: string }> {
  const bytes = readBytes(file, DATA_LIMITS.fileBytes);
  const format = formatOf(bytes, file);
  const { decode } = await format.load();
  const hash = sha256(bytes);
  try {
    return { ...(await decode(bytes, file, wanted)), sha256: hash };
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Decoders throw all kinds of things at a damaged file.
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError({ file, message: `cannot be read as ${format.name}: ${cause}` });
  }
}
