import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readClassic } from "../../../io/netcdf/read-classic.js";
import { DataError } from "../../../io/netcdf/types.js";
import {
  cdlOf,
  describeWithNetcdf,
  gridFolder,
  imbalance,
  ioapiCdl,
  MOLAR_AIR,
  PLAIN_AIR,
  sum,
  TRACERS,
  valuesOver,
} from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";

import fc from "fast-check";

const HOURS = [23, 24, 25];
const FLAT = [4, 3, 1];
const DEEP = [4, 3, 2];
const WET = `${TRACERS}2) 1e-30 ;Z + H2O = B\n.CON\nH2O\n`;

/** MCIP's files for 4 × 3 × 2 cells, and SMOKE's. `changes` replace variables, or a file's layout. */
function mcip(changes = {}, kind?) {
  const folder = gridFolder(WET);
  const make = (name, layout, fields) => {
    const own = Object.fromEntries(
      Object.keys(fields).map((key) => [key, key in changes ? changes[key] : fields[key]]),
    );
    folder.ncgen(name, ioapiCdl({ ...layout, ...changes[name] }, own), kind);
  };
  make(
    "GRIDCRO2D",
    { size: FLAT },
    {
      LAT: ["DEGREES", (_t, _z, j, i) => 29.5 + j / 32 - i / 1024],
      LON: ["DEGREES", (_t, _z, j, i) => -95.5 + i / 32 + j / 1024],
      MSFX2: ["(M/M)**2", () => 1],
    },
  );
  make(
    "METCRO2D",
    { size: FLAT, hours: HOURS },
    { PBL: ["M", () => 800], USTAR: ["m s-1", () => 0.4] },
  );
  make(
    "METCRO3D",
    { size: DEEP, hours: HOURS },
    {
      TA: ["K", () => 300],
      PRES: ["Pa", () => 1e5],
      QV: ["KG/KG", (t) => (t + 1) / 256],
      ZF: ["M", (_t, z) => [50, 200][z]],
    },
  );
  make(
    "METDOT3D",
    { size: DEEP, hours: HOURS, dot: true },
    {
      UWIND: ["M/S", (_t, _z, j, i) => 10 * j + i],
      VWIND: ["M/S", (_t, _z, j, i) => 10 * i + j],
      UWINDC: ["m s-1", (_t, _z, j, i) => (j === 3 ? "_" : 2 + i)],
      VWINDC: ["m s-1", (_t, _z, j, i) => (i === 4 ? "_" : j)],
    },
  );
  make(
    "EMIS",
    { size: FLAT, hours: HOURS },
    {
      A: ["moles/s", (t, _z, j, i) => (j === 1 && i === 2 ? t : 0)],
      VOC: ["g/s", () => 5],
      PEC: ["g/s", () => 1],
    },
  );
  return folder;
}

const episode = (
  lines = "",
) => `time: { start: 2000-08-30 18:00 -05:00, duration: 2 h, output: 1 h }
grid:
  meteorology: { file: [GRIDCRO2D, METCRO2D, METCRO3D, METDOT3D] }
  output: { precision: double, species: [A, B, H2O] }
${lines.replace(/^/gm, "  ")}`;
const SMOKE = "sources: { all: { file: EMIS, speciation: { VOC: { B: 0.5 } } } }";

describeWithNetcdf("MCIP and SMOKE files", () => {
  it.each(["classic", "64-bit offset", "64-bit data", "netCDF-4", "netCDF-4 classic model"])(
    "are read as %s",
    async (kind) => {
      const { read, budget, warnings, sites } = await mcip({}, kind).run(
        episode(`${SMOKE}\nsites: { s: { latitude: 29.56 N, longitude: 95.41 W } }`),
      );
      expectClose(budget.get("A").emission, 7200, 1e-12);
      expectClose(budget.get("B").emission, (12 * 2.5 * 7200) / 60, 1e-12);
      expect(imbalance(budget.get("B"))).toBeLessThan(1e-12);
      expect(read("x_wind")).toEqual(valuesOver([3, 4], (_, i) => 2.5 + i));
      expect(read("y_wind")).toEqual(valuesOver([3, 4], (j) => j + 0.5));
      // Nothing goes against the wind, to the west or the south.
      expect(
        read("A")
          .slice(0, 12)
          .map((ppb) => ppb > 1e-9),
      ).toEqual(valuesOver([3, 4], (j, i) => j >= 1 && i >= 2));
      expectClose(read("H2O", 1)[0], 1e9 / (1 + (128 * 18.015) / 28.965), 1e-12);
      expect([sites.get("s").column, sites.get("s").row]).toEqual([3, 2]);
      expect(warnings.map(({ message }) => message)).toEqual([
        // The file's latitudes are made up.
        expect.stringContaining("13 cells from where the file's projection puts them"),
        "left out, as m has no such species: PEC",
      ]);
    },
  );

  it("give winds at the corners, and the map's scale", async () => {
    const { read, file } = await mcip({
      UWINDC: null,
      VWINDC: null,
      MSFX2: ["m2 m-2", () => 1.5625],
    }).run(episode("transport: false"));
    expect(read("x_wind")).toEqual(valuesOver([3, 4], (j, i) => 10 * j + i + 5.5));
    expect(read("y_wind")).toEqual(valuesOver([3, 4], (j, i) => 10 * i + j + 5.5));
    expect(file.variables.get("cell_area").read()[0]).toBe(3200 ** 2);
  });

  it("may be split into days, and have layers, steps, masks and deposition velocities", async () => {
    const { run, ncgen } = mcip();
    const day = (hours) =>
      ioapiCdl({ size: DEEP, hours }, { A: ["mol s-1", (t, z) => z * (hours[t] - 22)] });
    ncgen("day1", day([22, 23]));
    ncgen("day2", day([24]));
    ncgen(
      "land",
      ioapiCdl(
        { size: FLAT },
        { LAND: ["UNKNOWN", (_t, _z, j) => j / 2], VD: ["cm/s", (_t, _z, _j, i) => i] },
      ),
    );
    const { read } = await run(
      `initial: { B: 1 ppb }\n${episode(`transport: false
step: 5 s
sources: { aloft: { file: [day1, day2], between: steps } }
regions: { land: { file: land, variable: LAND } }
scale: { land: { region: land, factor: 3 } }
deposition: { file: land, variables: { B: VD } }`)}`,
    );
    const ppb = (3 * 3600 * 1e9) / (MOLAR_AIR * 16e6 * 150);
    valuesOver([2, 3, 4], (z, j) => z * (1 + j) * ppb).forEach((value, cell) =>
      expectClose(read("A")[cell], value, 1e-12),
    );
    expectClose(read("B")[1], Math.exp((-0.01 * 7200) / 50), 1e-3);
  });

  it("give point sources whose plumes rise from their stacks", async () => {
    const { run, ncgen } = mcip({
      UWINDC: ["m/s", () => 2],
      VWINDC: ["m/s", () => 0],
      TA: ["K", (_t, z) => 300 - 2 * z],
    });
    const stacks = {
      XLOCA: ["", [133e3, 999e3, 121e3]],
      YLOCA: ["", [-1119e3, 0, -1111e3]],
      STKHT: ["m", [5, 5, 10]],
      STKDM: ["m", [2, 2, 2]],
    };
    ncgen(
      "groups",
      ioapiCdl(
        { size: [1, 3, 1] },
        { ...stacks, STKTK: ["degrees K", [400, 400, 290]], STKVE: ["m/s", [6.5262, 1, 1]] },
      ),
    );
    ncgen(
      "inline",
      ioapiCdl({ size: [1, 3, 1], hours: HOURS }, { A: ["moles/s", (_t, _z, stack) => stack + 1] }),
    );
    const { read, warnings } = await run(
      episode("transport: false\nsources: { points: { file: inline, stacks: groups } }"),
    );
    const moles = read("A").map(
      (ppb, cell) =>
        (ppb * 1e-9 * read("air")[cell] * 16e12 * (cell < 12 ? 50 : 150)) / 6.02214076e23,
    );
    // A buoyancy flux of 16 m⁴/s³ rises 85.7 m in 2 m/s, and so fills 47.85 to 133.55 m. The cold stack's gas does not rise.
    expectClose(moles[3], (7200 * 2.15) / 85.7, 1e-3);
    expectClose(moles[3] + moles[15], 7200, 1e-12);
    expectClose(moles[8], 3 * 7200, 1e-12);
    expect(warnings.at(-1).message).toBe("1 of 3 stacks lie outside the grid");
  });

  it.each([
    ["west", 9, 0, (j) => 15 + j],
    ["east", -9, 0, (j) => 5 + j],
    ["south", 0, 9, (_, i) => i],
    ["north", 0, -9, (_, i) => 10 + i],
  ])("give the boundary in the %s", async (_, u, v, place) => {
    const { run, ncgen } = mcip({ UWINDC: ["m/s", () => u], VWINDC: ["m/s", () => v] });
    ncgen(
      "BCON",
      ioapiCdl({ size: DEEP, perimeter: true }, { A: ["ppmV", (_t, z, at) => 32 * z + at + 1] }),
    );
    const { read } = await run(episode("transport: { mixing: false }\nboundaries: { file: BCON }"));
    valuesOver([2, 3, 4], (z, j, i) => 1000 * (32 * z + place(j, i) + 1)).forEach((ppb, cell) =>
      expectClose(read("A")[cell], ppb, 1e-6),
    );
  });

  it.each([
    [
      { METCRO3D: { hours: [22, 23, 25] } },
      "5: ZF in METCRO3D has no record for 2000-08-31 00:00 UTC",
    ],
    [{ EMIS: { hours: [23, 24] } }, "7: A in EMIS has no record for 2000-08-31 01:00 UTC"],
    [
      { METDOT3D: { hours: [24, 25] } },
      "UWINDC in METDOT3D has no record for 2000-08-30 23:00 UTC",
    ],
    [
      { EMIS: { size: [4, 2, 1] } },
      "7: the dimension ROW of A in EMIS is 2, but 3 rows are needed",
    ],
    [
      { EMIS: { size: [4, 3, 3] } },
      "the dimension LAY of A in EMIS is 3, but the grid has 2 layers",
    ],
    [{ EMIS: { attributes: { XORIG: 124000 } } }, "A in EMIS has its first x at 126000"],
    [{ EMIS: { attributes: { YCENT: 38 } } }, "A in EMIS has the projection GDTYP=2"],
    [
      { A: ["tons/day", () => 1] },
      "A in EMIS has the unit 'tons/day' (expected one such as moles/s or g/s",
    ],
    [{ TA: ["m", () => 300] }, "TA in METCRO3D has the unit 'm' (expected one such as K)"],
    [{ TA: ["K", () => 27] }, "TA in METCRO3D cannot be 27 at 2000-08-30 23:00 UTC"],
    [
      { A: ["moles/s", (t, _z, j, i) => (t === 2 && j === 1 && i === 3 ? "_" : 0)] },
      "A in EMIS is missing at 2000-08-31 01:00 UTC, in column 4, row 2, layer 1",
    ],
    [{ ZF: ["m", () => 50] }, "ZF in METCRO3D does not rise"],
    [{ PRES: null }, "the meteorology has no PRES or air_pressure"],
  ])("are refused with the fault's name: %#", async (changes, message) => {
    expect(await mcip(changes).refusal(episode(SMOKE))).toContain(message);
  });

  it("give the air at the start, but not CMAQ's aerosol", async () => {
    const { run, ncgen } = mcip();
    const fields = { A: ["ppmV", (t, z, j, i) => t + 16 * z + 4 * j + i], B: ["ug m-3", () => 9] };
    ncgen("CONC", ioapiCdl({ size: DEEP, hours: [22, 24], attributes: { TSTEP: 20000 } }, fields));
    const { read, warnings } = await run(episode("initial: { file: CONC }"));
    valuesOver([2, 3, 4], (z, j, i) => 500 + 1000 * (16 * z + 4 * j + i)).forEach((ppb, cell) =>
      expectClose(read("A", 0)[cell], ppb),
    );
    expect(warnings.map(({ message }) => message)).toContain(
      "left out, as they are no mixing ratios: B",
    );
  });

  it("are read or refused, whatever byte of a header is changed", () => {
    const { path } = mcip();
    const whole = readFileSync(path("EMIS"));
    fc.assert(
      fc.property(fc.nat(1100), fc.nat(255), (place, byte) => {
        writeFileSync(path("EMIS"), Buffer.from(whole).fill(byte, place, place + 1));
        try {
          for (const variable of readClassic(path("EMIS")).variables.values())
            expect(variable.read()).toHaveLength(variable.shape.reduce((a, b) => a * b, 1));
        } catch (error) {
          expect(error).toBeInstanceOf(DataError);
        }
      }),
      { numRuns: 400 },
    );
  });

  it.each(["classic", "netCDF-4"])("are refused when a %s file is cut short", async (kind) => {
    const { path, refusal } = mcip({}, kind);
    const whole = readFileSync(path("EMIS"));
    for (const share of [0, 0.003, 0.3, 0.6, 0.99]) {
      writeFileSync(path("EMIS"), whole.subarray(0, share * whole.length));
      expect(await refusal(episode(SMOKE))).toMatch(
        /^7: .*EMIS.*(cut short|no NetCDF|truncated|damaged|signature)/,
      );
    }
  });
});

describeWithNetcdf("CF files", () => {
  const named = (standard_name, units, more = {}) => ({ standard_name, units, ...more });
  const variables = {
    time: ["time", { units: "days since 2000-08-30 12:00:00 -6:00" }, [0, 0.125], "float"],
    lon: ["lon", { units: "degrees_east" }, [10, 11, 12]],
    lat: ["lat", { units: "degrees_north" }, [59, 60]],
    z: ["z", { units: "km", bounds: "z_bnds" }, [0.05, 0.3]],
    z_bnds: ["z two", {}, [0, 0.1, 0.1, 0.5]],
    t: [
      "time z lat lon",
      named("air_temperature", "degC", { scale_factor: 0.5, add_offset: 10 }),
      (t, z) => 30 * t - 4 * z,
      "short",
    ],
    t2: ["time lat lon", named("air_temperature", "K"), () => 200],
    p: ["z lat lon", named("air_pressure", "hPa"), () => 1000],
    u: ["time z lat lon", named("eastward_wind", "m s**-1"), (_t, _z, _j, i) => i],
    v: ["time z lat lon", named("northward_wind", "km/h"), () => 3.6],
    rh: ["time z lat lon", named("relative_humidity", "%"), () => 50],
    k: ["time z lat lon", { units: "m2/s" }, () => 5],
    A: ["lat lon", { units: "kg m-2 s-1" }, (j, i) => (j === 1 && i === 0 ? 3e-11 : 0)],
  };
  const SCENARIO = `time: { start: 2000-08-30 18:00 UTC, duration: 2 h }
grid:
  meteorology: { file: cf.nc, variables: { diffusivity: k } }
  sources: { all: { file: cf.nc } }
  output: { species: [A, H2O] }`;
  const withFile = (changes = {}, kind?) => {
    const folder = gridFolder(WET);
    folder.ncgen(
      "cf.nc",
      cdlOf({ time: 2, z: 2, lat: 2, lon: 3, two: 2 }, { ...variables, ...changes }),
      kind,
    );
    return folder;
  };

  it.each(["classic", "netCDF-4"])(
    "are read as %s, in degrees, packed and in other units",
    async (kind) => {
      const { read, budget, file } = await withFile({}, kind).run(SCENARIO);
      expectClose(read("temperature")[0], 293.15, 1e-7);
      expectClose(read("temperature")[6], 291.15, 1e-7);
      expect(read("x_wind").slice(0, 3)).toEqual([0.25, 1, 1.75]);
      expect(read("y_wind")[0]).toBe(1);
      // Half of the 2339 Pa of water's vapour pressure at 20 °C.
      expectClose(read("H2O")[0], 0.5 * 2339e4, 1e-3);
      expectClose(budget.get("A").emission, 1e-9 * 7200 * 0.5 * 111_177 ** 2, 1e-4);
      expect([...file.variables.get("z_bounds").read()]).toEqual([0, 100, 100, 500]);
    },
  );

  it.each([
    [{ p: ["z lon lat", ...variables.p.slice(1)] }, "p in cf.nc has the dimensions (z, lon, lat)"],
    [
      { lon: ["lon", { units: "degrees_east" }, [10, 11, 13]] },
      "lon of cf.nc must have equal steps",
    ],
    [{ z: ["z", { units: "hPa" }, [900, 1000]] }, "the grid has no layers"],
    [
      { time: ["time", { units: "months since 2000-08-01" }, [0, 1]] },
      "time of cf.nc has the unit 'months since 2000-08-01'",
    ],
    [
      { time: ["time", { units: "days since 2000-08-30", calendar: "360_day" }, [0, 1]] },
      "the calendar '360_day'",
    ],
    [{ k: null }, "there is no variable k in cf.nc"],
  ])("are refused with the fault's name: %#", async (changes, message) => {
    expect(await withFile(changes).refusal(SCENARIO)).toContain(message);
  });

  it("are written so that ncdump reads them", async () => {
    const { run, path } = gridFolder(".RXN\n1) 1e-3 ;O3 = x + HO.\n");
    await run(
      `time: { start: 2000-08-30 06:00 -05:00, duration: 25 min, output: 10 min }
initial: { O3: 8 ppb }
grid: { columns: 2, rows: 1, cellSize: 1 km, layers: [1 km], transport: false, sites: { Zürich: { x: 0 m, y: 0 m } } }`,
      { rtol: 1e-8 },
    );
    const dump = execFileSync("ncdump", ["-t", "-p", "4", path("out.nc")], {
      encoding: "utf8",
    }).replace(/\s+/g, " ");
    const left = [0, 600, 1200, 1500].map((time) =>
      Number((8 * Math.exp(-time / 1000)).toPrecision(4)),
    );
    for (const text of [
      ':Conventions = "CF-1.8"',
      ':mechc_grid_format_version = "1"',
      'O3:standard_name = "mole_fraction_of_ozone_in_air"',
      'HO_:original_name = "HO."',
      'time = "2000-08-30 11", "2000-08-30 11:10", "2000-08-30 11:20", "2000-08-30 11:25" ;',
      "x = -500, 500 ;",
      ` O3 = ${left.flatMap((value) => [value, value]).join(", ")} ;`,
      `site_O3 = ${left.join(", ")} ;`,
    ])
      expect(dump).toContain(text);
  });
});

it("nests a fine grid in a coarse run, with gas and particles together", async () => {
  const { run, path, refusal } = gridFolder(
    ".RXN\n1) 1e-30 ;Z = SV\n.CONDENSE\nSV MW=100 KOM=0.1 TREF=300 DH=0\n",
  );
  const scenario = (grid) => `time: { duration: 6 h, output: 30 min }
${PLAIN_AIR}aerosol: { primary: 10 ug/m3 }
grid: { wind: { speed: 3 m/s, from: 270 deg }, transport: { mixing: false }, ${grid} }`;
  const coarse = `step: 1 min, columns: 10, rows: 3, cellSize: 3 km, layers: [100 m, 400 m], sources: { upwind: { region: west, emit: { SV: 36 kg/h } } }, regions: { west: { x: [-15 km, -12 km] } }`;
  await run(scenario(coarse), { output: path("coarse.nc") });
  const nest = (columns) =>
    `columns: ${columns}, rows: 3, cellSize: 1 km, layers: [30 m, 100 m, 300 m], boundaries: { file: coarse.nc }`;
  const { read, budget } = await run(scenario(nest(6)));
  // 10 g/s in a wind of 3 m/s through 9 km × 100 m, which only the two lower layers of the nest lie in.
  const moles = (1e7 / (3 * 9000 * 100)) * 1e-8 * 18e6 * 100;
  expectClose(budget.get("SV").final, moles, 1e-4);
  expect(sum(read("particle_total").slice(36))).toBeLessThan(1e-9);
  expect(await refusal(scenario(nest(31)))).toContain("in coarse.nc does not cover the grid in x");
  expect(await refusal(scenario(nest(6)), { output: path("coarse.nc") })).toContain(
    "coarse.nc is an input of this run",
  );
});
