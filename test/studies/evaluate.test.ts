import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { confidenceOf, fitLine } from "../../studies/analysis/statistics.js";
import { splitCarbon } from "../../studies/evaluate/ec-tracer.js";
import { peakStatisticsOf } from "../../studies/evaluate/statistics.js";
import {
  estimateSecondaryCarbon,
  estimateSmoke,
  evaluatePairs,
  statisticsOf,
} from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import { inMemory } from "../support/sources.js";

const read = (reader, text, options = {}) =>
  reader("t.csv", { ...inMemory({ "t.csv": text }), ...options });
const pairsOf = (...rows) => rows.map(([observed, predicted]) => ({ observed, predicted }));

it("has the statistics of three pairs that can be worked by hand", () => {
  const expected = {
    count: 3,
    meanObserved: 70 / 3,
    meanPredicted: 30,
    mb: 20 / 3,
    me: 40 / 3,
    rmse: Math.sqrt(200),
    nmb: 2 / 7,
    nme: 4 / 7,
    mnb: 7 / 12,
    mne: 11 / 12,
    mfb: 5 / 27,
    mfe: 17 / 27,
    withinFactorOf2: 2 / 3,
    r: 400 / Math.sqrt((1400 / 3) * 800),
    observedOverPredicted: 49 / 59,
  };
  const statistics = statisticsOf(pairsOf([10, 30], [20, 10], [40, 50]));
  for (const [key, value] of Object.entries(expected))
    expectClose(statistics[key], value, 1e-12, key);
  expect(statisticsOf([])).toMatchObject({ count: 0, mb: null, r: null, mfb: null });
  expect(statisticsOf(pairsOf([0, 0], [2, 3]))).toMatchObject({ mnb: 0.5, mfb: 0.4 });
});

it("tells paired from unpaired peaks, on the days above the cutoff", () => {
  const days = [pairsOf([100, 80], [90, 120]), pairsOf([80, 40], [70, 48]), pairsOf([50, 150])];
  const { count, aup, aaup, app, unpaired } = peakStatisticsOf(days, 60);
  expect([count, aup, aaup, app, unpaired].map((each) => each.toFixed(6))).toEqual(
    [2, -0.1, 0.3, -0.35, 0.5].map((each) => each.toFixed(6)),
  );
});

it("fits Anscombe's first set, and has Student's critical values", () => {
  const line = fitLine(
    [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5],
    [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68],
  );
  for (const [key, value] of Object.entries({
    slope: 0.5001,
    intercept: 3.0001,
    slopeError: 0.1179,
    interceptError: 1.1247,
    r2: 0.6665,
  }))
    expect(line[key]).toBeCloseTo(value, 4);
  for (const [freedom, t] of [
    [1, 6.314],
    [2, 2.92],
    [5, 2.015],
    [10, 1.812],
    [31, 1.696],
  ])
    expect(confidenceOf({ count: freedom + 2, r2: t ** 2 / (t ** 2 + freedom) })).toBeCloseTo(
      0.9,
      3,
    );
});

it("screens the days, fits each season, and finds the secondary carbon that was planted", () => {
  const rows = Array.from({ length: 28 }, (_, at) => {
    const ec = 0.2 + 0.05 * at;
    const isHigh = at % 4 === 3;
    const [smoke, traffic] = [at === 5, at === 6].map(Number);
    const noise = [0.01, -0.01][(at >> 1) % 2];
    const oc = 1 + 2 * ec + noise + (isHigh ? 3 : 0) + 9 * smoke + 4 * traffic + (at === 8 ? 6 : 0);
    return [
      "A",
      `2000-06-${String(at + 1).padStart(2, "0")}`,
      oc,
      ec,
      50 + 500 * smoke,
      10,
      isHigh ? 90 : 30,
      10 + 80 * traffic,
      Number(at === 11),
    ];
  });
  const text = [
    "site,date,OC (ug/m3),EC (ugC/m3),K (ng/m3),PM2.5 (ug/m3),O3 (ppb),NOx (ppb),rain (mm)",
    ...rows,
    "A,2000-12-01,3,1,50,10,20,10,0",
    "A,2000-12-02,,1,50,10,20,10,0",
  ].join("\n");
  const { fits, days, warnings } = read(estimateSecondaryCarbon, text);
  expect(warnings).toEqual([]);
  expect(fits.map(({ season, isUsed }) => [season, isUsed])).toEqual([
    ["Mar-Oct", true],
    ["Nov-Feb", false],
  ]);
  expect([5, 6, 8, 11, 28, 29].map((at) => days[at].left)).toEqual([
    "smoke",
    "NOx",
    "ratio",
    "rain",
    "no fit",
    "gap",
  ]);
  expectClose(fits[0].line.slope, 2, 0.01);
  for (const at of [3, 15, 27]) expectClose(days[at].split.secondary, 3, 0.01);
});

it("leaves out a spreadsheet's last row, and a row with a gap, with a warning for each", () => {
  const { pairs, warnings } = read(evaluatePairs, "site,obs,model\nA,1,2\nB,3,n/a\nTotal,4,2");
  expect([pairs, warnings.map(({ line }) => line)]).toEqual([pairsOf([1, 2]), [3, 4]]);
});

it("keeps primary carbon between 0 and OC", () => {
  const line = { slope: 2, intercept: 0.1, slopeError: 1, interceptError: 0.5 };
  expect(splitCarbon(line, 0.2, 0.1)).toEqual({
    primary: 0.2,
    secondary: 0,
    primaryLow: 0,
    secondaryHigh: 0.2,
  });
});

it("divides a tracer by its share of smoke's carbon", () => {
  // Nopmongcol (2005), §4.3: the means of the smoky days.
  const { samples } = read(
    estimateSmoke,
    "day;levoglucosan (ng/m3);K (ug/m3);OC (ug/m3)\nsmoky;410;0,13;5,3",
  );
  expect(samples[0].organicCarbon.levoglucosan.mass).toBeCloseTo(1.59, 2);
  expectClose(samples[0].organicCarbon.potassium.share, 0.13 / 0.0097 / 5.3);
});

it.each([
  [estimateSmoke, "site,levoglucosan\nA,410", "1:6: the column levoglucosan has no unit"],
  [estimateSmoke, "site,PM2.5\nA,410", "1:1: this table has no column levoglucosan or K"],
  [
    evaluatePairs,
    "obs (ppb),model (ppm)\n1,2",
    "1:11: the predictions are in ppm, and the observations in ppb",
  ],
  [
    evaluatePairs,
    "obs,model A,model B\n1,2,3",
    "1:13: model A and model B could be the same thing",
  ],
  [evaluatePairs, "obs,model\n1,2\n3,four", "3:3: model, 'four', is no number"],
  [
    estimateSecondaryCarbon,
    "date,OC (ug/m3),EC (ug/m3),O3 (ppb)\n01/02/2000,3,1,20",
    "2:1: in 01/02/2000, the day or the month could come first",
  ],
])("locates a fault in a table %#", (reader, text, message) => {
  expect(() => read(reader, text)).toThrow(`t.csv:${message}`);
});

describeShared("the theses' tables", () => {
  const textOf = (name) => readFileSync(shared(`science/data/${name}.csv`), "utf8");
  const recordsOf = (name) => {
    const [header, ...rows] = textOf(name)
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return rows.map((row) => Object.fromEntries(header.map((key, at) => [key, row[at]])));
  };

  it("gives Li's (2014) Table 5-5 from the chamber runs", () => {
    const text = textOf("li-chamber-experiments").replace(/^(S\d)-\d/gm, "$1");
    const [yields, masses] = [
      ["yield_obs_percent", "yield_pred_percent"],
      ["soa_obs_ug_m3", "soa_pred_ug_m3"],
    ].map(([observed, predicted]) =>
      read(evaluatePairs, text, { observed, predicted, by: "experiment" }),
    );
    [
      [-0.147, -0.148, 0.698, 0.7],
      [-0.044, -0.043, 0.173, 0.172],
      [0.194, 0.192, 0.38, 0.385],
    ].forEach((printed, group) => {
      const values = ["mfb", "mfe"].flatMap((key) =>
        [yields, masses].map(({ groups }) => groups[group].statistics[key]),
      );
      values.forEach((value, at) =>
        expect(Math.abs(value - printed[at])).toBeLessThanOrEqual(0.001),
      );
    });
    expect(yields.statistics.mfb).toBeCloseTo(0.0136, 4);
    expect(yields.statistics.mfe).toBeCloseTo(0.437, 3);
    expect(yields.statistics.withinFactorOf2).toBe(18 / 23);
  });

  it("gives Nopmongcol's (2005) 14 peak accuracies", () => {
    const days = recordsOf("nopmongcol-ozone-performance");
    expect(days).toHaveLength(14);
    for (const day of days) {
      const { unpaired } = peakStatisticsOf(
        [pairsOf([Number(day.obs_peak_ppb), 0], [0, Number(day.model_peak_ppb)])],
        60,
      );
      expect(Math.abs(100 * unpaired - day.peak_accuracy_pct), day.date).toBeLessThanOrEqual(0.1);
    }
  });

  it("gives Nopmongcol's 12 cases of smoke", () => {
    const printed = recordsOf("nopmongcol-levoglucosan");
    const { samples } = estimateSmoke(shared("science/data/nopmongcol-levoglucosan.csv"));
    expect([samples.length, samples[2].name]).toEqual([12, "Aldine 6-Sep"]);
    // Half of the last printed digit. A share also has the rounding of PM2.5, printed to 0.1 µg m⁻³.
    samples.forEach(({ particles, sulfate }, row) => {
      for (const wood of ["pine", "oak"]) {
        const values = {
          [`pm_${wood}_ug_m3`]: particles[wood].mass,
          [`pm_${wood}_pct`]: 100 * particles[wood].share,
          [`so4_${wood}_ng_m3`]: 1000 * sulfate[wood].mass,
          [`so4_${wood}_pct`]: 100 * sulfate[wood].share,
        };
        for (const [key, value] of Object.entries(values))
          expect(
            Math.abs(value - printed[row][`fire_${key}`]),
            `${row} ${key}`,
          ).toBeLessThanOrEqual(
            0.005 + (/^pm.*pct/.test(key) ? (value * 0.05) / printed[row].pm25_ug_m3 : 0),
          );
      }
    });
  });

  it("splits the carbon of Russell's (2003) Aldine with its regression", () => {
    const fit = recordsOf("russell-ec-tracer-regressions").find(
      ({ site, season }) => site === "Houston Aldine" && season === "Mar-Oct",
    );
    const [slope, slopeError, intercept, interceptError] = Object.values(fit).slice(2).map(Number);
    const split = splitCarbon({ slope, slopeError, intercept, interceptError }, 4.33, 0.57);
    for (const [key, value] of Object.entries({
      primary: 2.875,
      secondary: 1.455,
      primaryLow: 2.142,
      secondaryHigh: 2.188,
    }))
      expect(split[key]).toBeCloseTo(value, 3);
  });
});
