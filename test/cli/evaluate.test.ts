import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { itInBrowser, openPage } from "../support/browser.js";
import { folderWith, mechc } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";

/** Ozone rises by 10 ppb an hour from 06:00, and A stays as it is. */
const FILES = {
  "m.rxn": ".SPECIES\nO3 O3\nA C2H6\n.RXN\n1) 1e-30 ;A = O3\n",
  "s.yaml":
    "mechanism: m.rxn\ntime: { start: 2000-08-25 06:00 -05:00, duration: 15 h }\ninitial: { A: 5 ppb }\nemissions: { O3: 10 ppb/h }\n",
  "o.csv":
    "time,O3 (ppm),colour\n2000-08-25 15:00 UTC,0.05,red\n2000-08-25 19:00 UTC,0.1,red\n2000-08-25 20:00 UTC,NA,red\n2000-08-27 19:00 UTC,0.1,red\n",
};

async function evaluated(files, input, ...args) {
  const path = folderWith({ ...FILES, ...files });
  const { stdout, stderr } = await mechc(
    "evaluate",
    path(input),
    "--observations",
    path("o.csv"),
    "--json",
    ...args,
  );
  return { ...JSON.parse(stdout || "{}"), stderr };
}

it("pairs a scenario's run with observations in their own zone and unit, and says what it leaves out", async () => {
  const { species, stderr, version } = await evaluated({}, "s.yaml");
  const [{ all, above, peaks, diurnal }] = species;
  expect([version, all.count, above.count, diurnal.map(({ hour }) => hour)]).toEqual([
    1,
    2,
    1,
    [10, 14],
  ]);
  for (const [actual, expected] of [
    [all.mb, -15],
    [above.mnb, -0.2],
    [peaks.unpaired, -0.2],
  ])
    expectClose(actual, expected, 1e-6);
  expect(stderr).toMatch(
    /no species or family of the run: colour[^]*outside the run, and left out: 1 row/,
  );
  const [means] = (await evaluated({}, "s.yaml", "--average", "1h", "--cutoff", "O3=10")).species;
  expectClose(means.above.meanPredicted, 65, 1e-6);
});

it("takes a stored result, a scenario's own observations, and masses", async () => {
  const path = folderWith({
    ...FILES,
    "own.yaml": `${FILES["s.yaml"]}observations: { file: mass.csv, columns: { ozone: O3 }, zone: UTC }\n`,
    "mass.csv": `time,ozone (ug/m3)\n2000-08-25 15:00,${(40 * 47.997) / 24.4654}\n`,
  });
  expectClose(
    JSON.parse((await mechc("evaluate", path("own.yaml"), "--json")).stdout).species[0].all
      .meanObserved,
    40,
    1e-6,
  );
  await mechc("run", path("s.yaml"), "-o", path("r.json"), "--units", "ppm");
  await mechc("evaluate", path("r.json"), "--observations", path("o.csv"), "-o", path("e.csv"));
  const [header, row] = readFileSync(path("e.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","));
  expect(row[header.indexOf("above.count")]).toBe("1");
  expectClose(Number(row[header.indexOf("all.mb")]), -0.015, 1e-6);
  expect(await mechc("evaluate", path("s.yaml"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no observations"),
  });
});

it("finds a planted temperature law in the hours whose wind was right", async () => {
  const rows = Array.from({ length: 14 }, (_, at) => {
    const hour = 7 + at;
    const kelvin = 295 + at;
    const height = 300 + 100 * at;
    const amount = hour < 12 || hour === 15 ? 99 : (Math.exp(-5000 / kelvin + 20) * 100) / height;
    return `${hour}:00,${amount},${kelvin},${height},3,350,3.5,${hour === 15 ? 90 : 10}`;
  });
  const header =
    "time,A (ppb),T (K),mixingHeight (m),wind speed (m/s),wind direction (deg),model wind speed (m/s),model wind direction (deg)";
  const [{ temperatureFit }] = (
    await evaluated({ "o.csv": [header, ...rows].join("\n") }, "s.yaml")
  ).species;
  expect(temperatureFit.observed.count).toBe(8);
  expectClose(temperatureFit.observed.slope, -5000, 1e-9);
  expectClose(temperatureFit.observed.intercept, 20, 1e-9);
});

it("compares each site of a grid with its own rows, from the scenario or from its result", async () => {
  const path = folderWith({
    ...FILES,
    "g.yaml": `${FILES["s.yaml"].replace("emissions: { O3: 10 ppb/h }", "driver: grid")}
grid:
  { columns: 2, rows: 1, cellSize: 1 km, origin: { x: 0 km, y: 0 km }, layers: [100 m], transport: false,
    sources: { stack: { at: { x: 1.5 km, y: 0.5 km }, emit: { A: 1 mol/h } } },
    sites: { west: { x: 0.5 km, y: 0.5 km }, east: { x: 1.5 km, y: 0.5 km } } }`,
    "o.csv": "site,time (h),A (ppb)\nwest,4,4\neast,4,5\nnorth,4,1\n",
  });
  await mechc("run", path("g.yaml"), "-o", path("g.json"), "--threads", "1");
  for (const input of ["g.yaml", "g.json"]) {
    const { stdout, stderr } = await mechc(
      "evaluate",
      path(input),
      "--observations",
      path("o.csv"),
      "--json",
      "--threads",
      "1",
    );
    const [west, east] = JSON.parse(stdout).species[0].sites;
    expectClose(west.all.mb, 1, 1e-6);
    // 4 mol in 1e8 m³ of air at 24.47 L/mol.
    expectClose(east.all.mb, 0.9786, 0.01);
    expect(stderr).toContain("the run has no site 'north'");
  }
});

itInBrowser("draws scatter and diurnal plots", async () => {
  const path = folderWith(FILES);
  await mechc("evaluate", path("s.yaml"), "--observations", path("o.csv"), "-o", path("e.html"));
  const { page, errors } = await openPage(path("e.html"));
  expect([
    errors,
    await page.locator("svg circle").count(),
    await page.locator("canvas").count(),
  ]).toEqual([[], 2, 2]);
});
