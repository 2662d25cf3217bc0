import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { REPORT_FORMATS } from "../../report/formats.js";
import { readSbatchOptions } from "../../studies/batch/sbatch-options.js";
import { workFolderOf } from "../../studies/batch/shards.js";
import { overlayFile } from "../../studies/calibration/overlay.js";
import {
  mergeShards,
  readStudy,
  runOnSlurm,
  runShard,
  runStudy,
  submitToSlurm,
  type SlurmOptions,
  type Study,
  type StudyResult,
} from "../../studies/index.js";
import { ANALYSES } from "../../studies/registry.js";
import { studyViews } from "../../studies/views.js";
import { printDiagnostics } from "../diagnostics.js";
import { listOutputs, show, type OutputOptions } from "../outputs.js";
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

function checkUsage(options: StudyFlags): void {
  const { slurm, shard, merge, work, sbatch, detach, output, json } = options;
  if (slurm !== undefined) readSbatchOptions(sbatch ?? [], slurm);
  if (slurm === undefined && (sbatch || detach))
    throw new CommandError("--sbatch and --detach go with --slurm", 2);
  if (detach && (output || json))
    throw new CommandError("--detach leaves no result to write; use --merge later", 2);
  if (work !== undefined && !(slurm ?? shard ?? merge))
    throw new CommandError("--work goes with --slurm, --shard or --merge", 2);
}

/** Undefined if the result is left to a later merge. */
async function runAsAsked(
  study: Study,
  { shard, slurm, detach, merge }: StudyFlags,
  options: SlurmOptions,
): Promise<StudyResult | undefined> {
  if (merge) return mergeShards(study, options);
  if (shard) await runShard(study, ...shard, options);
  else if (slurm === undefined) return runStudy(study, options);
  else if (!detach) return runOnSlurm(study, slurm, options);
  else {
    await submitToSlurm(study, slurm, options);
    options.onNotice?.(`Make the result with --merge, from ${workFolderOf(study, options)}`);
  }
  return undefined;
}

export default async function (
  name: string,
  options: StudyFlags,
  terminal: Terminal,
): Promise<number> {
  const { stderr } = terminal;
  const outputs = listOutputs(options, [...REPORT_FORMATS, "rxn"]);
  checkUsage(options);
  const study = await readStudy(name);
  if (
    outputs.some(({ format }) => format === "csv") &&
    ANALYSES.filter((each) => study.data[each]).length > 1
  )
    throw new CommandError(
      "a .csv file holds one analysis, and this study has several; write .json",
      2,
    );
  const overlays = outputs.filter(({ format }) => format === "rxn").map(({ path }) => path);
  if (overlays.length > 0 && !(study.data.calibration && study.mechanisms.length === 1))
    throw new CommandError("a .rxn file needs a study with `calibration` and one mechanism", 2);
  for (const { warnings } of study.mechanisms) printDiagnostics(warnings, stderr);
  const progress = progressOn(stderr);
  const result = await runAsAsked(study, options, {
    ...options,
    onProgress: progress.update,
    onWarnings: (warnings) => printDiagnostics(warnings, stderr),
    onNotice(notice) {
      progress.finish();
      stderr.write(printable(`${notice}\n`));
    },
  }).finally(progress.finish);
  if (!result) return 0;
  const fitted = overlays.map((path) => ({
    path,
    content: overlayFile(study.mechanisms[0], result.mechanisms[0].calibration!.overlay, path),
  }));
  const output = options.output?.filter((path) => !overlays.includes(path));
  await show(studyViews(result), { ...options, output }, terminal, fitted);
  const unconverged = result.mechanisms.find(
    ({ calibration }) => calibration?.isConverged === false,
  );
  if (unconverged)
    throw new CommandError(`the calibration of ${unconverged.name} did not converge`);
  return 0;
}
