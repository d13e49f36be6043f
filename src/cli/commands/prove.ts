import { PROOF_METHODS } from '../../analyze/methods.js';
import { LIMIT_FLAGS } from '../analysis-flags.js';
import { defineCommand } from '../command.js';
import { choiceFlag, listFlag, textFlag } from '../flags.js';
import { DATA_FLAGS } from '../run-flags.js';

export default defineCommand({
  usage: 'prove <result>',
  summary: "Bound a design's error for every possible input, and find its worst case",
  examples: [
    ['$0 prove axsyn-out --design d07', 'A design by its id'],
    ['$0 prove axsyn-out --require "psnr>=40" --time-limit 10s', 'The cheapest design that meets a bound'],
  ],
  options: (parser) =>
    parser.positional('result', { type: 'string', demandOption: true, describe: 'A result folder' }).options({
      design: textFlag('design', "The design's id"),
      require: listFlag('Take the cheapest design that meets these bounds'),
      method: choiceFlag('method', 'Tighten the bound only in this way', PROOF_METHODS),
      ...LIMIT_FLAGS,
      seed: DATA_FLAGS.seed,
    }),
  run: async (flags): Promise<void> => (await import('../actions/prove.js')).runProve(flags),
});
