import { describe, expect, it } from "vitest";
import { photolysisByZenith } from "../../physics/light/index.js";
import { mechc } from "../support/cli.js";
import { finalValues, runOf } from "../support/runs.js";
import { kpp, modelOf } from "../support/sources.js";

const MINUTE = "time: { duration: 1 min }\n";
const messagesOf = async (mechanism, scenario) =>
  (await runOf(mechanism, scenario)).warnings.map(({ message }) => message);

describe("temperature and pressure", () => {
  const doubts = (line) => messagesOf("1) 1e-3 ; A = B", `${MINUTE}${line}`);

  it.each([
    ["temperature: 298 degC", "298 degC is 571.15 K"],
    ["temperature: { values: { 0 s: 290 C, 1 min: 300 C } }", "290 degC"],
    ["pressure: 1013 Pa", "1013 Pa is only 10.13 hPa"],
    ["pressure: 101325 hPa", "101.325 bar"],
    ["pressure: 760 atm", "bar"],
  ])("are doubted in %s", async (line, message) => {
    expect(await doubts(line)).toEqual([expect.stringContaining(message)]);
  });

  it.each(["temperature: 571 K", "pressure: 10 hPa", "pressure: 1013 Pa\ntemperature: 228 K"])(
    "are not doubted in %j",
    async (line) => expect(await doubts(line)).toEqual([]),
  );
});

describe("air and water", () => {
  it.each([
    ["1) 1e-22 ; A + H2O = B", "H2O"],
    [".ACT\nO2\n.RXN\n1) 1e-22 ; A + O2 = B", "O2"],
    ["VARIABLE A B O2 ;\n% 1D-22 : A + O2 = B ;", "O2"],
    [kpp("A B O2", "A + O2 = B : 1e-22;"), "O2"],
  ])("that react and start at 0 get a warning: %j", async (mechanism, name) => {
    expect(await messagesOf(mechanism, `${MINUTE}initial: { A: 1 ppb }`)).toEqual([
      `${name} reacts, but has no amount and starts at 0`,
    ]);
  });

  it("stay a variable reactant where a scenario gives the undeclared gas as one", async () => {
    const run = ["1) 1e-11 ; A + O2 = B", `${MINUTE}initial: { A: 3 ppm, O2: 1 ppm }`];
    expect((await finalValues(...run)).B).toBeCloseTo(1000, 4);
    expect(await messagesOf(...run)).toEqual([expect.stringContaining("a variable")]);
  });
});

describe("after a run", () => {
  const MECHANISM = `1) PF=NO2 ; NO2 + hv = NO + O3\n2) PF=HONO ; HONO + hv = OH + NO
3) 2e-13 ; OH + CO = HO2\n4) 1e-11 ; OH + NO2 = HNO3\n5) 8e-12 ; HO2 + NO = OH + NO2`;
  const run = (light, initial) => messagesOf(MECHANISM, `${light}\ninitial: { ${initial} }`);

  it("says which light and which much-used reactant were 0", async () => {
    const light = `${MINUTE}photolysis: { rates: { NO2: 8e-3 /s }, default: 0 /s }`;
    expect(await run(light, "NO2: 1 ppb, HONO: 1 ppb")).toEqual([
      "the photolysis rate HONO was 0 throughout the run",
      "OH was 0 throughout the run, so its 2 reactions did nothing",
    ]);
    expect(await run(light, "NO2: 1 ppb, OH: 1 ppt")).toEqual([]);
  });

  it("tells a night from a day between two nights", async () => {
    const sun = (duration) => `time: { start: 2000-06-21 00:00 UTC, duration: ${duration} }
place: { latitude: 40 N, longitude: 0 E }\nphotolysis: { table: cb4 }`;
    expect(await run(sun("24 h"), "HONO: 1 ppb, CO: 1 ppm")).toEqual([]);
    expect(await run(sun("2 h"), "HONO: 1 ppb")).toEqual([expect.stringContaining("HONO was 0")]);
  });
});

describe("a photolysis rate by name", () => {
  const J4 = 1.165e-2 * Math.exp(-0.267);
  const overhead = (mechanism, more = "") =>
    runOf(mechanism, `${MINUTE}photolysis: { zenith: 0 deg${more} }\ninitial: { A: 1 ppb }`);
  const rateIn = ({ species }) => -Math.log(species.get("A").at(-1)) / 60;

  it.each([
    ["1) PF=J4 ; A + hv = B", J4, 1],
    ["1) J(NO2) ; A = B", J4, 1],
    ["1) J(4) ; A = B", J4, 1],
    ["1) PF=mcm:NO2 ; A + hv = B", J4, 0],
    [".PHOTOLYSIS TABLE=mcm\n.RXN\n1) PF=jNO2 ; A + hv = B", J4, 0],
    ["1) PF=saprc07:NO2-06 ; A + hv = B", 1.2044e-2, 0],
    ["% J<cb4:NO2> : A = B ;", 1.0188e-2, 0],
    ["REACTIONS[CM] =\nA = B # 1.0/<NO2_06>;\nEND MECH", 1.2044e-2, 1],
    [kpp("A B", "A + hv = B : phot(j_no2);"), J4, 1],
  ])("is found for %j", async (mechanism, expected, warnings) => {
    const result = await overhead(mechanism);
    expect(rateIn(result) / expected).toBeCloseTo(1, 6);
    expect(result.warnings).toHaveLength(warnings);
  });

  it("gives way to the scenario's default", async () => {
    expect(rateIn(await overhead("1) PF=J4 ; A + hv = B", ", default: 1e-3 /s"))).toBeCloseTo(
      1e-3,
      9,
    );
  });

  it("goes into a compiled model if it states its source", async () => {
    const ratesAt = photolysisByZenith(await modelOf("1) PF=mcm:J4 ; A + hv = B", "ts"));
    expect(ratesAt(0)["mcm:J4"]).toBeCloseTo(J4, 12);
  });

  it("is listed by mechc photolysis", async () => {
    const { stdout } = await mechc("photolysis", "no2");
    expect(stdout).toMatch(/^mcm:J4 +NO2 +8\.92e-3 [^]*^saprc07:NO2-06 +1\.20e-2/m);
  });
});

describe("CMAQ's CSQY_DATA", () => {
  const FILE = `Table for Mechanism = TOY\nNPHOTAB = 1\n!Individual rates listed below:\nJA
NTEMP = 2\n 1 290.00\n 2 310.00\nN_INLINE_BAND = 2
 1, 300.000, 305.000, 310.000, 5.8E+14,\n 2, 310.000, 320.000, 340.000, 7.6E+14,
JA  CS 290.000 2.0E-19 1.0E-19\nJA EQY 290.000 1.0E+00 5.0E-01
JA  CS 310.000 2.0E-19 3.0E-19\nJA EQY 310.000 1.0E+00 5.0E-01`;
  const lit = (file) =>
    runOf(
      {
        m: "1) PF=JA ; A + hv = B",
        CSQY_DATA_toy: file,
        "lamp.csv": "wavelength (nm),photons/cm2/s/nm\n290,1e14\n350,1e14",
      },
      `${MINUTE}photolysis: { lamp: lamp.csv, crossSections: CSQY_DATA_toy }`,
    );

  it("gives σ φ in each band at 298.15 K", async () => {
    const expected = 1e14 * (10 * 2e-19 + 30 * 0.5 * (1e-19 + (2e-19 * 8.15) / 20));
    expect((await lit(FILE)).conditions.get("j:JA").values[0] / expected).toBeCloseTo(1, 12);
  });

  it("is refused if it is cut short", async () => {
    await expect(lit(FILE.slice(0, -8))).rejects.toThrow("expected a temperature and 2 values");
  });
});
