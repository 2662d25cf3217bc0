import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, load } from "../../compiler/index.js";
import { readScenario, scenarioJsonSchema, toCsv, toJson } from "../../drivers/results/index.js";
import { saturationPressure } from "../../physics/water.js";
import { runScenario } from "../../studies/index.js";
import { mutationsOf } from "../support/fuzz.js";
import { columnsOf, expectClose } from "../support/numbers.js";
import { inMemory, kpp } from "../support/sources.js";

const MECHANISM = ".CON\nH2O 2e4\n.ACT\nA 0 50\n.RXN\n1) PF=JA ;A + HV = B\n2) PF=JB ;B + HV = A";
const HEAD = "mechanism: m\ntime: { duration: 1 h }\n";
const DARK = `${HEAD}photolysis: { default: 0 }\n`;

async function run(scenario, mechanism = MECHANISM, options = {}) {
  const { name, host } = inMemory({ "d/s.yaml": scenario, "d/m": mechanism });
  const read = await readScenario(name, { host });
  return runScenario(await load(read.mechanism, { host }), read, { backend: "ts", ...options });
}

async function faultsOf(scenario, mechanism?) {
  const error = await run(scenario, mechanism).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.diagnostics.map(
    ({ line, message, hint }) => `${line}: ${message}${hint ? ` (${hint})` : ""}`,
  );
}

describe("a scenario", () => {
  it("runs to each output time and to its end", async () => {
    const result = await run(`mechanism: m
time: { duration: 1 h, output: 25 min }
photolysis: { rates: { JA: 0.06 /min }, default: 0 /s }
initial: { A: 0.02 ppm }
solver: { method: ros3, rtol: 1e-9 }`);
    expect(result).toMatchObject({
      status: "ok",
      times: [0, 1500, 3000, 3600],
      unit: "ppb",
      solver: { method: "ros3" },
    });
    result.times.forEach((time, row) =>
      expectClose(result.species.get("A")[row], 20 * Math.exp(-1e-3 * time), 1e-7),
    );
  });

  it.each([
    "2.686780111e10 molec/cm3",
    "1 ppbv",
    "1000ppt",
    "4.461503341e-8 mol/m3",
    "2.2307516703 µg/m³",
  ])("takes 1 ppb as %s", async (amount) => {
    const result = await run(
      `${DARK}temperature: 0 °C\npressure: 1013.25 hPa\ninitial: { A: ${amount} }`,
    );
    expectClose(result.species.get("A")[0], 1, 1e-9);
  });

  it("sets water, or derives it from the humidity", async () => {
    const water = async (line) => (await run(DARK + line)).species.get("H2O")[1];
    expectClose(await water(""), 2e7);
    expectClose(await water("water: 15000 ppm"), 1.5e7);
    // IAPWS-95 gives 611.655 Pa at the triple point and 3536.81 Pa at 300 K.
    expectClose(saturationPressure(273.16), 611.655, 1e-5);
    expectClose(
      await water("humidity: 50 %\ntemperature: 300 K\npressure: 1 bar"),
      0.5 * 3536.81e4,
      1e-4,
    );
  });

  it("keeps a KPP model's amounts and day, and says so", async () => {
    const model = kpp(
      "A B",
      "A = B : 1e-4*SUN;",
      "#INITVALUES A = 1e10; B = 5;\n#INLINE F90_INIT\nTSTART = 43200\n#ENDINLINE",
    );
    const options = { units: "molec/cm3" };
    const own = await run(HEAD, model, options);
    const given = await run(`${HEAD}inputs: { SUN: 0.5 }`, model, options);
    expect(own.warnings).toMatchObject([{ code: "default-input" }]);
    expectClose(own.species.get("A")[1], 1e10 * Math.exp(-0.36), 1e-4);
    expectClose(given.species.get("A")[1], 1e10 * Math.exp(-0.18), 1e-6);
  });

  it("leaves species with no molar mass out of a result in ug/m3, with a notice", async () => {
    const result = await run(DARK, MECHANISM, { units: "ug/m3" });
    expect([...result.species.keys()]).toEqual(["A"]);
    expect(result.warnings[0].message).toContain("B and H2O");
  });
});

describe("a faulty scenario", () => {
  it("has every fault of form reported at its line", async () => {
    const scenario = `version: 2
mechanism: m
time: { output: 1 hours2 }
temprature: 298 K
pressure: 101,325 Pa
humidity: 120 %
initial:
  A: -1 ppb
  B: 5
solver: { method: euler }`;
    expect(await faultsOf(scenario)).toEqual([
      "1: this mechc reads scenarios of version 1",
      "3: 'time.duration' is missing",
      "3: expected a time such as 12 h, but found the unit 'hours2' (did you mean hours?)",
      "4: a scenario has no key 'temprature' (did you mean temperature?)",
      "5: the separators in '101,325 Pa' are ambiguous (write a decimal point, and nothing between thousands)",
      "6: a relative humidity must lie between 0 and 100 %",
      "8: a concentration cannot be negative",
      expect.stringContaining("9: expected a concentration such as 60 ppb, but there is no unit"),
      "10: expected one of ros2, ros3, rodas3, rodas4, ieh",
    ]);
  });

  it("has every misfit with the mechanism reported", async () => {
    expect(
      await faultsOf(
        `${HEAD}photolysis:\n  rates: { ja: 1 /s }\ninitial:\n  a: 1 ppb\n  B: 1 ug/m3\n  H2O: 1 ppm\nwater: 1 ppm`,
      ),
    ).toEqual([
      "3: no value is given for the photolysis rates JA and JB (add them under photolysis.rates, or set photolysis.default)",
      "4: m has no photolysis rate ja (did you mean JA?)",
      "6: m has no species a (did you mean A?)",
      "7: ug/m3 needs the molar mass of B, which the mechanism does not give",
      "9: H2O is given twice",
    ]);
  });

  it.each([
    [`${DARK}initial: { A: 1 ppb, A: 2 ppb }`, "4: Map keys must be unique"],
    ["", "1: expected a map"],
    [
      HEAD.replace(": m", ": s99sao"),
      "1: there is no file d/s99sao and no such shipped mechanism (did you mean s99soa?)",
    ],
    [DARK.replace("1 h", "1 d, output: 1e-6 s"), "2: 86400000000 output times"],
  ])("%j", async (scenario, expected) =>
    expect(await faultsOf(scenario)).toEqual([expect.stringContaining(expected)]),
  );

  it("needs a value for a constant that the mechanism leaves open", async () => {
    expect(await faultsOf(HEAD, ".CON\nOH\n.RXN\n1) 1e-12 ;A + OH = B")).toEqual([
      expect.stringContaining("constant species OH"),
    ]);
  });

  it("never crashes the reader", async () => {
    const sample = `${HEAD}temperature: 298 K\nphotolysis:\n  rates: { JA: &j 1e-3 /s, JB: *j }\ninitial:\n  A: 5 ppb\nsolver: { clip: true }`;
    await fc.assert(
      fc.asyncProperty(mutationsOf(sample), async (text) => {
        const { name, host } = inMemory({ "s.yaml": text, m: MECHANISM });
        await readScenario(name, { host }).catch((error) =>
          expect(error).toBeInstanceOf(InputError),
        );
      }),
      { numRuns: 500 },
    );
  });
});

describe("results", () => {
  it("read back to the same doubles from CSV and JSON", async () => {
    const result = await run(DARK);
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        const changed = { ...result, species: new Map([["A", [value, 1e-100]]]) };
        expect(columnsOf(toCsv(changed)).get("A")).toEqual([value + 0, 1e-100]);
        expect(JSON.parse(toJson(changed))).toMatchObject({
          version: 1,
          time_s: [0, 3600],
          species: { A: [value + 0, 1e-100] },
        });
      }),
    );
  });

  it("keep names as text in CSV", async () => {
    const csv = toCsv(await run(HEAD, "1) 1.0 ;1,3-BUTADIENE = @SUM(A1)"));
    expect(csv.split("\n")[0]).toBe(`time_s,"1,3-BUTADIENE",'@SUM(A1)`);
  });
});

it("publishes a JSON Schema", () => {
  expect(scenarioJsonSchema()).toMatchObject({
    required: ["mechanism", "time"],
    additionalProperties: false,
  });
});
