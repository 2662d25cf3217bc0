import fc from "fast-check";
import { expect, it } from "vitest";
import { computeBudget } from "../../report/browser/run/budget.js";
import { readSum } from "../../report/browser/run/sum.js";
import { unpack } from "../../report/browser/unpack.js";
import { pack } from "../../report/pack.js";
import { runData } from "../../report/run/data.js";
import { toReport } from "../../report/run/report.js";
import { itInBrowser, openPage } from "../support/browser.js";
import { folderWith } from "../support/cli.js";
import { FACTS, ODD, RESULT } from "../support/result.js";

const PPB = 2.5e10;

it("packs numbers of any size to seven digits", async () => {
  const series = fc.tuple(fc.integer({ min: -250, max: 250 }), fc.array(fc.integer()));
  await fc.assert(
    fc.asyncProperty(fc.array(series), fc.string({ unit: "grapheme" }), async (drawn, text) => {
      const all = drawn.map(([power, values]) => Float64Array.from(values, (x) => x * 10 ** power));
      const back = await unpack(pack({ all, text, none: null }));
      expect([back.text, back.all.map(({ length }) => length)]).toEqual([
        text,
        all.map(({ length }) => length),
      ]);
      const isClose = (values, index) =>
        values.every((x, row) => Math.abs(back.all[index][row] - x) <= 1e-7 * Math.abs(x));
      expect(all.every(isClose)).toBe(true);
    }),
    { numRuns: 30 },
  );
});

it.each([
  ["oh+ho2", "HO. + HO2."],
  ["NO2 + 2 N2O5 - RO2-R.", "NO2 + 2 N2O5 - RO2-R."],
  ["2*N2O5+#.5 no2 + 2N2O5", "2 N2O5 + 0.5 NO2 + 2 N2O5"],
  ["NH4+ + 2 NH4+", "NH4+ + 2 NH4+"],
  ["1,3-B + 2 1,3-B + 2BUT", "1,3-B + 2 1,3-B + 2BUT"],
  ["NO2 + NOX", "There is no species or family NOX."],
  ["NO2 +", "A name is missing."],
])("reads the sum %s", (text, expected) => {
  const columns = ["HO.", "HO2.", "NO2", "N2O5", "RO2-R.", "NH4+", "1,3-B", "2BUT"].map((name) => ({
    name,
    usual: { "HO.": "OH", "HO2.": "HO2" }[name],
  }));
  const sum = readSum(text, columns);
  expect(sum.name ?? sum).toBe(expected);
});

function budget(text, result = RESULT, first = 0) {
  const { columns, flowSeries } = runData(result, FACTS);
  const { production, loss, change } = computeBudget(readSum(text, columns), flowSeries, first, 4);
  const ppb = (amount) => Number((amount / PPB).toPrecision(10));
  const terms = (side) => side.map(({ equation, total }) => `${equation}: ${ppb(total)}`);
  return [terms(production), terms(loss), ppb(change)];
}

it("gives a family's budget without its internal cycling", () => {
  expect(budget("OH")).toEqual([
    ["HO2. = HO.: 94.5", "O3 = 2 HO.: 8"],
    ["HO. = HO2.: 100", "dilution: 0.5"],
    2,
  ]);
  for (const text of ["HOx", "OH + HO2"])
    expect(budget(text)).toEqual([["O3 = 2 HO.: 8"], ["dilution: 2"], 6]);
  expect(budget("HOx + 2 O3", RESULT, 2)).toEqual([[], ["deposition: 2", "dilution: 1"], -3]);
});

it("puts a process that changes its sign on both sides", () => {
  const counter = [0, 3, 5, 4, 1].map((ppb) => ppb * PPB);
  const flows = [{ process: "entrainment", changes: [["O3", 1]], counter }];
  expect(budget("O3", { ...RESULT, flows }).slice(0, 2)).toEqual([
    ["entrainment: 5"],
    ["entrainment: 4"],
  ]);
});

itInBrowser("shows series, budgets and facts in one page, in which names stay text", async () => {
  // O3 lacks its deposition here, so that its budget must not close.
  const flows = RESULT.flows.filter(({ process }) => process !== "deposition");
  const path = folderWith({ "r.html": toReport({ ...RESULT, flows }, FACTS) });
  const { page, requests, errors } = await openPage(path("r.html"));
  await page.waitForSelector("body[data-ready]");
  const texts = (selector) => page.locator(selector).allTextContents();
  const enter = async (id, text) => {
    await page.fill(id, text);
    await page.press(id, "Enter");
  };

  expect(await texts("#series b")).toEqual(["O3", "HO.", "HO2.", "HOx", ODD]);
  await page.getByRole("button", { name: "Budget of O3" }).click();
  expect(await texts("#closure")).toEqual([
    expect.stringMatching(/= -4 ppb.* by -6 ppb.* by 0\.333 of/),
  ]);
  await page
    .locator("#series .u-over")
    .first()
    .hover({ position: { x: 22, y: 50 } });
  await expect.poll(() => texts("#series small")).toContain("06:10: observed 41 ppb");
  expect(await texts("#series small")).toContain("1e-100 to 7.2e-97 ppb");

  await page.click("#clear");
  await page.fill("#add", "o3 + oh");
  await page.click("#add-found button");
  await page.check("#log");
  expect([await texts("#series b"), await texts("#series small")]).toEqual([
    ["O3 + HO."],
    ["37 to 41 ppb"],
  ]);
  await enter("#add", "O3");
  await page.check("#together");
  expect(await texts("#single .u-label")).toEqual([
    "Time (UTC−05:00)",
    "O3",
    "O3 observed",
    "O3 + HO.",
  ]);

  await enter("#budget-of", "OH + <img>");
  expect(await texts("#budget-of-found")).toEqual(["There is no species or family <img>."]);
  await enter("#budget-of", "OH + HO2");
  expect(await texts("#production td")).toEqual(["1", "O3 = 2 HO.", "8", "100.0 %"]);
  expect(await texts("#closure")).toEqual([expect.stringContaining("less than 1e-6")]);
  const plot = page.locator("#budget-plot .u-over");
  const { width } = await plot.boundingBox();
  await plot.hover({ position: { x: width / 2, y: 50 } });
  await page.mouse.down();
  await plot.hover({ position: { x: width * 0.75, y: 50 } });
  await page.mouse.up();
  await expect.poll(() => texts("#production-total")).toEqual(["2 ppb"]);
  expect(await page.textContent("#budget-title")).toContain("from 07:00 to 07:30");
  await page.click("#whole-run");
  await enter("#budget-of", ODD);
  expect(await texts("#production td")).toEqual([ODD, `= ${ODD}`, "7.2e-97", "100.0 %"]);

  expect(await page.locator("#conditions canvas").count()).toBe(3);
  expect(await page.textContent(".facts")).toMatch(
    /1,234, of which 5 rejected[^]*o3\.csvSHA-256 cdcd/,
  );
  expect([await page.locator("img").count(), requests.length, errors]).toEqual([0, 1, []]);
});
