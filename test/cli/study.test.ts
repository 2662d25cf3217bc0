import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { expect, it, vi, onTestFinished } from "vitest";
import { itInBrowser, openPage } from "../support/browser.js";
import { folderWith, mechc } from "../support/cli.js";
import { SMOG, SMOG_DAY } from "../support/runs.js";
import { REQUIRE_ALL } from "../support/shared.js";

const MARKUP = "</script><img src=x onerror=alert(1)>";
const FILES = {
  "m.rxn": SMOG,
  "s.yaml": `mechanism: m.rxn\n${SMOG_DAY.replace("3 h", "9 h")}emissions: { NO: { file: no.csv } }\n`,
  "no.csv": "time (h),NO (ppb/h)\n0,1\n9,2\n",
  "all.yaml": `title: ${MARKUP}\nscenario: s.yaml\nattribution:\nbudgets:
reactivity: { compounds: [RH, HCHO], reference: { name: ${MARKUP}, basis: mole, values: { RH: 1 } } }
controls: { vary: { ${MARKUP}: { scale: initial.RH, by: [0.5, 1] }, T: { set: temperature, to: [300 K, 280 K] } } }
monteCarlo: { samples: 4, default: 1.2 }\n`,
  "sweep.yaml":
    "scenario: s.yaml\ncontrols: { vary: { =RH: { scale: initial.RH, by: [0.5, 1] } } }\n",
};

/** The study of every analysis, with its result from one thread. */
async function project(folder = "") {
  const root = folderWith(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [folder + name, text])),
  );
  const path = (name) => root(folder + name);
  const study = (...args) => mechc("study", path("all.yaml"), ...args);
  const { stdout: local, status } = await study("--json", "--threads", "1");
  expect(status).toBe(0);
  return { path, study, local, inWork: (...args) => study("--work", path("work"), ...args) };
}

it("gives the same result on threads and in any shards, and runs only what is missing", async () => {
  const { path, study, inWork, local } = await project();
  expect(JSON.parse(local)).toMatchObject({ format: "mechc-study", version: 1 });
  expect((await study("--json", "--threads", "2")).stdout).toBe(local);

  const shard = async (which) => (await inWork("--shard", which, "--threads", "1")).stderr;
  expect((await inWork("--merge")).stderr).toContain("no shard of this study has run there");
  expect(await shard("3/3")).toBe("Shard 3/3: ran 4 of its 4 members\n");
  expect(await shard("3/3")).toBe("Shard 3/3: ran 0 of its 4 members\n");
  expect(await inWork("--merge")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no result for 10 of 14 members, in shards 1-2 of 3"),
  });
  expect(await shard("1/2")).toBe("Shard 1/2: ran 5 of its 7 members\n");
  await shard("2/2");
  expect((await inWork("--merge", "--json")).stdout).toBe(local);

  const stored = readFileSync(path("work/shard-2-of-2.json"), "utf8");
  expect(JSON.parse(stored)).toMatchObject({ format: "mechc-study-shard", version: 1 });
  writeFileSync(path("work/shard-2-of-2.json"), stored.slice(0, 100));
  expect((await inWork("--merge")).stderr).toMatch(
    /shard-2-of-2.json is damaged[^]*no result for 5 of 14/,
  );
  writeFileSync(path("work/shard-2-of-2.json"), stored.replace('"version":1', '"version":2'));
  expect((await inWork("--merge")).stderr).toContain("needs a newer mechc");
  writeFileSync(path("no.csv"), FILES["no.csv"].replace("9,2", "9,3"));
  expect(await inWork("--shard", "1/2")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("have changed"),
  });
});

it.each([
  ["--shard 0/2", "Expected i/n"],
  ["--shard 1/2 --json", "cannot be used with"],
  ["--detach", "go with --slurm"],
  ["--slurm 2 --sbatch=--array=1-9", "mechc sets the array"],
  ["--work w", "goes with"],
  ["-o x.nc", "must end in"],
])("refuses the usage %s", async (args, message) => {
  expect(await mechc("study", "isopleths", ...args.split(" "))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

it("prints tables, writes CSV, and lists the shipped studies", async () => {
  const path = folderWith(FILES);
  expect((await mechc("study", path("sweep.yaml"), "--threads", "1")).stdout).toMatch(
    /=RH +peak +8-hour +RRF\n.*\n +1 +[\d.]+ +[\d.]+ +1\n/,
  );
  await mechc("study", path("sweep.yaml"), "-o", path("r.csv"), "--threads", "1");
  expect(readFileSync(path("r.csv"), "utf8")).toMatch(
    /^mechanism,vary.=RH,site,peak,daily.day 1,rrf\nm,0.5,box,.*\nm,1,box,.*,1\n$/,
  );
  expect((await mechc("study", path("all.yaml"), "-o", path("r.csv"))).status).toBe(2);
  const { studies } = JSON.parse((await mechc("list", "--json")).stdout);
  expect(studies.map(({ name }) => name)).toEqual([
    "isopleths",
    "los-angeles-attribution",
    "mir-scale",
    "oxygenate-reactivity",
  ]);
});

itInBrowser("draws every analysis in a page, in which users' text stays text", async () => {
  const path = folderWith(FILES);
  await mechc("study", path("all.yaml"), "-o", path("r.html"), "--threads", "1");
  const { page, errors, requests } = await openPage(path("r.html"));
  expect([errors, requests.length, await page.locator("img").count()]).toEqual([[], 1, 0]);
  expect(await page.textContent("h1")).toBe(MARKUP);
  expect(await page.locator(".plots canvas").count()).toBe(
    await page.locator(".plots [data-plot]").count(),
  );
  expect(await page.locator('svg[aria-label="peak"] path').count()).toBeGreaterThan(3);
  expect(await page.locator('svg[aria-label="peak"]').textContent()).toContain(
    `${MARKUP} (factor)`,
  );
});

// Only the cluster of .ci/slurm is ever used, and never one that the machine may belong to.
const SLURM_CONF = "/run/mechc-slurm/slurm.conf";
if (!existsSync(SLURM_CONF) && !REQUIRE_ALL)
  console.warn("Skipping the test on Slurm: start one with .ci/slurm");

it.runIf(existsSync(SLURM_CONF) || REQUIRE_ALL)(
  "a Slurm array with one shard killed and rerun gives the file of a local run",
  async () => {
    expect(existsSync(SLURM_CONF), "CI needs .ci/slurm").toBe(true);
    vi.stubEnv("SLURM_CONF", SLURM_CONF);
    onTestFinished(() => void vi.unstubAllEnvs());
    const slurm = (command, ...args) => execFileSync(command, args, { encoding: "utf8" }).trim();
    const { path, inWork, local } = await project(
      `it's 100%j "$(touch x)" \`touch x\`;\n#SBATCH --hold/`,
    );

    // A user's defaults must neither rename the array, nor change its tasks, nor hide them.
    const defaults = {
      SBATCH_JOB_NAME: "ozone",
      SBATCH_ARRAY_INX: "5-6",
      SQUEUE_STATES: "running",
    };
    for (const [name, value] of Object.entries(defaults)) vi.stubEnv(name, value);
    const held = await inWork("--slurm", "2", "--detach", "--sbatch=--hold", "--sbatch=--array=%2");
    const job = /Submitted job (\d+) for shards 1-2 of 2/.exec(held.stderr)[1];
    onTestFinished(() => void slurm("scancel", "--quiet", job));
    expect((await inWork("--slurm", "2", "--detach")).stderr).toMatch(
      /^Still in the queue: shards 1-2\nMake/,
    );

    vi.stubEnv("SQUEUE_STATES", undefined);
    expect(slurm("scontrol", "show", "job", job)).toContain("ArrayTaskThrottle=2");

    // A pipe in place of its file keeps the second shard from ever finishing, so the kill cannot come late.
    execFileSync("mkfifo", [path("work/shard-2-of-2.json")]);
    slurm("scontrol", "release", job);
    const until = (isSo) =>
      vi.waitFor(() => expect(isSo()).toBe(true), { timeout: 90_000, interval: 100 });
    await until(
      () => existsSync(path("work/shard-1-of-2.json")) && existsSync(path("work/shard-2.log")),
    );
    slurm("scancel", "--signal=KILL", "--full", `${job}_2`);
    await until(() => slurm("squeue", "--noheader", `--jobs=${job}`) === "");
    rmSync(path("work/shard-2-of-2.json"));
    expect((await inWork("--merge")).stderr).toContain(
      "no result for 7 of 14 members, in shard 2 of 2",
    );

    const first = statSync(path("work/shard-1-of-2.json")).mtimeMs;
    const rerun = await inWork("--slurm", "2", "-o", path("slurm.json"));
    expect(rerun).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Submitted job \d+ for shard 2 of 2\n$/),
    });
    expect(readFileSync(path("slurm.json"), "utf8")).toBe(local);
    expect(statSync(path("work/shard-1-of-2.json")).mtimeMs).toBe(first);
    expect(readdirSync(path("work"))).not.toContain("x");
  },
);

it("diff --scenario runs with the scenario's aerosol method", async () => {
  // Oligomers take SV away before it can make ozone.
  const mechanism =
    ".SPECIES\nSV C10H14O\n.RXN\n1) 1e-4 ;SV = O3\n.CONDENSE\nSV MW=150 KOM=0.001\n";
  const scenario = (aerosol) =>
    `mechanism: m.rxn\ntime: { duration: 1 h }\ninitial: { SV: 0.01 ppb }\naerosol: ${aerosol}\n`;
  const path = folderWith({
    "m.rxn": mechanism,
    "s.yaml": scenario("{ primary: 1000 ug/m3, oligomers: { rate: 1 /h } }"),
  });
  const { stdout } = await mechc(
    "diff",
    path("m.rxn"),
    path("m.rxn"),
    "--scenario",
    path("s.yaml"),
    "--json",
  );
  const { species } = JSON.parse((await mechc("run", path("s.yaml"), "--json")).stdout);
  expect(JSON.parse(stdout).scenario.a.O3.end / species.O3.at(-1)).toBeCloseTo(1, 5);
});
