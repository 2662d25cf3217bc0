// A study in shards that meet in a folder: one at a time, as a Slurm array, and their merge.
import { join, parse } from "node:path";
import { CommandError } from "../../io/command-error.js";
import { countOf } from "../../io/suggest.js";
import type { Study } from "../file/study.js";
import type { StudyOptions } from "./library.js";
import { Runner, type StudyResult } from "./members.js";
import { formatRanges, JobArray } from "./slurm.js";
import { runMembers } from "./threads.js";
import { WorkFolder } from "./work.js";

export interface ShardOptions extends StudyOptions {
  /** The folder of the manifest and the shards; by default NAME.work, after the study's file. */
  readonly work?: string;
  /** Called with each line that the command prints about the shards and the queue. */
  readonly onNotice?: (notice: string) => void;
}

export interface SlurmOptions extends ShardOptions {
  /** Long options for sbatch, such as "--partition=short". */
  readonly sbatch?: readonly string[];
}

const nameShards = (shards: readonly number[]): string =>
  `${shards.length > 1 ? "shards" : "shard"} ${formatRanges(shards)}`;

export const workFolderOf = (study: Study, { work }: ShardOptions): string =>
  work ?? `${parse(study.file).name}.work`;

function checkShard(shard: number, count: number): void {
  if (!(Number.isInteger(shard) && Number.isInteger(count) && shard >= 1 && shard <= count))
    throw new RangeError("shards are whole numbers, from 1 to their count");
}

class ShardedStudy {
  private constructor(
    private readonly runner: Runner,
    private readonly work: WorkFolder,
    private readonly options: SlurmOptions,
    private readonly notify: (notice: string) => void,
  ) {}

  static async open(study: Study, options: SlurmOptions, mayBegin: boolean): Promise<ShardedStudy> {
    if (!study.isOnDisk) throw new TypeError("Shards need a study that was read from the disk");
    const runner = new Runner(study);
    const { onNotice = (): void => {} } = options;
    const work = await WorkFolder.open(workFolderOf(study, options), runner, mayBegin, onNotice);
    options.onWarnings?.(runner.warnings);
    return new ShardedStudy(runner, work, options, onNotice);
  }

  /** Adds the outputs of the members at these places. */
  private async run(places: readonly number[], outputs: Map<number, unknown>): Promise<void> {
    const members = places.map((place) => this.work.members.get(place)!);
    const made = await runMembers(this.runner, members, this.options);
    places.forEach((place, at) => outputs.set(place, made[at]));
  }

  async runShard(shard: number, count: number): Promise<void> {
    const own = this.work.membersOf(shard, count);
    const outputs = this.work.outputs([shard, count]);
    const missing = own.filter((place) => !outputs.has(place));
    await this.run(missing, outputs);
    if (missing.length > 0)
      this.work.write(
        shard,
        count,
        own.map((place) => [place, outputs.get(place)]),
      );
    this.notify(
      `Shard ${shard}/${count}: ran ${missing.length} of its ${countOf(own.length, "member")}`,
    );
  }

  /** Undefined if every shard is done. */
  async submit(count: number): Promise<JobArray | undefined> {
    const { work, options, notify } = this;
    const array = new JobArray(work, this.runner.study.file, { ...options, shards: count });
    if (work.missing(count).length === 0) return void notify("Every shard is done");
    const { job, shards, queued } = await array.submit();
    if (queued.length > 0) notify(`Still in the queue: ${nameShards(queued)}`);
    if (shards.length > 0) notify(`Submitted job ${job} for ${nameShards(shards)} of ${count}`);
    return array;
  }

  /** `submitted` is the number of shards of an array that has just ended. */
  async merge(submitted?: number): Promise<StudyResult> {
    const { members, renewed } = this.work;
    const outputs = this.work.outputs();
    const missing = [...members.keys()].filter((place) => !outputs.has(place));
    // A folder that another version of mechc has completed must still give its result.
    const mayRunHere = (place: number): boolean =>
      submitted === undefined && renewed.has(members.get(place)!.analysis);
    if (missing.every(mayRunHere)) {
      await this.run(missing, outputs);
      return this.runner.combine(
        [...members.values()],
        Array.from(members.keys(), (place) => outputs.get(place)),
      );
    }
    const count = submitted ?? this.work.counts.at(-1);
    const shards = count === undefined ? [] : this.work.missing(count, outputs);
    const which = count === undefined ? "" : `, in ${nameShards(shards)} of ${count}`;
    const advice = submitted
      ? `see ${join(this.work.folder, `shard-${shards[0]}.log`)}; the same command runs only what is missing`
      : "run what is missing with --shard or --slurm";
    throw new CommandError(
      `there is no result for ${missing.length} of ${countOf(members.size, "member")}${which}; ${advice}`,
    );
  }
}

/** Runs what is missing of one of `count` shards, which count from 1, and writes its file. */
export async function runShard(
  study: Study,
  shard: number,
  count: number,
  options: ShardOptions = {},
): Promise<void> {
  checkShard(shard, count);
  await (await ShardedStudy.open(study, options, true)).runShard(shard, count);
}

/** The result, from the files of all shards. */
export async function mergeShards(study: Study, options: ShardOptions = {}): Promise<StudyResult> {
  return (await ShardedStudy.open(study, options, false)).merge();
}

/** Submits those of `count` shards that are neither done nor queued. `threads` are the CPUs of each task. */
export async function submitToSlurm(
  study: Study,
  count: number,
  options: SlurmOptions = {},
): Promise<void> {
  checkShard(1, count);
  await (await ShardedStudy.open(study, options, true)).submit(count);
}

/** As `submitToSlurm`, and then waits and merges. */
export async function runOnSlurm(
  study: Study,
  count: number,
  options: SlurmOptions = {},
): Promise<StudyResult> {
  checkShard(1, count);
  const sharded = await ShardedStudy.open(study, options, true);
  await (await sharded.submit(count))?.wait();
  return sharded.merge(count);
}
