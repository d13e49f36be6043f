import { jsonInteger, typeName } from '../../common/integers.js';
import { counted, listSome } from '../../common/text.js';
import { spaceSize } from '../../compile/problem.js';
import { adderSignificances } from '../../compile/voltage/significance.js';
import { candidatesOf } from '../../run/candidates.js';
import { setUp } from '../../run/setup.js';
import { formatSize } from '../../search/exhaustive.js';
import type { FlagsOf } from '../command.js';
import type command from '../commands/check.js';
import { formatNumber, formatTable, notify, print, printJson } from '../output.js';

export async function runCheck(flags: FlagsOf<typeof command>): Promise<void> {
  const setup = await setUp({ ...flags, notify });
  const { graph } = setup;
  const { problem } = await candidatesOf(setup, flags);
  const candidates = new Map(problem.slots.map((slot) => [slot.node, slot.candidates.map(({ spec }) => spec)]));
  const weights = new Map(adderSignificances(graph).map(({ id, ...figures }) => [id, figures]));
  const nodes = graph.nodes.map((node) => ({
    id: node.id,
    op: node.op,
    ...node.type,
    min: jsonInteger(node.range.min),
    max: jsonInteger(node.range.max),
    candidates: candidates.get(node),
    ...weights.get(node.id),
  }));
  const space = spaceSize(problem);
  if (flags.json) return printJson({ name: graph.name, slots: problem.slots.length, space: jsonInteger(space), nodes });

  const rows = nodes.map(({ id, op, min, max, candidates: specs, significance, energyShare, ...type }) => [
    id,
    op,
    typeName(type),
    String(min),
    String(max),
    significance === undefined ? '' : formatNumber(significance),
    energyShare === undefined ? '' : `${(100 * energyShare).toFixed(1)}%`,
    specs ? listSome(specs, 3, ' ') : '',
  ]);
  print(formatTable(['node', 'op', 'type', 'min', 'max', 'significance', 'energy split', 'candidates'], rows));
  const parts = [
    counted(graph.inputs.length, 'input'),
    counted(nodes.length, 'node'),
    counted(graph.outputs.length, 'output'),
  ];
  print(`\n${graph.name} is valid: ${parts.join(', ')}.`);
  print(`Design space: ${formatSize(space)} over ${counted(problem.slots.length, 'slot')}.`);
}
