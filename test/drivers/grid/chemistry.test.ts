import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { load } from "../../../compiler/index.js";
import { runGrid } from "../../../drivers/grid/index.js";
import { readScenario } from "../../../drivers/results/index.js";
import { exampleText } from "../../mechanisms/compare.js";
import { folderWith, mechc } from "../../support/cli.js";
import { gridFolder, imbalance, PLAIN_AIR, sum } from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";
import { runOf, SMOG, SMOG_DAY } from "../../support/runs.js";
import { ROOT } from "../../support/shared.js";

const ONE_CELL =
  "columns: 1, rows: 1, cellSize: 1 km, layers: [1 km], transport: false, sites: { here: { x: 0 m, y: 0 m } }";

/** The largest difference of each series, over the largest value of the box's. */
function worst(site, box, names = [...box.species.keys()]) {
  return Math.max(
    ...names.map((name) => {
      const own = site.species.get(name);
      const expected = box.species.get(name);
      const gaps = expected.map((value, row) => Math.abs(own[row] - value));
      return Math.max(...gaps) / (Math.max(...expected.map(Math.abs)) || 1);
    }),
  );
}

it("with transport off, has in each cell the box of that cell's air", async () => {
  const { read } = await gridFolder(SMOG).run(
    `${SMOG_DAY}grid: { columns: 2, rows: 1, cellSize: 1 km, layers: [1 km, 3 km, 7 km], lapseRate: 6.5 K/km, transport: false, output: { precision: double } }`,
    { rtol: 1e-10, atol: 1e-3, method: "rodas4" },
  );
  for (const cell of [0, 3, 5]) {
    const kelvin = 285 - 6.5 * [0.5, 2, 5][cell >> 1];
    const pascal = read("air")[cell] * 1e6 * 1.380649e-23 * kelvin;
    const box = await runOf(SMOG, SMOG_DAY.replace("285 K", `${kelvin} K\npressure: ${pascal} Pa`));
    for (const [name, values] of box.species)
      expectClose(read(name)[cell], values.at(-1), 1e-7, name);
  }
});

it("with transport off, follows the box under each column's own sun, with aerosol", async () => {
  const day = (longitude) => `time: { start: 2000-08-31 05:00 -05:00, duration: 6 h, output: 1 h }
place: { latitude: 30 N, longitude: ${longitude} deg }
humidity: 60 %
aerosol: { primary: 5 ug/m3 }
constraints: { CO: 200 ppb }
initial: { O3: 30 ppb, NO2: 10 ppb, HCHO: 3 ppb, AR1H: 5 ppb, A-PINENE: 2 ppb }
`;
  const grid = `grid: { columns: 2, rows: 1, cellSize: 2000 km, layers: [1 km], transport: false, step: 2 min,
  sites: { west: { x: -1 km, y: 0 m }, east: { x: 1 km, y: 0 m } } }`;
  const { sites, file } = await gridFolder("s99soa").run(day(-95) + grid, {
    rtol: 1e-6,
    atol: 1e-3,
    backend: "wasm",
  });
  const longitudes = file.variables.get("longitude").read();
  expectClose(longitudes[1] + 95, 1000 / (111.177 * Math.cos(Math.PI / 6)), 1e-5);
  for (const [at, name] of ["west", "east"].entries()) {
    const box = await runOf({ m: "@s99soa" }, day(longitudes[at]), { rtol: 1e-7, backend: "wasm" });
    expect(worst(sites.get(name), box)).toBeLessThan(1e-4);
  }
});

it("converges on the box with emissions, deposition and warming, at the second order", async () => {
  const lines = `${SMOG_DAY.replace("285 K", "{ values: { 0 h: 285 K, 3 h: 305 K } }")}mixingHeight: 1 km
emissions: { NO: 200 umol/m2/h, RH: 20 ppb/h }
deposition: { HNO3: 2e-5 /s }
`;
  const box = await runOf(SMOG, lines);
  const errors = [];
  // The order shows once the step is shorter than the minute in which fresh NO meets ozone.
  for (const step of [16, 8]) {
    const { sites } = await gridFolder(SMOG).run(`${lines}grid: { ${ONE_CELL}, step: ${step} s }`, {
      rtol: 1e-8,
      atol: 1e-3,
    });
    errors.push(worst(sites.get("here"), box, ["O3", "NO", "RH", "HCHO", "HNO3", "CO"]));
  }
  expect(errors[0]).toBeLessThan(1e-3);
  expect(errors[0] / errors[1]).toBeGreaterThan(3);
});

const CLASSED = `.STS
= X
.ACT
= F
.SLO
= S + P + Q
.RXN
1) 1e-3 ;S = X
2) 3e3 ;X = F
3) 1e3 ;X = Q
4) 1 ;F = P
`;

it("ieh takes Euler steps of the slow species, with the others at their balance", async () => {
  const { run } = gridFolder(CLASSED);
  const lines = (time) =>
    `time: { duration: ${time} s }\ninitial: { S: 8 ppb }\nsolver: { method: ieh, rtol: 1e-9 }\ngrid: { ${ONE_CELL}, step: 1 d }`;
  const last = ({ sites }, name) => sites.get("here").species.get(name).at(-1);
  // Two half steps with k Δt = 0.25. X and F see S as it was before each.
  const short = await run(lines(500));
  const expected = { S: 4.5, P: 3.5 * 0.75, Q: 3.5 * 0.25, X: 6e-3 / 4e3, F: 6e-3 * 0.75 };
  for (const [name, value] of Object.entries(expected))
    expectClose(last(short, name), value, 1e-7, name);
  // With k Δt = 1.5, the limiter stops S at 0.
  expect(last(await run(lines(3000)), "S")).toBeCloseTo(0, 12);
});

it("ieh converges on the Rosenbrock solution as its step shrinks", async () => {
  const day = exampleText("s99soa-day").replace(
    /^[^]*?^time:.*/m,
    "time: { duration: 4 h, output: 1 h }",
  );
  const box = await runOf({ m: "@s99soa" }, day, { rtol: 1e-7, backend: "wasm" });
  const errors = [];
  for (const step of [120, 30]) {
    const { sites } = await gridFolder("s99soa").run(
      `${day}grid: { ${ONE_CELL}, step: ${step} s }`,
      { method: "ieh", rtol: 1e-5, backend: "wasm" },
    );
    errors.push(
      worst(sites.get("here"), box, [
        "O3",
        "NO2",
        "HO.",
        "O3P",
        "O*1D2",
        "HNO3",
        "PAN",
        "particle:total",
      ]),
    );
  }
  expect(errors[1]).toBeLessThan(0.02);
  expect(errors[0] / errors[1]).toBeGreaterThan(3);
});

it("refuses ieh for a mechanism without classes", async () => {
  expect(
    await gridFolder(SMOG).refusal(`${SMOG_DAY}grid: { ${ONE_CELL} }`, { method: "ieh" }),
  ).toContain("needs species in the class .SLO");
});

it("tries a cell again that needs too many steps", async () => {
  // The second-order method needs over 5000 steps at this tolerance, and Rodas4 does not.
  const { status, retried, sites } = await gridFolder(".RXN\n1) 1e-2 ;A = B\n").run(
    `time: { duration: 10 min }\ninitial: { A: 1 ppb }\ngrid: { ${ONE_CELL} }`,
    { method: "ros2", rtol: 1e-9, atol: 1e-3 },
  );
  expect([status, retried]).toEqual(["ok", 2]);
  expectClose(sites.get("here").species.get("A").at(-1), Math.exp(-6), 1e-9);
});

it("stops at a cell that cannot be advanced, and writes it as a box that fails alike", async () => {
  const { write, path } = gridFolder(".RXN\n1) 1e-12 ;A + A = #3 A\n2) PF=J ;B + HV = C\n");
  const scenario = write(`time: { duration: 2 h, output: 30 min }
photolysis: { rates: { J: { values: { 0 h: 0 /s, 2 h: 1e-3 /s } } } }
grid:
  { columns: 3, rows: 2, cellSize: 1 km, layers: [10 m, 20 m], transport: false,
    sources: { spill: { at: { x: 1 km, y: 0.5 km }, height: 15 m, from: 1 h, emit: { A: 1 mol/s } } } }`);
  const grid = await mechc("run", scenario, "-o", path("out.nc"), "-o", path("out.json"));
  expect(grid.status).toBe(1);
  expect(grid.stderr).toMatch(
    /the cell in column 3, row 2, layer 2 failed at 360\d\.\d+ s[^]*worst species is A[^]*s-failed-cell.yaml/,
  );
  expect(readFileSync(path("out.nc")).readInt32BE(4)).toBe(3);
  const box = await mechc("run", path("s-failed-cell.yaml"));
  const timeIn = ({ stderr }) => Number(/failed at (\S+) s/.exec(stderr)[1]);
  expect(box.status).toBe(1);
  expectClose(timeIn(box), timeIn(grid) - 3600, 1e-3);
});

it("kriges organic carbon and fine particles apart, and applies the yield below the mixing height", async () => {
  const { read } = await gridFolder(`.SPECIES
P MW=100
.RXN
1) 1 ;P =
.CONDENSE
SV MW=100 KOM=0.1 TREF=300 DH=0
.YIELD BASIS=mass
1) #0.5 SV
`).run(
    `time: { duration: 1 h }
${PLAIN_AIR}mixingHeight: 60 m
aerosol: { method: yield, absorbingMass: 1 ug/m3 }
initial: { P: 10 ug/m3 }
grid:
  { columns: 5, rows: 1, cellSize: 1 km, layers: [20 m, 80 m, 1 km], transport: false, massPerCarbon: 2, step: 1 s,
    monitors: {
      west: { x: -2 km, y: 0 m, organicCarbon: 1 ug/m3, fineParticles: { values: { 0 h: 30 ug/m3, 12 h: 10 ug/m3 }, between: steps } },
      middle: { x: 0 km, y: 0 m, organicCarbon: 5 ug/m3 },
      east: { x: 2 km, y: 0 m, organicCarbon: 2 ug/m3, fineParticles: 10 ug/m3 } } }`.replace(
      "1 h }",
      "1 min }",
    ),
  );
  // On a line, kriging with a linear variogram joins the monitors by straight lines.
  [1, 3, 5, 3.5, 2].forEach((carbon, x) => {
    const mass = (2 * carbon * (30 - 5 * x)) / (20 - 2.5 * x);
    expectClose(read("absorbing_mass")[x], mass, 1e-6);
    for (const name of ["particle_total", "pathway_1"]) {
      // The middle of the second layer is below the mixing height, and its top above.
      for (const cell of [x, 5 + x])
        expectClose(read(name)[cell], (5 * 0.1 * mass) / (1 + 0.1 * mass), 1e-6, name);
      expectClose(read(name)[10 + x], (5 * 0.1) / 1.1, 1e-6, name);
    }
  });
});

it("deposits only the gas of a condensable species", async () => {
  const mechanism = ".RXN\n1) 1e-30 ;Z = SV\n.CONDENSE\nSV MW=100 KOM=0.1 TREF=300 DH=0\n";
  const lines = `time: { duration: 1 h }\n${PLAIN_AIR}mixingHeight: 1 km\naerosol: { primary: 5 ug/m3 }\ninitial: { SV: 8 ug/m3 }\ndeposition: { SV: 10 cm/s }\n`;
  const { sites } = await gridFolder(mechanism).run(`${lines}grid: { ${ONE_CELL}, step: 10 s }`);
  expect(worst(sites.get("here"), await runOf(mechanism, lines))).toBeLessThan(1e-4);
});

it("takes a first-order loss only from the gas", async () => {
  const { read } = await gridFolder(
    ".RXN\n1) 1e-30 ;Z = SV\n.CONDENSE\nSV MW=100 KOM=0.1 TREF=300 DH=0\n",
  ).run(
    `time: { duration: 1 h }\n${PLAIN_AIR}aerosol: { primary: 30 ug/m3 }\ninitial: { SV: 1e-4 ug/m3 }\ndeposition: { SV: 2 /h }\ngrid: { ${ONE_CELL}, step: 4 s }`,
  );
  // With K Mo = 3, a quarter is gas.
  expectClose(read("particle_total")[0], 0.75e-4 * Math.exp(-0.5), 1e-4);
});

it("houston-grid, coarsened, has ozone downwind, terpene aerosol, and budgets that close", async () => {
  const coarse = exampleText("houston-grid")
    .replace(
      "columns: 28\n  rows: 28\n  cellSize: 6 km",
      "columns: 7\n  rows: 7\n  cellSize: 24 km\n  step: 30 min",
    )
    .replace("16 h", "11 h");
  const path = folderWith({
    "s.yaml": coarse,
    "houston-day.csv": readFileSync(`${ROOT}/mechanisms/examples/houston-day.csv`),
  });
  const scenario = await readScenario(path("s.yaml"));
  let frame;
  const result = await runGrid(await load("s99soa"), scenario, {
    threads: 1,
    onOutput: (each) => (frame = { ...each, ozone: each.surface("O3") }),
  });
  const at = (site, name) => result.sites.get(site).species.get(name).at(-1);
  expect([result.status, result.warnings, result.nx, result.retried]).toEqual(["ok", [], 7, 0]);
  expect(at("downwind", "O3")).toBeGreaterThan(Math.max(at("city", "O3"), at("coast", "O3") + 15));
  const pathways = [...result.sites.get("forest").species.keys()].filter((name) =>
    name.startsWith("pathway:"),
  );
  const formed = (pattern) =>
    sum(pathways.filter((name) => pattern.test(name)).map((name) => at("forest", name)));
  expect(formed(/:M/)).toBeGreaterThan(0.9 * formed(/./));
  expect(at("forest", "particle:total")).toBeGreaterThan(10 * at("coast", "particle:total"));

  expect(result.budget.size).toBeGreaterThan(100);
  for (const [name, budget] of result.budget) expect(imbalance(budget), name).toBeLessThan(1e-12);
  // Sulfur comes only from the refineries' 2 t/h, and chemistry only turns it into sulfate.
  const [dioxide, sulfate] = ["SO2", "SULF"].map((name) => result.budget.get(name));
  expectClose(dioxide.emission, 22e6 / 64.06, 1e-3);
  expectClose(sulfate.chemistry, -dioxide.chemistry, 1e-10);

  const { column, row } = result.sites.get("downwind");
  expect([column, row, frame.time, frame.ozone[row * frame.nx + column]]).toEqual([
    3,
    4,
    39_600,
    at("downwind", "O3"),
  ]);
  expect(() => frame.surface("O3")).toThrow("until onOutput returns");
});
