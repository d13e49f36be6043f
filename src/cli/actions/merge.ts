import { merge } from '../../result/merge.js';
import type { FlagsOf } from '../command.js';
import type command from '../commands/merge.js';
import { notify, printJson } from '../output.js';
import { printFront } from '../print-front.js';

export async function runMerge({ results, partial, json, out = 'axsyn-out' }: FlagsOf<typeof command>): Promise<void> {
  const result = await merge(results, { out, partial, notify });
  if (json) printJson(result);
  else printFront(result, out);
}
