import { Option } from "commander";
import { TARGETS } from "../../compiler/names.js";
import { METHODS } from "../../runtime/methods.js";
import { MIN_RTOL } from "../../runtime/options.js";
import { UNITS } from "../../runtime/units.js";
import { choice, collect, count, numberIn, positive, type Declarer } from "./arguments.js";

export function declareRun({ command }: Declarer): void {
  const tolerance = numberIn(`a number from ${MIN_RTOL} to below 1`, (x) => x >= MIN_RTOL && x < 1);
  command("run", "run a scenario, or a KPP model", () => import("../commands/run.js"), "scenario")
    .option(
      "-o, --output <file>",
      "write a .csv, .json, .nc or .html file; may be repeated",
      collect,
    )
    .option("--flows", "add the rate and the counter of every reaction and process")
    .option(
      "--provenance <file>",
      "write what made the result as JSON, to keep beside a CSV file",
      collect,
    )
    .addOption(
      choice("--units <unit>", "of the result (default: ppb, or a KPP model's own)", UNITS),
    )
    .addOption(
      choice(
        "--method <name>",
        "Rosenbrock method (default: rodas4; on a grid rodas3), or on a grid the hybrid",
        [...Object.keys(METHODS), "ieh"],
      ),
    )
    .option("--rtol <x>", "relative tolerance (default: 1e-6; on a grid 1e-3)", tolerance)
    .option(
      "--atol <x>",
      "absolute tolerance in molecules/cm3 (default: at most 1e-3; on a grid 1e3)",
      positive,
    )
    .option("--clip", "raise negative concentrations to zero, and report by how much")
    .addOption(choice("--backend <name>", "the code that runs", TARGETS).default("wasm"))
    .option("--threads <n>", "the most threads to use; a box needs one", count)
    .option("--checkpoint <file>", "keep a grid's state there, and go on from it if it exists")
    .option(
      "--checkpoint-every <seconds>",
      "of the clock (default: 60)",
      numberIn("a number that is not negative", (x) => x >= 0),
    )
    .addOption(new Option("--json", "print JSON instead of CSV").conflicts("summary"))
    .option("--summary", "print a summary instead of CSV, as on a terminal");
}
