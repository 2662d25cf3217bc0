// No command loses a file, or ends in a stack trace.
import { spawnSync } from "node:child_process";
import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, mechc } from "../support/cli.js";
import { columnsOf, expectClose } from "../support/numbers.js";
import { ROOT } from "../support/shared.js";

const FILES = {
  "m.rxn": "@part.rxn\n",
  "part.rxn": ".SPECIES\nA C2H6\n.RXN\nloss) 1e-4 ;A = B\n",
  "box.yaml": "mechanism: m.rxn\ntime: { duration: 1 h }\ninitial: { A: 10 ppb }\n",
  "seen.yaml": "mechanism: m.rxn\ntime: { duration: 1 h }\nobservations: { file: obs.csv }\n",
  "grid.yaml": `mechanism: m.rxn\ndriver: grid\ntime: { duration: 1 h }\ninitial: { A: 10 ppb }
grid: { columns: 2, rows: 1, cellSize: 4 km, layers: [1 km], wind: { speed: 1e-5 m/s, from: 0 deg }, sites: { a: { x: 0 km, y: 0 km } } }`,
  "study.yaml":
    "scenario: seen.yaml\ncontrols: { vary: { T: { set: temperature, to: [280 K, 290 K, 300 K] } }, species: B }\n",
  "obs.csv": "time (h),B (ppb)\n0.5,1.6\n1,3\n",
  "profile.csv": "compound,mass percent\nA,100\n",
  "alias.txt": "A A\n",
};

function project() {
  const path = folderWith(FILES);
  const isFile = (word) => /\.[a-z]+$|^out/.test(word);
  const run = (line) => mechc(...line.split(" ").map((word) => (isFile(word) ? path(word) : word)));
  return { path, run };
}

it.each([
  "run seen.yaml -o obs.csv",
  "run box.yaml --provenance box.yaml",
  "run box.yaml --provenance part.rxn",
  "run seen.yaml -o symbolic.csv",
  "run seen.yaml -o hard.csv",
  "run grid.yaml --checkpoint m.rxn",
  "evaluate box.yaml --observations obs.csv -o obs.csv",
  "speciate profile.csv -m m.rxn -o profile.csv",
  "convert m.rxn --to kpp -o part.rxn",
  "diff m.rxn m.rxn --alias alias.txt -o alias.txt",
  "study study.yaml -o obs.csv",
])("%s is refused, and changes nothing", async (line) => {
  const { path, run } = project();
  symlinkSync(path("obs.csv"), path("symbolic.csv"));
  linkSync(path("obs.csv"), path("hard.csv"));
  expect(await run(line)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is an input of this command, and would be overwritten"),
  });
  for (const [name, text] of Object.entries(FILES))
    expect(readFileSync(path(name), "utf8")).toBe(text);
});

it.each([
  ["diff m.rxn m.rxn", "-o", "d.html", "d.txt"],
  ["speciate profile.csv -m m.rxn", "-o", "s.csv", "s.json"],
  ["convert m.rxn --to kpp", "-o", "a.kpp", "b.kpp"],
  ["compile m.rxn", "-o", "out1", "out2"],
  ["run box.yaml", "--provenance", "a.json", "b.json"],
])("%s writes to each %s, also when the files are there", async (line, flag, ...names) => {
  const { path, run } = project();
  for (let round = 0; round < 2; round++) {
    const { status, stderr } = await run([line, ...names].join(` ${flag} `));
    expect(status, stderr).toBe(0);
  }
  expect(names.filter((name) => !existsSync(path(name)))).toEqual([]);
});

it.each([
  ["run box.yaml -o box.yaml/r.csv", "r.csv: a file stands where a folder is needed\n"],
  ["run grid.yaml --checkpoint out", "out: it is no regular file\n"],
])("%s says why it cannot write", async (line, reason) => {
  const { path, run } = project();
  mkdirSync(path("out"));
  expect(await run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
});

it("says that only the last of a repeated flag counts", async () => {
  const { stdout, stderr } = await project().run("rates m.rxn --temperature 250 --temperature 260");
  expect(stdout).toContain("at 260 K");
  expect(stderr).toBe("warning: --temperature is given more than once, and only the last counts\n");
});

describe.runIf(process.platform === "linux")("in a shell", () => {
  const shell = (script) =>
    spawnSync("sh", ["-c", `mechc() { "$NODE" "$MECHC" "$@"; }; ${script}`], {
      cwd: folderWith(FILES)(),
      env: { ...process.env, NODE: process.execPath, MECHC: join(ROOT, "dist/mechc.js") },
      encoding: "utf8",
    });

  it.each([
    [16, "run box.yaml"],
    [4, "run box.yaml"],
    [4, "run grid.yaml --threads 2 -o g.nc -o g.csv && cat g.csv"],
  ])("works with %i GB of addresses: %s", (gigabytes, line) => {
    const { status, stdout, stderr } = shell(`ulimit -v ${gigabytes * 1e6}; mechc ${line}`);
    expect(status, stderr).toBe(0);
    expectClose(columnsOf(stdout).get("B").at(-1), 10 * (1 - Math.exp(-0.36)), 1e-3);
  });

  it("starts no more threads than that limit has room for", () => {
    const { status, stderr } = shell("ulimit -v 7000000; mechc study study.yaml --threads 4");
    expect(status, stderr).toBe(0);
  });

  it("tells a program what to do under that limit", () => {
    const program = `const { compile, load } = await import(process.env.MECHC.replace(/mechc.js$/, "index.js"));
      await compile(await load("m.rxn")).catch(({ message }) => console.log(message))`;
    expect(
      shell(`ulimit -v 4000000; "$NODE" --input-type=module -e '${program}'`).stdout,
    ).toContain("start Node with --disable-wasm-trap-handler");
  });

  it("keeps its exit status under that limit", () => {
    expect(shell("ulimit -v 4000000; mechc run").status).toBe(2);
  });

  it.each(["run box.yaml", "list", "--help"])(
    "%s says in one line that the disk is full",
    (line) => {
      expect(shell(`mechc ${line} >/dev/full`)).toMatchObject({
        status: 1,
        stderr: "error: cannot write to standard output: no space left on device\n",
      });
    },
  );
});
