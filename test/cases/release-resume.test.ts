// Work that a release left unfinished is taken up. These tests see only the built package.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectClose } from "../support/numbers.js";
import { ROOT } from "../support/shared.js";
import {
  expectSeries,
  lost,
  printed,
  readJson,
  readText,
  released,
  releasedProject,
  sample,
} from "../release/support.js";
import { listShipped } from "../release/surface.js";

const NOTICE = "by another version of mechc";

function replaceIn(path, from, to) {
  expect(readText(path)).toContain(from);
  writeFileSync(path, readText(path).replace(from, to));
}

/** Lets `change` alter the JSON and the doubles of a checkpoint, as another version might have written them. */
function rewriteCheckpoint(path, change) {
  const bytes = readFileSync(path);
  const [opening, json] = bytes.toString("latin1").split("\n");
  const header = JSON.parse(Buffer.from(json, "latin1").toString());
  const { buffer } = new Uint8Array(bytes.subarray(opening.length + json.length + 2, -32));
  change(header, new Float64Array(buffer));
  const line = Buffer.from(`${JSON.stringify(header)}\n`);
  const first = Buffer.from(`mechc grid checkpoint 1 ${line.length}\n`);
  const whole = Buffer.concat([first, line, Buffer.from(buffer)]);
  writeFileSync(path, Buffer.concat([whole, createHash("sha256").update(whole).digest()]));
}

it("a shipped file that has changed is kept as released, since stored work has its hash", () => {
  const now = ["mechanisms", "mechanisms/released/0.1.0"].flatMap((folder) =>
    listShipped(join(ROOT, folder)),
  );
  expect(lost(readText(released("shipped.txt")).trim().split("\n"), now)).toEqual([]);
});

describe("a checkpoint", () => {
  const RESUME = "run grid.yaml --checkpoint interrupted.ckpt -o interrupted.nc --json";
  const interrupted = () => releasedProject("interrupted.ckpt", "interrupted.nc");

  /** The release split its steps otherwise, so a run that it began ends between its result and today's. */
  const nearestBetween = (value, ...ends) =>
    Math.min(Math.max(value, Math.min(...ends)), Math.max(...ends));

  it("is taken up with a notice, and its NetCDF file is completed", () => {
    const { path, mechc } = interrupted();
    const run = mechc(RESUME);
    const { sites, budget } = printed(run);
    const { species } = sites.town;
    const before = sample("grid.json").sites.town.species;
    expect(run.stderr).toContain(NOTICE);
    expect(run.stderr).toContain("Resuming from interrupted.ckpt, at 5100 s");
    // No emission is lost or doubled where the two versions' steps meet.
    expectClose(budget.NO.emission, 3 * 7200, 1e-12);
    const unbroken = printed(mechc("run grid.yaml --json")).sites.town.species;
    writeFileSync(
      path("fine.yaml"),
      readText(path("grid.yaml")).replace("\ngrid:", "\ngrid:\n  step: 20 s"),
    );
    const converged = printed(mechc("run fine.yaml --json")).sites.town.species;
    for (const name of Object.keys(before)) {
      const errorOf = (series) => Math.abs(series[name][2] / converged[name][2] - 1);
      // The more of a run today's steps take, the nearer it ends to the converged one.
      expect(errorOf(species), name).toBeLessThan(errorOf(before));
      expect(errorOf(unbroken), name).toBeLessThan(errorOf(species));
      expect(species[name].slice(0, 2), name).toEqual(before[name].slice(0, 2));
    }
    expectClose(unbroken.NO[2], converged.NO[2], 0.05);
    expectClose(species.NO[2], converged.NO[2], 0.1);
    expectClose(species.O3[2], converged.O3[2], 0.02);
    expect(existsSync(path("interrupted.ckpt"))).toBe(false);

    replaceIn(path("nest.yaml"), "grid.nc", "interrupted.nc");
    replaceIn(path("nest.yaml"), "10:00", "11:00");
    const nest = printed(mechc("run nest.yaml --json")).sites.town.species;
    // The file is in single precision.
    expectClose(nest.O3[0], species.O3[2], 1e-6);
  });

  it("is taken up without a NetCDF file, with a shipped mechanism and many keys", () => {
    const { mechc } = releasedProject("many-keys.ckpt");
    const run = mechc("run many-keys.yaml --checkpoint many-keys.ckpt");
    expect(run.stderr).toContain("Resuming from");
    const lastRow = (text) => {
      const [names, ...rows] = text.trim().split("\n");
      const values = rows.at(-1).split(",");
      return new Map<string, number>(names.split(",").map((name, at) => [name, +values[at]]));
    };
    const now = lastRow(run.stdout);
    const before = lastRow(readText(released("samples/many-keys.csv")));
    const unbroken = lastRow(mechc("run many-keys.yaml").stdout);
    for (const name of ["O3", "NO2", "CO", "HCHO", "HNO3", "HO2H"]) {
      const value = now.get(name)!;
      expectClose(value, nearestBetween(value, before.get(name), unbroken.get(name)), 1e-2);
    }
  });

  it.each([
    ["gas.rxn", "\n", "\n! Edited\n", "the mechanism has changed"],
    ["grid.yaml", "600 m", "601 m", "the scenario has changed"],
    ["weather.csv", "\n", "\n\n", "the file weather.csv has changed"],
  ])("is refused after an edit of %s", (name, from, to, cause) => {
    const { path, mechc } = interrupted();
    replaceIn(path(name), from, to);
    expect(mechc(RESUME)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
    expect(existsSync(path("interrupted.ckpt"))).toBe(true);
  });

  const scramble = ({ fingerprint }) => {
    for (const what of ["the mechanism", "the scenario", "an option of the solver or the unit"])
      fingerprint[what] = "as another version parsed it";
  };

  it("is recognised by its NetCDF file, however its inputs were parsed", () => {
    const { path, mechc } = interrupted();
    rewriteCheckpoint(path("interrupted.ckpt"), scramble);
    expect(mechc(`${RESUME} --rtol 1e-5`).stderr).toContain(": an option of the solver");
    expect(mechc(RESUME).stderr).toContain("Resuming from");
  });

  it("of today survives other internal names, another order of species, and other breakpoints", () => {
    const { path, mechc } = releasedProject();
    const whole = printed(mechc("run grid.yaml --json"));
    execFileSync(process.execPath, ["interrupt.js", "grid.yaml", "a.ckpt"], { cwd: path() });
    rewriteCheckpoint(path("a.ckpt"), (header, doubles) => {
      scramble(header);
      header.fingerprint["the version of mechc"] = "0.0.9";
      header.shipped = "as they were";
      header.position.stop += 3;
      const { species, transportedCount } = header.axes;
      const swap = (list, at = 0) => ([list[at], list[at + 1]] = [list[at + 1], list[at]]);
      const columns = 6;
      const cells = 2 * columns;
      for (let cell = 0; cell < cells; cell++) swap(doubles, cell * species.length);
      const rates = cells * (species.length + 2);
      for (let cell = 0; cell < cells; cell++) swap(doubles, rates + cell * transportedCount);
      const ledger = rates + cells * transportedCount + columns;
      for (let at = ledger; at < doubles.length; at += transportedCount) swap(doubles, at);
      swap(species);
      swap(header.initial);
      species[2] = "an internal name";
    });
    const run = mechc("run grid.yaml --checkpoint a.ckpt --json");
    expect(run.stderr).toContain(`${NOTICE} (0.0.9)`);
    expect(printed(run).sites).toEqual(whole.sites);
    expect(printed(run).budget).toEqual(whole.budget);
  });
});

describe("a folder of shards", () => {
  /** The paths to all values, and their types. */
  const listFields = (value, path = "") =>
    typeof value === "object" && value !== null
      ? Object.entries(value).flatMap(([key, each]) => listFields(each, `${path}.${key}`))
      : [`${path}: ${typeof value}`];

  it("is taken up with a notice, and gives all that a new run gives", () => {
    const { mechc } = releasedProject("study.work");
    expect(mechc("study study.yaml --shard 2/2 --threads 1").stderr).toContain(NOTICE);
    const merged = printed(mechc("study study.yaml --merge --threads 1 --json"));
    const fresh = printed(mechc("study study.yaml --threads 1 --json"));
    // If this fails, an analysis has changed its outputs: raise its revision.
    expect(listFields(merged)).toEqual(listFields(fresh));
    sample("study.json").mechanisms.forEach(({ monteCarlo, controls }, at) => {
      const now = merged.mechanisms[at];
      expectSeries(
        { O3: now.monteCarlo.species[0].peaks },
        { O3: monteCarlo.species[0].peaks },
        1e-4,
      );
      expectClose(now.controls.runs[0].sites[0].rrf, controls.runs[0].sites[0].rrf, 1e-4);
    });
  });

  it("is taken up after its shipped scenario was corrected", () => {
    const run = releasedProject("shipped.work").mechc("study shipped.yaml --shard 9/9");
    expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining(NOTICE) });
  });

  it("keeps its results, but for an analysis whose tasks have changed", () => {
    const { path, mechc } = releasedProject();
    writeFileSync(
      path("two.yaml"),
      "scenario: box.yaml\nbudgets: { step: 3 h }\nmonteCarlo: { samples: 3, uncertainty: { NO2 + OH: 1.3 } }",
    );
    const study = (flags) => mechc(`study two.yaml --threads 1 ${flags}`);
    study("--shard 1/1");
    const whole = printed(study("--merge --json"));
    const manifest = readJson(path("two.work/manifest.json"));
    manifest.mechcVersion = "0.0.9";
    manifest.identity.shipped = "as they were";
    for (const member of manifest.members.slice(1))
      Object.assign(member, { revision: 0, task: { of: "another form" } });
    writeFileSync(path("two.work/manifest.json"), JSON.stringify(manifest));
    const merged = study("--merge --json");
    expect(merged.stderr).toContain("(0.0.9); its results are kept, except those of monteCarlo");
    expect(printed(merged)).toEqual(whole);
    expect(study("--shard 1/1").stderr).toContain("ran 4 of its 5 members");
  });

  it.each([
    ["revised.rxn", "\n", "\n! Edited\n"],
    ["box.yaml", "10 ppb", "11 ppb"],
  ])("is refused after an edit of %s", (name, from, to) => {
    const { path, mechc } = releasedProject("study.work");
    replaceIn(path(name), from, to);
    expect(mechc("study study.yaml --shard 2/2").stderr).toContain("is of another study");
  });
});
