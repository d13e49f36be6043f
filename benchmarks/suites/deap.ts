import { join } from 'node:path';
import { writeFileAtomically } from '../../src/common/files.js';
import { slotShape } from '../../src/compile/shape.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { isSlot } from '../../src/graph/graph.js';
import { readGraph } from '../../src/graph/read.js';
import { paretoFront } from '../../src/search/pareto.js';
import { hypervolume, pointsOf, shippedData, shippedGraph } from '../support/fronts.js';
import { baseline, cameraPixels, output, scratchFolder, timedExplore } from '../support/programs.js';
import type { Suite } from '../support/suite.js';

const LEVELS = [0, 2, 4, 6];
const BUDGET = 7000;
/** An OR gate in place of a full adder is taken to save this share of its energy. */
const SAVED = 0.875;

interface DeapRun {
  readonly seconds: number;
  readonly evaluated: number;
  readonly designs: readonly { readonly genes: readonly number[]; readonly mse: number }[];
}

const suite: Suite = {
  title: 'Against DEAP and numpy',
  async run() {
    const [graph, data] = [shippedGraph('sobel'), shippedData('camera.png')];
    const slots = (await readGraph(graph)).nodes.filter(isSlot);
    const specs = LEVELS.map((k) => (k === 0 ? 'exact' : `loa:k=${k}`));
    const library = join(scratchFolder(), 'library.json');
    const energies = slots.map((node) => LEVELS.map((k) => slotShape(node).width - SAVED * k));
    const lists = slots.map(({ id }, slot) => [
      id,
      specs.map((module, level) => ({ module, energy: energies[slot][level] })),
    ]);
    writeFileAtomically(library, JSON.stringify({ nodes: Object.fromEntries(lists) }));
    const task = JSON.stringify({ ...cameraPixels(), levels: LEVELS, energies, budget: BUDGET });
    const deap: DeapRun = JSON.parse(output('/usr/bin/python3', [baseline('sobel_deap.py')], task));
    const designs = deap.designs.map(({ genes }) =>
      Object.fromEntries(slots.map(({ id }, slot) => [id, specs[genes[slot]]])),
    );
    const theirs = await evaluate({ graph, data: [data], library, designs });
    if (theirs.designs.some(({ quality }, place) => quality?.mse !== deap.designs[place].mse))
      throw new Error('the numpy model disagrees with the simulator');
    const front = paretoFront(pointsOf(theirs).map((point, place) => ({ ...point, design: theirs.designs[place] })));
    const target = hypervolume({ ...theirs, designs: front.map(({ design }) => design) });

    const rows: (string | number)[][] = [['DEAP', deap.evaluated, target.toFixed(4), deap.seconds, '']];
    for (let budget = 50, volume = 0; volume < target && budget <= 2 * BUDGET; budget *= 2) {
      const { seconds, result } = timedExplore([
        graph,
        '--data',
        data,
        '--library',
        library,
        '--budget',
        String(budget),
        '--no-report',
      ]);
      volume = hypervolume(result);
      if (volume < target) continue;
      rows.push([
        'axsyn, without loading its code',
        budget,
        volume.toFixed(4),
        result.stats.seconds,
        deap.seconds / result.stats.seconds,
      ]);
      rows.push(['axsyn, the whole command', budget, volume.toFixed(4), seconds, deap.seconds / seconds]);
    }
    return [
      {
        title: 'Time to the same front quality',
        method: `Sobel on camera.png with \`${specs.join(' ')}\`. Both add up the same energy figure for each module, as a numpy model has no gates. DEAP runs NSGA-II with a population of 100, a cache and an archive of the best designs (benchmarks/baselines/sobel_deap.py); its time leaves out Python's start. axsyn's budget doubles from 50 until it reaches DEAP's hypervolume, the mean share of energy saved from 10 to 70 dB.`,
        header: ['search', 'evaluations', 'hypervolume', 'seconds', 'times sooner'],
        rows,
      },
    ];
  },
};

export default suite;
