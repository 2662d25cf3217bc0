import { expect, it } from "vitest";
import { imbalance } from "../support/grid.js";
import { describeShared } from "../support/shared.js";
import { AS_IN_CMAQ, compareExcess, readCmaqExcess, runQueensland } from "./queensland.js";

async function compareWithCmaq(more: string) {
  const { excess, budget } = await runQueensland({ more });
  const comparison = compareExcess(excess, await readCmaqExcess());
  const { r, hourlyR, meanRatio, peakRatios } = comparison;
  const range = (all) => `${Math.min(...all).toFixed(2)} to ${Math.max(...all).toFixed(2)}`;
  console.log(
    `${more || "defaults"}: r ${r.toFixed(3)}, by hour ${range(hourlyR)}; ` +
      `ratio of the means ${meanRatio.toFixed(2)}, of the peaks ${range(peakRatios)}; ` +
      `${peakRatios.filter((ratio) => Math.abs(ratio - 1) > 0.3).length} peaks are over 30 % off`,
  );
  expect(imbalance(budget.get("CH4"))).toBeLessThan(1e-12);
  return comparison;
}

describeShared("a day of methane over Queensland, from MCIP's files", () => {
  it("has CMAQ's pattern and peaks, given the least diffusivity of CMAQ's run", async () => {
    const { r, peakRatios } = await compareWithCmaq(AS_IN_CMAQ);
    expect(r).toBeGreaterThanOrEqual(0.97);
    expect(Math.max(...peakRatios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThanOrEqual(0.3);
  }, 120_000);

  it("has CMAQ's pattern with the defaults, and less so without ACM2", async () => {
    const acm2 = await compareWithCmaq("");
    expect(acm2.r).toBeGreaterThanOrEqual(0.97);
    expect((await compareWithCmaq("mixingScheme: troen-mahrt")).r).toBeLessThan(acm2.r);
  }, 120_000);
});
