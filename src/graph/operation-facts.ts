import { larger, type Range } from '../common/integers.js';
import { greater, hull, negated } from './ranges.js';

/** What a node adds to its operation and arguments. */
export interface NodeSettings {
  readonly shift?: number;
  readonly round?: 'floor' | 'nearest';
}

/** What is proven of a wire: its range in the exact graph, its range in a design, and the range of the difference. */
export interface WireBounds {
  readonly exact: Range;
  readonly actual: Range;
  readonly error: Range;
}

/** The two steps of a choice, on values, ranges or errors. Of equal values, `max` takes the first. */
export interface Order<T> {
  max(a: T, b: T): T;
  negate(a: T): T;
}

/** An operation's result at full precision, before it is brought to the wire's type. */
interface Meaning {
  value(args: readonly bigint[], settings: NodeSettings): bigint;
  /** Holds the result for all arguments in these ranges. */
  range(args: readonly Range[], settings: NodeSettings): Range;
  /** Holds the error that the arguments' errors cause in the result. Proven bounds rest on it. */
  errorRange(args: readonly WireBounds[], settings: NodeSettings): Range;
  /** How far the result moves for each unit of the argument at `place`, near these values. It only steers estimates. */
  slope(place: number, args: readonly number[], settings: NodeSettings): number;
  /** The slopes do not depend on the values. */
  readonly isLinear?: boolean;
  /** Where the operation is made of maxima and negations, those steps. */
  choose?<T>(order: Order<T>, args: readonly T[]): T;
}

/** All that is known of an operation apart from its gates and its HDL. */
export interface OperationFacts extends Meaning {
  readonly arity: readonly [least: number, most: number];
  /** Its sign in expressions, with mathjs's precedence. On constants alone it is worked out at once. */
  readonly operator?: string;
  /** Other names that people and tools give it, in lower case. */
  readonly spellings?: readonly string[];
  /** The kind of module that it takes, which makes its nodes slots. */
  readonly module?: 'adder' | 'multiplier' | 'sum';
  /** More than two operands stand for a chain of such nodes, from the left. */
  readonly chains?: boolean;
  /** The fields that its nodes may have, beyond those of all nodes. With `width`, a node must state its own type. */
  readonly fields?: readonly ('width' | 'signed' | 'shift' | 'round')[];
  /** Its second argument is a constant distance, which becomes the node's `shift`. */
  readonly takesDistance?: boolean;
  /** It rounds away as many low bits as the node's `shift` says. */
  readonly dropsBits?: boolean;
}

/** A weighted sum of the arguments, which treats their errors as it treats them. */
export function linear({ value, range, slope }: Pick<Meaning, 'value' | 'range' | 'slope'>): Meaning {
  const errorOf = ({ error }: WireBounds): Range => error;
  return { value, range, slope, isLinear: true, errorRange: (args, settings) => range(args.map(errorOf), settings) };
}

const neverAbove = (a: WireBounds, b: WireBounds): boolean =>
  a.exact.max <= b.exact.min && a.actual.max <= b.actual.min;

const ON_BOUNDS: Order<WireBounds> = {
  max(a, b) {
    if (neverAbove(a, b)) return b;
    if (neverAbove(b, a)) return a;
    // Where either may win, the error lies between theirs.
    return { exact: greater(a.exact, b.exact), actual: greater(a.actual, b.actual), error: hull(a.error, b.error) };
  },
  negate: (a) => ({ exact: negated(a.exact), actual: negated(a.actual), error: negated(a.error) }),
};
const ON_VALUES: Order<bigint> = { max: larger, negate: (a) => -a };
const ON_RANGES: Order<Range> = { max: greater, negate: negated };
const ON_SLOPES: Order<{ value: number; slope: number }> = {
  max: (a, b) => (b.value > a.value ? b : a),
  negate: ({ value, slope }) => ({ value: -value, slope: -slope }),
};

/** An operation that is made of maxima and negations, from which all else follows. */
export function choice(choose: Required<Meaning>['choose']): Meaning {
  return {
    choose,
    value: (args) => choose(ON_VALUES, args),
    range: (args) => choose(ON_RANGES, args),
    errorRange: (args) => choose(ON_BOUNDS, args).error,
    slope(place, args) {
      const seeded = args.map((value, each) => ({ value, slope: Number(each === place) }));
      return choose(ON_SLOPES, seeded).slope;
    },
  };
}

export const least = <T>(order: Order<T>, a: T, b: T): T => order.negate(order.max(order.negate(a), order.negate(b)));
