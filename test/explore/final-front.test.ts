import { expect, test } from 'vitest';
import { seededRandom } from '../../src/common/random.js';
import { finalFront } from '../../src/explore/final-front.js';
import { Space } from '../../src/search/space.js';

/** The places of the rows of mse, energy and area that the result keeps, and what the user is told. */
function kept(rows, { slots = 1000, costs = ['energy'], search = 'auto' } = {}) {
  const notes = [];
  const plan = {
    goal: { metric: 'mse', costs, requirements: [] },
    space: new Space(new Array(slots).fill({ names: ['exact'], origin: 0 })),
    search,
    options: { notify: (note) => notes.push(note) },
  };
  const measured = rows.map(([mse, energy, area]) => ({ quality: { mse }, cost: { energy, area } }));
  const designs = rows.map(() => plan.space.origin);
  return { places: finalFront(plan, designs, measured).map(({ found }) => measured.indexOf(found)), notes };
}

/** Each step doubles the error and saves 10. */
const evenFront = (length) => Array.from({ length }, (_, place) => [2 ** place, 10 * (length - place), place]);

test.each([
  [200, 1000, 'auto', 200],
  [201, 1000, 'auto', 200],
  [450, 500, 'nsga2', 400],
  [250, 4000, 'auto', 200],
  [250, 4000, 'exhaustive', 250],
])('of %i designs with %i slots, %s keeps %i, and says so if it drops any', (length, slots, search, count) => {
  const { places, notes } = kept(evenFront(length), { slots, search });
  expect(places).toHaveLength(count);
  expect(notes).toEqual(count < length ? [expect.stringMatching(`has ${length} designs.* keeps ${count} `)] : []);
});

test('thinning drops designs that save next to nothing or err almost as a cheaper one does, but never an end', () => {
  const rows = evenFront(204);
  for (const place of [1, 70, 203]) rows[place][1] = rows[place - 1][1] - 0.01;
  for (const place of [0, 120, 160]) rows[place][0] = rows[place + 1][0] / 1.001;
  const { places } = kept(rows);
  expect([...rows.keys()].filter((place) => !places.includes(place))).toEqual([1, 70, 120, 160]);
});

test('with one cost, each design dropped is the one whose absence raises the area under the front least', () => {
  const random = seededRandom('thinning');
  const rows = [[0, 1000]];
  while (rows.length < 240) {
    const [mse, energy] = rows.at(-1);
    rows.push([(mse || 1) * (1 + random.fraction()), energy - 4 * random.fraction()]);
  }
  // The cheapest cost on offer at each error, summed over the steps of the whole front on a logarithmic scale.
  const widths = rows.map(([mse], place) => (place > 0 && rows[place + 1] ? Math.log(rows[place + 1][0] / mse) : 0));
  const areaWithout = (dropped) => {
    let [area, cost] = [0, 0];
    for (let place = 0; place < rows.length; place++) {
      if (!dropped.includes(place)) cost = rows[place][1];
      area += cost * widths[place];
    }
    return area;
  };
  const dropped = [];
  while (dropped.length < 40) {
    const inner = [...rows.keys()].slice(1, -1).filter((place) => !dropped.includes(place));
    const areas = inner.map((place) => areaWithout([...dropped, place]));
    dropped.push(inner[areas.indexOf(Math.min(...areas))]);
  }
  expect(kept(rows).places).toEqual([...rows.keys()].filter((place) => !dropped.includes(place)));
});

test('with several costs, thinning keeps designs at even steps from one end to the other', () => {
  // The savings are uneven, so that the rule for one cost would keep other designs.
  const rows = evenFront(399).map(([mse, energy, area]) => [mse, energy ** 3, area]);
  const { places } = kept(rows, { costs: ['energy', 'area'] });
  expect(places).toEqual(Array.from({ length: 200 }, (_, step) => 2 * step));
});
