import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { folderWith, mechc } from "../support/cli.js";
import { ROOT } from "../support/shared.js";

const MECHC = join(ROOT, "dist/mechc.js");

describe("init", () => {
  it("writes a formatted mechanism that checks, and runs to the photostationary state", async () => {
    const path = folderWith();
    expect((await mechc("init", path("new"))).status).toBe(0);
    expect((await mechc("check", "--strict", path("new/mechanism.rxn"))).status).toBe(0);
    expect((await mechc("fmt", "--check", path("new/mechanism.rxn"))).status).toBe(0);
    const run = await mechc("run", path("new/scenario.yaml"), "--json");
    expect(run.stderr).toBe("");
    const { NO, NO2, O3 } = JSON.parse(run.stdout).species;
    const k = 1.8e-12 * Math.exp(-1370 / 298) * (101325 / 1.380649e-23 / 298 / 1e15);
    expect((k * NO.at(-1) * O3.at(-1)) / (8e-3 * NO2.at(-1))).toBeCloseTo(1, 3);
  });

  it("writes nothing if a file is in the way", async () => {
    const path = folderWith({ "scenario.yaml": "mine" });
    expect(await mechc("init", path())).toMatchObject({ status: 1, stderr: /scenario.yaml/ });
    expect(readFileSync(path("scenario.yaml"), "utf8")).toBe("mine");
    expect(existsSync(path("mechanism.rxn"))).toBe(false);
    expect((await mechc("init", path("scenario.yaml"))).stderr).toContain("cannot write");
  });
});

it("lists what ships, each with its first comment line", async () => {
  const { mechanisms, scenarios } = JSON.parse((await mechc("list", "--json")).stdout);
  expect(mechanisms.map(({ name }) => name)).toContain("s99soa");
  expect(scenarios.map(({ name }) => name)).toContain("s99soa-day");
  for (const { path, description } of [...mechanisms, ...scenarios])
    expect(readFileSync(path, "utf8").split("\n")[0].slice(2)).toBe(description);
  expect((await mechc("list")).stdout).toMatch(/^Mechanisms\n[^]* {2}s99soa +SAPRC-99/);
});

describe("fmt", () => {
  const messy = "1)1;A=B !é\u00a0€\n";
  const tidy = "1) 1  ; A = B  !é\u00a0€\n";

  it.each([
    ["utf-8", "", "\n"],
    ["utf-8", "\ufeff", "\r\n"],
    ["utf-16le", "\ufeff", "\r\n"],
    ["utf-16be", "\ufeff", "\n"],
    ["utf-16be", "", "\n"],
    ["windows-1252", "", "\r"],
  ])("keeps %s, its mark %j and the line end %j", async (encoding, mark, end) => {
    const bytes = (text) => iconv.encode(mark + text.replace("\n", end), encoding);
    const path = folderWith({ "a.rxn": bytes(messy) });
    expect((await mechc("fmt", path("a.rxn"))).status).toBe(0);
    expect(readFileSync(path("a.rxn"))).toEqual(bytes(tidy));
  });

  it("changes nothing with --check or --stdout, and reads standard input", async () => {
    const path = folderWith({ a: messy, b: tidy });
    expect(await mechc("fmt", "--check", path("a"), path("b"))).toMatchObject({
      status: 1,
      stdout: `${path("a")} is not formatted\n`,
    });
    expect((await mechc("fmt", "--stdout", path("a"))).stdout).toBe(tidy);
    expect(readFileSync(path("a"), "utf8")).toBe(messy);
    const piped = spawnSync(process.execPath, [MECHC, "fmt", "-"], { input: messy });
    expect(String(piped.stdout)).toBe(tidy);
  });

  it("goes on after a bad file, and keeps links and permissions", async () => {
    const path = folderWith({ bad: "1) 1 ; A = B C", real: messy });
    chmodSync(path("real"), 0o640);
    symlinkSync(path("real"), path("link"));
    const run = await mechc("fmt", path("bad"), path("gone"), path("link"));
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/bad:1:14[^]*there is no file/);
    expect(readFileSync(path("bad"), "utf8")).toBe("1) 1 ; A = B C");
    expect(readFileSync(path("real"), "utf8")).toBe(tidy);
    expect(lstatSync(path("link")).isSymbolicLink()).toBe(true);
    expect(statSync(path("real")).mode & 0o777).toBe(0o640);
  });
});

it("checks again when a file is changed, replaced, or missing for a while", async () => {
  const reactions = (count) =>
    Array.from({ length: count }, (_, n) => `${n}) 1 ; A${n} =\n`).join("");
  const path = folderWith({ "m.rxn": ".RXN\n@part.rxn\n", "part.rxn": reactions(1) });
  const child = spawn(process.execPath, [MECHC, "check", "--watch", path("m.rxn")]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  const shows = (text) =>
    vi.waitFor(() => expect(output.split("\n").at(-2)).toContain(text), { timeout: 20_000 });

  await shows("1 reaction; 0 errors");
  writeFileSync(path("part.rxn"), reactions(2));
  await shows("2 reactions; 0 errors");
  rmSync(path("part.rxn"));
  await shows("1 error");
  writeFileSync(path("PART.RXN"), reactions(3));
  await shows("3 reactions; 0 errors");
  writeFileSync(path("draft"), reactions(4));
  renameSync(path("draft"), path("m.rxn"));
  await shows("4 reactions; 0 errors");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
