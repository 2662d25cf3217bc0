// What users stored with a release opens whole. These tests see only the built package.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { expectClose } from "../support/numbers.js";
import { ROOT } from "../support/shared.js";
import { CONVERTED } from "./commands.js";
import { expectSeries, printed, releasedProject, sample } from "./support.js";

it("a scenario and its mechanism mean what they did", () => {
  const now = printed(releasedProject().mechc("run box.yaml --json"));
  const before = sample("box.json");
  // A hundred times the solver's tolerance.
  const { DPIN: counter, ...species } = before.species;
  expectSeries(now.species, species, 1e-4);
  expectSeries(now.particles, before.particles, 1e-4);

  // That release did not let a counter expand with the air. Each rise of its number density counts at
  // the air of its own time, which lies between those of two rows.
  const air = before.conditions.air.values;
  const bounds = [0, 1].map((end) =>
    counter
      .slice(1)
      .reduce(
        (sum, ppb, row) => sum + (ppb * air[row + 1] - counter[row] * air[row]) / air[row + end],
        0,
      ),
  );
  expect(now.species.DPIN.at(-1)).toBeGreaterThan(Math.min(...bounds));
  expect(now.species.DPIN.at(-1)).toBeLessThan(Math.max(...bounds));
});

it.each(["box.json", "grid.json"])("the result %s can be evaluated", (name) => {
  const { mechc } = releasedProject(name);
  const stored = sample(name);
  const ozone = (stored.sites?.town ?? stored).species.O3;
  // The observations are at 1, 1.5 and 2 h, and predictions are linear between the rows.
  const predicted = [3600, 5400, 7200].map((time) => {
    const row = stored.time_s.findIndex((each) => each >= time);
    const share = (stored.time_s[row] - time) / (stored.time_s[row] - stored.time_s[row - 1]);
    return share * ozone[row - 1] + (1 - share) * ozone[row];
  });
  const { all } = printed(mechc(`evaluate ${name} --observations monitor.csv --json`)).species[0];
  expectClose(all.meanPredicted, predicted.reduce((sum, each) => sum + each) / 3, 1e-12);
});

it("a grid's NetCDF file can start a nest", () => {
  const { sites } = printed(releasedProject("grid.nc").mechc("run nest.yaml --json"));
  const stored = sample("grid.json").sites.town.species;
  // The file is in single precision.
  for (const name of ["O3", "NO2"]) expectClose(sites.town.species[name][0], stored[name][1], 1e-6);
});

it.each(Object.values(CONVERTED))("the notes of %s give back its source", (name) => {
  const { mechc } = releasedProject(name);
  const report = printed(mechc(`diff gas.rxn ${name} --json --tolerance 1e-12`));
  expect(report).toMatchObject({ differs: false, reactions: { unchanged: 12 } });
  const names = (file) => printed(mechc(`rates ${file} --json`)).map(({ equation }) => equation);
  expect(names(name)).toEqual(names("gas.rxn"));
});

it("generated models pass tsc, and run with today's runtime", () => {
  const { path } = releasedProject("ts", "wasm");
  const flags = "--strict --skipLibCheck --module nodenext --target es2022 program.ts".split(" ");
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags];
  const options = { cwd: path(), encoding: "utf8" } as const;
  expect(spawnSync(process.execPath, tsc, options)).toMatchObject({ stdout: "", status: 0 });
  const results = JSON.parse(execFileSync(process.execPath, ["program.js"], options));

  // A → B → C, where the activation energy is 1 kcal/mol and R is SAPRC's; and D + D.
  const j = 1e-3;
  const k = 2e-3 * Math.exp(-1 / (0.0019872 * 280));
  const time = 1000;
  expect(results).toHaveLength(2);
  for (const { A, B, D, lastCell } of results) {
    expectClose(A, 1e12 * Math.exp(-j * time), 1e-8);
    expectClose(B, ((1e12 * j) / (k - j)) * (Math.exp(-j * time) - Math.exp(-k * time)), 1e-8);
    for (const each of [D, lastCell]) expectClose(each, 1e12 / (1 + 2e-15 * 1e12 * time), 1e-7);
  }
});
