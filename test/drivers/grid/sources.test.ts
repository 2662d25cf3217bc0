import { expect, it } from "vitest";
import { gridFolder, MOLAR_AIR, PLAIN_AIR, sum } from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";

const DEPTHS = [100, 200, 700];

const still = (lines, top = "") => `time: { duration: 2 h }
${PLAIN_AIR}${top}
grid:
  columns: 4
  rows: 2
  cellSize: 1 km
  origin: { x: 0 km, y: 0 km }
  layers: [100 m, 300 m, 1 km]
  transport: false
  output: { precision: double }
${lines.replace(/^/gm, "  ")}`;

/** The moles of A and of B in each cell, after two hours. */
async function emitted(lines, top?) {
  const { read, budget, warnings } = await gridFolder().run(still(lines, top));
  expect(warnings).toEqual([]);
  return ["A", "B"].map((name) => {
    const moles = read(name).map((ppb, cell) => ppb * 1e-9 * MOLAR_AIR * 1e6 * DEPTHS[cell >> 3]);
    expectClose(budget.get(name).emission, sum(moles), 1e-12);
    return moles;
  });
}

function expectMoles(actual, expected: Record<number, number>) {
  actual.forEach((moles, cell) => expectClose(moles, expected[cell] ?? 0, 1e-12, `cell ${cell}`));
}

it("spreads an area source by each cell's share, as a flux or as a rate", async () => {
  const [a, b] = await emitted(`regions: { town: { x: [0.75 km, 2 km], y: [1 km, 5 km] } }
sources: { town: { region: town, emit: { A: 1 mmol/m2/h, B: 0.3 t/h } } }`);
  expectMoles(a, { 4: 500, 5: 2000 });
  expectMoles(b, { 4: 2000, 5: 8000 });
});

it("puts a point source into the layer of its height, and follows its profile", async () => {
  const [a] = await emitted(`sources:
  stack: { at: { x: 2.5 km, y: 0.5 km }, height: 150 m, emit: { A: 1 mol/s }, profile: { values: { 0 h: 0, 25 min: 2, 2 h: 0 } } }`);
  expectMoles(a, { 10: 7200 });
});

it("divides a fire evenly over its time, and from the ground to its plume's height", async () => {
  // Nopmongcol (2005), section 3.1. Of its 4 hours, 1.5 lie in the run.
  const [a] = await emitted(`sources:
  fire: { at: { x: 0.5 km, y: 1.5 km }, plumeHeight: 500 m, from: 0.5 h, until: 4.5 h, emit: { A: 240 kg } }`);
  expectMoles(a, { 4: 600, 12: 1200, 20: 1200 });
});

it("speciates mixtures, and multiplies factors by sector, species and region", async () => {
  const [a, b] = await emitted(
    `regions: { west: { x: [0 km, 1.5 km] }, strip: { x: [1 km, 3 km], y: [0 km, 1 km] } }
sources:
  cars: { sector: mobile, region: strip, emit: { smoke: 90 g/km2/h } }
  inside: { at: { x: 1.2 km, y: 1.5 km }, emit: { A: 1 mol/h } }
  outside: { at: { x: 1.8 km, y: 1.5 km }, emit: { B: 1 mol/h } }
scale:
  mobile: { sector: mobile, factor: 2 }
  a: { species: onlyA, factor: 3 }
  smoke: { species: smoke, factor: 500 % }
  west: { region: west, factor: 0.2 }`,
    "mixtures: { smoke: { basis: mole, parts: { A: 1, B: 1 } } }\nfamilies: { onlyA: [A] }",
  );
  expectMoles(a, { 1: 2 * 30 * 0.6, 2: 2 * 30, 5: 2 * 3 * 0.2 });
  expectMoles(b, { 1: 2 * 10 * 0.6, 2: 2 * 10, 5: 2 });
});

it("places sources by latitude and longitude, and in circles", async () => {
  // A degree is 111.18 km to the north, and half that to the east at 60° N.
  const [a, b] = await emitted(
    `regions: { disc: { centre: { x: 2 km, y: 1 km }, radius: 1 km } }
sources:
  point: { at: { latitude: 60.005 N, longitude: 9.975 E }, emit: { A: 1 mol/h } }
  disc: { region: disc, emit: { B: 1 mol/km2/h } }`,
    "place: { latitude: 60 N, longitude: 10 E }",
  );
  expectMoles(a, { 4: 2 });
  for (const cell of [1, 2, 5, 6]) expectClose(b[cell], Math.PI / 2, 0.01);
});

it("takes the box's emissions and first-order losses everywhere", async () => {
  const { read } = await gridFolder().run(
    still(
      "step: 10 s",
      "emissions: { A: 3 ppb/h }\ninitial: { B: 1 ppb }\ndeposition: { B: 0.5 /h }",
    ),
  );
  for (const value of read("A")) expectClose(value, 6, 1e-12);
  for (const value of read("B")) expectClose(value, Math.exp(-1), 1e-12);
});

it.each([
  ["sources: { s: { emit: { A: 1 t } } }", "needs from and until"],
  ["sources: { s: { at: { x: 1 km, y: 1 km }, emit: { A: 1 mol/m2/s } } }", "a point has no area"],
  ["sources: { s: { at: { x: 1 km }, emit: { A: 1 mol/s } } }", "a position needs x and y"],
  ["sources: { s: { emit: { AA: 1 mol/s } } }", "has no species AA (did you mean A?)"],
  [
    "sources: { s: { region: tow, emit: { A: 1 mol/s } } }\nregions: { town: { x: [0 m, 1 km] } }",
    "no region tow (did you mean town?)",
  ],
  [
    "scale: { s: { sector: car, factor: 2 } }\nsources: { cars: { emit: { A: 1 mol/s } } }",
    "no sector car (did you mean cars?)",
  ],
  [
    "scale: { s: { species: NOx, factor: 2 } }\nsources: { cars: { emit: { A: 1 mol/s } } }",
    "no species NOx",
  ],
  ["regions: { r: { x: [2 km, 1 km] } }", "from its lower end"],
  [
    "sites: { far: { x: 9 km, y: 1 km } }",
    "far lies outside the grid (the grid has x from 0 to 4 km and y from 0 to 2 km)",
  ],
  ["monitors: { m: { x: 0 m, y: 0 m, organicCarbon: 1 ug/m3 } }", "nothing in this run condenses"],
])("refuses %s at its line", async (lines, message) => {
  const refusal = await gridFolder().refusal(still(lines));
  expect(refusal).toMatch(/^15: /);
  expect(refusal).toContain(message);
});

it("warns of a source and a factor that do nothing", async () => {
  const { warnings } = await gridFolder().run(
    still(`sources: { far: { at: { x: 9 km, y: 1 km }, emit: { A: 1 mol/s } } }
scale: { b: { species: B, factor: 2 } }`),
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    "this source covers no part of the grid",
    "this factor applies to no emission",
  ]);
});
