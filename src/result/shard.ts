import { InputError } from '../common/errors.js';
import type { Part } from '../search/exhaustive.js';

const MOST_SHARDS = 100_000;

/** Reads `I/N`. Shard 0 is shard N, so that tasks may count from 0 or from 1. */
export function parseShard(text: string): Part {
  const [, number, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).map(Number);
  if (count >= 1 && count <= MOST_SHARDS && number <= count) return { index: (number + count - 1) % count, count };
  throw new InputError(`a shard is written I/N with I from 1 to N, such as 2/8, not "${text}"`);
}

export const formatShard = ({ index, count }: Part): string => `${index + 1}/${count}`;
