import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { fileError } from '../../common/files.js';
import { remember } from '../../common/remember.js';
import { readText } from '../../common/text.js';

const MOST_SOURCE_BYTES = 32 * 2 ** 20;
const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g;
const INCLUDE = /`include\s*"([^"\n]*)"/g;
const TEST_BENCH = /\bmodule\s+[\w$]+\s*(\(\s*\)\s*)?;[\s\S]*?\bendmodule\b(\s*:\s*\w+)?/g;

export interface Source {
  readonly file: string;
  readonly text: string;
  /** Another source includes it, so it is not read on its own. */
  readonly included?: boolean;
}

export const isVerilogName = (name: string): boolean => /\.s?v$/i.test(name);

/** The text with its comments blanked, so that all else keeps its offset. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT_OR_STRING, (found) => (found[0] === '"' ? found : found.replace(/./g, ' ')));
}

/** Blanks the modules without ports. Yosys would unroll a test bench's loops for minutes, or stop at its `$finish`. */
function withoutTestBenches(text: string): string {
  let result = text;
  for (const { 0: bench, index } of withoutComments(text).matchAll(TEST_BENCH))
    result = result.slice(0, index) + bench.replace(/./g, ' ') + result.slice(index + bench.length);
  return result;
}

/** The comments that come before the first module, without their markers. */
export function headerOf(text: string): string {
  const comments = text.slice(0, withoutComments(text).search(/\bmodule\b|$/)).match(COMMENT_OR_STRING) ?? [];
  const bare = (comment: string): string =>
    comment[1] === '/' ? comment.replace(/^\/+ ?/, '') : comment.slice(1, -1).replace(/^[ \t]*\*+ ?|\*+$/gm, '');
  const lines = comments.filter((comment) => comment[0] !== '"').map(bare);
  return lines.join('\n').trim();
}

/** The Verilog files in a folder, by name, and with `deep` those of the folders below. Links to folders are left. */
export function verilogFilesIn(folder: string, deep: boolean): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    return entries
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return deep ? verilogFilesIn(path, deep) : [];
        return isVerilogName(entry.name) ? [path] : [];
      });
  } catch (error) {
    throw fileError(error, folder, 'read');
  }
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/**
 * The files and all that they include. Each include is rewritten to `nameOf` its position in the list, so the texts
 * stand alone, and their hash covers all that Yosys reads.
 */
export function readSources(files: readonly string[], nameOf: (position: number) => string): Source[] {
  const paths = files.map((file) => resolve(file));
  const sources: Source[] = [];
  for (const [position, file] of paths.entries()) {
    const written = withoutTestBenches(readText(file, MOST_SOURCE_BYTES));
    const code = written.includes('`include') ? withoutComments(written) : '';
    const text = written.replace(INCLUDE, (directive, name: string, offset: number) => {
      const path = resolve(dirname(file), name.replaceAll('\\', '/'));
      // A missing file is left to Yosys, as it may stand under an `ifdef that is not taken.
      if (code[offset] !== '`' || !existsSync(path)) return directive;
      if (!paths.includes(path)) paths.push(path);
      return `\`include "${nameOf(paths.indexOf(path))}"`;
    });
    sources.push({ file, text, included: position >= files.length });
  }
  return sources;
}

/** Finds the file that defines a module, among those beside the file that uses it. */
export class Neighbours {
  private readonly folders = new Map<string, Map<string, string[]>>();

  /** Nothing unless exactly one file defines it. */
  defining(name: string, user: string): string | undefined {
    const folder = dirname(user);
    const files = remember(this.folders, folder, () => Neighbours.index(folder)).get(name);
    return files?.length === 1 ? files[0] : undefined;
  }

  private static index(folder: string): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const file of verilogFilesIn(folder, false)) {
      try {
        for (const [, name] of withoutComments(readText(file, MOST_SOURCE_BYTES)).matchAll(/\bmodule\s+([\w$]+)/g))
          index.set(name, [...(index.get(name) ?? []), file]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return index;
  }
}
