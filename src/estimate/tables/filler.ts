import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { startThreads } from '../../common/threads.js';
import { addRow, type Table, type TableStore } from './store.js';
import type { Batch } from './worker.js';

const ROWS_PER_BATCH = 64;
const MOST_DEFAULT_THREADS = 16;
/** The most work in ms that an interruption loses. */
const SAVE_TIME = 10_000;

/** Names of rows, by their table. */
export type RowSets = Map<Table, Set<string>>;

/** Computes missing rows on a piscina pool, which starts when the first is found. */
export class TableFiller {
  /** How many rows it has computed for each table. */
  readonly computed = new Map<Table, number>();
  private threads?: Promise<Piscina>;
  private lastSave = performance.now();

  constructor(
    readonly store: TableStore,
    private readonly workers = Math.min(MOST_DEFAULT_THREADS, availableParallelism()),
  ) {}

  async fill(wanted: RowSets): Promise<void> {
    const batches: (Batch & { readonly table: Table })[] = [];
    for (const [table, rows] of wanted) {
      const missing = [...rows].filter((row) => !table.rows.has(row));
      for (let first = 0; first < missing.length; first += ROWS_PER_BATCH)
        batches.push({ table, subject: table.subject, rows: missing.slice(first, first + ROWS_PER_BATCH) });
    }
    if (batches.length === 0) return;
    this.threads ??= startThreads('estimate/tables/worker.js', this.workers);
    const piscina = await this.threads;
    await Promise.all(
      batches.map(async ({ table, ...batch }) => {
        const figures: number[][] = await piscina.run(batch);
        batch.rows.forEach((row, place) => void addRow(table, row, figures[place]));
        this.computed.set(table, (this.computed.get(table) ?? 0) + figures.length);
        if (performance.now() - this.lastSave > SAVE_TIME) this.save();
      }),
    );
  }

  /** Stops the pool and saves all that was computed. */
  async close(): Promise<void> {
    await (await this.threads)?.destroy();
    this.save();
  }

  private save(): void {
    this.store.save();
    this.lastSave = performance.now();
  }
}
