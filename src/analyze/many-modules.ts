import { DesignPlanner } from '../compile/design.js';
import { sampleActivity } from '../cost/activity.js';
import { CostModel } from '../cost/cost-model.js';
import type { Module } from '../modules/module.js';
import { samplesOf } from './cost.js';
import { type Analysis, type ModuleOptions, runTask, useOf } from './one-module.js';
import { Subject } from './subject.js';
import { taskOf } from './task.js';

const GROUP_SIZE = 256;

type Options = ModuleOptions & { readonly [Key in 'operands' | 'technology']: NonNullable<ModuleOptions[Key]> };

/**
 * The errors and costs that `analyzeModule` gives for each of many modules of one kind. A group shares one cost model,
 * which takes longer to set up than a module takes to analyse.
 */
export async function* analyzeModules(modules: readonly Module[], options: Options): AsyncGenerator<Analysis> {
  const { operands, technology } = options;
  for (let first = 0; first < modules.length; first += GROUP_SIZE) {
    const subjects = modules
      .slice(first, first + GROUP_SIZE)
      .map((module) => new Subject(module, useOf(module, options), { technology }));
    const [{ graph, node, exactOperator }] = subjects;
    const candidates = subjects.map(({ module, operator }) => ({ spec: module.spec, operator }));
    const problem = { graph, slots: [{ node, candidates }], exact: [exactOperator] };
    const planner = new DesignPlanner(problem);
    const activity = sampleActivity(graph, samplesOf(taskOf(subjects[0], operands, options)));
    const model = new CostModel(problem, activity, technology);
    for (const [choice, subject] of subjects.entries()) {
      const task = taskOf(subject, operands, options);
      // A variable-latency adder's delay follows from its exact stall rate, which the shared model does not know.
      if (subject.module.speculate) yield await runTask(task, options, technology);
      else yield { ...(await runTask(task, options, null)), cost: model.cost(planner.plan(Uint16Array.of(choice))) };
    }
  }
}
