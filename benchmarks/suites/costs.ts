import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { sampleActivity } from '../../src/cost/activity.js';
import { CostModel } from '../../src/cost/cost-model.js';
import { MAPPING, measureVerilog } from '../../src/hdl/synthesis/measure.js';
import { checkSynthesisTools, measurableOf, readLiberty } from '../../src/hdl/synthesis/synthesize.js';
import type { Cost, CostName } from '../../src/technology/costs.js';
import type { CellLibrary } from '../../src/technology/liberty/cells.js';
import { deriveTechnology } from '../../src/technology/liberty/derive.js';
import { cachedByContent, LIBRARY, randomDesigns, type Subject } from '../support/mapped-designs.js';
import { mean, spearman } from '../support/statistics.js';
import type { Section, Suite } from '../support/suite.js';

const LIBERTY = '/usr/share/qflow/tech/osu018/osu018_stdcells.lib';
const DESIGNS = 50;

const BLEND = '(a * c + b * (255 - c)) >> 8';
const BLEND_GRAPH = {
  inputs: [...'abc'].map((id, place) => ({ id, width: 8, pixel: [3 * place, 2 * place] })),
  nodes: [{ id: 'y', expr: BLEND }],
  outputs: [{ id: 'out', from: 'y' }],
};

const SUBJECTS: readonly Subject[] = [
  { name: 'sobel', data: 'camera.png' },
  { name: 'laplacian', data: 'brick.png' },
  { name: 'blend', data: 'chelsea.png', definition: BLEND_GRAPH },
  { name: 'fft8', data: 'speech.wav' },
  { name: 'smooth5x5', data: 'camera.png' },
];

/** The exact design comes first in each list. */
interface Comparison {
  readonly name: string;
  readonly ours: readonly Cost[];
  readonly mapped: readonly Cost[];
}

/** Without comments and layout, and in any order: none of these changes the mapping. */
function modulesOf(verilog: string): string[] {
  const modules = verilog.replace(/\/\/.*/g, '').match(/^module .*?^endmodule/gms) ?? [];
  return modules.map((text) => text.replace(/\s+/g, ' ')).sort();
}

async function compare(subject: Subject, library: CellLibrary): Promise<Comparison> {
  const { problem, samples, designs } = await randomDesigns(subject, DESIGNS);
  const model = new CostModel(problem, sampleActivity(problem.graph, samples), deriveTechnology(library));
  const text = readFileSync(library.file, 'utf8');
  const mapped: Cost[] = [];
  const waiting = designs.entries();
  const work = async (): Promise<void> => {
    for (const [place, design] of waiting) {
      const source = measurableOf(design, samples);
      const content = [text, MAPPING, modulesOf(source.verilog), source.vectors];
      mapped[place] = await cachedByContent(content, () => measureVerilog(source, library));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return { name: subject.name, ours: designs.map((design) => model.cost(design)), mapped };
}

function section(cost: CostName, method: string, comparisons: readonly Comparison[]): Section {
  const savings = ([exact, ...others]: number[]): number[] => others.map((value) => 100 * (1 - value / exact));
  const rows = comparisons.map((comparison) => {
    const [ours, mapped] = [comparison.ours, comparison.mapped].map((costs) => costs.map((each) => each[cost]));
    const real = savings(mapped);
    const excess = savings(ours).map((saving, place) => saving - real[place]);
    return [
      comparison.name,
      spearman(ours, mapped),
      mean(excess.map(Math.abs)).toFixed(1),
      mean(excess).toFixed(1),
      `${Math.round(Math.min(...real))} to ${Math.round(Math.max(...real))}`,
      mean(ours.map((value, place) => value / mapped[place])),
    ];
  });
  const header = [
    'graph',
    'Spearman',
    'saving error, points',
    'saving bias, points',
    'mapped savings, %',
    'ours / mapped',
  ];
  return { title: `${cost[0].toUpperCase()}${cost.slice(1)}`, method, header, rows };
}

const listed = (specs: readonly string[]): string => specs.map((spec) => `\`${spec}\``).join(', ');

const SETTING =
  `The exact design and ${DESIGNS} random ones of each graph are exported as Verilog and mapped to the osu018 cells by ` +
  `Yosys and ABC, for the least area. Adders are drawn from ${listed(LIBRARY.adders)}, and multipliers from ` +
  `${listed(LIBRARY.multipliers)}. blend is \`${BLEND}\` on pixels. The model's ` +
  'constants were chosen on the first four graphs; smooth5x5 was held out.\n\n' +
  'A saving is against the exact design. Its error is the mean distance between the claimed and the mapped saving, ' +
  'with a target of 5 points, and its bias is positive where axsyn claims too much. Mapped results are cached by ' +
  'content; the first run maps every design, at one to ten seconds each.\n\n';

const suite: Suite = {
  title: 'Costs against synthesis',
  async run() {
    checkSynthesisTools();
    const library = readLiberty(LIBERTY);
    const comparisons: Comparison[] = [];
    for (const subject of SUBJECTS) comparisons.push(await compare(subject, library));
    return [
      section('area', `${SETTING}Area is from Yosys. The target for Spearman is 0.95.`, comparisons),
      section(
        'energy',
        'From a gate-level Icarus run with cell delays on the same data, so that glitches count. The target for Spearman is 0.95.',
        comparisons,
      ),
      section('delay', 'The longest path by OpenSTA. The target for Spearman is 0.9.', comparisons),
    ];
  },
};

export default suite;
