import { workerData } from 'piscina';
import { type Job, type Outcome, runChunk, type Task, takeChunks } from './jobs.js';
import { Workbench, type Workload } from './workbench.js';

export type Chunks = [chunk: number, outcomes: Outcome<Task>[]][];

const bench = new Workbench(workerData as Workload);

/** Without a job it only shows that the worker is ready. */
export default function work(job?: Job): Chunks {
  return job ? Array.from(takeChunks(job), (chunk) => [chunk, runChunk(bench, job, chunk)]) : [];
}
