// Chapter 5 of J. Li (2014), PhD dissertation, Texas A&M University.
import { beforeAll, expect, it } from "vitest";
import { expectClose } from "../support/numbers.js";
import { describeShared } from "../support/shared.js";
import { chamber, documentedScenario, page, scenarioOf, thesisTable } from "./li-chamber.js";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const fractional = ([predicted, observed]) => (2 * (predicted - observed)) / (predicted + observed);
const bias = (pairs) => mean(pairs.map(fractional));
const error = (pairs) => mean(pairs.map(fractional).map(Math.abs));
const isNear = ([predicted, observed]) => predicted <= 2 * observed && observed <= 2 * predicted;

/** The cells after the first of the manual's row that begins with `name`. */
function rowOf(name) {
  const rows = page()
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  return rows.find((cells) => cells[1] === name).slice(2, -1);
}

/** The figures are those printed, to their last digit or the solver's tolerance. */
function expectRow(name, values, skipped = 0) {
  const printed = rowOf(name)
    .slice(skipped)
    .map((cell) => cell.replace("−", "-"));
  const agreed = values.map((value, at) => {
    const digit = 10 ** -(printed[at]?.split(".")[1]?.length ?? 0);
    return Math.abs(value - +printed[at]) <= digit / 2 + 1e-3 * Math.abs(value)
      ? printed[at]
      : value;
  });
  expect.soft(agreed, name).toEqual(printed);
}

describeShared("Li's chamber runs", () => {
  let runs, simulate;
  const yieldsOf = (some) => some.map((run) => [run.yield_pred_percent, run.yield_obs_percent]);
  const massesOf = (some) => some.map((run) => [run.soa_pred_ug_m3, run.soa_obs_ug_m3]);
  const scenario = (name) => scenarioOf(runs.find(({ experiment }) => experiment === name));
  beforeAll(async () => {
    runs = thesisTable("li-chamber-experiments");
    simulate = await chamber();
  });

  it.each([
    ["S1", -0.147, -0.148, 0.698, 0.7],
    ["S2", -0.044, -0.043, 0.173, 0.172],
    ["S3", 0.194, 0.192, 0.38, 0.385],
  ])("of Table 5-4 give Table 5-5 for %s", (group, ...printed) => {
    const some = runs.filter(({ experiment }) => experiment.startsWith(group));
    const found = [bias, error].flatMap((measure) => [yieldsOf(some), massesOf(some)].map(measure));
    found.forEach((value, at) => expect(Math.abs(value - printed[at])).toBeLessThan(1.5e-3));
  });

  it("of Table 5-4 give the summary of §5.4.1", () => {
    expect(bias(yieldsOf(runs))).toBeCloseTo(0.0136, 4);
    expect(error(yieldsOf(runs))).toBeCloseTo(0.437, 3);
    const outliers = runs.filter((run) => !isNear(yieldsOf([run])[0]));
    expect(outliers.map((run) => run.experiment)).toEqual(["S1-1", "S1-4", "S1-6", "S3-1", "S3-7"]);
  });

  it("have the light of Table 5-3, and the course that the manual gives", async () => {
    expect(documentedScenario()).toEqual(scenario("S2-3"));
    const dry = await simulate(scenario("S1-5"));
    const withNOx = await simulate(scenario("S2-3"));
    const { J4, J41 } = dry.result.scenario.resolved.photolysis;
    expectClose(60 * J4, 0.24, 1e-12);
    expectClose(J41 / 4.864e-6, 0.493, 1e-3);
    expectClose(120 * J41, 2.88e-4, 2e-3);

    // There is a row each half hour.
    const column = ({ result }, name) => [...result.species.get(name)];
    const peakHour = (values) => values.indexOf(Math.max(...values)) / 2;
    const isoprene = column(dry, "C5H8");
    const aerosol = column(dry, "particle:total");
    const perox = column(dry, "particle:PEROX");
    const unknown = column(dry, "particle:C5UNK");
    const ozone = column(withNOx, "O3").map((each) => (each * 8.314 * 299.5) / (101.325 * 48));
    const ours = {
      "S1-5: isoprene left at 2 h, %": (100 * isoprene[4]) / isoprene[0],
      "S1-5: aerosol passes 1 µg/m³ by, h": aerosol.findIndex((each) => each > 1) / 2,
      "S1-5: aerosol peaks at, h": peakHour(aerosol),
      "S1-5: PEROX / C5UNK at 2 h": perox[4] / unknown[4],
      "S1-5: PEROX / C5UNK at the end": perox.at(-1) / unknown.at(-1),
      "S1-5: final aerosol, µg/m³": dry.mass,
      "S2-3: peak ozone, ppb": Math.max(...ozone),
      "S2-3: ozone peaks at, h": peakHour(ozone),
      "S2-3: final aerosol, µg/m³": withNOx.mass,
    };
    for (const [name, value] of Object.entries(ours)) expectRow(name, [value], 1);
  });

  it("photolyse PEROX at 120 J41, and take up glyoxal by day and by night (§4.2.3)", async () => {
    const decay = async (name, change) => {
      const initial = { [name]: "1e-6 ppb" };
      const { result } = await simulate({ ...scenario("S1-5"), ...change, initial });
      const values = result.species.get(name);
      return { k: Math.log(values[0] / values[1]) / 1800, result };
    };
    const day = { temperature: "298.15 K", aerosol: { oligomers: true } };
    const wet = { ...day, inputs: { ...scenario("S1-5").inputs, wet: "100 um2/cm3" } };
    const night = { ...wet, photolysis: { zenith: "120 deg" } };
    expectClose((await decay("PEROX", day)).k, 2.88e-4, 5e-3);
    expectClose((await decay("GLYOX", night)).k, 3.33e-4, 5e-3);
    expectClose((await decay("GLYOX", wet)).k - (await decay("GLYOX", day)).k, 2.391e-5, 5e-3);
  });

  it("have the yields of the manual", async () => {
    const printedOnly = await chamber((text) => text.replace("\nALL", ""));
    const rows = [];
    for (const run of runs) {
      const data = scenarioOf(run);
      const dry = { ...data, inputs: { ...data.inputs, wet: "0 um2/cm3" } };
      const ours = await simulate(data);
      const variants = [
        run.rh_percent === "<10" ? ours : await simulate(dry),
        await printedOnly(data),
      ];
      rows.push([run.yield_pred_percent, ...[ours, ...variants].map(({ percent }) => percent)]);
      expectRow(run.experiment, [run.yield_obs_percent, ...rows.at(-1)]);
    }
    const columns = [0, 1, 2, 3].map((at) =>
      rows.map((row, index) => [row[at], runs[index].yield_obs_percent]),
    );
    expectRow(
      "Within a factor of 2",
      columns.map((pairs) => pairs.filter(isNear).length),
      1,
    );
    expectRow("Mean fractional bias", columns.map(bias), 1);
    expectRow("Mean fractional error", columns.map(error), 1);
  });
});
