/** Objectives, all to be made small. */
export interface Point {
  readonly loss: number;
  readonly costs: readonly number[];
}

/** `a` is nowhere worse than `b`. */
export function covers(a: Point, b: Point): boolean {
  if (a.loss > b.loss) return false;
  for (let cost = 0; cost < a.costs.length; cost++) if (a.costs[cost] > b.costs[cost]) return false;
  return true;
}

export const dominates = (a: Point, b: Point): boolean => covers(a, b) && !covers(b, a);

/** By loss, then by each cost in turn. No point dominates one that comes before it. */
export function comparePoints(a: Point, b: Point): number {
  if (a.loss !== b.loss) return a.loss - b.loss;
  const cost = a.costs.findIndex((value, place) => value !== b.costs[place]);
  return cost < 0 ? 0 : a.costs[cost] - b.costs[cost];
}

/** The points that no other dominates, kept in rising order of loss. Of equal points, `prefer` keeps the lesser. */
export class Front<T extends Point> {
  points: T[] = [];

  constructor(private readonly prefer: (a: T, b: T) => number = () => 0) {}

  /** Whether the point joined the front. */
  add(point: T): boolean {
    const { points } = this;
    let [end, high] = [0, points.length];
    while (end < high) {
      const middle = (end + high) >> 1;
      if (comparePoints(points[middle], point) <= 0) end = middle + 1;
      else high = middle;
    }
    // With one cost, only the nearest point of less loss can cover this one.
    const first = point.costs.length === 1 ? Math.max(0, end - 1) : 0;
    for (let place = end - 1; place >= first; place--) {
      if (!covers(points[place], point)) continue;
      if (!covers(point, points[place]) || this.prefer(points[place], point) <= 0) return false;
      points[place] = point;
      return true;
    }
    this.points = [...points.slice(0, end), point, ...points.slice(end).filter((other) => !covers(point, other))];
    return true;
  }
}

export function paretoFront<T extends Point>(points: Iterable<T>, prefer?: (a: T, b: T) => number): T[] {
  const front = new Front(prefer);
  for (const point of points) front.add(point);
  return front.points;
}
