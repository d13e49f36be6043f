import { workerData } from 'piscina';
import { Workbench, type Workload } from '../score/workbench.js';
import { costShares, type SharesJob } from './cost-shares.js';
import type { Entry } from './model.js';

const bench = new Workbench(workerData as Workload);

export default function work(job: SharesJob): Entry['shares'][] {
  return costShares(bench, job);
}
