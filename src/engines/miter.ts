import { bitLength, type Range } from '../common/integers.js';
import { lessThan, magnitude, subtract } from '../netlist/arithmetic.js';
import { NetlistBuilder } from '../netlist/builder.js';
import { type Bit, type Netlist, not, type Port, type Value, type Word } from '../netlist/netlist.js';
import { align, anyOf, constantValue, unsigned } from '../netlist/words.js';

/** A circuit and what it should compute. `approximate` has the input ports of `exact`, and may have more after them. */
export interface Comparison {
  readonly approximate: Netlist;
  readonly exact: Netlist;
}

/** Both circuits of a comparison on shared inputs, from which an engine takes the signals that it needs. */
export class Miter {
  readonly net = new NetlistBuilder();
  readonly approximate: readonly Value[];
  readonly exact: readonly Value[];

  constructor({ approximate, exact }: Comparison) {
    const operands = this.net.inputsLike(approximate.inputs);
    this.exact = this.net.instantiate(exact, operands);
    this.approximate = this.net.instantiate(approximate, operands);
  }

  /** Approximate minus exact. */
  error(output = 0): Value {
    return subtract(this.net, this.approximate[output], this.exact[output]);
  }

  magnitude(output = 0): Word {
    return magnitude(this.net, this.error(output));
  }

  /** For each result bit, whether it is wrong. */
  wrongBits(): Bit[] {
    const [got, wanted] = align([this.approximate[0], this.exact[0]]).words;
    return got.map((bit, place) => this.net.xor(bit, wanted[place]));
  }

  /** Whether the result is wrong; given a range, whether the magnitude of the error lies in it. */
  fails(range?: Range): Bit {
    const { net } = this;
    if (!range) return anyOf(net, this.wrongBits());
    const size = unsigned(this.magnitude());
    const tooSmall = lessThan(net, size, constantValue(range.min));
    if (bitLength(range.max) > size.bits.length) return not(tooSmall);
    return net.and(not(tooSmall), not(lessThan(net, constantValue(range.max), size)));
  }

  /** The netlist with these words as its outputs, in order. */
  finish(...words: readonly Word[]): Netlist {
    return this.net.finish(words.map((bits, index): Port => ({ name: `y${index}`, bits, signed: false })));
  }
}
