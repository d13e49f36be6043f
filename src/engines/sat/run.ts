import { Worker } from 'node:worker_threads';
import { packageFile } from '../../common/paths.js';
import type { Netlist } from '../../netlist/netlist.js';
import { type Deadline, LimitReached } from '../limits.js';
import type { SatReport, SatTask } from './messages.js';

const LONGEST_TIMER = 2 ** 31 - 1;

/** Runs the solver in a thread, as its calls cannot be interrupted. Resolves to the limit that stopped it, if any. */
export function runSat(
  task: SatTask,
  deadline: Deadline,
  onReport: (report: SatReport) => void,
): Promise<LimitReached | undefined> {
  return new Promise((resolve, reject) => {
    // With streams of its own, what the solver prints cannot reach the program's output.
    const worker = new Worker(packageFile('dist', 'engines', 'sat', 'worker.js'), {
      workerData: task,
      stdout: true,
      stderr: true,
      execArgv: [],
    });
    let limit: LimitReached | undefined;
    const timer = setTimeout(
      () => {
        limit = deadline.error();
        void worker.terminate();
      },
      Math.min(LONGEST_TIMER, 1000 * deadline.secondsLeft),
    );
    worker.on('message', (report: SatReport) => {
      if (report.kind === 'outOfMemory') limit = new LimitReached('the SAT solver outgrew its 64 MB of memory');
      else onReport(report);
    });
    worker.on('error', reject);
    worker.on('exit', () => {
      clearTimeout(timer);
      resolve(limit);
    });
  });
}

export interface Listing {
  readonly inputs: bigint[][];
  /** Whether there is proven to be no other. */
  readonly complete: boolean;
  readonly limit?: LimitReached;
}

/** Up to `most` inputs that set a netlist's one output bit: the all-solutions search of Abed, Behiry and Ahmad. */
export async function listInputs(netlist: Netlist, most: number, deadline: Deadline): Promise<Listing> {
  const inputs: bigint[][] = [];
  let complete = false;
  const limit = await runSat({ kind: 'list', netlist, most }, deadline, (report) => {
    if (report.kind === 'found') inputs.push(report.input);
    else complete = true;
  });
  return { inputs, complete, limit: complete ? undefined : limit };
}
