import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { load, rates } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { runCalibration } from "../../studies/index.js";
import { fitLeastSquares } from "../../studies/calibration/least-squares.js";
import { assessPrecision } from "../../studies/calibration/precision.js";
import { normalDeviate } from "../../studies/monte-carlo/monte-carlo.js";
import { runOf } from "../support/runs.js";
import { inMemory, ratesOf } from "../support/sources.js";
import { resultsOf, sum } from "../support/studies.js";

const CHAIN = `.LET
KB = 1e-4
.RXN
ab) 2e-4 0.3 ;A = #0.5 B
bc) KB ;B = C
bd) PF=B ;B + HV = D
idle) 1e-4 ;E =
`;
const scenarioOf = (file, light, more = "") => `time: { duration: 4 h, output: 10 min }
temperature: 300 K
photolysis: { rates: { B: ${light} /s } }
initial: { A: 10 ppb }
observations: { file: ${file} }
${more}`;
const KA = 2e-4 * Math.exp(-0.3 / 0.0019872 / 300);
const TIMES = Array.from({ length: 24 }, (_, at) => 600 * (at + 1));

/** The analytic chain, with normal noise of 2 % in A and 0.02 ppb in B. */
function observe({ a = KA, b = 1e-4, share = 0.5, start = 10 }, seed?) {
  const noise = (name, time) => (seed === undefined ? 0 : normalDeviate(seed, time, name));
  const rows = TIMES.map((t) => [
    t,
    start * Math.exp(-a * t) * (1 + 0.02 * noise("A", t)),
    ((share * start * a) / (b - a)) * (Math.exp(-a * t) - Math.exp(-b * t)) + 0.02 * noise("B", t),
  ]);
  return `time (s),A (ppb),B (ppb)\n${rows.join("\n")}\n`;
}

const calibrationOf = async (keys, files, scenario = scenarioOf("o.csv", 0), mechanism = CHAIN) =>
  (await resultsOf(mechanism, scenario, `calibration: { ${keys} }`, files)).calibration;

describe("a calibration", () => {
  it("recovers planted values from two scenarios within its errors, and writes them as an overlay", async () => {
    const planted = { a: 1.7 * KA, share: 0.35, start: 11 };
    const { parameters, isConverged, confounded, chiSquare, overlay, series } = await calibrationOf(
      `scenarios: [lit.yaml], errors: { A: { relative: 2 % }, B: { absolute: 20 ppt } },
      fit: [{ rate: ab }, { yield: ab -> B }, { value: KB }, { photolysis: B }, { initial: A }]`,
      {
        "o.csv": observe({ ...planted, b: 0.6e-4 }, 1),
        "lit.yaml": `mechanism: m.rxn\n${scenarioOf("lit.csv", 1e-4)}`,
        "lit.csv": observe({ ...planted, b: 0.6e-4 + 3e-4 }, 2),
      },
    );
    expect([isConverged, confounded]).toEqual([true, []]);
    expect(Math.abs(chiSquare - 1)).toBeLessThan(0.4);
    [1.7, 0.7, 0.6, 3, 1.1].forEach((factor, at) => {
      expect(parameters[at].error).toBeLessThan(0.04);
      expect(Math.abs(Math.log(parameters[at].factor / factor))).toBeLessThan(
        3 * parameters[at].error,
      );
    });

    const start = `${10 * parameters[4].factor} ppb`;
    const rerun = await runOf(
      { "fit.rxn": `@m.rxn\n${overlay}`, "m.rxn": CHAIN, "lit.csv": observe({}) },
      scenarioOf("lit.csv", 1e-4).replace("10 ppb", start),
    );
    expect(rerun.species.get("B")).toEqual(series[3].after.map((each) => expect.closeTo(each, 5)));
  });

  it("finds exact values from exact data, far from its start", async () => {
    const { parameters, isConverged } = await calibrationOf("fit: [{ rate: A }, { value: KB }]", {
      "o.csv": observe({ a: KA / 20, b: 9e-4 }),
    });
    expect(isConverged).toBe(true);
    expect(parameters).toMatchObject([
      { factor: expect.closeTo(0.05, 6) },
      { value: expect.closeTo(9e-4, 8) },
    ]);
  });

  it("reports bounds, idle parameters, and those that only their sum determines", async () => {
    const { parameters, confounded, isConverged } = await calibrationOf(
      "fit: [{ rate: ab, factors: [0.9, 1.2] }, { value: KB }, { photolysis: B }, { rate: idle }]",
      { "o.csv": observe({ a: 1.25 * KA, b: 3e-4 }, 3) },
      scenarioOf("o.csv", 1e-4),
    );
    expect([isConverged, confounded]).toEqual([true, [[1, 2]]]);
    expect(parameters).toMatchObject([
      { factor: 1.2, bound: "largest" },
      { error: null },
      { error: null },
      { factor: 1, error: null },
    ]);
    expect(parameters[1].factor + parameters[2].factor).toBeCloseTo(3, 0);
  });

  it("fits a number of a .PRP file, in that file's units", async () => {
    const files = {
      "o.csv": observe({ b: 3e-4 }),
      "m.prp": `title\n.COE\nKB 6e-3\n.RXN\nab) ${60 * KA} ;A = #0.5 B\nbc) COEF KB ;B = C\n`,
    };
    const scenario = scenarioOf("o.csv", 0).replace(/^photolysis.*\n/m, "");
    const { parameters } = await calibrationOf(
      "fit: [{ value: KB }]",
      files,
      scenario,
      "@m.prp\n.LET\nKB = 0.012\n",
    );
    expect(parameters).toMatchObject([
      { factor: expect.closeTo(1.5, 5), value: expect.closeTo(0.018, 6) },
    ]);
  });

  it("fits a shipped mechanism", async () => {
    const scenario =
      "time: { duration: 1 h, output: 20 min }\nwater: 1 ppm\nphotolysis: { default: 0 /s }\ninitial: { O3: 1 ppb, NO: 1 ppb }\n";
    const { name, host } = inMemory({
      "s.yaml": `mechanism: cb4\n${scenario}observations: { file: o.csv }`,
      "o.csv": `time (s),O3 (ppb)\n${[1200, 2400, 3600].map((time) => `${time},${1 / (1 + time / 3000)}`).join("\n")}`,
    });
    const mechanism = await load("cb4");
    const { parameters } = await runCalibration(mechanism, await readScenario(name, { host }), {
      fit: [{ rate: "O3 + NO" }],
    });
    // Two equal amounts fall as 1 / (1 + k c t). O3 + NO2 takes a little more.
    const { k } = rates(mechanism).find(({ reactants }) => reactants.toSorted().join() === "NO,O3");
    expect(parameters[0].factor * k * 2.46e10 * 3000).toBeCloseTo(1, 1);
  });

  it("refuses a mechanism that would hide its overlay", async () => {
    const files = { "o.csv": observe({}) };
    const result = calibrationOf("fit: [{ rate: ab }]", files, undefined, `${CHAIN}.END\n`);
    await expect(result).rejects.toThrow("ends all reading");
  });

  it("says when it has not converged", async () => {
    const { isConverged, overlay } = await calibrationOf("iterations: 1, fit: [{ rate: ab }]", {
      "o.csv": observe({ a: 30 * KA }),
    });
    expect(isConverged).toBe(false);
    expect(overlay).toContain("had not converged");
  });

  it.each([
    ["fit: [{ rate: ab, value: KB }]", "", /needs one of/],
    ["fit: [{ rate: ab }, { rate: A }]", "", /fitted already/],
    ["fit: [{ rate: ab, factors: [2, 1] }]", "", /must lie below/],
    ["fit: [{ value: KC }]", "", /KC is no value/],
    ["fit: [{ emission: A }]", "", /emits no A/],
    ["fit: [{ value: KB }]", "inputs: { KB: 2e-4 }", /would override/],
    ["fit: [{ rate: ab }], species: [C]", "", /no observations to fit/],
    ["fit: [{ rate: ab }], errors: { C: { relative: 1 % } }", "", /C is not fitted/],
    ["fit: [{ rate: ab }], errors: { A: { relative: 5 } }", "", /over 100 %/],
    ["fit: [{ rate: ab }], scenarios: [none.yaml]", "", /there is no file/],
  ])("refuses %s", async (keys, more, message) => {
    const result = calibrationOf(keys, { "o.csv": observe({}) }, scenarioOf("o.csv", 0, more));
    await expect(result).rejects.toThrow(message);
  });
});

describe("least squares", () => {
  const X = Array.from({ length: 40 }, (_, at) => at / 10);
  const line = ([a, b]) => ({ values: X.map((x) => a + b * x), jacobian: X.map((x) => [1, x]) });
  const fit = (observed, bounds) =>
    fitLeastSquares(
      {
        observed,
        bounds,
        maxIterations: 50,
        evaluate: async (point) => line(point),
        deviations: () => X.map(() => 1e-3),
      },
      [0, 0],
      line([0, 0]),
    );

  it("fits the other parameters anew when one meets its bound", async () => {
    const observed = X.map((x) => 1 + 2 * x);
    const { point } = await fit(observed, [
      [-9, 9],
      [-1, 1.5],
    ]);
    // To a hundredth of the standard error, which is 0.1.
    expect(point).toEqual([expect.closeTo(1 + 0.5 * 1.95, 3), 1.5]);
  });

  it("lets no idle parameter change the errors of the others", () => {
    const residuals = X.map((_, at) => normalDeviate(1, at, "") * (at < 3 ? 4 : 0.3));
    const errorsOf = (row) => assessPrecision(new Matrix(X.map(row)), residuals, true).errors;
    expect(errorsOf((x) => [0, 1, x, 0])).toEqual([
      null,
      ...errorsOf((x) => [1, x]).map((each) => expect.closeTo(each, 10)),
      null,
    ]);
  });

  it("states errors that hold where the noise grows with the value", () => {
    const jacobian = new Matrix(line([0, 0]).jacobian);
    const spread = sum(X.map((x) => (x - 1.95) ** 2));
    const misses = Array.from({ length: 400 }, (_, seed) => {
      const noise = X.map((x, at) => x ** 3 * normalDeviate(seed, at, ""));
      const slope = sum(X.map((x, at) => (x - 1.95) * noise[at])) / spread;
      const residuals = noise.map((each, at) => each - sum(noise) / 40 - slope * (X[at] - 1.95));
      const deviation = Math.hypot(...residuals) / Math.sqrt(38);
      const weighted = jacobian.clone().mul(100 / deviation);
      const { errors } = assessPrecision(
        weighted,
        residuals.map((each) => each / deviation),
        true,
      );
      return Math.abs(slope) > 2 * 100 * errors[1];
    });
    // Two standard errors should miss 5 % of the time. The usual formula misses 18 % here.
    expect(sum(misses) / 400).toBeLessThan(0.09);
  });
});

describe(".SCALE", () => {
  const BASE = `.LET
KT = 1e-12 * TEMP / 298.15
N = 2
.RXN
1) 1e-11 ;A + OH = #0.5 B + #N C
2) SAMEK 1 ;B + OH = C
3) KT ;C + OH = D
`;
  const scaled = (lines) => ratesOf(`${BASE}.SCALE\n${lines}`);

  it("multiplies a rate with those that share it, a yield and a named expression", async () => {
    expect(await scaled("1) FACTOR=2\n1) YIELD=B FACTOR=0.5\nKT FACTOR=3")).toMatchObject([
      { k: 2e-11, products: { B: 0.25, C: 2 } },
      { k: 2e-11 },
      { k: expect.closeTo(3e-12, 20) },
    ]);
  });

  it("reaches the copies of a tag", async () => {
    const rates = await ratesOf(`${BASE}.TAG C X Y\n.SCALE\n3) FACTOR=2\n2) YIELD=C FACTOR=3`);
    expect(rates.slice(1)).toMatchObject([{ products: { C_Y: 3 } }, { k: 2e-12 }, { k: 2e-12 }]);
  });

  it.each([
    ["9) FACTOR=2", /refers to 9/],
    ["1)", /needs FACTOR=/],
    ["1) FACTOR=-1", /0 or more/],
    ["1) YIELD=D FACTOR=2", /does not form D/],
    ["N FACTOR=2", /expression or input N/],
    ["PF=NO2 FACTOR=2", /photolysis rate NO2/],
    ["KT YIELD=B FACTOR=2", /expected a label/],
  ])("refuses %s", (line, message) => expect(scaled(line)).rejects.toThrow(message));
});
