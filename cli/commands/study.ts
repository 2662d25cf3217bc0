import { join, parse } from "node:path";
import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { countOf } from "../../io/suggest.js";
import { Runner } from "../../studies/batch/members.js";
import { JobArray, rangesOf } from "../../studies/batch/slurm.js";
import { runMembers } from "../../studies/batch/threads.js";
import { WorkFolder } from "../../studies/batch/work.js";
import {
  readStudy,
  RunError,
  runStudy,
  type Study,
  type StudyResult,
} from "../../studies/index.js";
import { ANALYSES } from "../../studies/registry.js";
import { studyCsv, studyDocument } from "../../studies/views.js";
import { printDiagnostics } from "../diagnostics.js";
import { checkOutputs, formatOf, show, type OutputOptions } from "../outputs.js";
import { progressOn } from "../progress.js";
import type { Terminal } from "../terminal.js";

interface StudyFlags extends OutputOptions {
  readonly threads?: number;
  readonly slurm?: number;
  readonly sbatch?: readonly string[];
  readonly detach?: boolean;
  readonly shard?: readonly [shard: number, count: number];
  readonly merge?: boolean;
  readonly work?: string;
}

const shardsText = (shards: readonly number[]): string =>
  `${shards.length > 1 ? "shards" : "shard"} ${rangesOf(shards)}`;

function checkUsage(options: StudyFlags): void {
  const { slurm, shard, merge, work, sbatch, detach, output, json } = options;
  checkOutputs(options);
  if (slurm === undefined && (sbatch || detach))
    throw new CommandError("--sbatch and --detach go with --slurm", 2);
  if (detach && (output || json))
    throw new CommandError("--detach leaves no result to write; use --merge later", 2);
  if (work !== undefined && !(slurm ?? shard ?? merge))
    throw new CommandError("--work goes with --slurm, --shard or --merge", 2);
}

async function runShard(
  work: WorkFolder,
  runner: Runner,
  { shard, threads }: StudyFlags,
  { stderr }: Terminal,
): Promise<void> {
  const own = work.membersOf(...shard!);
  const outputs = work.outputs(shard);
  const missing = own.filter((index) => !outputs.has(index));
  const progress = progressOn(stderr);
  const members = missing.map((index) => work.members.get(index)!);
  const made = await runMembers(runner, members, { threads, onProgress: progress.update }).finally(
    progress.finish,
  );
  missing.forEach((index, at) => outputs.set(index, made[at]));
  if (missing.length > 0)
    work.write(
      ...shard!,
      own.map((index) => [index, outputs.get(index)]),
    );
  stderr.write(
    `Shard ${shard!.join("/")}: ran ${missing.length} of its ${countOf(own.length, "member")}\n`,
  );
}

async function runArray(
  work: WorkFolder,
  study: Study,
  options: StudyFlags,
  { stderr }: Terminal,
): Promise<void> {
  const array = new JobArray(work, study.file, { ...options, shards: options.slurm! });
  if (work.missing(options.slurm!).length === 0) return void stderr.write("Every shard is done\n");
  const { job, shards, queued } = await array.submit();
  if (queued.length > 0) stderr.write(`Still in the queue: ${shardsText(queued)}\n`);
  if (shards.length > 0)
    stderr.write(`Submitted job ${job} for ${shardsText(shards)} of ${options.slurm}\n`);
  if (options.detach) return;
  const progress = progressOn(stderr);
  await array.wait(progress.update).finally(progress.finish);
}

async function merged(
  work: WorkFolder,
  runner: Runner,
  { slurm, threads }: StudyFlags,
  { stderr }: Terminal,
): Promise<StudyResult> {
  const outputs = work.outputs();
  const missing = [...work.members].filter(([index]) => !outputs.has(index));
  const lacking = missing.length;
  // So a folder that another version of mechc has completed still gives its result.
  if (
    slurm === undefined &&
    lacking > 0 &&
    missing.every(([, { analysis }]) => work.renewed.has(analysis))
  ) {
    const progress = progressOn(stderr);
    const members = missing.map(([, member]) => member);
    const made = await runMembers(runner, members, {
      threads,
      onProgress: progress.update,
    }).finally(progress.finish);
    missing.forEach(([index], at) => outputs.set(index, made[at]));
  }
  if ([...work.members.keys()].every((index) => outputs.has(index)))
    return runner.combine(
      [...work.members.values()],
      Array.from(work.members.keys(), (index) => outputs.get(index)),
    );
  const count = slurm ?? work.counts.at(-1);
  const shards = count === undefined ? [] : work.missing(count, outputs);
  const which = count === undefined ? "" : `, in ${shardsText(shards)} of ${count}`;
  const advice = slurm
    ? `see ${join(work.folder, `shard-${shards[0]}.log`)}; the same command runs only what is missing`
    : "run what is missing with --shard or --slurm";
  throw new CommandError(
    `there is no result for ${lacking} of ${countOf(work.members.size, "member")}${which}; ${advice}`,
  );
}

/** Undefined if the result is left to a later merge. */
async function resultOf(
  study: Study,
  options: StudyFlags,
  terminal: Terminal,
): Promise<StudyResult | undefined> {
  const { stderr } = terminal;
  if (!(options.slurm ?? options.shard ?? options.merge)) {
    const progress = progressOn(stderr);
    return runStudy(study, {
      threads: options.threads,
      onProgress: progress.update,
      onWarnings: (warnings) => printDiagnostics(warnings, stderr),
    }).finally(progress.finish);
  }
  const runner = new Runner(study);
  const work = await WorkFolder.open(
    options.work ?? `${parse(study.file).name}.work`,
    runner,
    !options.merge,
    stderr,
  );
  printDiagnostics(runner.warnings, stderr);
  if (options.shard) await runShard(work, runner, options, terminal);
  if (options.slurm) await runArray(work, study, options, terminal);
  if (options.detach)
    stderr.write(printable(`Make the result with --merge, from ${work.folder}\n`));
  return options.shard || options.detach ? undefined : merged(work, runner, options, terminal);
}

export default async function (
  name: string,
  options: StudyFlags,
  terminal: Terminal,
): Promise<number> {
  checkUsage(options);
  const study = await readStudy(name);
  if (
    options.output?.map(formatOf).includes(".csv") &&
    ANALYSES.filter((each) => study.data[each]).length > 1
  )
    throw new CommandError(
      "a .csv file holds one analysis, and this study has several; write .json",
      2,
    );
  for (const { warnings } of study.mechanisms) printDiagnostics(warnings, terminal.stderr);
  const result = await resultOf(study, options, terminal).catch((error) => {
    throw error instanceof RunError ? new CommandError(error.message) : error;
  });
  if (!result) return 0;
  const views = {
    json: result,
    document: (all: boolean) => studyDocument(result, all),
    csv: () => studyCsv(result),
  };
  await show(views, options, terminal);
  return 0;
}
