import { describe, expect, it } from "vitest";
import { folderWith, mechc } from "../support/cli.js";
import { columnsOf, expectClose } from "../support/numbers.js";
import { runOf } from "../support/runs.js";

/** A and C decay at the rates NO2 and X, so −ln(A) is the integral of j(NO2). */
const REACTIONS = ".RXN\n1) PF=NO2 ;A + HV = B\n2) PF=X ;C + HV = D\n";
const FITTED = `.PHOTOLYSIS\nNO2 L=1e-4 M=1 N=0\nX L=2e-5 M=0 N=0\n${REACTIONS}`;
const INITIAL = "initial: { A: 1 ppb, C: 1 ppb }";

async function run(scenario, files = {}) {
  const result = await runOf({ m: FITTED, ...files }, `${INITIAL}\n${scenario}`);
  expect(result.status).toBe("ok");
  return {
    ...result,
    j: (name) => result.conditions.get(`j:${name}`).values,
    dose: (name) => -Math.log(result.species.get(name).at(-1)),
    codes: result.warnings.map(({ code }) => code),
  };
}

const lit = (photolysis, files?) =>
  run(`time: { duration: 4 h, output: 1 h }\nphotolysis: ${photolysis}`, files);
const at = (latitude, longitude, start, more = "duration: 24 h") =>
  `time: { start: ${start}, ${more} }\nplace: { latitude: ${latitude}, longitude: ${longitude} }`;
const cos = (degrees) => Math.cos((degrees * Math.PI) / 180);

describe("the sun", () => {
  it("gives the equator twelve hours of light at the equinox, in one interval of output", async () => {
    const { dose } = await run(at("0 N", "0 E", "2000-03-20 00:00 UTC"));
    expectClose(dose("A"), (1e-4 * 86400) / Math.PI, 5e-4);
    expectClose(dose("C"), 2e-5 * 43200, 5e-4);
  });

  it("shines by day at 118 E, and night is exactly 0", async () => {
    const { j, notes, codes, species } = await run(
      at("32 N", "118 E", "2020-06-21 00:00 +08:00", "duration: 24 h, output: 4 h"),
    );
    expect(j("NO2").map(Math.sign)).toEqual([0, 0, 1, 1, 1, 0, 0]);
    expect(species.get("B")[1]).toBe(0);
    // 8 minutes for the 2° from the zone's meridian, and 2 for the equation of time.
    expect(notes).toEqual([
      expect.stringMatching(/noon is at 12:10 \+08:00 on 2020-06-21.* 8\.6°/),
    ]);
    expect(codes).toEqual([]);
  });

  it("warns of a longitude with the wrong sign, but not of a run in UTC", async () => {
    const wrong = await run(at("30 N", "95 E", "2000-08-25 06:00 -05:00"));
    expect(wrong.codes).toEqual(["doubtful-data"]);
    expect((await run(at("30 N", "95 W", "2000-08-25 06:00 UTC"))).codes).toEqual([]);
  });

  it("neither sets in the polar summer nor rises in the winter, spin-up included", async () => {
    const times = "duration: 1 d, spinUp: 1 d";
    expectClose(
      (await run(at("80 N", "0 E", "2001-06-21 00:00 UTC", times))).dose("C"),
      2e-5 * 2 * 86400,
      1e-7,
    );
    expect((await run(at("80 S", "0 E", "2001-06-21 00:00 UTC", times))).species.get("D")).toEqual([
      0, 0,
    ]);
  });

  it("costs a stiff mechanism no more steps than a given angle does", async () => {
    const m = `${FITTED}3) 1e3 ;B = A`;
    const stepsUnder = async (more) =>
      (await run(`${at("30 N", "0 E", "2030-06-21 06:00 UTC", "duration: 12 h")}\n${more}`, { m }))
        .work.steps;
    const given = "photolysis: { zenith: { values: { 0 h: 80 deg, 6 h: 7 deg, 12 h: 80 deg } } }";
    expect(await stepsUnder("solver: { atol: 1e-9 }")).toBeLessThan(
      2 * (await stepsUnder(`solver: { atol: 1e-9 }\n${given}`)),
    );
  });

  it("stands still for a parcel that goes west with it", async () => {
    const west = "{ values: { 0 h: 150 W, 6 h: 120 E } }";
    const { conditions } = await run(
      at("0 N", west, "2000-03-20 20:00 UTC", "duration: 6 h, output: 1 h"),
    );
    // Two hours and the equation of time, 7.3 minutes, before noon.
    for (const angle of conditions.get("zenith").values) expectClose(angle, 31.83, 1e-3);
  });
});

describe("a zenith angle", () => {
  it("may be a series that crosses the horizon, and a given rate wins", async () => {
    const zenith = "zenith: { values: { 0 h: 0 deg, 4 h: 120 deg } }";
    const { dose } = await lit(`{ ${zenith} }`);
    expectClose(dose("A"), (1e-4 * 10800 * 2) / Math.PI, 1e-7);
    expectClose(dose("C"), 2e-5 * 10800, 1e-7);
    expectClose((await lit(`{ ${zenith}, rates: { X: 1e-5 /s } }`)).dose("C"), 0.144, 1e-7);
  });

  it("takes the scenario's tables over the mechanism's data, and warns of unused names", async () => {
    const files = { "j.csv": "zenith,x,Y\n0,4e-5,0\n60,1e-5,0\n80,0,0\n" };
    const { j, codes } = await lit("{ zenith: 60 deg, table: [cb4, j.csv] }", files);
    expect([j("NO2")[0], j("X")[0], codes]).toEqual([6.0262e-3, 1e-5, ["unused-input"]]);
  });

  it("takes rates with no data from the shipped table that has most of their names", async () => {
    const m = "1) PF=NO2_06 ;A + HV = C\n2) PF=HNO3 ;A + HV = C";
    const { j, codes } = await lit("{ zenith: 0 deg }", { m });
    expect([j("NO2_06")[0], j("HNO3")[0], codes]).toEqual([
      1.2044e-2,
      9.0039e-7,
      ["built-in-value"],
    ]);
  });

  it("writes a rate of 1e-100 so that it reads back", async () => {
    const path = folderWith({
      m: REACTIONS,
      "s.yaml": `mechanism: m\ntime: { duration: 1 s }\n${INITIAL}\nphotolysis: { default: 1e-100 /s }`,
    });
    expectClose(columnsOf((await mechc("run", path("s.yaml"))).stdout).get("B")[1], 1e-100, 1e-9);
  });
});

describe("spectra", () => {
  const files = {
    "NO2.PHF": "NO2\n0.300 0\n0.350 2e-20\n0.400 0\n",
    "X.csv": "nm,cross section,quantum yield\n300,1e-20,0.5\n350,1e-20,0.5\n",
    "flux.csv": "nm,photons/cm2/s/nm\n300,1e14\n400,1e14\n",
    "shape.sdr": "lamp\n0.3 7\n0.4 7\n",
    "sun.csv": "nm,0,60,80\n300,2e14,1e14,0\n400,2e14,1e14,0\n",
    "uvc.sdr": "lamp\n0.25 1\n0.35 1\n",
  };
  const both = "crossSections: [NO2.PHF, X.csv]";

  it.each([
    "lamp: flux.csv",
    "lamp: shape.sdr, jNO2: 0.006 /min",
    "sunlight: sun.csv, zenith: 60 deg",
  ])("give j under %s", async (light) => {
    const { j, codes } = await lit(`{ ${light}, ${both} }`, files);
    expectClose(j("NO2")[0], 1e14 * 50 * 2e-20);
    expectClose(j("X")[0], 1e14 * 50 * 0.5e-20);
    expect(codes).toEqual([]);
  });

  it("warn of a lamp beyond the cross sections", async () => {
    const { warnings } = await lit(`{ lamp: uvc.sdr, jNO2: 1e-4 /s, ${both} }`, files);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("of X reach")]);
  });

  it("come from a folder, and by default lie under the shipped sun", async () => {
    const path = folderWith({
      m: `${REACTIONS}3) PF=NO2 ;A + HV = B`,
      "data/no2.phf": files["NO2.PHF"],
      "data/X.csv": files["X.csv"],
      "data/README": "not read",
      "s.yaml": `mechanism: m\ntime: { duration: 1000 s }\n${INITIAL}
photolysis: { lamp: flux.csv, crossSections: data }`,
      "flux.csv": files["flux.csv"],
    });
    expectClose(
      columnsOf((await mechc("run", path("s.yaml"))).stdout).get("C")[1],
      Math.exp(-0.025),
      1e-6,
    );
    const m = "1) PF=NO2-06 ;A + HV = C";
    const { j } = await lit("{ zenith: 60 deg, crossSections: saprc07 }", { m });
    expectClose(j("NO2-06")[0], 0.4299 / 60, 5e-3);
  });
});

describe("a measured j(NO2)", () => {
  it("scales every calculated rate, before the factor", async () => {
    const { j } = await lit(
      "{ zenith: 60 deg, jNO2: { values: { 0 h: 0 /s, 4 h: 1e-4 /s } }, factor: 50 % }",
    );
    [0, 1, 2, 3, 4].forEach((hour) => {
      expectClose(j("NO2")[hour], 1.25e-5 * hour);
      expectClose(j("X")[hour], 0.5e-5 * hour);
    });
  });

  it("gives neither zero nor infinity where the calculated one vanishes", async () => {
    const dusk = "zenith: { values: { 0 h: 89 deg, 1 h: 89.9999 deg, 2 h: 90 deg, 4 h: 100 deg } }";
    const { j, codes } = await lit(`{ ${dusk}, jNO2: 1e-6 /s }`);
    expect([j("NO2"), codes]).toEqual([Array(5).fill(1e-6), []]);
    expectClose(j("X")[0], (2e-5 * 1e-6) / (1e-4 * cos(89)));
    expectClose(j("X")[1], 2e-5 * 2, 1e-3);
    expect(j("X").slice(2)).toEqual([0, 0, 0]);
  });

  it("changes nothing if it is the calculated one, however low the sun", async () => {
    const { j } = await lit(`{ zenith: 89.9 deg, jNO2: ${1e-4 * cos(89.9)} /s }`);
    expectClose(j("X")[0], 2e-5);
  });

  it("warns of daylight at night", async () => {
    expect((await lit("{ zenith: 120 deg, jNO2: 5e-5 /s }")).codes).toEqual([
      "zero-throughout",
      "doubtful-data",
    ]);
  });
});

describe("lights", () => {
  it.each([
    ["{ on: 1000 s }", 13400],
    ["{ off: 1000 s }", 1000],
    ["{ on: [10 s, 3 h], off: [11 s, 3.5 h] }", 1801],
    ["{ on: 50 min, off: 70 min, every: 1 h }", 4800],
  ])("%s are on for exactly %i s", async (lights, seconds) => {
    const { dose } = await lit(`{ rates: { NO2: 1e-4 /s }, default: 1e-5 /s, lights: ${lights} }`);
    expectClose(dose("A"), 1e-4 * seconds, 1e-7);
    expectClose(dose("C"), 1e-5 * seconds, 1e-7);
  });

  it("follow the clock each day, also in the spin-up", async () => {
    const { dose } = await run(`time: { start: 2020-01-01 12:00 +01:00, duration: 2 h, spinUp: 1 d }
photolysis: { default: 1e-5 /s, lights: { on: 06:00, off: 13:00, every: 24 h } }`);
    expectClose(dose("A"), 1e-5 * 8 * 3600, 1e-7);
  });
});

it.each([
  ["{ lamp: l.sdr }", /lamp needs photolysis.crossSections/],
  ["{ lamp: l.sdr, crossSections: cb4, default: 0 }", /how bright/],
  ["{ lamp: l.sdr, crossSections: cb4, zenith: 0 deg }", /cannot go with a lamp/],
  ["{ lamp: none.sdr, crossSections: cb4 }", /no file none.sdr/],
  ["{ table: cb4, default: 0 }", /table needs light/],
  ["{ table: l.sdr, zenith: 0 deg }", /^l.sdr:\d+:\d+: /],
  ["{ zenith: 0 deg, jNO2: 1 /s, rates: { NO2: 1 /s } }", /under rates too/],
  ["{ zenith: 0 deg, jNO2: 1 /s, jNO2Name: Y }", /no photolysis rate Y/],
  ["{ default: 0, lights: { on: [1 h, 2 h] } }", /already on/],
  ["{ default: 0, lights: { on: 0 h, off: 1 h, every: 1 h } }", /at the same time/],
  ["{ default: 0, lights: { on: 06:00 } }", /needs time.start/],
  ["{ default: 0 }\nplace: { latitude: 1 N, longitude: 1 E }", /needs a date/],
])("refuses photolysis: %s", async (photolysis, message) => {
  await expect(lit(photolysis, { "l.sdr": "lamp\n0.3 1\n0.4 1\n" })).rejects.toThrow(message);
});
