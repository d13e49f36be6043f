import { larger, rangeOfType, smaller } from '../../common/integers.js';
import { seededRandom } from '../../common/random.js';
import type { GraphNode, Wire } from '../../graph/graph.js';
import { OPERATIONS, statesType } from '../../graph/operations.js';
import { combine, MODELS, type ModelName, type WireError } from '../tables/forms.js';
import { intervalAt, rangeOfInterval, type Scheme, spanLength, spanOf } from '../tables/intervals.js';

const POINTS = 1024;

/** A node's error, from those of its arguments. */
export type Rule = (errors: readonly WireError[]) => WireError;

/** Values of a wire as the paper weights them: all its intervals alike, and evenly within each. In shuffled order. */
function typicalValues(scheme: Scheme, { range, type }: Wire, place: number): number[] {
  const span = spanOf(scheme, range);
  const values: number[] = [];
  let [current, low, high] = [-1, 0, 0];
  for (let point = 0; point < POINTS; point++) {
    const position = ((point + 0.5) / POINTS) * spanLength(span);
    if (Math.floor(position) !== current) {
      current = Math.floor(position);
      const { min, max } = rangeOfInterval(intervalAt(scheme, span[0] + current, type));
      [low, high] = [Number(larger(min, range.min)), Number(smaller(max, range.max))];
    }
    values.push(low + Math.floor((position - current) * (high - low + 1)));
  }
  return seededRandom('typical', place).shuffle(values);
}

/** For each argument, the node's slopes over typical values; 0 where a cast saturates. */
function typicalSlopes(scheme: Scheme, node: GraphNode): number[][] {
  const { slope, isLinear } = OPERATIONS[node.op];
  const saturates = statesType(node.op) && node.overflow === 'saturate';
  if (isLinear && !saturates) return node.args.map((_, place) => [slope(place, [], node)]);
  const { min, max } = rangeOfType(node.type);
  const isCutOff = (result: number): boolean => saturates && (result < min || Math.floor(result) > max);
  const columns = node.args.map((wire, place) => typicalValues(scheme, wire, place));
  const rows = columns[0].map((_, point) => columns.map((column) => column[point]));
  return node.args.map((_, place) =>
    rows.map((row) => (isCutOff(row[0] / 2 ** node.shift) ? 0 : slope(place, row, node))),
  );
}

function scaled(error: WireError, gain: number, relative: boolean): WireError {
  if (gain < 0) return negated(scaled(error, -gain, relative), relative);
  if (gain === 1) return error;
  const { plus, minus, spread, mostPlus, mostMinus, maed, mred } = error;
  const by = relative ? 1 : gain;
  return {
    plus: plus * by,
    minus: minus * by,
    spread: spread * by,
    mostPlus: mostPlus * by,
    mostMinus: mostMinus * by,
    maed: maed * gain,
    mred,
  };
}

/** A relative error keeps its sign, since the exact value changes sign too. */
function negated(error: WireError, relative: boolean): WireError {
  if (relative) return error;
  return { ...error, plus: error.minus, minus: error.plus, mostPlus: error.mostMinus, mostMinus: error.mostPlus };
}

/**
 * The rule of a node that takes no module. The paper has no such nodes. Each passes on its arguments' errors, scaled
 * by its slopes, so its entries need no table, and they are combined as equations 10 and 13 combine a module's.
 */
export function glueRule(model: ModelName, node: GraphNode): Rule {
  const { scheme, form } = MODELS[model];
  const paths = typicalSlopes(scheme, node).flatMap((all, place) =>
    [1, -1].flatMap((sign) => {
      const slopes = all.filter((slope) => Math.sign(slope) === sign);
      if (slopes.length === 0) return [];
      const gain = slopes.reduce((a, b) => a + b) / slopes.length;
      const rule: Rule = (errors) => scaled(errors[place], gain, form.relative);
      return [{ rule, share: slopes.length / all.length }];
    }),
  );
  if (paths.length === 1 && paths[0].share === 1) return paths[0].rule;
  const shares = paths.map(({ share }) => share);
  return (errors) => {
    const passed = paths.map(({ rule }) => rule(errors));
    return combine(passed, shares);
  };
}
