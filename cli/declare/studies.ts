import { InvalidArgumentError, Option } from "commander";
import { UNITS } from "../../runtime/units.js";
import { choice, collect, count, numberIn, type Declarer } from "./arguments.js";

const OUTPUT = "write a .html, .json, .csv, .md or .txt file; may be repeated";

function parseShard(text: string): [index: number, count: number] {
  const [index, total] = /^(\d{1,7})\/(\d{1,7})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= total) return [index, total];
  throw new InvalidArgumentError("Expected i/n, with i from 1 to n.");
}

function addCutoff(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, value] = /^(.+)=(.*)$/.exec(text) ?? ["", "", ""];
  return { ...earlier, [name]: numberIn("SPECIES=number", () => true)(value) };
}

export function declareStudies(declarer: Declarer): void {
  declareStudy(declarer);
  declareEvaluate(declarer);
}

function declareEvaluate({ plain }: Declarer): void {
  const ofRuns = ["observations", "zone", "average", "cutoff", "units", "threads"];
  const share = numberIn("a number between 0 and 1", (value) => value > 0 && value < 1);
  plain(
    "evaluate",
    "compare a run with observations, or work with tracers",
    () => import("../commands/evaluate.js"),
  )
    .argument(
      "<input>",
      "a scenario or its JSON result; with --pairs, --ec-tracer or --smoke, a table",
    )
    .option("--observations <table>", "times, species and any sites (default: the scenario's own)")
    .option("--zone <zone>", "of the times in that table, if they state none")
    .option(
      "--average <time>",
      "each observation is the mean over this long from its time, such as 1h",
    )
    .option(
      "--cutoff <species=value>",
      "also use only the observations above it (default: O3 at 60 ppb)",
      addCutoff,
    )
    .addOption(choice("--units <unit>", "to run a scenario and compare in (default: ppb)", UNITS))
    .option("--threads <n>", "the most threads for a grid", count)
    .addOption(
      new Option("--pairs", "statistics of observed and predicted columns").conflicts([
        ...ofRuns,
        "ecTracer",
        "smoke",
      ]),
    )
    .addOption(
      new Option("--observed <heading>", "the column of observations").implies({ pairs: true }),
    )
    .addOption(
      new Option("--predicted <heading>", "the column of predictions").implies({ pairs: true }),
    )
    .addOption(
      new Option("--by <heading>", "a column that groups the pairs").implies({ pairs: true }),
    )
    .addOption(
      new Option("--ec-tracer", "secondary organic carbon from daily OC and EC").conflicts([
        ...ofRuns,
        "smoke",
      ]),
    )
    .addOption(
      new Option("--confidence <x>", "that a fit of OC to EC needs (default: 0.9)")
        .argParser(share)
        .implies({ ecTracer: true }),
    )
    .addOption(new Option("--smoke", "wood smoke from levoglucosan or potassium").conflicts(ofRuns))
    .option("-o, --output <file>", OUTPUT, collect)
    .option("--json", "print JSON instead of tables");
}

function declareStudy({ plain }: Declarer): void {
  plain(
    "study",
    "budgets, reactivity, sensitivity, calibration and other studies",
    () => import("../commands/study.js"),
  )
    .argument("<study>", "a path, or the name of a shipped study")
    .option("-o, --output <file>", `${OUTPUT}; .rxn for a calibration's fitted mechanism`, collect)
    .option("--json", "print JSON instead of tables")
    .option(
      "--threads <n>",
      "the most threads to use (default: every core, or 1 in a Slurm task)",
      count,
    )
    .option("--slurm <n>", "run as a Slurm array of n shards, wait, and merge", count)
    .option("--sbatch <option>", "for sbatch, such as --partition=short; may be repeated", collect)
    .option("--detach", "with --slurm, return once the array is submitted")
    .addOption(
      new Option("--shard <i/n>", "run one shard, and write its file")
        .argParser(parseShard)
        .conflicts(["slurm", "merge", "output", "json"]),
    )
    .addOption(new Option("--merge", "make the result from the shards' files").conflicts("slurm"))
    .option("--work <folder>", "for the manifest and the shards (default: NAME.work)");
}
