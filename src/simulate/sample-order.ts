const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/**
 * Samples are stored in golden-section order, so that every prefix is spread evenly over the data and a few tiles
 * judge a design fairly. Returns the samples at stored positions `first` and up, wrapping round after the last.
 */
export function storedSamples(count: number, first: number, length: number): Uint32Array {
  let step = Math.round(count * GOLDEN_SECTION);
  while (greatestCommonDivisor(count, step) !== 1) step++;
  const indices = new Uint32Array(length);
  let sample = Number((BigInt(first) * BigInt(step)) % BigInt(count));
  for (let position = 0; position < length; position++) {
    indices[position] = sample;
    sample += step;
    if (sample >= count) sample -= count;
  }
  return indices;
}
