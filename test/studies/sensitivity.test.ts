import { describe, expect, it } from "vitest";
import { Checkpoints } from "../../drivers/box/sensitivity/checkpoints.js";
import { sweepBackward } from "../../drivers/box/sensitivity/sweeps.js";
import { Trajectory } from "../../drivers/box/sensitivity/trajectory.js";
import { toHtml } from "../../report/html.js";
import { StudyContext } from "../../studies/analysis/context.js";
import { readMeasure } from "../../studies/analysis/measure.js";
import { runStudy } from "../../studies/index.js";
import { lineariseBox } from "../../studies/sensitivity/linearise.js";
import { ParameterFinder } from "../../studies/sensitivity/parameters.js";
import { studyViews } from "../../studies/views.js";
import { runOf, SMOG, SMOG_DAY } from "../support/runs.js";
import { resultsOf, studyOf, sum } from "../support/studies.js";

const sensitivityOf = async (mechanism, scenario, keys, files?) =>
  (await resultsOf(mechanism, scenario, `sensitivity: { ${keys} }`, files)).sensitivity;

/** By "result at kind name". */
const tableOf = ({ coefficients }, field = "value") =>
  Object.fromEntries(
    coefficients.map((each) => [`${each.of} ${each.at} ${each.kind} ${each.name}`, each[field]]),
  );

describe.each(["forward", "adjoint"])("the %s method", (method) => {
  const CHAIN = ".RXN\nab) 2e-4 ;A = #0.5 B\nbc) 5e-5 ;B = C\n";
  const chainOf = async (keys, more = "", files?) =>
    tableOf(
      await sensitivityOf(
        CHAIN,
        `time: { duration: 10 h }\ninitial: { A: 10 ppb }\nsolver: { rtol: 1e-8 }\n${more}`,
        `method: ${method}, ${keys}`,
        files,
      ),
    );
  /** B in ppb, and ∂ ln f / ∂ ln k of a function of the two rate constants, to 1e-9. */
  const amount = (a, b, t) => ((5 * a) / (b - a)) * (Math.exp(-a * t) - Math.exp(-b * t));
  const integral = (a, b, t) =>
    ((5 * a) / (b - a)) * (Math.expm1(-b * t) / b - Math.expm1(-a * t) / a);
  const slopes = (f) => {
    const up = Math.exp(1e-5);
    const down = 1 / up;
    return [
      f(2e-4 * up, 5e-5) / f(2e-4 * down, 5e-5),
      f(2e-4, 5e-5 * up) / f(2e-4, 5e-5 * down),
    ].map((ratio) => Math.log(ratio) / 2e-5);
  };
  const HOURS = [0, 1, 2].map((hour) => 3600 * hour);
  const STATISTICS = {
    end: (a, b) => amount(a, b, 36000),
    "77 min": (a, b) => amount(a, b, 4620),
    peak: (a, b) => 5 * (a / b) ** (b / (b - a)),
    mean: (a, b) => integral(a, b, 36000),
    mda8: (a, b) =>
      Math.max(...HOURS.map((from) => integral(a, b, from + 28800) - integral(a, b, from))),
    misfit: (a, b) => Math.hypot(amount(a, b, 1000) - 2, amount(a, b, 30000) - 1),
  };

  it("matches the analytic chain A → B → C in every statistic", async () => {
    const table = await chainOf(
      `of: B, to: [rates, initial, yields], at: [${Object.keys(STATISTICS)}]`,
      "observations: { file: o.csv }",
      { "o.csv": "time (s),B (ppt)\n1000,2000\n30000,1000\n" },
    );
    for (const [at, statistic] of Object.entries(STATISTICS)) {
      const [first, second] = slopes(statistic);
      expect(table[`B ${at} rate ab`], at).toBeCloseTo(first, 6);
      expect(table[`B ${at} rate bc`], at).toBeCloseTo(second, 6);
      expect(table[`B ${at} yield bc -> C`]).toBe(0);
      if (at === "misfit") continue;
      expect(table[`B ${at} initial A`]).toBeCloseTo(1, 7);
      expect(table[`B ${at} yield ab -> B`]).toBeCloseTo(1, 7);
    }
  });

  // The gas B peaks when B + D reach their saturation, after which the far larger D draws it into particles.
  it("finds a brief peak at a kink, whose time moves", async () => {
    const mechanism = `.RXN\na) 3 ;A = B\nb) 3e-2 ;C = D
.CONDENSE\nB MW=100 CSTAR=20\nD MW=100 CSTAR=20\n`;
    const scenario = "time: { duration: 4 h }\ninitial: { A: 2 ug/m3, C: 400 ug/m3 }\n";
    const declared = `.SPECIES\nA MW=100\nC MW=100\n${mechanism}`;
    const result = await sensitivityOf(declared, scenario, `method: ${method}, of: B, at: peak`);
    const peakOf = (a, b) => {
      const formed = (time) => [-2 * Math.expm1(-a * time), -400 * Math.expm1(-b * time)];
      let time = 0;
      for (let step = 1; step > 1e-14; step /= 2)
        while (sum(formed(time + step)) < 20) time += step;
      return formed(time)[0];
    };
    const slope =
      Math.log(peakOf(3 * 1.0001, 3e-2) / peakOf(3 / 1.0001, 3e-2)) / (2 * Math.log(1.0001));
    expect(tableOf(result)).toEqual({
      "B peak rate a": expect.closeTo(slope, 4),
      "B peak rate b": expect.closeTo(-slope, 4),
    });
  });

  it("follows a value into those that are computed from it", async () => {
    const mechanism =
      ".LET\nY = 0.4\nREST = 1 - Y\nONE = 1\n.RXN\n1) 1e-3 ;A = #Y B + #REST C + #ONE D\n";
    const scenario = "time: { duration: 1 h }\ninitial: { A: 1 ppb }\n";
    expect(
      tableOf(await sensitivityOf(mechanism, scenario, `method: ${method}, of: C, to: values`)),
    ).toEqual({
      "C end value Y": expect.closeTo(-0.4 / 0.6, 8),
      "C end value REST": expect.closeTo(1, 8),
      "C end value ONE": 0,
    });
  });

  // The state never changes, so that its own error would let the solver take one step.
  it("is accurate in a steady state", async () => {
    const result = await sensitivityOf(
      ".RXN\n1) 1e-2 ;A =\n",
      "time: { duration: 100 s }\ninitial: { A: 100 ppb }\nemissions: { A: 1 ppb/s }\nsolver: { method: ros2 }",
      `method: ${method}, of: A, to: [rates, initial, emissions]`,
    );
    expect(Object.values(tableOf(result)).sort()).toEqual(
      [Math.expm1(-1), Math.exp(-1), -Math.expm1(-1)].map((each) => expect.closeTo(each, 4)),
    );
  });
});

describe("with every feature", () => {
  /** Each {kind name: number} is a parameter, which a difference changes in the text. */
  const MECHANISM = `.SPECIES
TERP C10H16
.LET
SHARE = {value SHARE: 0.4}
KMAX = {value KMAX: 1.1e-11}
KTERP = {value KTERP: 1.2e-11} * EXP(440 / TEMP)
.COE
QUANTUM {value QUANTUM: 1}
.CON
CH4 1.8
.RXN
1) PF=NO2 ;NO2 + HV = NO + O3
2) {rate 2: 1.8e-12} 2.722 ;O3 + NO = NO2
3) PF=O3 QY=QUANTUM ;O3 + HV = #2 OH
4) 6e-15 ;CH4 + OH = RO2
5) KTERP ;TERP + OH = RO2 + #{yield 5 -> HCHO: 0.8} HCHO + #{yield 5 -> P: 0.1} P + #SHARE Q
6) {rate 6: 8e-12} ;RO2 + NO = NO2 + HO2 + #SHARE HCHO
7) SAMEK 6 ;HO2 + NO = NO2 + OH
8) FALLOFF(1.8e-30, KMAX, 0.6) ;OH + NO2 = HNO3
9) {rate 9: 2e-10} * [PEROXY] / (1 + [PEROXY] / 1e8) ;RO2 = HCHO
10) PF=HCHO ;HCHO + HV = #2 HO2 + CO
11) {rate 11: 3e-11} ;Q + OH = P + HO2
.FAMILY
PEROXY = RO2 + HO2
.CONDENSE
P C=10 MW=170 CSTAR=3 DH=70000
Q C=10 MW=150 CSTAR=40 DH=50000
.COUNTER
SPENT = 5 + 11
`;
  const BASE = {
    time: "{ duration: 1 h }",
    photolysis: "{ rates: { NO2: {photolysis NO2: 8e-3} /s, O3: 8e-6 /s, HCHO: 3e-5 /s } }",
    initial:
      "{ NO: {initial NO: 4} ppb, NO2: 6 ppb, O3: 5 ppb, TERP: {initial TERP: 40} ppb, HCHO: 10 ppb, CH4: {initial CH4: 1900} ppb }",
    emissions: "{ NO: {emission NO: 2} ppb/h }",
    deposition: "{ O3: 2e-5 /s }",
    aerosol: "{ primary: 2 ug/m3 }",
  };
  const SUN = "{ values: { 0 h: 1e-5 /s, 1 h: 9e-5 /s } }";
  const CASES = {
    "no seed": [{ aerosol: "{}" }],
    "a held species": [{ constraints: "{ HO2: { values: { 0 h: 2 ppt, 1 h: 9 ppt } } }" }],
    "a held family and injections": [
      {
        families: "{ NOx: [NO, NO2] }",
        constraints: "{ NOx: { values: { 0 h: 12 ppb, 1 h: 7 ppb } } }",
        injections:
          "[{ at: 13 min, add: { TERP: 5 ppb, NO: 3 ppb } }, { at: 40 min, set: { HCHO: 3 ppb } }]",
      },
    ],
    "changing light and a spin-up": [
      {
        time: "{ duration: 1 h, spinUp: 20 min }",
        photolysis: BASE.photolysis.replace(
          "3e-5 /s }",
          `${SUN} }, lights: { off: 22 min, on: 37 min }`,
        ),
        dilution: "0.2 /h",
        background: "{ O3: 40 ppb }",
      },
    ],
    "changing air and oligomers": [
      {
        temperature: "{ values: { 0 h: 285 K, 1 h: 305 K } }",
        pressure: "{ values: { 0 h: 1000 hPa, 25 min: 900 hPa }, between: steps }",
        mixingHeight: "{ values: { 0 h: 300 m, 1 h: 700 m } }",
        aloft: "{ O3: 50 ppb }",
        aerosol: "{ primary: 2 ug/m3, oligomers: true }",
      },
    ],
    "the yield method": [{ aerosol: "{ method: yield, absorbingMass: 10 ug/m3 }" }],
    tags: [{}, ".TAG HCHO A B\n.TAG NO A B\n.TAG RO2 A B\n"],
  };
  const PARAMETER = /\{(\w+ [^:{}]+): ([\d.e-]+)\}/g;
  const filled = (text, factors = {}) =>
    text.replace(PARAMETER, (_, name, value) => String(value * (factors[name] ?? 1)));
  const RESULTS = ["O3", "HCHO", "Q", "SPENT", "particle:total"];

  it.each(Object.entries(CASES))(
    "%s: both methods agree with differences",
    async (_, [keys, more = ""]) => {
      const scenario = Object.entries({ ...BASE, ...keys })
        .map(([key, value]) => `${key}: ${value}\n`)
        .join("");
      const [forward, adjoint] = await Promise.all(
        ["forward", "adjoint"].map(async (method) =>
          tableOf(
            await sensitivityOf(
              filled(MECHANISM + more),
              filled(scenario),
              `method: ${method}, courses: 0, of: ${JSON.stringify(RESULTS)}, to: [rates, yields, initial, emissions, photolysis, values]`,
            ),
          ),
        ),
      );
      expect(Object.keys(adjoint).sort()).toEqual(Object.keys(forward).sort());
      for (const [key, value] of Object.entries(forward))
        expect(adjoint[key], key).toBeCloseTo(value, 8);

      // All parameters move at once, each by a weight of its own.
      const names = Array.from((MECHANISM + scenario).matchAll(PARAMETER), ([, name]) => name);
      const weights = Object.fromEntries(
        names.map((name, at) => [name, Math.cos(at) + Math.sign(Math.cos(at)) / 2]),
      );
      const [up, down] = await Promise.all(
        [2e-4, -2e-4].map(async (shift) => {
          const factors = Object.fromEntries(
            names.map((name) => [name, Math.exp(shift * weights[name])]),
          );
          const { species, particles } = await runOf(
            filled(MECHANISM + more, factors),
            filled(scenario, factors),
          );
          return RESULTS.map((each) =>
            (each === "particle:total" ? particles.get("total") : species.get(each)).at(-1),
          );
        }),
      );
      RESULTS.forEach((result, at) =>
        expect(
          sum(names.map((name) => weights[name] * adjoint[`${result} end ${name}`])),
          result,
        ).toBeCloseTo(Math.log(up[at] / down[at]) / 4e-4, 4),
      );
    },
  );
});

describe("checkpoints", () => {
  it("stay within their room", () => {
    const checkpoints = new Checkpoints(800);
    for (let at = 0; at < 5000; at++) checkpoints.offer(() => new Float64Array(10).fill(at));
    expect([checkpoints.count, checkpoints.stride, checkpoints.at(9)[0]]).toEqual([
      10,
      512,
      9 * 512,
    ]);
  });

  it("change no bit of an adjoint", async () => {
    const scenario = `${SMOG_DAY}injections: [{ at: 1 h, add: { NO: 9 ppb } }]\nemissions: { NO: { values: { 0 h: 0 ppb/h, 3 h: 5 ppb/h } } }`;
    const context = new StudyContext(await studyOf(SMOG, scenario, "sensitivity:"), 0);
    const prepared = await context.prepare();
    const { box, model, series, directions } = await lineariseBox(context, {
      parameters: new ParameterFinder(context, prepared).all("rate", []),
      measures: [readMeasure(context, prepared, "O3", [])],
    });
    const [whole, sparse] = [undefined, 1000].map((checkpointBytes) => {
      const run = new Trajectory({
        model,
        setup: box.setup,
        solver: { rtol: 1e-5 },
        series,
        checkpointBytes,
      });
      const [gradient] = sweepBackward(run, [[{ series: 0, row: 1, weight: 1 }]], directions);
      return { gradient, stride: run.checkpoints.stride };
    });
    expect(whole.stride).toBe(1);
    expect(sparse.stride).toBeGreaterThan(8);
    expect(sparse.gradient).toEqual(whole.gradient);
  });
});

describe("a sensitivity study", () => {
  const DECAYS = ".RXN\n1) 1e-4 ;A = B\n2) 2e-4 ;A = C\n3) SAMEK 1 ;A = D\n4) 1e-4 ;E =\n";
  const HOUR = "time: { duration: 1 h }\ninitial: { A: 1 ppb }\n";

  it("ranks its coefficients, and shares out the variance", async () => {
    const {
      coefficients,
      results,
      method,
      courses,
      time_s: times,
    } = await sensitivityOf(DECAYS, HOUR, "of: A, courses: 1, default: 2, uncertainty: { 2: 1.2 }");
    expect(method).toBe("adjoint");
    expect(Object.fromEntries(coefficients.map(({ name, value }) => [name, value]))).toEqual({
      1: expect.closeTo(-0.72, 5),
      2: expect.closeTo(-0.72, 5),
      3: expect.closeTo(-0.36, 5),
      4: 0,
    });
    expect(coefficients.slice(2)).toMatchObject([{ name: "3", follows: "1" }, { name: "4" }]);
    const { relativeDeviation, shares } = results[0].variance;
    const spread = Math.hypot(Math.LN2, Math.log(1.2));
    expect(relativeDeviation).toBeCloseTo(0.72 * spread, 5);
    expect(shares.map(({ name }) => name)).toEqual(["1", "2", "4"]);
    expect(shares[0].share).toBeCloseTo((Math.LN2 / spread) ** 2, 5);
    expect(courses[0].parameters[0].changes).toEqual(
      times.map((t) => expect.closeTo(-2e-4 * t * Math.exp(-4e-4 * t), 5)),
    );
  });

  it("goes forward for one parameter and all species, and has no logarithm of 0", async () => {
    const result = await sensitivityOf(DECAYS, HOUR, "of: all, to: { rates: [A] }");
    expect(result.method).toBe("forward");
    expect(tableOf(result)).toMatchObject({
      "A end rate A": expect.closeTo(-1.44, 5),
      "E end rate A": null,
    });
  });

  it("keeps users' text as text in its page", async () => {
    const study = await studyOf(DECAYS.replace("2)", "<i>)"), HOUR, "sensitivity: { of: A }");
    const page = toHtml(studyViews(await runStudy(study)).document(true));
    expect(page).toContain("<rect");
    expect(page).not.toContain("<i>");
  });

  const AEROSOL = `${DECAYS}.CONDENSE\nB MW=100 CSTAR=1\n`;
  it.each([
    [DECAYS, "solver: { clip: true }", "", /do not cover clipping/],
    [AEROSOL, "aerosol: { activity: unifac }", "", /do not cover UNIFAC/],
    [
      AEROSOL,
      "aerosol: { method: dynamic, particles: { number: 1e4 /cm3, diameter: 0.1 um } }",
      "",
      /do not cover the dynamic/,
    ],
    [`${DECAYS}5) IFLESS([A], 1e9, 1, 0) ;B =`, "", "", /tests or rounds.*: 5/],
    [
      `.INS INIT\n'K' = 1e-14 * [A]\n${DECAYS}5) 'K' * 1 ;B =`,
      "",
      "to: initial",
      /A, from which .INS INIT/,
    ],
    [`${DECAYS}.COUNTER\nMADE = PRODUCTION B`, "", "of: MADE, to: yields", /do not cover MADE/],
    [DECAYS, "", "to: { rates: [9] }", /no reaction 9/],
    [DECAYS, "", "to: { yields: [1 -> C] }", /1 does not form C/],
    [DECAYS, "", "to: { initial: [B] }", /starts with no species B/],
    [DECAYS, "", "to: emissions", /none of these parameters/],
    [DECAYS, "", "at: 2 h", /outside the run/],
    [DECAYS, "", "at: mda8", /no 8 hours/],
    [DECAYS, "", "at: misfit", /no observations of A/],
  ])("names what it cannot do: %#", async (mechanism, scenario, keys, message) => {
    const all = keys.startsWith("of") ? keys : `of: A, ${keys}`;
    await expect(sensitivityOf(mechanism, HOUR + scenario, all)).rejects.toThrow(message);
  });
});
