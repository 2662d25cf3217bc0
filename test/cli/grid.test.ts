import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { itInBrowser, openPage } from "../support/browser.js";
import { folderWith, mechc } from "../support/cli.js";
import { cdlOf, describeWithNetcdf, gridFolder } from "../support/grid.js";
import { SMOG } from "../support/runs.js";
import { ROOT } from "../support/shared.js";

const city = (hours, more = "") => `time: { duration: ${hours} h, output: 20 min, spinUp: 10 min }
photolysis: { rates: { NO2: { values: { 0 h: 0 /s, 1 h: 8e-3 /s }, outside: hold }, HCHO: 3e-5 /s } }
mixingHeight: 600 m
initial: { NO2: 2 ppb, RH: 30 ppb, O3: 30 ppb }
deposition: { O3: 0.4 cm/s }
grid:
  columns: 12
  rows: 9
  cellSize: 4 km
  layers: [50 m, 300 m, 1 km]
  wind: { speed: 3 m/s, from: 240 deg }
  seaBreeze: { coast: { x: 0 km, y: -9 km }, from: 180 deg, speed: 2 m/s, depth: 400 m, reach: 15 km }
  sites: { "=<b>town": { x: 0 km, y: 0 km }, edge: { x: 24 km, y: 18 km } }
  sources:
    stack: { at: { x: -9 km, y: -5 km }, emit: { NO: 3 mol/s, RH: 1 t/h } }
    ${more}`;

it("gives the same bytes on one, two and three threads", async () => {
  const { write, path } = gridFolder(SMOG);
  const scenario = write(city(1));
  for (const n of ["1", "2", "3"])
    expect(
      (await mechc("run", scenario, "--threads", n, "-o", path(`${n}.nc`), "-o", path(`${n}.json`)))
        .status,
    ).toBe(0);
  for (const name of ["2.nc", "3.nc", "2.json", "3.json"])
    expect(readFileSync(path(name)).equals(readFileSync(path(name.replace(/\d/, "1")))), name).toBe(
      true,
    );
});

describeWithNetcdf("a checkpoint", () => {
  const FILED = "area: { file: area.nc }";
  const area = (rate) =>
    cdlOf(
      { time: 9, y: 9, x: 12 },
      {
        time: ["time", { units: "h" }, (t) => t - 1],
        NO: ["time y x", { units: "mol/s" }, (t, j) => rate * t * j],
      },
    );

  it("lets a run that is killed again and again end with the same bytes", async () => {
    const { write, path, ncgen } = gridFolder(SMOG);
    ncgen("area.nc", area(0.01));
    const scenario = write(city(7, FILED));
    const outputs = (name) => [
      "run",
      scenario,
      "-o",
      path(`${name}.nc`),
      "-o",
      path(`${name}.json`),
    ];
    await mechc(...outputs("whole"), "--threads", "1");
    const records = () =>
      existsSync(path("killed.nc")) ? readFileSync(path("killed.nc")).readInt32BE(4) : 0;
    const data = (name) =>
      execFileSync("ncdump", ["-v", "site_O3", path(name)], { encoding: "utf8" }).replace(
        /[^]*site_O3 =| ;\s*}\s*$/g,
        "",
      );
    const resumable = [...outputs("killed"), "--checkpoint", path("run.ckpt")];
    for (const [round, wanted] of [1, 5, 9, 13].entries()) {
      // In the last round the output runs ahead of the checkpoint.
      const pace = [
        "--checkpoint-every",
        round < 3 ? "0" : "1000",
        "--threads",
        String(1 + (round % 2)),
      ];
      const child = spawn(process.execPath, [join(ROOT, "dist/mechc.js"), ...resumable, ...pace]);
      const exit = once(child, "exit");
      while (records() < wanted && child.exitCode === null) await setTimeout(2);
      await setTimeout(7 * round);
      child.kill("SIGKILL");
      expect((await exit)[1]).toBe("SIGKILL");
      expect(data("killed.nc").split("\n").length).toBeGreaterThan(wanted);
      expect(data("whole.nc").startsWith(data("killed.nc"))).toBe(true);
    }
    // As if the kill had come in the middle of a record.
    appendFileSync(path("killed.nc"), "half a record");
    expect((await mechc(...resumable, "--threads", "1")).stderr).toMatch(
      /Resuming from .*run.ckpt, at 2\.\d+ h/,
    );
    for (const format of ["nc", "json"])
      expect(
        readFileSync(path(`killed.${format}`)).equals(readFileSync(path(`whole.${format}`))),
        format,
      ).toBe(true);
    expect(existsSync(path("run.ckpt"))).toBe(false);
  });

  it("refuses whatever has changed, and loses nothing by it", async () => {
    const { run, refusal, path, ncgen } = gridFolder(SMOG, {
      "t.csv": "time (h),profile\n-1,1\n9,2\n",
    });
    ncgen("area.nc", area(0.01));
    const lines = city(1, "area: { file: area.nc, profile: { file: t.csv } }");
    const options = { checkpoint: path("run.ckpt"), checkpointEvery: 0 };
    const onProgress = (done) => {
      if (done > 0.7) throw new Error("interrupted");
    };
    await expect(run(lines, { ...options, onProgress })).rejects.toThrow("interrupted");
    const withChanged = async (name, change) => {
      const before = readFileSync(path(name));
      writeFileSync(path(name), change(Buffer.from(before)));
      const message = await refusal(lines, options);
      writeFileSync(path(name), before);
      return message;
    };
    const flipped = (place) => (bytes) =>
      bytes.fill(bytes.at(place) ^ 1, bytes.length + place, bytes.length + place + 1);
    const replaced = (from, to) => (bytes) =>
      Buffer.from(bytes.toString("latin1").replace(from, to), "latin1");
    expect(await withChanged("m.rxn", replaced("8e-12", "9e-12"))).toContain(
      "the mechanism has changed",
    );
    expect(await withChanged("t.csv", replaced("9,2", "9,3"))).toContain(
      "the file t.csv has changed",
    );
    expect(await withChanged("area.nc", flipped(-1))).toContain("the file area.nc has changed");
    expect(await withChanged("out.nc", flipped(-1))).toContain(
      "out.nc is not the output that it goes with",
    );
    expect(await withChanged("run.ckpt", flipped(-99))).toContain("it is damaged");
    expect(await withChanged("run.ckpt", replaced("checkpoint 1", "checkpoint 2"))).toContain(
      "version 2 of the format",
    );
    expect(await withChanged("run.ckpt", () => "my thesis")).toContain("run.ckpt is no checkpoint");
    expect(await refusal(lines.replace("600 m", "601 m"), options)).toContain(
      "the scenario has changed",
    );
    expect(await refusal(lines, { ...options, rtol: 1e-4 })).toContain("an option of the solver");
    expect((await run(lines, options)).resumedAt).toBeGreaterThan(1800);
  });
});

it("prints the sites' series, or a summary", async () => {
  const scenario = gridFolder(SMOG).write(city(1));
  const lines = (await mechc("run", scenario, "--units", "ppm")).stdout.split("\n");
  expect(lines[0]).toMatch(/^time_s,site,.*O3/);
  expect(lines.slice(1, -1).map((line) => line.split(",", 2).join())).toEqual(
    ["'=<b>town", "edge"].flatMap((site) => [0, 1200, 2400, 3600].map((time) => `${time},${site}`)),
  );
  expect(Number(lines[5].split(",")[lines[0].split(",").indexOf("RH")])).toBeCloseTo(0.03, 4);
  expect((await mechc("run", scenario, "--summary")).stdout).toMatch(
    /12 × 9 × 3 cells[^]*peak ppb[^]*Every budget closes to \de-1\d/,
  );
});

it.each([
  [
    city(1).replace("12", "1000000").replace("9\n", "1000000\n"),
    [],
    1,
    /3,000,000,000,000 cells of 11 species need [\d,]+ GB of memory, but/,
  ],
  [`dilution: 1 /h\n${city(1)}`, [], 1, /dilution is for a box/],
  [city(1).replace(/ {2}(wind|seaBreeze).*\n/g, ""), [], 1, /the grid has no wind/],
  [city(1).replace("mixingHeight: 600 m", ""), [], 1, /the grid has no mixingHeight/],
  [city(1).replace("300 m", "30 m"), [], 1, /the tops of the layers must rise/],
  [city(1), ["--flows"], 2, /--flows is for a box/],
  [city(1), ["--checkpoint-every", "5"], 2, /needs --checkpoint/],
])("refuses a grid that cannot be run: %#", async (lines, flags, status, message) => {
  const run = await mechc("run", gridFolder(SMOG).write(lines), ...flags);
  expect([run.status, run.stderr]).toEqual([status, expect.stringMatching(message)]);
});

it("says which file cannot be written", async () => {
  const { write, path } = gridFolder(SMOG);
  for (const flag of ["-o", "--checkpoint"]) {
    const { status, stderr } = await mechc("run", write(city(1)), flag, path("m.rxn/out.nc"));
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: cannot (write|read) .*out.nc/),
    ]);
  }
});

it("keeps the grid's keys and flags from a box", async () => {
  const box = "mechanism: chapman\ntime: { duration: 1 h }\n";
  const path = folderWith({
    "a.yaml": `${box}grid: {}`,
    "b.yaml": `${box}solver: { method: ieh }`,
  });
  expect((await mechc("run", path("a.yaml"))).stderr).toContain("`grid` needs `driver: grid`");
  expect((await mechc("run", path("b.yaml"))).stderr).toContain("ieh needs `driver: grid`");
  expect((await mechc("run", "chapman-30km", "--method", "ieh")).status).toBe(2);
});

itInBrowser("writes a report whose maps follow its slider", async () => {
  const { write, path } = gridFolder(SMOG);
  const { stdout } = await mechc("run", write(city(2)), "-o", path("report.html"), "--json");
  const { page, requests, errors } = await openPage(path("report.html"));
  await page.waitForSelector("body[data-ready]");
  await page.locator("#maps select").first().selectOption("RH");
  const map = page.locator("#maps figure > canvas").first();
  const pictures = new Set();
  for (const frame of [2, 6]) {
    await page.locator("#frame").fill(String(frame));
    const { width, height } = await map.boundingBox();
    await map.hover({ position: { x: (6.5 * width) / 12, y: (4.5 * height) / 9 + frame } });
    const expected = JSON.parse(stdout).sites["=<b>town"].species.RH[frame];
    expect(await page.locator("#maps output").first().textContent()).toBe(
      `here ${Number(expected.toPrecision(3))} ppb`,
    );
    pictures.add(await map.evaluate((canvas) => canvas.toDataURL()));
  }
  expect([pictures.size, await page.textContent("#when"), requests.length, errors]).toEqual([
    2,
    "2 h",
    1,
    [],
  ]);
  expect(await page.locator(".u-legend").first().textContent()).toContain("=<b>town");

  const figure = page.locator("#maps figure").first();
  const number = async (selector) =>
    Number(/[\d.]+(e-?\d+)?/.exec(await figure.locator(selector).textContent())[0]);
  await page.mouse.move(0, 0);
  await page.check("#per-frame");
  const atGround = await number("output");
  expect(await number(".high")).toBe(atGround);
  await page.check("#log");
  expect((await number(".ramp")) ** 2 / (await number(".low")) / atGround).toBeCloseTo(1, 1);
  await figure.getByLabel("Layer").selectOption({ index: 1 });
  expect(await number("output")).toBeLessThan(atGround);
  expect(await figure.locator(".axis.x").textContent()).toMatch(/\d+x \(km\)$/);
});

itInBrowser(
  "shows means and 8-hour maxima, whole labels, and only the marks that are there",
  async () => {
    const { write, path } = gridFolder(".RXN\n1) 1e-4 ;O3 =\n");
    const scenario = write(`time: { duration: 8 h, output: 1 h }\ninitial: { O3: 100 ppb }
grid: { columns: 2, rows: 1, cellSize: 10 km, origin: { x: -10 km, y: -1125 km }, layers: [1 km], transport: false,
  sites: { town: { x: 1 km, y: -1120 km } }, output: { means: O3, eightHourMaximum: O3 } }`);
    await mechc("run", scenario, "-o", path("report.html"));
    const { page, errors } = await openPage(path("report.html"));
    await page.waitForSelector("body[data-ready]");
    const readings = () => page.locator("#maps output").allTextContents();
    // The mean of 100 exp(−kt) over 8 h is 32.8, and over the first hour 84.0.
    expect(await readings()).toEqual(["highest 100 ppb", "highest 32.8 ppb", "none at this time"]);
    await page.locator("#frame").fill("1");
    expect(await readings()).toEqual(["highest 69.8 ppb", "highest 32.8 ppb", "highest 84 ppb"]);
    expect(await page.textContent(".long")).toMatch(/day 1\s*town\s*O3\s*32\.[78]/);
    expect([await page.textContent("#legend"), errors]).toEqual(["Dots are sites.", []]);
    const covered = await page.$$eval(".axis .tick", (ticks) =>
      ticks.flatMap((tick) => {
        const { left, right, top, height } = tick.getBoundingClientRect();
        const isOnTop = (x) => tick.ownerDocument.elementFromPoint(x, top + height / 2) === tick;
        return isOnTop(left + 1) && isOnTop(right - 1) ? [] : tick.textContent;
      }),
    );
    expect(covered).toEqual([]);
  },
);
