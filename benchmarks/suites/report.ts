import { packageFile } from '../../src/common/paths.js';
import { explore } from '../../src/explore/explore.js';
import { reportOfRun } from '../../src/report/files.js';
import type { Run } from '../../src/run/run.js';
import { type Suite, timed } from '../support/suite.js';

const CASES: readonly (readonly [graph: string, data: string, budget?: number])[] = [
  ['sobel', 'camera.png'],
  ['fir32', 'speech.wav', 5000],
  ['dct8x8', 'camera.png', 2000],
];

async function rowOf([graph, data, budget]: (typeof CASES)[number]): Promise<(string | number)[]> {
  const runs: Run[] = [];
  const keep = async (run: Run): Promise<Run['result']> => runs[runs.push(run) - 1].result;
  const [file, samples] = [`graphs/${graph}.json`, `data/${data}`].map((name) => packageFile('benchmarks', name));
  const { designs, stats } = await explore({ graph: file, data: [samples], budget, workers: 1 }, { amend: keep });
  const { value: files, seconds } = await timed(() => reportOfRun(runs[0], 'axsyn-out'));
  const megabytes = Buffer.byteLength(files[0][1]) / 1e6;
  const { nodes } = runs[0].setup.graph;
  return [
    graph,
    nodes.length,
    budget ?? 'none',
    designs.length,
    stats.seconds.toFixed(1),
    seconds.toFixed(2),
    megabytes.toFixed(1),
  ];
}

const suite: Suite = {
  title: 'The time and size of a report',
  async run() {
    const rows = [];
    for (const each of CASES) rows.push(await rowOf(each));
    const method =
      'A search with the default library on one thread, and then its report, which includes scoring the uniform designs.';
    return [
      {
        title: 'Writing',
        method,
        header: ['graph', 'nodes', 'budget', 'designs', 'search, s', 'report, s', 'report.html, MB'],
        rows,
      },
    ];
  },
};

export default suite;
