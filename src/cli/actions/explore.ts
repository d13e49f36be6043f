import { join } from 'node:path';
import { explore } from '../../explore/explore.js';
import { slurmShard } from '../../explore/shards.js';
import { checkReportFolder } from '../../result/report-files.js';
import { parseShard } from '../../result/shard.js';
import type { ExtraFiles } from '../../result/write-result.js';
import type { Run } from '../../run/run.js';
import type { FlagsOf } from '../command.js';
import type command from '../commands/explore.js';
import { notify, printJson } from '../output.js';
import { printFront } from '../print-front.js';
import { ProgressBar } from '../progress.js';

/** SIGTERM is how Slurm ends a job. A second signal of one kind ends the process at once. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => controller.abort());
  return controller.signal;
}

/** Checks the folder at once. A report that fails later must not take the search's result with it. */
function reporter(out: string, warn: (message: string) => void): (run: Run) => Promise<ExtraFiles> {
  const check = (): void => checkReportFolder(out, 'move it, choose another --out, or give --no-report');
  check();
  return async (run) => {
    try {
      check();
      const { reportOfRun } = await import('../../report/files.js');
      return await reportOfRun(run, out);
    } catch (error) {
      warn(`warning: no report was written: ${error instanceof Error ? error.message : error}`);
      return [];
    }
  };
}

export async function runExplore(flags: FlagsOf<typeof command>): Promise<void> {
  const shard = flags.shard ?? slurmShard(process.env);
  if (shard !== flags.shard) notify(`running shard ${shard} of this Slurm job array`);
  const out = flags.out ?? (shard ? join('axsyn-out', `shard-${parseShard(shard).index + 1}`) : 'axsyn-out');
  const amend = flags.synthesize
    ? (await import('../../hdl/synthesize-run.js')).synthesizer(flags.technology)
    : undefined;
  const signal = abortOnSignals();
  const bar = new ProgressBar();
  const extraFiles = flags.report ? reporter(out, (message) => bar.note(message)) : undefined;
  const result = await explore(
    {
      ...flags,
      shard,
      out,
      signal,
      notify: (message) => bar.note(message),
      onProgress: (progress) => bar.update(progress),
    },
    { amend, extraFiles },
  ).finally(() => bar.stop());
  if (flags.json) printJson(result);
  else printFront(result, out);
  if (!result.partial) return;
  notify(
    `${signal.aborted ? 'interrupted' : 'the time limit was reached'}: the front is partial, and the same command with --resume goes on`,
  );
  if (signal.aborted) process.exitCode = 1;
}
