// What one small cluster cannot show, with stand-ins for sbatch and squeue. As in Slurm 22.05, an argument
// overrides a variable, which overrides a directive, and squeue fails for a single job that it has forgotten.
import { chmodSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { folderWith, mechc } from "../support/cli.js";

const SBATCH = `#!/bin/sh
echo "$@" >>"$MOCK/sbatch.log"
name=\${SBATCH_JOB_NAME:-$(sed -n 's/^#SBATCH --job-name=//p' array.sbatch)} cluster=\${SBATCH_CLUSTERS:-local}
for each; do case $each in --job-name=*) name=\${each#*=} ;; --clusters=*) cluster=\${each#*=} ;; esac; done
echo "$cluster \${RENAME:-$name}" >"$MOCK/queue"
[ $cluster = local ] && echo 77 || echo "77;$cluster"
`;

/** The array runs when the queue is read for the fourth time. */
const SQUEUE = `#!/bin/sh
echo >>"$MOCK/calls"
calls=$(($(wc -l <"$MOCK/calls"))) cluster=local
[ "$calls" = "$FAIL_AT" ] && { echo "slurm_load_jobs error: Socket timed out on send/recv operation" >&2; exit 1; }
for each; do case $each in --name=*) name=\${each#*=} ;; --jobs=*) job=\${each#*=} ;; --clusters=*) cluster=\${each#*=} ;; esac; done
[ $cluster = local ] || echo "CLUSTER: $cluster"
if [ "$calls" -ge 4 ] && [ -f "$MOCK/queue" ]; then
  rm "$MOCK/queue"
  for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh "$MOCK/shards/array.sbatch" 2>/dev/null; done
fi
if [ -z "$SQUEUE_STATES" ] && grep -qsx "$cluster \${name:-.*}" "$MOCK/queue"; then printf '1\\n2\\n'
elif [ -n "$job" ]; then echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1
fi
`;

function cluster(variables = {}) {
  const path = folderWith({
    "bin/sbatch": SBATCH,
    "bin/squeue": SQUEUE,
    "m.rxn": ".RXN\n1) 1e-4 ;A = O3\n",
    "box.yaml": "mechanism: m.rxn\ntime: { duration: 1 h }\ninitial: { A: 10 ppb }\n",
    "study.yaml": "scenario: box.yaml\ncontrols: { vary: { A: { scale: initial.A, by: [0.5] } } }",
  });
  for (const name of ["sbatch", "squeue"]) chmodSync(path(`bin/${name}`), 0o755);
  const all = { PATH: path("bin") + delimiter + process.env.PATH, MOCK: path(), ...variables };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return {
    study: (...args) =>
      mechc("study", path("study.yaml"), "--work", path("shards"), "--slurm", "2", ...args),
    submissions: () => readFileSync(path("sbatch.log"), "utf8").trim().split("\n"),
  };
}

const itWithShell = it.runIf(process.platform !== "win32");

itWithShell.each([
  ["on another cluster", {}, ["--sbatch=--clusters=big"]],
  ["that the site has renamed", { RENAME: "ozone", SQUEUE_STATES: "running" }, []],
  ["through a time-out of squeue", { FAIL_AT: "3" }, []],
])("waits for an array %s", async (_, variables, args) => {
  const { status, stdout, stderr } = await cluster(variables).study("--json", ...args);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).mechanisms[0].controls.runs[0].sites[0].peak).toBeCloseTo(
    5 * (1 - Math.exp(-0.36)),
    4,
  );
});

itWithShell.each([{ SBATCH_JOB_NAME: "ozone" }, { SBATCH_CLUSTERS: "big" }])(
  "submits no duplicate with %j",
  async (variables) => {
    const { study, submissions } = cluster(variables);
    await study("--detach");
    expect((await study("--detach")).stderr).toContain("Still in the queue: shards 1-2");
    expect(submissions()).toHaveLength(1);
  },
);

itWithShell.each(["--array=1-2%1", "--array=%1"])("throttles the array with %s", async (option) => {
  const { study, submissions } = cluster();
  await study("--detach", `--sbatch=${option}`);
  expect(submissions()[0].match(/--array=\S+/g)).toEqual(["--array=1-2%1"]);
});

it.each(["--arr=1-9", "--array=1-9%2", "--job=x", "-N2"])("does not pass on %s", async (option) => {
  expect(await mechc("study", "isopleths", "--slurm", "2", `--sbatch=${option}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("mechc sets the array"),
  });
});
