import { InputError } from '../common/errors.js';
import { typeOfRange } from '../common/integers.js';
import { compileProblem } from '../compile/compile.js';
import { DesignPlanner } from '../compile/design.js';
import { suppliesOf } from '../compile/supply.js';
import { moduleContext } from '../compile/voltage/clocking.js';
import type { Graph, Wire } from '../graph/graph.js';
import { MOST_BITS } from '../graph/limits.js';
import type { Module, ModuleKind } from '../modules/module.js';
import { parseSpec } from '../modules/spec.js';
import { moduleNetlist } from '../modules/unit.js';
import { NetlistBuilder } from '../netlist/builder.js';
import { interpret } from '../netlist/interpret.js';
import type { Netlist } from '../netlist/netlist.js';
import { defaultTechnology } from '../technology/technology.js';
import { cornerRows, uniformRows } from './bench.js';
import { exportDesign } from './export-design.js';
import { SUPPLY_NOTE } from './header.js';
import { type Exported, printExport } from './languages.js';
import { KIND_NAMES, specName, withoutFlips } from './lower/cores.js';
import { gateModule } from './lower/gates.js';
import { checkedLanguage, type OutputOptions, usesPrimitives } from './output-options.js';
import { quoted } from './structure/comments.js';
import { portsOf } from './structure/module.js';
import { type Language, Names } from './structure/names.js';
import { deliver, type ExportedFiles } from './write-export.js';
import { xilinxCoreText } from './xilinx-verilog.js';

export interface ModuleExportOptions extends OutputOptions {
  /** The bits of each operand. */
  readonly width: number;
  /** What `exact` is; an adder unless given. */
  readonly kind?: ModuleKind;
  /** The operands of a many-operand sum; 4 unless given. */
  readonly terms?: number;
  /** The period after which an overscaled adder is read, such as `400ps`. */
  readonly clock?: string;
}

interface Request {
  readonly module: Module;
  readonly width: number;
  readonly language: Language;
  readonly name: string;
  readonly header: readonly string[];
  readonly primitives: boolean;
}

/** Built directly, since the papers' adders are wider than a graph file's wires may be. */
function additionGraph(width: number): Graph {
  const wire = (id: string, index: number, max: bigint): Pick<Wire, 'id' | 'index' | 'range' | 'type'> => {
    const range = { min: 0n, max };
    return { id, index, range, type: typeOfRange(range) };
  };
  const largest = (1n << BigInt(width)) - 1n;
  const inputs = ['a', 'b'].map((id, index) => ({ ...wire(id, index, largest), kind: 'input' as const }));
  const settings = { kind: 'node', op: 'add', shift: 0, round: 'floor', overflow: 'wrap', exact: false } as const;
  const node = { ...wire('adder', 2, 2n * largest), ...settings, args: inputs };
  const outputs = [{ id: 'y', from: node, peak: 1 }];
  const definition = { inputs: [], nodes: [], outputs: [] };
  return { name: 'adder', wires: [...inputs, node], inputs, nodes: [node], outputs, stride: [1, 1], definition };
}

/** It needs a clock and a handshake, so it is exported as a design of one node. */
function variableLatencyAdder({ module, width, ...request }: Request): Exported {
  const graph = additionGraph(width);
  const design = new DesignPlanner(compileProblem(graph, { adders: [{ module }] })).plan(Uint16Array.of(0));
  return exportDesign(design, request);
}

function withModeInputs(module: Module, width: number): Netlist | undefined {
  const net = new NetlistBuilder();
  const [a, b] = ['a', 'b'].map((name) => net.input(name, { width, signed: false }).bits);
  const bits = module.configurable?.(net, a, b);
  return bits && net.finish([{ name: 'y', bits, signed: false }]);
}

function combinational({ module, width, language, name, header, primitives }: Request, fixed: Netlist): Exported {
  // The papers' mappings onto primitives are those of one fixed mode.
  const configurable = primitives ? undefined : withModeInputs(module, width);
  const netlist = configurable ?? withoutFlips({ netlist: fixed, flipRates: module.flipRates?.(width) });
  const core = { ...module, width, framed: true, netlist: fixed };
  const text = primitives ? xilinxCoreText({ name, core, netlist }) : undefined;
  const top = { ...gateModule(name, [], netlist, language), text };
  const inputs = portsOf(top, 'input');
  const stimuli = [...uniformRows(inputs), ...cornerRows(inputs)];
  const bench = {
    module: top,
    inputs,
    outputs: portsOf(top, 'output'),
    stimuli,
    responses: interpret(netlist, stimuli),
  };
  const modes = configurable?.inputs.slice(2).map((port) => port.name) ?? [];
  const notes = modes.length > 0 ? [`Configurable at run time, through ${modes.join(', ')}: see docs/fpga.md.`] : [];
  return printExport(language, bench, [...header, ...notes], primitives);
}

/** One unsigned module alone, with a self-checking test bench. A run-time configurable adder has its mode inputs. */
export function exportModule(spec: string, options: ModuleExportOptions): ExportedFiles {
  const { width, kind, clock } = options;
  const language = checkedLanguage(options);
  const module = parseSpec(spec, { kind, context: moduleContext({ clock }, defaultTechnology()) });
  if (options.terms !== undefined && module.kind !== 'sum')
    throw new InputError(`--terms is for a many-operand sum, which "${module.spec}" is not`);
  if (clock !== undefined && !module.physical)
    throw new InputError(`with --module, --clock is for an overscaled adder, which "${module.spec}" is not`);
  const terms = module.kind === 'sum' ? (options.terms ?? 4) : 2;
  if (module.kind !== 'adder' && width > MOST_BITS)
    throw new InputError(`--width must be at most ${MOST_BITS} for a ${module.kind}, not ${width}`);
  const fixed = moduleNetlist(module, width, terms);
  const header = [`Unsigned ${width}-bit ${module.kind}: ${quoted(module.spec)}`];
  if (suppliesOf({ vdd: module.vdd ?? module.supply, physical: module.physical?.(width) }).length > 0) {
    header.push(SUPPLY_NOTE);
    options.notify?.(SUPPLY_NOTE);
  }
  const name = options.name ?? new Names(language).claim(`${KIND_NAMES[module.kind]}${width}_${specName(module)}`);
  const request = { module, width, language, name, header, primitives: usesPrimitives(options) };
  return deliver(module.speculate ? variableLatencyAdder(request) : combinational(request, fixed), options.out);
}
