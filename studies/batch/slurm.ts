// Runs the shards of a study as a Slurm job array.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { CommandError } from "../../io/command-error.js";
import { workerPath } from "../../io/shipped.js";
import { writeFiles } from "../../io/write-files.js";
import { readSbatchOptions, type SbatchSettings } from "./sbatch-options.js";
import type { WorkFolder } from "./work.js";

interface ArrayOptions {
  readonly shards: number;
  readonly threads?: number;
  readonly sbatch?: readonly string[];
  /** Called with the share of the shards that have left the queue. */
  readonly onProgress?: (fraction: number) => void;
  readonly onNotice?: (notice: string) => void;
}

const SCRIPT = "array.sbatch";
/** Between two looks at the queue. It grows, to spare a cluster's controller. */
const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 30_000;
/** How often squeue may fail in a row. With pauses that double, that is 2 s before a submission and 12 min after it. */
const MAX_FAILURES = { submitting: 3, waiting: 30 };

/** One word for a POSIX shell, whatever it holds. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Such as 1-3,7. */
export function formatRanges(rising: readonly number[]): string {
  const all = new Set(rising);
  const ends = rising.filter((each) => !all.has(each + 1));
  return rising
    .filter((each) => !all.has(each - 1))
    .map((start, at) => (start === ends[at] ? String(start) : `${start}-${ends[at]}`))
    .join();
}

/** A command of Slurm's that ran, and failed. */
class SlurmError extends CommandError {}

async function slurm(command: string, args: readonly string[], cwd?: string): Promise<string> {
  // A user's defaults for squeue, such as SQUEUE_STATES, would hide jobs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_")),
  );
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT")
      throw new CommandError(
        `there is no ${command} on the PATH; without Slurm, use --shard i/n and --merge`,
      );
    throw new SlurmError(`${command} failed: ${stderr?.trim() || message}`);
  }
}

export class JobArray {
  /** The same for every submission of these shards, so that the queue tells which are under way. */
  private readonly name: string;
  private readonly settings: SbatchSettings;
  /** What sbatch has answered. It names a cluster only where there are several. */
  private submitted?: { job: string; cluster?: string };

  constructor(
    private readonly work: WorkFolder,
    private readonly study: string,
    private readonly options: ArrayOptions,
  ) {
    const identity = JSON.stringify([resolve(work.folder), work.fingerprint, options.shards]);
    this.name = `mechc-${createHash("sha256").update(identity).digest("hex").slice(0, 10)}`;
    this.settings = readSbatchOptions(options.sbatch ?? [], options.shards);
  }

  private arrayOf(shards: readonly number[]): string {
    const { throttle } = this.settings;
    return formatRanges(shards) + (throttle ? `%${throttle}` : "");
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
#SBATCH --array=${this.arrayOf(shards)}
#SBATCH --cpus-per-task=${this.options.threads ?? 1}
#SBATCH --output=${log}
exec ${command.map(quoted).join(" ")} \\
  --work ${quoted(folder)} \\
  --shard "$SLURM_ARRAY_TASK_ID/${this.options.shards}" --threads "\${SLURM_CPUS_PER_TASK:-1}"
`;
  }

  private async listTasks(filter: string): Promise<number[]> {
    const clusters = this.submitted?.cluster ?? this.settings.clusters;
    const args = ["--noheader", "--all", "--array", "--format=%K", filter];
    const listing = await slurm("squeue", clusters ? [...args, `--clusters=${clusters}`] : args);
    // With --clusters there are headings, even with --noheader.
    return listing.match(/^\s*\d+\s*$/gm)?.map(Number) ?? [];
  }

  /** The shards that wait or run: those of the job submitted here, and then those of earlier ones, by their name. */
  private async listQueued(): Promise<number[]> {
    const own = this.submitted
      ? await this.listTasks(`--jobs=${this.submitted.job}`).catch((error: Error) => {
          // Slurm forgets a job some minutes after its end.
          if (error.message.includes("Invalid job id")) return [];
          throw error;
        })
      : [];
    return own.length > 0 ? own : this.listTasks(`--name=${this.name}`);
  }

  /** A busy controller lets requests time out. */
  private async readQueue(maxFailures: number): Promise<Set<number>> {
    for (let failures = 0; ; failures++) {
      try {
        return new Set(await this.listQueued());
      } catch (error) {
        if (!(error instanceof SlurmError)) throw error;
        if (failures === maxFailures)
          throw new CommandError(`${error.message}; the same command goes on from here`);
        if (failures === 0) this.options.onNotice?.(`${error.message}; trying again`);
        await sleep(Math.min(MAX_PAUSE_MS, FIRST_PAUSE_MS * 2 ** failures));
      }
    }
  }

  /** Submits the shards that are neither done nor queued. */
  async submit(): Promise<{ job?: string; shards: number[]; queued: number[] }> {
    const { work, options } = this;
    // The queue is read first, so that a shard which ends in between is seen as done.
    const queued = await this.readQueue(MAX_FAILURES.submitting);
    const missing = work.missing(options.shards);
    const shards = missing.filter((shard) => !queued.has(shard));
    const state = { shards, queued: missing.filter((shard) => queued.has(shard)) };
    if (shards.length === 0) return state;
    writeFiles([{ path: join(work.folder, SCRIPT), content: this.script(shards) }]);
    // Variables such as SBATCH_JOB_NAME override the script's directives, but not arguments.
    const own = ["--parsable", `--job-name=${this.name}`, `--array=${this.arrayOf(shards)}`];
    const reply = await slurm("sbatch", [...own, ...this.settings.passed, SCRIPT], work.folder);
    const [, job, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(reply) ?? [];
    if (job === undefined) throw new CommandError("sbatch has submitted no job");
    this.submitted = { job, cluster };
    return { ...state, job };
  }

  /** Until none is queued. */
  async wait(): Promise<void> {
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(MAX_PAUSE_MS, 1.2 * pause)) {
      const { size } = await this.readQueue(MAX_FAILURES.waiting);
      if (size === 0) return;
      this.options.onProgress?.(1 - size / this.options.shards);
      await sleep(pause);
    }
  }
}
