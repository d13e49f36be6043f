import { existsSync, realpathSync } from 'node:fs';
import { parse } from 'node:path';
import { InputError } from '../common/errors.js';
import { readBytes, writeFileAtomically } from '../common/files.js';
import { counted } from '../common/text.js';
import { buildGraph } from '../graph/build.js';
import { type GraphDefinition, isSlot } from '../graph/graph.js';
import { formatGraph } from '../graph/write.js';
import { notify, print, printJson } from './output.js';

interface GraphNotes {
  /** The file that the graph was made from. */
  readonly source?: string;
  /** What the user should know about it, as text and as keys of the JSON summary. */
  readonly lines: readonly string[];
  readonly json: object;
}

function holdsOtherContent(file: string): boolean {
  if (!existsSync(file)) return false;
  const content = readBytes(file);
  return content.length > 0 && !content.includes('"inputs"');
}

/** Checks a graph that a command made, and writes it to `out` with a summary, or else to standard output. */
export function saveGraph(
  made: GraphDefinition,
  flags: { readonly out?: string; readonly name?: string; readonly json: boolean },
  { source, lines, json }: GraphNotes,
): void {
  const { out } = flags;
  const name = flags.name ?? (out === undefined ? made.name : parse(out).name);
  const { definition, inputs, nodes, outputs } = buildGraph({ ...made, name }, () => ({ file: source }));
  if (out === undefined) {
    process.stdout.write(formatGraph(definition));
    for (const line of lines) notify(line);
    return;
  }
  if (source !== undefined && [source, out].every(existsSync) && realpathSync(source) === realpathSync(out)) {
    throw new InputError({ file: out, message: 'is the file that is read, and would be overwritten' });
  }
  if (holdsOtherContent(out)) {
    throw new InputError({
      file: out,
      message: 'is no graph file, and would be overwritten',
      hint: 'choose another --out',
    });
  }
  writeFileAtomically(out, formatGraph(definition));
  const slots = nodes.filter((node) => isSlot(node) && !node.exact).length;
  const counts = { inputs: inputs.length, nodes: nodes.length, slots, outputs: outputs.length };
  const size = Object.entries(counts).map(([noun, count]) => counted(count, noun.slice(0, -1)));
  if (flags.json) printJson({ file: out, name, ...counts, ...json });
  else print([`Wrote ${out}: ${size.join(', ')}.`, ...lines].join('\n'));
}
