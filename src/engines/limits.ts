const ADVICE = {
  time: 'raise --time-limit',
  nodes: 'raise --max-nodes',
  values: 'leave out --pmf, or count a part of it with --range',
  fixed: undefined,
} as const;

/** An engine stopped because it would outgrow a limit. The message names the limit. */
export class LimitReached extends Error {
  override readonly name = 'LimitReached';

  constructor(
    message: string,
    readonly kind: keyof typeof ADVICE = 'fixed',
  ) {
    super(message);
  }

  /** How to get past the limit. */
  get advice(): string | undefined {
    return ADVICE[this.kind];
  }
}

/** A time limit that long loops poll. */
export class Deadline {
  private readonly end: number;

  /** Messages name `seconds`; a part of the work may be `allowed` less. */
  constructor(
    readonly seconds: number,
    allowed = seconds,
  ) {
    this.end = performance.now() + 1000 * allowed;
  }

  /** The same limit, counted from now. */
  renewed(): Deadline {
    return new Deadline(this.seconds);
  }

  /** A fraction of the time that is left. */
  share(fraction: number): Deadline {
    return new Deadline(this.seconds, fraction * this.secondsLeft);
  }

  get secondsLeft(): number {
    return Math.max(0, this.end - performance.now()) / 1000;
  }

  check(): void {
    if (this.secondsLeft === 0) throw this.error();
  }

  error(): LimitReached {
    return new LimitReached(`the time limit of ${this.seconds} s was reached`, 'time');
  }
}

/** The result of `attempt`, or the limit that stopped it. */
export async function withinLimits<T>(attempt: () => T | Promise<T>): Promise<T | LimitReached> {
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof LimitReached) return error;
    throw error;
  }
}
