// Runs the shards of a study as a Slurm job array.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { CommandError } from "../../io/command-error.js";
import { workerPath } from "../../io/shipped.js";
import { writeFiles } from "../../io/write-files.js";
import type { WorkFolder } from "./work.js";

export interface ArrayOptions {
  readonly shards: number;
  readonly threads?: number;
  /** They go to sbatch as its arguments, and never through a shell. */
  readonly sbatch?: readonly string[];
}

const SCRIPT = "array.sbatch";
/** Between two looks at the queue. It grows, to spare a cluster's controller. */
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;

/** One word for a POSIX shell, whatever it holds. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Such as 1-3,7. */
export function rangesOf(rising: readonly number[]): string {
  const all = new Set(rising);
  const ends = rising.filter((each) => !all.has(each + 1));
  return rising
    .filter((each) => !all.has(each - 1))
    .map((start, at) => (start === ends[at] ? String(start) : `${start}-${ends[at]}`))
    .join();
}

async function slurm(command: string, args: readonly string[], cwd?: string): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    throw new CommandError(
      code === "ENOENT"
        ? `there is no ${command} on the PATH; without Slurm, use --shard i/n and --merge`
        : `${command} failed: ${stderr?.trim() || message}`,
    );
  }
}

export class JobArray {
  /** The same for every submission of these shards, so that the queue tells which are under way. */
  private readonly name: string;

  constructor(
    private readonly work: WorkFolder,
    private readonly study: string,
    private readonly options: ArrayOptions,
  ) {
    const identity = JSON.stringify([resolve(work.folder), work.fingerprint, options.shards]);
    this.name = `mechc-${createHash("sha256").update(identity).digest("hex").slice(0, 10)}`;
  }

  /** No text of the user's stands in a directive: sbatch reads those only up to the first command. */
  private script(shards: readonly number[]): string {
    const command = [
      process.execPath,
      join(dirname(workerPath("")), "mechc.js"),
      "study",
      resolve(this.study),
    ];
    const folder = resolve(this.work.folder);
    // Slurm reads these two as patterns anywhere in a log's path. The shell then has to open the log.
    const log = /[%\\]/.test(folder)
      ? `/dev/null\nexec >${quoted(folder)}"/shard-$SLURM_ARRAY_TASK_ID.log" 2>&1`
      : "shard-%a.log";
    return `#!/bin/sh
# Made by mechc. Each task runs one shard of a study. Submit it from its own folder.
#SBATCH --job-name=${this.name}
#SBATCH --array=${rangesOf(shards)}
#SBATCH --cpus-per-task=${this.options.threads ?? 1}
#SBATCH --output=${log}
exec ${command.map(quoted).join(" ")} \\
  --work ${quoted(folder)} \\
  --shard "$SLURM_ARRAY_TASK_ID/${this.options.shards}" --threads "\${SLURM_CPUS_PER_TASK:-1}"
`;
  }

  /** The shards that wait or run. */
  async queued(): Promise<Set<number>> {
    const listing = await slurm("squeue", [
      "--noheader",
      "--array",
      `--name=${this.name}`,
      "--format=%K",
    ]);
    return new Set(listing.match(/\d+/g)?.map(Number));
  }

  /** Submits the shards that are neither done nor queued. */
  async submit(): Promise<{ job?: string; shards: number[]; queued: number[] }> {
    const { work, options } = this;
    // The queue is read first, so that a shard which ends in between is seen as done.
    const queued = await this.queued();
    const missing = work.missing(options.shards);
    const shards = missing.filter((shard) => !queued.has(shard));
    const state = { shards, queued: missing.filter((shard) => queued.has(shard)) };
    if (shards.length === 0) return state;
    writeFiles([{ path: join(work.folder, SCRIPT), content: this.script(shards) }]);
    const reply = await slurm(
      "sbatch",
      ["--parsable", ...(options.sbatch ?? []), SCRIPT],
      work.folder,
    );
    return { ...state, job: /^\d+/m.exec(reply)?.[0] };
  }

  /** Until none is queued. `onProgress` gets the share of the shards that have left the queue. */
  async wait(onProgress: (fraction: number) => void): Promise<void> {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(LONGEST_PAUSE_MS, 1.2 * pause)) {
      const { size } = await this.queued();
      if (size === 0) return;
      onProgress(1 - size / this.options.shards);
      await sleep(pause);
    }
  }
}
