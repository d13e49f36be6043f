import { C_WORDS, VERILOG_WORDS, VHDL_WORDS } from './keywords.js';

export const LANGUAGES = ['verilog', 'vhdl', 'c'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Leaves room for prefixes and suffixes within the limits of file systems and tools. */
const LONGEST_NAME = 200;

const IS_LEGAL: Readonly<Record<Language, (name: string) => boolean>> = {
  verilog: (name) => /^[A-Za-z_]\w*$/.test(name) && !VERILOG_WORDS.has(name),
  vhdl: (name) => /^[A-Za-z](_?[A-Za-z0-9])*$/.test(name) && !VHDL_WORDS.has(name.toLowerCase()),
  c: (name) =>
    /^[A-Za-z]\w*$/.test(name) &&
    !C_WORDS.has(name) &&
    !/^(u?int\w*_t|[A-Z\d_]+_(MIN|MAX|WIDTH|C|H)|axsyn_(in|out|wide(_[a-z]+)?))$/.test(name),
};

export const isLegalName = (name: string, language: Language): boolean =>
  name.length <= LONGEST_NAME && IS_LEGAL[language](name);

/** Letters, digits and single underscores, beginning with a letter. */
function plainName(text: string): string {
  const plain = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '_')
    .slice(0, LONGEST_NAME - 20)
    .replace(/^_|_$/g, '');
  return /^[A-Za-z]/.test(plain) ? plain : `n${plain}`;
}

/** One scope of identifiers. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly lastSuffix = new Map<string, number>();

  constructor(readonly language: Language) {}

  /** `wanted` itself if that is legal and free, or else a name like it. */
  claim(wanted: string): string {
    if (this.take(wanted)) return wanted;
    const stem = plainName(wanted);
    let suffix = this.lastSuffix.get(stem) ?? 0;
    let name = stem;
    while (!this.take(name)) name = `${stem}_${++suffix}`;
    this.lastSuffix.set(stem, suffix);
    return name;
  }

  /** Claims several, so that none which can stay as it is loses its name to another's replacement. */
  claimAll(names: readonly string[]): string[] {
    const kept = names.map((wanted) => this.take(wanted));
    return names.map((wanted, position) => (kept[position] ? wanted : this.claim(wanted)));
  }

  private take(name: string): boolean {
    const key = this.language === 'vhdl' ? name.toLowerCase() : name;
    if (this.taken.has(key) || !isLegalName(name, this.language)) return false;
    this.taken.add(key);
    return true;
  }
}
