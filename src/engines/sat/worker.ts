import { parentPort, workerData } from 'node:worker_threads';
import type { Range } from '../../common/integers.js';
import type { Word } from '../../netlist/netlist.js';
import type { SatReport, SatTask } from './messages.js';
import { CircuitSolver } from './solver.js';

const report = (message: SatReport): void => parentPort?.postMessage(message);

/** Bisection: thresholds far from the true value are the easy ones, so both ends move early. */
function maximize(solver: CircuitSolver, word: Word, known: Range): void {
  let { min, max } = known;
  while (min < max) {
    const threshold = (min + max + 1n) / 2n;
    if (solver.solve(solver.atLeast(word, threshold))) {
      min = solver.value(word);
      report({ kind: 'found', input: solver.input(), value: min });
    } else {
      max = threshold - 1n;
      report({ kind: 'atMost', value: max });
    }
  }
}

function list(solver: CircuitSolver, word: Word, most: number): void {
  const wanted = solver.atLeast(word, 1n);
  for (let found = 0; solver.solve(wanted); found++) {
    if (found === most) return;
    report({ kind: 'found', input: solver.input(), value: 1n });
    solver.block();
  }
  report({ kind: 'exhausted' });
}

const task: SatTask = workerData;
try {
  const solver = new CircuitSolver(task.netlist);
  const word = task.netlist.outputs[0].bits;
  if (task.kind === 'maximize') maximize(solver, word, task.known);
  else list(solver, word, task.most);
} catch (error) {
  // The compiled solver aborts by throwing a string when its heap is full.
  if (typeof error !== 'string') throw error;
  report({ kind: 'outOfMemory' });
}
