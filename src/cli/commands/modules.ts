import { MOST_WIDTH } from '../../analyze/methods.js';
import { InputError } from '../../common/errors.js';
import { defineCommand } from '../command.js';
import { integerFlag, listFlag, textFlag } from '../flags.js';
import { TECHNOLOGY_FLAGS } from '../run-flags.js';
import { VOLTAGE_FLAGS } from '../voltage-flags.js';

const EXPLORE_FLAGS = {
  width: integerFlag('width', 'The bits of each operand', 1, MOST_WIDTH),
  metric: textFlag('metric', 'maed, mse, mred, bias, wce or errorRate [default: maed]'),
  cost: listFlag('One or more of area, delay and energy [default: area]'),
  require: listFlag('Bounds that every module must meet, such as "wce<=16"'),
  signed: { type: 'boolean', describe: "Operands are two's complement" },
  terms: integerFlag('terms', 'The operands of a many-operand sum [default: 4]', 2, 256),
  operands: listFlag('Their distribution or data file, as for analyze [default: uniform]'),
  ...TECHNOLOGY_FLAGS,
  clock: VOLTAGE_FLAGS.clock,
} as const;

const EXPLORE_NAMES = Object.keys(EXPLORE_FLAGS);

export default defineCommand({
  usage: 'modules [family..]',
  summary: 'List the module families, or find the best members of some',
  examples: [
    ['$0 modules', 'All families'],
    ['$0 modules gear', "One family's parameters and source"],
    ['$0 modules --explore quad hbaa --width 8', 'The Pareto front of mean error against area'],
    ['$0 modules --explore drum tosam --width 8 --cost energy --require "mred<=2%"', 'Multipliers within a bound'],
  ],
  options: (parser) =>
    parser
      .positional('family', {
        type: 'string',
        array: true,
        describe: 'Families; with --explore also specs, Verilog files or folders',
      })
      .options({
        explore: {
          type: 'boolean',
          describe: "Give the Pareto front of error against cost over the families' members",
        },
        ...EXPLORE_FLAGS,
      })
      .group(EXPLORE_NAMES, 'With --explore:'),
  async run(flags): Promise<void> {
    const stray = EXPLORE_NAMES.find((name) => flags[name] !== undefined);
    if (!flags.explore && stray) throw new InputError(`--${stray} needs --explore`);
    if (!flags.explore) return (await import('../actions/modules.js')).runModules(flags);
    if (flags.width === undefined) throw new InputError('--explore needs --width');
    return (await import('../actions/modules-explore.js')).runModulesExplore(flags, flags.width);
  },
});
