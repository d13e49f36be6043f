import { analyzeModules } from '../analyze/many-modules.js';
import { type Analysis, analyzeModule, useOf, type WidthOptions } from '../analyze/one-module.js';
import { readOperands } from '../analyze/operand-specs.js';
import { ANALYSIS_METRICS, type AnalysisMetric } from '../analyze/types.js';
import type { Notify } from '../common/errors.js';
import { counted } from '../common/text.js';
import { type ClockOptions, moduleContext } from '../compile/voltage/clocking.js';
import { modulesToCompare } from '../modules/members.js';
import type { Module, ModuleKind } from '../modules/module.js';
import { type Figures, meetsAll, parseRequirements, unmetError } from '../score/requirements.js';
import { Front, type Point } from '../search/pareto.js';
import { parseFigureName } from '../simulate/metrics.js';
import { COST_NAMES, type Cost, type CostName } from '../technology/costs.js';
import { loadTechnology, type TechnologyOptions } from '../technology/load.js';
import type { Progress } from './plan.js';

export interface ModuleFrontOptions extends WidthOptions, TechnologyOptions, Pick<ClockOptions, 'clock'> {
  readonly metric?: string;
  readonly cost?: readonly string[];
  readonly require?: readonly string[];
  /** As for `analyze`. */
  readonly operands?: readonly string[];
  readonly notify?: Notify;
  readonly onProgress?: (progress: Progress) => void;
}

export type ModulePoint = Pick<Analysis, 'module' | 'method' | 'accuracy' | 'wceExact' | AnalysisMetric> & {
  readonly cost: Cost;
};

export interface ModuleFront {
  readonly kind: ModuleKind;
  readonly width: number;
  readonly signed: boolean;
  readonly metric: AnalysisMetric;
  readonly cost: readonly CostName[];
  /** How many modules were compared. */
  readonly evaluated: number;
  /** The costs of `exact`. */
  readonly exact: Cost;
  /** From least error to least cost. */
  readonly modules: readonly ModulePoint[];
}

function pointOf(analysis: Analysis): ModulePoint {
  const { module, method, accuracy, errorRate, maed, bias, mse, mred, wce, wceExact, cost } = analysis;
  return { module, method, accuracy, errorRate, maed, bias, mse, mred, wce, wceExact, cost: cost as Cost };
}

const figuresOf = (point: ModulePoint): Figures => ({ quality: point, cost: point.cost });

/** Of modules with equal figures, the one that is simplest to write stands for all. */
const specLength = ({ spec }: Module): number => (spec === 'exact' ? 0 : spec.length);

/** The Pareto front of error against cost over whole families, specs and Verilog files, with `exact` among them. */
export async function moduleFront(items: readonly string[], options: ModuleFrontOptions): Promise<ModuleFront> {
  const { width, signed = false, terms, notify } = options;
  const metric = parseFigureName(options.metric ?? 'maed', ANALYSIS_METRICS, 'metric');
  const cost = [...new Set((options.cost ?? ['area']).map((name) => parseFigureName(name, COST_NAMES, 'cost')))];
  const requirements = parseRequirements(options.require);
  const bounded = requirements.map(({ name }) => parseFigureName(name, [...ANALYSIS_METRICS, ...COST_NAMES], 'figure'));
  const metrics = ANALYSIS_METRICS.filter((name) => name === metric || bounded.includes(name));
  const technology = await loadTechnology(options);
  const context = moduleContext(options, technology);
  const modules = await modulesToCompare(items, (module) => useOf(module, options), { width, context, notify });
  const operands = await readOperands(options.operands ?? [], useOf(modules[0], options).operands, notify);
  const settings = { width, signed, terms, operands, technology };

  const points: ModulePoint[] = [];
  const best = new Front<Point & { module: Module; point: ModulePoint }>(
    (a, b) => specLength(a.module) - specLength(b.module),
  );
  for await (const analysis of analyzeModules(modules, { ...settings, metrics })) {
    const [module, point] = [modules[points.length], pointOf(analysis)];
    points.push(point);
    if (meetsAll(figuresOf(point), requirements))
      best.add({ module, point, loss: Math.abs(point[metric] as number), costs: cost.map((name) => point.cost[name]) });
    options.onProgress?.({ evaluated: points.length, total: modules.length, frontSize: best.points.length });
  }
  const inexact = points.filter(({ accuracy }) => accuracy !== 'exact').length;
  if (inexact > 0) notify?.(`the errors of ${counted(inexact, 'module')} are sampled: no exact method is quick enough`);
  if (best.points.length === 0) throw unmetError(points.map(figuresOf), requirements, 'among these modules');

  const front: ModulePoint[] = [];
  for (const { module, point } of best.points) {
    // The other metrics are worked out for the front alone, and never at the price of an exact figure.
    const full = point.accuracy === 'exact' ? pointOf(await analyzeModule(module, settings)) : point;
    front.push(full.accuracy === 'exact' ? full : point);
  }
  const { kind } = modules[0];
  return { kind, width, signed, metric, cost, evaluated: points.length, exact: points[0].cost, modules: front };
}
