import type { Range } from '../../common/integers.js';
import type { Netlist } from '../../netlist/netlist.js';

/** A question about the first output of a netlist. */
export type SatTask =
  /** The greatest value of an unsigned word, which is known to lie in `known`. */
  | { readonly kind: 'maximize'; readonly netlist: Netlist; readonly known: Range }
  /** Inputs that set one bit. */
  | { readonly kind: 'list'; readonly netlist: Netlist; readonly most: number };

/** The worker reports each step, so that nothing is lost when it is stopped. */
export type SatReport =
  | { readonly kind: 'found'; readonly input: bigint[]; readonly value: bigint }
  | { readonly kind: 'atMost'; readonly value: bigint }
  | { readonly kind: 'exhausted' }
  | { readonly kind: 'outOfMemory' };
