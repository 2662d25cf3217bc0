import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  cdlOf,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  ioapiCdl,
  MOLAR_AIR,
  PLAIN_AIR,
  sum,
  TRACERS,
  valuesOver,
} from "../../support/grid.js";
import {
  columnScenario as scenario,
  EMITTED,
  INITIAL,
  ONE_CELL,
  ppbOf,
  START,
  STILL,
  withCfFile,
} from "../../support/grid-files.js";
import { expectClose } from "../../support/numbers.js";

/** R T / g at 300 K, in metres. */
const SCALE_HEIGHT = (287.05 * 300) / 9.80665;

describeWithNetcdf("the values of a CF file", () => {
  it.each([
    [{ units: "1e-9", standard_name: "mass_fraction_of_nitrogen_monoxide_in_air" }, 100, 96.55],
    [{ units: "kg kg**-1" }, 1e-7, 96.55],
    [{ units: "1", standard_name: "mole_fraction_of_ozone_in_air" }, 1e-8, 10],
    [{ units: "mol mol-1 dry" }, 1e-8, 10],
  ])("give a mixing ratio from %o", async (attributes, value, ppb) => {
    const { run } = withCfFile({ A: ["y x", attributes, [value]] });
    expectAll((await run(scenario(INITIAL))).read("A"), [ppb]);
  });

  it.each([
    [{ units: "Mmol h-1" }, 1, 1e6],
    [{ units: "kg yr-1" }, 1, 1000 / 30 / (365.242198781 * 24)],
    [{ units: "mol m-2 h-1", cell_measures: "area: size" }, 2, 1.5e6],
    [{ units: "mol s-1", scale_factor: 1.5259255e-5, add_offset: 0.49999 }, -32767, 0],
  ])("give an emission from %o", async (attributes, value, moles) => {
    const { run } = withCfFile({
      A: ["y x", attributes, [value], "short"],
      size: ["y x", { units: "km2" }, [0.75]],
    });
    expectAll([(await run(scenario(EMITTED))).budget.get("A").emission], [moles], 1e-9);
  });

  it.each([
    [INITIAL, { units: "ppb" }, "A in f.nc cannot be -9999"],
    [INITIAL, { units: "ppb", valid_min: 0 }, "A in f.nc is missing"],
    [INITIAL, { units: "ppbv", standard_name: "mass_fraction_of_ozone_in_air" }, "standard_name"],
    [
      EMITTED,
      { units: "g/s", standard_name: "emission_of_nox_expressed_as_nitrogen" },
      "standard_name",
    ],
    [EMITTED, { units: "g/s", cell_methods: "area: mean where land" }, "cell_methods"],
  ])("are refused: %s with %o", async (key, attributes, message) => {
    const { refusal } = withCfFile({ A: ["y x", attributes, [-9999]] });
    expect(await refusal(scenario(key))).toContain(message);
  });

  it("are hashed for the provenance", async () => {
    const { run, path } = withCfFile({ A: ["y x", { units: "ppb" }, [1]] });
    const { file } = await run(scenario(INITIAL));
    const hash = createHash("sha256")
      .update(readFileSync(path("f.nc")))
      .digest("hex");
    expect(JSON.parse(file.attributes.get("provenance")).scenario.files).toEqual({ "f.nc": hash });
  });
});

describeWithNetcdf("means over time", () => {
  const hourly = (units, bounds = { bounds: "periods" }) =>
    withCfFile(
      {
        time: ["time", { units: "hours since 2000-08-30", ...bounds }, [0, 1, 2]],
        periods: ["time two", {}, [-1, 0, 0, 1, 1, 2]],
        A: ["time y x", { units, cell_methods: "time: mean" }, [0, 1, 0]],
      },
      { time: 3 },
    );

  it.each(["steps", "linear"])("are emitted within their bounds, also with %s", async (between) => {
    const { read, warnings } = await hourly("mol/s").run(
      scenario(`sources: { s: { file: f.nc, between: ${between} } }`, "100 m", 2),
    );
    expectAll([...read("A", 1), ...read("A", 2)], [ppbOf(3600, 100), ppbOf(3600, 100)], 1e-9);
    expect(warnings.some(({ message }) => message.includes("bounds"))).toBe(between === "linear");
  });

  it("hold at the middle of their bounds if they are mixing ratios", async () =>
    expectAll((await hourly("ppb").run(scenario(INITIAL))).read("A"), [0.5]));

  it("are refused beyond their bounds, and without any", async () => {
    expect(await hourly("mol/s").refusal(scenario(EMITTED, "100 m", 3))).toContain(
      "no record for 2000-08-30 02:00 UTC",
    );
    expect(await hourly("mol/s", {}).refusal(scenario(EMITTED))).toContain("cell_methods");
  });
});

describeWithNetcdf("levels", () => {
  const heights = (attributes = {}) => ({
    z: ["z", { units: "m", bounds: "edges", ...attributes }, [750, 250]],
    edges: ["z two", {}, [1000, 500, 500, 0]],
  });

  it("share emissions among the layers that they overlap", async () => {
    const { run } = withCfFile(
      { ...heights(), A: ["z y x", { units: "mol/s" }, [1, 2]] },
      { z: 2 },
    );
    const { read } = await run(scenario(EMITTED, "20 m, 50 m, 500 m, 1000 m"));
    expectAll(
      read("A"),
      [7200, 7200, 7200, 3600].map((moles) => ppbOf(moles, 500)),
      1e-9,
    );
  });

  it("are refused if they are above sea level", async () => {
    const { refusal } = withCfFile(
      { ...heights({ standard_name: "altitude" }), A: ["z y x", { units: "ppb" }, [1, 2]] },
      { z: 2 },
    );
    expect(await refusal(scenario(INITIAL, "500 m, 1 km"))).toContain("standard_name = 'altitude'");
  });

  it.each([
    [{ standard_name: "geopotential_height" }, "standard_name"],
    [{ long_name: "Geopotential Height (above sea level)" }, "long_name"],
    [{ positive: "down" }, "positive"],
  ])("are refused if the scenario names heights with %o", async (attributes, key) => {
    const { refusal } = withCfFile(
      {
        Z3: ["z y x", { units: "m", ...attributes }, [500, 900]],
        A: ["z y x", { units: "ppb" }, [1, 2]],
      },
      { z: 2 },
    );
    for (const lines of [
      "initial: { file: f.nc, levels: { height: Z3 } }",
      "meteorology: { file: f.nc, variables: { layerTop: Z3 } }",
    ])
      expect(await refusal(scenario(lines))).toContain(`Z3 in f.nc has the attribute ${key}`);
  });

  it("of the weather are not taken by number if `coordinates` gives them heights", async () => {
    const { refusal } = withCfFile(
      {
        h: ["z y x", { units: "m", standard_name: "height" }, [10, 4000]],
        dim: ["z y x", { units: "1", coordinates: "h" }, [1, 2]],
      },
      { z: 2 },
    );
    const lines = "meteorology: { file: f.nc, variables: { lightFactor: dim } }";
    expect(await refusal(scenario(lines, "100 m, 200 m"))).toContain("which are those of h");
  });

  it("are matched by pressure, if the grid's air has pressures", async () => {
    const { run, refusal } = withCfFile(
      {
        z: ["z", { units: "hPa" }, [1000, 500, 50]],
        A: ["z y x", { units: "ppb" }, [30, 60, 3000]],
      },
      { z: 3 },
    );
    const layers = "50 m, 200 m, 1000 m";
    const { read } = await run(scenario(`lapseRate: 0 K/km, ${INITIAL}`, layers));
    expectAll(
      read("A"),
      [25, 125, 600].map((height) => 30 + (30 * height) / (SCALE_HEIGHT * Math.LN2)),
      1e-9,
    );
    expect(await refusal(scenario(INITIAL, layers))).toContain("give grid.lapseRate");
  });

  it("have the meteorology's heights if they have its sigma, also on other layers", async () => {
    const { run, ncgen } = gridFolder();
    const layout = {
      size: [1, 1, 3],
      attributes: { VGTYP: 7, VGTOP: 5000, VGLVLS: [1, 0.9, 0.8, 0.7] },
    };
    ncgen(
      "met.nc",
      ioapiCdl(layout, {
        TA: ["K", () => 300],
        PRES: ["Pa", () => 1e5],
        ZF: ["m", [100, 200, 400]],
      }),
    );
    ncgen("f.nc", ioapiCdl(layout, { A: ["mol/h", [16, 32, 64]] }));
    const { read } = await run(`time: { ${START}, duration: 1 h }
grid: { ${STILL}, meteorology: { file: met.nc }, layers: [200 m, 300 m, 400 m], ${EMITTED} }`);
    const shares = read("A").map((ppb) => ppb / read("A")[0]);
    expectAll(shares, [1, 32 / 24, 32 / 24], 1e-9);
  });

  it("are matched by the I/O API's sigma", async () => {
    const { run, ncgen } = gridFolder();
    const attributes = {
      VGTYP: 7,
      VGTOP: 10000,
      VGLVLS: [1, 0.9, 0.5],
      XORIG: 0,
      YORIG: 0,
      XCELL: 1000,
      YCELL: 1000,
    };
    ncgen("f.nc", ioapiCdl({ size: [1, 1, 2], attributes }, { A: ["ppmV", [1, 2]] }));
    const { read } = await run(scenario(INITIAL, "500 m, 1500 m"));
    const edge = -SCALE_HEIGHT * Math.log(0.91);
    expectAll(read("A"), [1000, edge - 500 + 2 * (1500 - edge)], 1e-9);
  });
});

describeWithNetcdf("a global model", () => {
  const B = [0.2, 0.6, 0.9, 1];
  const pressureAt = (level) => 1000 + 98000 * B[level];
  const hybrid = {
    standard_name: "atmosphere_hybrid_sigma_pressure_coordinate",
    positive: "down",
    formula_terms: "ap: hyam b: hybm ps: PS",
  };
  const withModel = (levelAttributes) => {
    const folder = gridFolder();
    const variables = {
      lon: ["lon", { units: "degrees_east" }, [45, 135, 225, 315]],
      lat: ["lat", { units: "degrees_north" }, [80, 40, 20, -60]],
      lev: ["lev", levelAttributes, [1, 2, 3, 4]],
      hyam: ["nhym", { units: "hPa" }, () => 10],
      hybm: ["nhym", {}, B],
      PS: ["lat lon", { units: "Pa" }, () => 98000],
      // Linear in ln p and in latitude, with a gap far from the grid.
      go3: [
        "lev lat lon",
        { units: "odd" },
        (k, j, i) =>
          i === 1
            ? "_"
            : -100 * Math.log(pressureAt(k) / 1e5) + [80, 40, 20, -60][j] + [8, 0, 0, 4][i],
      ],
    };
    folder.ncgen("f.nc", cdlOf({ lon: 4, lat: 4, lev: 4, nhym: 4 }, variables));
    return folder;
  };
  const lines = (more) =>
    `place: { latitude: 30 N, longitude: 0 E }\n${scenario(`lapseRate: 0 K/km, initial: { file: f.nc, units: { go3: ppb }, ${more} }`, "1 km, 5 km")}`;
  const SPECIATION = "speciation: { go3: { A: 1, B: 0.5 } }";

  it.each([
    [hybrid, ""],
    [{}, ", levels: { a: hyam, b: hybm, surfacePressure: PS }"],
  ])("gives initial values from hybrid levels, across its seam: %#", async (attributes, levels) => {
    const { read } = await withModel(attributes).run(lines(SPECIATION + levels));
    const expected = [500, 3000].map((height) => (100 * height) / SCALE_HEIGHT + 30 + 6);
    expectAll(read("A"), expected, 1e-6);
    expectAll(
      read("B"),
      expected.map((ppb) => ppb / 2),
      1e-6,
    );
  });

  it("is refused if its levels or its species are not known", async () => {
    const { refusal } = withModel({});
    expect(await refusal(lines(SPECIATION))).toContain("under `levels`");
    expect(await refusal(lines("speciation: { go3: O3 }"))).toContain("m has no species O3");
  });
});

describeWithNetcdf("emissions in latitude and longitude", () => {
  const withInventory = (units, value, west = 264) => {
    const folder = gridFolder();
    const variables = {
      lon: ["lon", { units: "degrees_east" }, (i) => west + (i + 0.5) / 10],
      lat: ["lat", { units: "degrees_north" }, (j) => 31 - (j + 0.5) / 10],
      A: ["lat lon", { units }, value],
    };
    folder.ncgen("f.nc", cdlOf({ lon: 20, lat: 20 }, variables));
    return folder;
  };
  const LINES = `${PLAIN_AIR}time: { duration: 1 h }\nplace: { latitude: 30 N, longitude: 95 W }
grid: { ${STILL}, columns: 4, rows: 4, cellSize: 17 km, layers: [1 km], ${EMITTED} }`;

  it("keep their total, and their place", async () => {
    // From 30.1 to 30.2 N and 95 to 94.9 W: 11.1 to 22.2 km north of the centre, and up to 9.6 km east.
    const { read, budget } = await withInventory("mol/s", (j, i) =>
      Number(j === 8 && i === 10),
    ).run(LINES);
    expectClose(budget.get("A").emission, 3600, 1e-9);
    const shares = read("A").map((ppb) => ppb / sum(read("A")));
    expectClose(shares[10], (17 - 11.118) / 11.118, 3e-3);
    expectClose(shares[10] + shares[14], 1, 1e-6);
  });

  it("give each cell a flux over its area on the Earth", async () => {
    const { read } = await withInventory("umol m-2 h-1", () => 1).run(LINES);
    // Around a `place`, the sides of the cells are meridians, which are 17 km apart at 30° N.
    const width = (row) =>
      Math.cos(Math.PI / 6 + ((row - 1.5) * 17) / 6370) / Math.cos(Math.PI / 6);
    expectAll(
      read("A"),
      valuesOver([4, 4], (row) => width(row) / MOLAR_AIR),
      1e-5,
    );
  });

  it("are added up over their sectors", async () => {
    const { run, ncgen } = gridFolder();
    const variables = {
      lon: ["lon", { units: "degrees_east" }, [-95.05, -94.95]],
      lat: ["lat", { units: "degrees_north" }, [29.95, 30.05]],
      A: ["sector lat lon", { units: "mol/h" }, (sector) => sector],
    };
    ncgen("f.nc", cdlOf({ sector: 3, lon: 2, lat: 2 }, variables));
    expectClose((await run(LINES)).budget.get("A").emission, 12, 1e-9);
  });

  it("are refused if only `coordinates` places them, and elsewhere", async () => {
    const { refusal, ncgen } = gridFolder();
    const variables = {
      lon: ["j i", { units: "degrees_east" }, (_, i) => 10 + i],
      lat: ["j i", { units: "degrees_north" }, (j) => 50 + j],
      A: ["j i", { units: "mol/h", coordinates: "lat lon" }, () => 1],
    };
    ncgen("f.nc", cdlOf({ j: 4, i: 4 }, variables));
    expect(await refusal(LINES)).toContain("is not where the grid is: by lat and lon");
  });

  it("get a warning if they cover only a part of the grid", async () => {
    const { warnings } = await withInventory("mol/s", () => 1, -95).run(LINES);
    expect(warnings.map(({ message }) => message).join()).toContain("covers 50 % of the grid");
  });
});

describeWithNetcdf("WRF-Chem's emissions", () => {
  it("are named without E_, and hold for an hour", async () => {
    const { run, refusal, ncgen } = gridFolder();
    const variables = {
      Times: ["Time DateStrLen", {}, ['"2000-08-30_00:00:00"'], "char"],
      E_A: ["Time emissions_zdim south_north west_east", { units: "mol km^-2 hr^-1" }, [3, 4]],
    };
    const dimensions = { Time: 1, DateStrLen: 19, emissions_zdim: 2, south_north: 1, west_east: 1 };
    const map = {
      MAP_PROJ: 1,
      DX: 1000,
      DY: 1000,
      TRUELAT1: 33,
      TRUELAT2: 45,
      STAND_LON: -97,
      CEN_LAT: 30,
      CEN_LON: -95,
    };
    ncgen("f.nc", cdlOf(dimensions, variables, map));
    const { read } = await run(scenario(EMITTED, "100 m, 200 m, 300 m"));
    expectAll(read("A"), [ppbOf(3, 100), ppbOf(4, 100), 0], 1e-9);
    expect(await refusal(scenario(EMITTED, "100 m, 200 m", 2))).toContain(
      "no record for 2000-08-30 01:00 UTC",
    );
  });
});

it("takes CMAQ's profiles for the start and for each side", async () => {
  const sides = ["North", "East", "South", "West"].map(
    (side, at) => ` ${side}\r\n"A   " ${at + 1}.0E-03 ${at + 1}.0E-03`,
  );
  const { run, refusal } = gridFolder(TRACERS, {
    "ic.csv": '# Made up\nVNAME,UNITS,LAYER01,LAYER02\n"ZH","m",100,300\n"B","ppmV",1E-03,5E-03\n',
    "bc.dat": ["Made up", " 2 1 1.00 0.50 0.00", " 2011-08-10", ...sides].join("\r\n"),
  });
  const lines = (grid) => `${PLAIN_AIR}time: { duration: 1 h }
grid: { ${ONE_CELL}, layers: [300 m, 1 km], chemistry: false, transport: { mixing: false }, wind: { speed: 9 m/s, from: 90 deg }, ${grid} }`;
  const { read } = await run(lines("initial: { file: ic.csv }, boundaries: { file: bc.dat }"));
  expectAll(read("B", 0), [2, 5], 1e-6);
  expectAll(
    read("A"),
    valuesOver([2], () => 2),
    1e-6,
  );
  expect(await refusal(lines("initial: { file: bc.dat }"))).toContain("none for its inside");
});

it("warns that a daily profile does not follow a change of the clocks", async () => {
  const { warnings } = await gridFolder()
    .run(`time: { start: 2021-03-13 00:00 America/Chicago, duration: 36 h, output: 36 h }
grid: { ${STILL}, ${ONE_CELL}, layers: [1 km], step: 6 h, sources: { rush: { emit: { A: 1 mol/s }, profile: { values: { "00:00": 0, "07:00": 1 }, repeat: 24 h } } } }`);
  expect(warnings.map(({ message }) => message)).toContain(
    "clocks in America/Chicago change during the run: on 2021-03-14 this series comes 1 h later by the clock",
  );
});
