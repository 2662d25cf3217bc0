import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { progressOn } from "../../cli/progress.js";
import { toCsv, toJson } from "../../drivers/results/index.js";
import { summarise } from "../../report/run/summary.js";
import { itInBrowser, openPage } from "../support/browser.js";
import { folderWith, mechc } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { ODD, RESULT } from "../support/result.js";

const DECAY = "time: { duration: 2 h, output: 1 h }\ninitial: { A: 1e10 molec/cm3 }\n";
const decay = (more = "") =>
  folderWith({
    "m.rxn": ".RXN\nloss) 1e-4 ;A = B\n",
    "s.yaml": `mechanism: m.rxn\n${DECAY}${more}`,
  });

it("writes flows to CSV under distinct headings, and every number to the bit", () => {
  const flows = [RESULT.flows[0], RESULT.flows[0], { ...RESULT.flows[1], equation: '1,3-B = "X"' }];
  const [header, ...rows] = parse(toCsv({ ...RESULT, flows }));
  const column = (name) => rows.map((row) => Number(row[header.indexOf(name)]));
  expect(header.slice(6, 9)).toEqual([
    "rate:1) O3 = 2 HO.",
    "rate:1) O3 = 2 HO. [2]",
    'rate:2) 1,3-B = "X"',
  ]);
  expect(column('counter:2) 1,3-B = "X"')).toEqual(flows[2].counter);
  expect(column(ODD)).toEqual(RESULT.species.get(ODD));
});

it("writes all of a result to JSON", () => {
  const json = JSON.parse(toJson(RESULT));
  expect(json).toMatchObject({
    start: RESULT.start,
    scenario: RESULT.scenario,
    solver: RESULT.solver,
    species: { [ODD]: RESULT.species.get(ODD) },
    conditions: { zenith: { unit: "deg", values: [90, 84, 78, 72, 66] } },
    families: { HOx: { "HO.": 1, "HO2.": 1 } },
    observations: { O3: { time_s: [600, 5000], values: [41, 35] } },
  });
  expect(json.flows[0]).toEqual({
    ...RESULT.flows[0],
    process: "reaction",
    changes: { O3: -1, "HO.": 2 },
  });
});

it("adds flows on request, but not because a report needs them", async () => {
  const path = decay();
  const files = ["-o", path("a.csv"), "-o", path("a.html"), "-o", path("a.nc")];
  await mechc("run", path("s.yaml"), ...files, "--provenance", path("p.json"), "--rtol", "1e-9");
  expect(readFileSync(path("a.csv"), "utf8")).toMatch(/^time_s,A,B\n0,/);
  expect(readFileSync(path("a.nc")).toString("latin1", 1, 4)).toBe("HDF");
  expect(JSON.parse(readFileSync(path("p.json"), "utf8"))).toMatchObject({
    format: "mechc-provenance",
    mechanism: { hash: expect.stringMatching(/^[\da-f]{64}$/) },
    scenario: { content: { initial: { A: "1e10 molec/cm3" } } },
    solver: { method: "rodas4", rtol: 1e-9 },
  });
  for (const args of [[path("s.yaml"), "--flows"], [decay("output: { flows: true }")("s.yaml")]]) {
    const rows = parse((await mechc("run", ...args)).stdout, { columns: true, cast: true });
    expectClose(rows[2]["rate:loss) A = B"], 1e6 * Math.exp(-0.72), 1e-5);
    expectClose(rows[2]["counter:loss) A = B"], 1e10 * (1 - Math.exp(-0.72)), 1e-5);
  }
});

it("writes no file if one of them cannot be written", async () => {
  const path = decay();
  const status = async (...args) =>
    (await mechc("run", path("s.yaml"), "-o", path("a.json"), ...args)).status;
  expect([
    await status("-o", path("a.pdf")),
    await status("--provenance", path("a.json")),
    await status("-o", path("m.rxn/a.nc")),
  ]).toEqual([2, 2, 1]);
  expect(readdirSync(path())).toEqual(["m.rxn", "s.yaml"]);
});

it("sums up the notes, the usual species in any spelling, and aerosol by pathway", () => {
  const masses = { SV_1: 1, SV_2: 2, LOW: 2.5, NONE: 0, total: 5.5 };
  const particles = new Map(Object.entries(masses).map(([name, end]) => [name, [0, 0, 0, 0, end]]));
  const text = summarise({ ...RESULT, particles });
  expect(text).toMatch(/4 species over 2 h.*\nIt is 30 °C[^]*\nO3 .*\nHO\. .*\nHO2\. /);
  expect(text).toMatch(/particle:total +0 +5\.5 .*\n +SV_\* +0 +3 .*\n +LOW +0 +2\.5 .*\n$/);
});

it("shows progress after a second, on a terminal only, and wipes it", () => {
  const written = (isTTY, seconds) => {
    let text = "";
    let time = 0;
    const progress = progressOn({ isTTY, write: (more) => (text += more) }, () => time);
    for (const fraction of [0, 0.25, 1]) {
      time = 1000 * seconds * fraction;
      progress.update(fraction);
    }
    progress.finish();
    return text;
  };
  expect([written(true, 0.9), written(false, 8)]).toEqual(["", ""]);
  expect(written(true, 8).split("\r")).toEqual([
    "",
    expect.stringContaining("25 %, 6 s left"),
    expect.stringContaining("100 %"),
    "\x1b[K",
  ]);
});

itInBrowser("reports a run whose budgets close, in gas and particles together", async () => {
  const path = folderWith({
    "m.rxn": ".RXN\n1) 1e-3 ;A = SV\n.CONDENSE\nSV MW=150 KOM=0.1\n",
    "s.yaml": `mechanism: m.rxn
time: { duration: 2 h, output: 10 min }
aerosol: { primary: 5 ug/m3 }
emissions: { A: 2 ppb/h }
dilution: 0.1 /h
injections: [{ at: 1 h, add: { A: 5 ppb } }]
`,
  });
  expect((await mechc("run", path("s.yaml"), "-o", path("r.html"))).status).toBe(0);
  const { page, errors } = await openPage(path("r.html"));
  await page.waitForSelector("body[data-ready]");
  await page.fill("#budget-of", "A + SV");
  await page.press("#budget-of", "Enter");
  expect(await page.locator("#production tr").allTextContents()).toEqual([
    "injection555.6 %",
    "emission444.4 %",
  ]);
  expect(await page.textContent("#closure")).toContain("less than 1e-6");
  const layers = () => page.locator("#particle-key td:first-child").allTextContents();
  expect(await layers()).toEqual(["1) A", "total"]);
  await page.check("#by-species");
  expect(await layers()).toEqual(["SV", "total"]);
  expect(errors).toEqual([]);
});
