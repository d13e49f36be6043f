// What the command's help and JSON show of its interface. scripts/pin-interface.js records it, and the tests compare.

/** The commands that the top help lists. */
export const commandsIn = (help) => help.match(/(?<=^ +axsyn )\w+/gm);

/**
 * A command's arguments, each with the words `boolean`, `string` or `array`, and maybe `required`. A positional goes by
 * its place, as no caller writes its name.
 */
export function argumentsIn(help) {
  const found = {};
  const [, , ...positionals] = help.split('\n')[0].trim().split(' ');
  positionals.forEach((word, place) => {
    found[place + 1] = `${word.includes('..') ? 'array' : 'string'}${word.startsWith('<') ? ' required' : ''}`;
  });
  const [entries] = help.split(/^Examples:/m);
  // An entry goes on in lines that are indented further than any flag.
  for (const [entry, names] of entries.matchAll(/^ {2,6}(-[\w-]+(?:, -[\w-]+)*).*(?:\n {7,}.*)*/gm)) {
    const tags = entry.match(/(?<=\[)(boolean|string|array|required)(?=\])/g) ?? [];
    for (const name of names.split(', ')) found[name] = tags.join(' ');
  }
  return found;
}

/** Every path to a value, with its type, such as `designs[].cost.area number`. */
export function keysIn(value, path = '') {
  if (Array.isArray(value)) return [`${path} array`, ...new Set(value.flatMap((item) => keysIn(item, `${path}[]`)))];
  if (value === null) return [`${path} null`];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keysIn(item, path ? `${path}.${key}` : key));
}
