import { FALSE, Gate, not, TRUE } from '../../netlist/netlist.js';
import { type Deadline, LimitReached } from '../limits.js';

/** A Boolean function: twice the index of its root node, plus one if it is complemented. As in a netlist, 0 is false. */
export type Edge = number;

export interface BddLimits {
  /** Most nodes. Each takes up to 64 bytes with its share of the tables. */
  readonly nodes: number;
  /** Without one, whether a computation fits its limits depends on the computation alone. */
  readonly deadline?: Deadline;
}

const FIRST_CAPACITY = 2 ** 10;
/** An operation can revisit old nodes for long without making any, so steps are limited too. */
const STEPS_PER_NODE = 16;
const STEPS_PER_POLL = 2 ** 12;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * Reduced ordered binary decision diagrams with complement edges. Level 0 is at the root. Nodes are never freed, and
 * each is made after its children. Operations throw LimitReached.
 */
export class Bdd {
  /** Nodes made so far, the terminal included. */
  size = 1;
  /** Four entries a node: level, low edge (never complemented), high edge, next node in its bucket. */
  private nodes = new Int32Array(4 * FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);
  /** Four entries a line: three operands, the last complemented for a majority, and the result. */
  private cache = new Int32Array(4 * FIRST_CAPACITY);
  private steps = 0;

  constructor(
    readonly levels: number,
    private readonly limits: BddLimits,
  ) {
    this.nodes[0] = levels;
  }

  /** The level of the first variable tested; `levels` for a constant. */
  level(f: Edge): number {
    return this.nodes[(f >> 1) << 2];
  }

  /** `f` with the variable at `level`, which is not below its root, set to 0. */
  low(f: Edge, level: number): Edge {
    const at = (f >> 1) << 2;
    return this.nodes[at] === level ? this.nodes[at + 1] ^ (f & 1) : f;
  }

  high(f: Edge, level: number): Edge {
    const at = (f >> 1) << 2;
    return this.nodes[at] === level ? this.nodes[at + 2] ^ (f & 1) : f;
  }

  variable(level: number): Edge {
    return this.node(level, FALSE, TRUE);
  }

  and(f: Edge, g: Edge): Edge {
    return this.majority(FALSE, f, g);
  }

  or(f: Edge, g: Edge): Edge {
    return this.majority(TRUE, f, g);
  }

  xor(f: Edge, g: Edge): Edge {
    return f < g ? this.mux(f, not(g), g) : this.mux(g, not(f), f);
  }

  gate(kind: number, a: Edge, b: Edge, c: Edge): Edge {
    if (kind === Gate.And) return this.and(a, b);
    if (kind === Gate.Xor) return this.xor(a, b);
    return kind === Gate.Mux ? this.mux(a, b, c) : this.majority(a, b, c);
  }

  majority(a: Edge, b: Edge, c: Edge): Edge {
    const first = Math.min(a, b, c);
    const last = Math.max(a, b, c);
    const middle = a + b + c - first - last;
    if (first === middle || middle === last) return middle;
    if (first === (middle ^ 1)) return last;
    if (middle === (last ^ 1)) return first;
    const flip = last & 1;
    const f = first ^ flip;
    const g = middle ^ flip;
    const h = last ^ flip;
    const known = this.recall(f, g, ~h);
    if (known >= 0) return known ^ flip;
    const top = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.majority(this.low(f, top), this.low(g, top), this.low(h, top));
    const high = this.majority(this.high(f, top), this.high(g, top), this.high(h, top));
    return this.remember(f, g, ~h, this.node(top, low, high)) ^ flip;
  }

  /** `select ? ifSet : ifClear` */
  mux(select: Edge, ifSet: Edge, ifClear: Edge): Edge {
    if (select <= TRUE) return select === TRUE ? ifSet : ifClear;
    if (select & 1) return this.mux(select ^ 1, ifClear, ifSet);
    const set = ifSet >> 1 === select >> 1 ? (ifSet & 1) ^ 1 : ifSet;
    const clear = ifClear >> 1 === select >> 1 ? ifClear & 1 : ifClear;
    if (set === clear) return set;
    if (set <= TRUE && clear <= TRUE) return select ^ clear;
    const flip = clear & 1;
    const g = set ^ flip;
    const h = clear ^ flip;
    const known = this.recall(select, g, h);
    if (known >= 0) return known ^ flip;
    const top = Math.min(this.level(select), this.level(g), this.level(h));
    const low = this.mux(this.low(select, top), this.low(g, top), this.low(h, top));
    const high = this.mux(this.high(select, top), this.high(g, top), this.high(h, top));
    return this.remember(select, g, h, this.node(top, low, high)) ^ flip;
  }

  /** Counts one step of work against the limits. */
  step(): void {
    if (++this.steps % STEPS_PER_POLL !== 0) return;
    this.limits.deadline?.check();
    if (this.steps > STEPS_PER_NODE * this.limits.nodes) throw this.outgrown();
  }

  private outgrown(): LimitReached {
    return new LimitReached(`the BDD outgrew its limit of ${this.limits.nodes} nodes`, 'nodes');
  }

  private recall(a: number, b: number, c: number): Edge {
    const { cache } = this;
    const line = (hash(a, b, c) << 2) & (cache.length - 1);
    return cache[line] === a && cache[line + 1] === b && cache[line + 2] === c ? cache[line + 3] : -1;
  }

  private remember(a: number, b: number, c: number, result: Edge): Edge {
    this.step();
    const { cache } = this;
    const line = (hash(a, b, c) << 2) & (cache.length - 1);
    cache[line] = a;
    cache[line + 1] = b;
    cache[line + 2] = c;
    cache[line + 3] = result;
    return result;
  }

  private node(level: number, ifClear: Edge, ifSet: Edge): Edge {
    if (ifClear === ifSet) return ifClear;
    if (this.size === this.buckets.length) this.grow();
    const flip = ifClear & 1;
    const low = ifClear ^ flip;
    const high = ifSet ^ flip;
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let at = buckets[bucket]; at !== 0; at = nodes[at + 3]) {
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return (at >> 1) | flip;
    }
    if (this.size >= this.limits.nodes) throw this.outgrown();
    const at = this.size++ << 2;
    nodes[at] = level;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = buckets[bucket];
    buckets[bucket] = at;
    return (at >> 1) | flip;
  }

  private grow(): void {
    if (this.size >= this.limits.nodes) throw this.outgrown();
    const capacity = (this.size < 2 ** 16 ? 4 : 2) * this.size;
    const nodes = new Int32Array(4 * capacity);
    nodes.set(this.nodes);
    const buckets = new Int32Array(capacity);
    for (let at = 4; at < 4 * this.size; at += 4) {
      const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (capacity - 1);
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = at;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    this.cache = new Int32Array(4 * capacity);
  }
}
