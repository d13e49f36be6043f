// Each reader gives the ports of an export's top module in their order, however the text is laid out.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** From the scope that Icarus compiles the module to. With -i it needs no FPGA primitives. */
function verilogPorts(file, top) {
  execFileSync('iverilog', ['-i', '-s', top, '-o', `${file}.vvp`, file]);
  const [, scope] = readFileSync(`${file}.vvp`, 'utf8').split(' .scope ');
  return [...scope.matchAll(/\.port_info \d+ \/(\w+) (\d+) "(\w+)"/g)].map(
    ([, direction, width, name]) =>
      `${direction.toLowerCase()} ${scope.includes(`/s "${name}"`) ? 's' : 'u'}${width} ${name}`,
  );
}

function vhdlPorts(file, top) {
  const text = readFileSync(file, 'utf8').replace(/--.*/g, '');
  const [, ports] = new RegExp(`entity\\s+${top}\\s+is\\s+port\\s*\\((.*?)\\)\\s*;\\s*end\\b`, 's').exec(text);
  return ports.split(';').map((port) => port.trim().replace(/[\s:]+/g, ' '));
}

function cPorts(file) {
  const text = readFileSync(file, 'utf8').replace(/\/\/.*/g, '');
  return [...text.matchAll(/struct\s*\{([^}]*)\}\s*(\w+_(?:in|out)puts)\b/g)].flatMap(([, fields, type]) =>
    fields.match(/\w[^;]*/g).map((field) => `${type} ${field.replace(/\s+/g, ' ')}`),
  );
}

/** The top module is named after its file. */
export function portsOf(file) {
  const [, top, extension] = /(\w+)\.(\w+)$/.exec(file);
  return { v: verilogPorts, vhd: vhdlPorts, h: cPorts }[extension](file, top);
}
