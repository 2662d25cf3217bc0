// MCIP made its files from these of WRF, so it is an independent reader of them.
import { expect, it } from "vitest";
import { expectAll, gridFolder, imbalance, sum } from "../support/grid.js";
import { describeShared } from "../support/shared.js";
import { compareExcess, queensland, runQueensland } from "./queensland.js";

const HOURS = 12;
const listOf = (names: string[]) => `{ file: ${JSON.stringify(names.map(queensland))} }`;
const wrf = (hours: number) =>
  listOf(
    Array.from(
      { length: hours + 1 },
      (_, hour) => `WRFOUT_d01_2022-12-07T${String(hour).padStart(2, "0")}00Z.nc`,
    ),
  );
const mcip = (...names: string[]) => listOf(names.map((name) => `${name}_au-test_v1`));
const MCIP = ["METCRO2D", "METCRO3D", "METDOT3D"];

const still = (meteorology: string, more = "") =>
  gridFolder().run(`time: { start: 2022-12-07 00:00 UTC, duration: 1 min }
grid: { chemistry: false, output: { precision: double }, meteorology: ${meteorology}, ${more} }`);

describeShared("the weather over Queensland", () => {
  it("moves methane alike from WRF's files and from MCIP's", async () => {
    const reference = await runQueensland({ hours: HOURS });
    const { excess, budget } = await runQueensland({
      hours: HOURS,
      meteorology: wrf(HOURS),
      more: "window: { margin: 2 }",
    });
    const { r, peakRatios } = compareExcess(excess, reference.excess);
    const worst = Math.max(...peakRatios.map((ratio) => Math.abs(ratio - 1)));
    console.log(`WRF against MCIP: r ${r.toFixed(6)}, peaks within ${(100 * worst).toFixed(3)} %`);
    expect(r).toBeGreaterThanOrEqual(0.99);
    expect(worst).toBeLessThanOrEqual(0.1);
    expect(imbalance(budget.get("CH4"))).toBeLessThan(1e-12);
  }, 120_000);

  it("has MCIP's air, heights, winds, places and areas in WRF's files", async () => {
    const reference = await still(mcip("GRIDCRO2D", "METBDY3D", ...MCIP));
    const own = await still(wrf(1), "window: { columns: [3, 12], rows: [3, 12] }");
    for (const name of ["temperature", "air", "x_wind", "y_wind", "mixing_height"])
      expectAll(own.read(name, 0), reference.read(name, 0), 1e-6);
    // MCIP does not take WRF's heights, but integrates its own from the Jacobian (layht.f90).
    expectAll(own.read("layer_top", 0), reference.read("layer_top", 0), 0.02);
    const whole = ({ file }, name) => [...file.variables.get(name).read()];
    for (const name of ["latitude", "longitude", "cell_area"])
      expectAll(whole(own, name), whole(reference, name), 2e-6);
  }, 60_000);

  it("has the area that MSFX2 gives without that file, also in a window", async () => {
    const { file } = await still(
      mcip(...MCIP),
      "columns: 5, rows: 5, cellSize: 10 km, origin: { x: 1480000.375 m, y: 314369.5 m }",
    );
    const first = (name) => file.variables.get(name).read()[0];
    expectAll(
      ["cell_area", "latitude", "longitude"].map(first),
      [1e8 / 0.9577204, -23.7291, 148.2478],
      2e-6,
    );
  });

  it("keeps the air of the layers that are collapsed", async () => {
    const fine = await still(mcip(...MCIP));
    const coarse = await still(mcip(...MCIP), "layers: [50 m, 200 m, 1 km, 3 km]");
    const columnOf = (values, column) => values.filter((_, cell) => cell % 100 === column);
    const below3km = (tops, air) =>
      sum(tops.map((top, z) => air[z] * Math.max(0, Math.min(top, 3000) - (tops[z - 1] ?? 0))));
    const columns = [0, 37, 99];
    expectAll(
      columns.map((at) => below3km([50, 200, 1000, 3000], columnOf(coarse.read("air", 0), at))),
      columns.map((at) =>
        below3km(...["layer_top", "air"].map((name) => columnOf(fine.read(name, 0), at))),
      ),
    );
  }, 60_000);

  it("names the window that a smaller file covers", async () => {
    const refusal = await gridFolder(".ACT\nCH4 0 16\n.RXN\n1) 1e-30 ;X = CH4\n").refusal(`
time: { start: 2022-12-07 00:00 UTC, duration: 1 min }
grid:
  meteorology: ${wrf(1)}
  sources: { area: ${listOf(["emis_record_2022-12-07.nc"])} }`);
    expect(refusal).toContain("covers the window { columns: [3, 12], rows: [3, 12] }");
  });
});
