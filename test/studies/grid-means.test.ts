// Studies of a grid take its means over every step, and not those of its hourly instants.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { folderWith, mechc } from "../support/cli.js";
import { MOLAR_AIR, PLAIN_AIR } from "../support/grid.js";
import { expectClose } from "../support/numbers.js";
import { resultsOf } from "../support/studies.js";

const MECHANISM = ".RXN\n1) 1e-30 ;A = O3\n";
/** Ozone rises evenly to 60 ppb in the first 10 minutes, so the first hour's mean is 55 ppb, and not 30. */
const scenario = (hours, output = "{}") => `driver: grid
${PLAIN_AIR}time: { start: 2000-08-25 00:00 UTC, duration: ${hours} h, output: 1 h }
grid:
  { columns: 1, rows: 1, cellSize: 1 km, layers: [100 m], transport: false, output: ${output},
    sources: { puff: { from: 0 h, until: 10 min, emit: { O3: ${60e-9 * MOLAR_AIR * 1e8} mol } } },
    sites: { here: { x: 0 km, y: 0 km } } }`;

it("evaluates hourly means by a run's own, or warns that it has none", async () => {
  const path = folderWith({
    "m.rxn": MECHANISM,
    "plain.yaml": `mechanism: m.rxn\n${scenario(2)}`,
    "means.yaml": `mechanism: m.rxn\n${scenario(2, "{ means: O3 }")}`,
    "o.csv": "time (h),O3 (ppb)\n0,55\n1,60\n",
  });
  const evaluate = async (run) => {
    const { stderr } = await mechc(
      "evaluate",
      path(run),
      "--observations",
      path("o.csv"),
      "--average",
      "1h",
      "-o",
      path("e.json"),
    );
    const [{ pairs }] = JSON.parse(readFileSync(path("e.json"), "utf8")).species;
    return [
      pairs.map(({ predicted }) => Number(predicted.toFixed(3))),
      stderr.includes("from instants"),
    ];
  };
  for (const name of ["plain", "means"])
    await mechc("run", path(`${name}.yaml`), "-o", path(`${name}.json`));
  expect(await evaluate("means.json")).toEqual([[55, 60], false]);
  expect(await evaluate("plain.yaml")).toEqual([[55, 60], false]);
  expect(await evaluate("plain.json")).toEqual([[30, 60], true]);
  writeFileSync(path("o.csv"), "time (h),O3 (ppb)\n0.5,60\n");
  expect((await evaluate("means.json"))[1]).toBe(true);
});

it("gives controls the true 8-hour mean", async () => {
  const { controls } = await resultsOf(
    MECHANISM,
    scenario(8),
    "controls: { vary: { puff: { scale: grid.sources.puff.emit, by: [0.5] } }, threshold: 1 ppb }",
  );
  expectClose(controls.sites[0].base.daily["2000-08-25"], (55 + 7 * 60) / 8, 1e-6);
});
