import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { runScenario } from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";

async function run(name) {
  const scenario = await readScenario(name);
  const result = await runScenario(await load(scenario.mechanism), scenario);
  expect([result.status, result.warnings, result.scenario.file]).toEqual(["ok", [], name]);
  return result;
}

it("houston-box makes aerosol by every pathway", async () => {
  const { particles } = await run("houston-box");
  const made = [...particles].filter(([name, values]) => name !== "total" && values.at(-1) > 0);
  expect(new Set(made.map(([name]) => name.slice(0, -2))).size).toBe(14);
});

it("los-angeles-box turns its NOx into nitric acid and PAN, as Bowman's does", async () => {
  // Bowman (1997), ch. 2. His mechanism is another condensation, so only the size can agree.
  const { species } = await run("los-angeles-box");
  for (const [name, peak] of Object.entries({ O3: 378, HNO3: 88.3, PAN: 23.7 }))
    expectClose(Math.max(...species.get(name)), peak, 0.2, name);
});

it("smoke-sulfate adds as much sulfate and organic aerosol as Nopmongcol's episode", async () => {
  // Nopmongcol (2005): 5 to 10 µg/m³ on smoke, and 1 to 5 on acid. The example's air is illustrative.
  const { particles } = await run("smoke-sulfate");
  const peak = (name) => Math.max(...particles.get(name));
  expect([
    peak("SULF-HET") > 5,
    peak("SULF-HET") < 10,
    peak("SOA5") > 1,
    peak("SOA5") < 5,
  ]).not.toContain(false);
});

it("trajectory has the conditions of its table", async () => {
  const { conditions } = await run("trajectory");
  expectClose(conditions.get("pressure").values.at(-1), 86000, 1e-12);
  expectClose(conditions.get("temperature").values[4], 293.15, 1e-12);
});

it("chamber makes ozone only once its lights are on", async () => {
  const { species, times } = await run("chamber");
  expect(species.get("O3")[times.indexOf(1800)]).toBeLessThan(1e-6);
  expect(Math.max(...species.get("O3"))).toBeGreaterThan(100);
});

it("mir peaks within 0.5 % of Carter's 0.179 ppm of ozone", async () => {
  expectClose(Math.max(...(await run("mir")).species.get("O3")), 178.7, 0.005);
});

describeShared("mir", () => {
  it("follows Carter's ozone hour by hour", async () => {
    const listing = readFileSync(shared("corpus/reactivity/AVGARBMR.CLD"), "utf8").split("\n");
    const hourly = listing[listing.findIndex((line) => line.startsWith("BASE")) + 2];
    const ozone = (await run("mir")).species.get("O3");
    const expected = hourly.trim().split(/\s+/).map(Number);
    expect(expected).toHaveLength(11);
    expected.slice(1).forEach((ppm, hour) => expectClose(ozone[6 * (hour + 1)], 1000 * ppm, 0.02));
  });
});
