import { InputError, type Notify } from '../common/errors.js';
import { importVerilog } from '../modules/imported/import-verilog.js';
import type { Module, ModuleKind } from '../modules/module.js';
import { typeOfValue } from '../netlist/netlist.js';
import type { ModuleUse } from './subject.js';

export interface VerilogOptions {
  /** The top module, where a Verilog file has several. */
  readonly top?: string;
  /** Tells apart the modules named `exact`, and overrides what a Verilog module is taken for. */
  readonly kind?: ModuleKind;
  readonly signed?: boolean;
  readonly width?: number;
  readonly notify?: Notify;
}

/**
 * The module of a Verilog file. Without a width, or at its own, it is taken as written: with its own ports and operation,
 * and with any overflow of its output as an error. At another width it is fitted as it would be to a slot.
 */
export async function verilogModule(
  file: string,
  { top, kind, signed, width, notify }: VerilogOptions,
): Promise<{ module: Module; use: ModuleUse }> {
  if (kind === 'sum') throw new InputError('Verilog can be an adder or a multiplier, but not a sum');
  const [[module, ...others]] = await importVerilog([{ verilog: file, top, kind, signed }], notify);
  if (others.length > 0)
    throw new InputError({ file, message: `holds ${others.length + 1} modules, but one is needed here` });
  const { op, netlist } = module.circuit;
  const operands = netlist.inputs.map(typeOfValue);
  if (width !== undefined && width !== Math.max(...operands.map((type) => type.width))) {
    return { module, use: { op, operands: operands.map((type) => ({ ...type, width })) } };
  }
  const asWritten: Module = {
    ...module,
    illegal: undefined,
    direct: (net, _, ...values) =>
      net.instantiate(
        netlist,
        values.map(({ bits }) => bits),
      )[0],
  };
  return { module: asWritten, use: { op, operands } };
}
