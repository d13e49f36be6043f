import type { VoltageAnalysis } from '../analyze/voltage/analysis.js';
import { formatNumber, formatTable } from './output.js';

type Cell = number | string | undefined;

function table(title: string, rows: readonly Record<string, Cell>[] | undefined): string | undefined {
  if (!rows) return undefined;
  const text = (cell: Cell): string => (typeof cell === 'number' ? formatNumber(cell) : (cell ?? '-'));
  const cells = rows.map((row) => Object.values(row).map(text));
  return `${title}\n${formatTable(Object.keys(rows[0]), cells)}`;
}

/** The tables that follow a module's ordinary analysis; none for most. */
export function voltageTables({ stream, supplyPlans, correctness, gatePlans }: VoltageAnalysis): string[] {
  return [
    table(
      'Above, carries start from 0 (reset). Where they keep their last values (stream, sampled):',
      stream && [stream],
    ),
    table(
      'Supplies for this clock (energy in fJ at one toggle of each gate and inner level shifter)',
      supplyPlans?.map(({ method, energy, maed, mse, errorRate, accuracy, module }) => ({
        ...{ method, energy, maed, mse, errorRate },
        module: accuracy === 'exact' ? module : `${module} (${accuracy})`,
      })),
    ),
    table(
      'Correctness of the output bits under noise, with all gates on one supply (sampled)',
      correctness?.map(({ vdd, min, mean, patterns }) => ({ vdd: String(vdd), min, mean, patterns })),
    ),
    table(
      'Supplies by testability (shares of the gates, and of the nominal energy and delay; --json lists each gate)',
      gatePlans?.map(({ strategy, vdd, lowered, energy, delay, correctness: { min, mean } }) => ({
        ...{ strategy, vdd: String(vdd) },
        ...{ lowered, energy, delay, min, mean },
      })),
    ),
  ].filter((text) => text !== undefined);
}
