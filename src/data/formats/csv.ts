import { InputError } from '../../common/errors.js';
import { type Dataset, imageDataset, type ReadHints } from '../dataset.js';
import { DATA_LIMITS } from '../limits.js';
import { parseTable } from '../table.js';

/** Rows are samples, unless an image is wanted and the file is a bare matrix. */
export function decode(bytes: Buffer, file: string, wanted: ReadHints): Dataset {
  if (bytes.length > DATA_LIMITS.textBytes) {
    const message = `is above the limit of ${DATA_LIMITS.textBytes / 2 ** 20} MB for text`;
    throw new InputError({ file, message, hint: 'save it as .npy' });
  }
  const { header, columnCount, lines, column } = parseTable(bytes, file, wanted);
  if (wanted.image && !header) {
    const columns = Array.from({ length: columnCount }, (_, index) => column(index));
    const pixels = lines.flatMap((_, row) => columns.map((values) => values[row]));
    return {
      ...imageDataset({ file, width: columnCount, height: lines.length, channelCount: 1, channel: () => pixels }),
      locate: (position) => ({
        line: lines[Math.floor(position / columnCount)],
        where: `in column ${position % columnCount}`,
      }),
    };
  }
  return {
    file,
    kind: 'table',
    width: lines.length,
    height: 1,
    channelCount: columnCount,
    names: header,
    channel: column,
    locate: (row) => ({ line: lines[row] }),
  };
}
