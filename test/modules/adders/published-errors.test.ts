import { expect, test } from 'vitest';
import { CircuitBdd, significanceOrder } from '../../../src/engines/bdd/circuit.js';
import { Miter } from '../../../src/engines/miter.js';
import { parseSpec } from '../../../src/modules/spec.js';
import { moduleNetlist } from '../../../src/modules/unit.js';
import { allResults } from '../../support/all-results.js';
import { chanceIn } from '../../support/chance.js';

/** Exact error figures of a module's gates on uniform operands, each computed when it is called. */
function figuresOf(spec, width) {
  const module = parseSpec(spec);
  const comparison = { approximate: moduleNetlist(module, width), exact: moduleNetlist(parseSpec('exact'), width) };
  const miter = new Miter(comparison);
  const netlist = miter.finish([miter.fails()], miter.magnitude(), miter.error().bits);
  const circuit = new CircuitBdd(netlist, significanceOrder(comparison), {
    nodes: 2 ** 22,
  });
  const { bdd } = circuit;
  const chance = chanceIn(bdd);
  const weighted = (bits, term) => bits.reduce((sum, bit, place) => sum + 2 ** place * term(bit), 0);
  const range = () => module.errorRange(width, [2n ** BigInt(width) - 1n, 2n ** BigInt(width) - 1n]);
  const figures = {
    er: () => chance(circuit.output(0)[0]),
    percent: () => 100 * figures.er(),
    count: () => 4 ** width * figures.er(),
    med: () => weighted(circuit.output(1), chance),
    cmed: () => figures.med() / figures.er(),
    nmed: () => figures.med() / 2 ** width,
    ned: () => figures.med() / figures.wce(),
    mean: () => weighted(circuit.output(2), chance) - 2 ** circuit.output(2).length * chance(circuit.output(2).at(-1)),
    mse: () => weighted(circuit.output(1), (x) => weighted(circuit.output(1), (y) => chance(bdd.and(x, y)))),
    rmse: () => Math.sqrt(figures.mse()),
    wce: () => Number(circuit.maximum(circuit.output(1)).value),
    min: () => Number(range().min),
    max: () => Number(range().max),
  };
  return figures;
}

// Specs of one function, the width, and figures. A figure is exact, or good to its last digit if marked ~, or has its
// tolerance after ±. Where a paper has a misprint, the recomputed figure stands here.
const CHECKS = `
aca1:q=4 | 16 | percent ~34.04, count 1462239232, med 2047.5, wce 34944, mse 45086720, min -34944
aca1:q=6 | 16 | percent ~7.751
aca1:q=7 | 16 | percent ~3.511047
aca1:q=9 | 16 | percent ~0.684
aca1:q=8 | 32 | percent ~4.636
aca1:q=10 | 32 | percent ~1.072359
aca1:q=14 | 32 | percent ~0.0549
aca1:q=16 | 32 | percent ~0.01220703
aca1:q=20 | 32 | percent ~0.000572
aca1:q=8 | 64 | percent ~10.497
aca1:q=12 | 64 | percent ~0.633
aca1:q=16 | 64 | percent ~0.0366
aca1:q=20 | 64 | percent ~0.002098077
aca1:q=2 | 4 | percent 25
aca2:q=6 | 16 | percent ~20.98
aca2:q=8 | 32 | percent ~16.73, wce 269488128, min -269488128
aca2:q=12 | 32 | percent ~3.058429
aca2:q=14 | 32 | percent ~1.161218
aca2:q=18 | 32 | percent ~0.195
aca2:q=8 | 64 | percent ~34.85
aca2:q=12 | 64 | percent ~6.757
aca2:q=16 | 64 | percent ~1.163515
aca2:q=20 | 64 | percent ~0.244
gda:m=8:p=1 gear:r=1:p=1 | 8 | count 39424, med 31.5, wce 168, mse 3040, cmed ~52.364
gda:m=8:p=2 gear:r=1:p=2 | 8 | med 15.5
aca2:q=4 gda:m=4:p=2 gear:r=2:p=2 | 8 | count 12288, med 7.5, wce 64, mse 408, cmed 40
gear:r=1:p=3 gda:m=8:p=3 | 8 | count 8192, med 7.5, wce 128, mse 680
gear:r=1:p=4 | 8 | er ~0.047, med 3.5, wce 128, cmed ~74.667, ned ~0.0273
gear:r=1:p=6 gda:m=8:p=6 | 8 | count 256, med 0.5, wce 128, mse 64
gear:r=2:p=4 gda:m=4:p=4 | 8 | med 1.5
gear:r=4:p=4 gda:m=4:p=4 aca2:q=8 etaii:q=8 bcsa:l=4:eru=1 | 16 | count 251658240, med 127.5, wce 4096, mse 493440
gear:r=6:p=4 | 16 | count 132120576, med 31.5, wce 1024, mse 32256
gear:r=2:p=2 | 16 | wce 17472, cmed 4281.2±64, er 0.479±0.002, med 2047.5
gear:r=1:p=2 | 16 | percent ~61.763
gear:r=4:p=4 | 12 | percent ~2.9297
gear:r=8:p=8 | 32 | percent ~0.3891
gear:r=4:p=4 | 128 | percent ~60.119596
lpaa:type=1 lpaa:type=ama1:k=8 | 8 | percent ~85.913086, med ~34.579010, mse 3643.5, wce 255
lpaa:type=2 lpaa:type=inxa3:k=8 | 8 | percent ~89.988708, med ~59.693939, mse 7281, wce 255
lpaa:type=3:k=8 | 8 | percent ~97.563171, med ~71.313568, mse ~8843.2148, wce 255
lpaa:cells=1/7/2/6/7/2/0/0 | 8 | percent ~87.304688, med 13.125, mse 323.5, wce 51
lpaa:cells=1/2/3/6/5/7/4/5 | 8 | percent ~97.509766, med ~68.527832, mse 6860.25, wce 182
lpaa:type=5:k=8 | 16 | med 64, mean 0.5, rmse ~73.902
loawa:k=6 | 12 | med 15.75, min -63, max 0
loa:k=6 | 12 | med ~11.88, mean 0.25, max 32
loa:k=12 | 32 | wce 2048
loa:k=8 | 32 | rmse 64, med 47.875
heaa:k=6 | 12 | rmse 11.14±0.005, min -31
heaa:k=14 | 32 | med 2047.75
hoeraa:k=8 | 32 | med ~31.996, mean -8, rmse ~41.3098, min -127, max 127
perri:k=8 | 32 | rmse ~20.17, med 13.125, er 0.755859375, min -63
aa6:k=8 | 32 | mean 0, rmse ~66.1, med 47.11±0.005, min -170, max 170
fau:m=4:p=1 | 8 | wce 7, med ~0.656, er ~0.219
fau:m=8:p=3 | 16 | wce 31, med ~0.667, er ~0.061
fau:m=16:p=1 | 32 | wce 32767, med ~2730.667, er ~0.249
sedaaf:m=2 | 8 | wce 3
sedaaf:m=4 | 8 | wce 15, mean 0.75, med 4.046875, rmse 5.5, er 0.80859375
quad-opt:lmax=3 quad:r=2/3/3:p=0/0/0 | 8 | med 15.5, mse 496, wce 36
quad-opt:lmax=6 quad:r=2/6:p=0/0 | 8 | med 1.5, mse 6, wce 4, percent 37.5
quad:r=6/1/1:p=0/5/5 | 8 | med 1.5, mse 160, wce 128, percent 1.5625
rap-cla:w=3 | 8 | percent ~15.527, nmed ~0.0606
rap-cla:w=5 | 16 | percent ~8.502
rap-cla:w=3 | 32 | percent ~63.85
bcsa:l=2 | 8 | percent ~27.539, nmed ~0.0395
bcsa:l=4 | 16 | percent ~21.156, nmed ~0.0056
bcsa:l=2 | 32 | percent ~88.66
bcsa:l=2:eru=1 | 8 | nmed ~0.0293
sara:l=1 | 9 | med 63.5, er 0.398681640625, wce 584, min -584
sara:l=4 sara:l=4:approx=2/1 | 12 | med 63.5, er 0.21630859375, mse 31168, wce 544
sara:l=4:w=2 | 12 | med 31.75, er 0.111572265625, mse 15472
sara:l=4:approx=none | 12 | er 0
sara:l=1:approx=1/2 | 12 | med 0.5
sara:l=3:approx=1/2 | 12 | med 15.5
sara:l=5:approx=1/2 | 12 | med 255.5
hbaa:h=4:l=4/2:s=0/2 | 32 | med 15.75
hbaa:h=4:l=4/4/4/1:s=0/0/0/3 | 32 | med 2047.75
hbaa:h=4:l=4/4/4/4/1:s=0/0/0/0/3 | 32 | med 32767.75
hbaa:h=4:l=3/2/3:s=2/2/1 | 16 | med ~561.810
hbaa:h=4:l=4/4:s=2/3 | 16 | med 70.96875
hbaa:h=4:l=4/4:s=0/2 | 16 | med 59.9375
hbaa:h=4:l=1/4/2/3:s=4/0/3/1 | 16 | med ~8993.378
hbaa:h=8:l=6:s=3 | 16 | med 11.875
hbaa:h=2:l=2/2/2/1:s=0/0/0/1 | 16 | med 31.75
hbaa:h=2:l=1/1/2/0/0/2:s=0/1/1/1/2/0 | 16 | med 1266.25
aca:k=3 | 16 | er ~0.3634
aca:k=4 | 16 | er ~0.18067932, med 2047.5, wce 67648, min -67648, max 0
aca:k=18 | 128 | percent ~0.0105
spec-han-carlson:k=4 | 16 | er ~0.13732910, med 2047.5, wce 66560, min -66560, max 0
spec-han-carlson:k=8 | 16 | percent ~0.586
scsa1:k=4 | 16 | er ~0.08703232, med 2047.5, wce 65792, min -65792, max 0
scsa1:k=16 | 256 | percent ~0.011443
scsa2:k=4 | 16 | er ~0.0018310547, med ~56.499023, wce 65536`;

test.each(CHECKS.trim().split('\n'))('%s', (line) => {
  const [specs, width, checks] = line.split(' | ');
  for (const spec of specs.split(' ')) {
    const figures = figuresOf(spec, Number(width));
    for (const [name, text] of checks.split(', ').map((check) => check.split(' '))) {
      const [value, stated = 0] = text.replace('~', '').split('±').map(Number);
      const tolerance = text.startsWith('~') ? 10 ** -text.split('.')[1].length : stated;
      const found = figures[name]();
      expect(Math.abs(found - value), `${spec}: ${name} is ${found}`).toBeLessThanOrEqual(tolerance);
    }
  }
});

test('aa6 is not commutative', () => {
  const results = allResults(moduleNetlist(parseSpec('aa6:k=2'), 2));
  expect([results[2], results[2 << 2]]).toEqual([4, 2]);
});
