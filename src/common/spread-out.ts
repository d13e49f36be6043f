/** Up to `count` items at even steps, the first and last among them. */
export function spreadOut<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, step) => items[Math.round((step * (items.length - 1)) / (count - 1 || 1))]);
}
