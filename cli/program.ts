// Bundled on its own, so that it starts quickly: all that has state or classes is imported late.
import { Command, CommanderError, Option } from "commander";
import { CODE_TARGETS, DIALECTS } from "../compiler/names.js";
import manifest from "../package.json" with { type: "json" };
import { choice, collect, numberIn, positive, type Loader } from "./declare/arguments.js";
import { declareAerosol } from "./declare/aerosol.js";
import { declareRun } from "./declare/run.js";
import { declareStudies } from "./declare/studies.js";
import type { Terminal } from "./terminal.js";

function addInput(text: string, inputs: Record<string, number> = {}): Record<string, number> {
  const [, name, value] = /^(.+)=(.*)$/.exec(text) ?? ["", "", ""];
  return { ...inputs, [name]: numberIn("NAME=number", () => true)(value) };
}

/** Of a flag that takes one value, only the last counts. */
function warnOfRepeats(command: Command, { stderr }: Terminal): void {
  for (const option of command.options.filter(({ required }) => required)) {
    let values = 0;
    command.on(`option:${option.name()}`, () => {
      const isSingle = typeof command.getOptionValue(option.attributeName()) !== "object";
      if (++values === 2 && isSingle)
        stderr.write(`warning: ${option.long} is given more than once, and only the last counts\n`);
    });
  }
}

/** Runs one command line and returns its exit status. */
export async function runProgram(args: readonly string[], terminal: Terminal): Promise<number> {
  let status = 0;
  const program = new Command("mechc")
    .description("A language and compiler for atmospheric chemical mechanisms.")
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
    });
  const plain = (name: string, purpose: string, loader: Loader): Command =>
    program
      .command(name)
      .description(purpose)
      .action(async function (this: Command) {
        const operands = this.processedArgs as unknown[];
        const operand = (operands.length > 1 ? operands : operands[0]) as never;
        const flags = this.opts<never>();
        const [command, { invoke }] = await Promise.all([loader(), import("./invoke.js")]);
        status = await invoke(() => command.default(operand, flags, terminal), flags, terminal);
      });
  const dialect = choice(
    "--dialect <name>",
    "the mechanism's dialect, if not recognised",
    DIALECTS,
  );
  const command = (name: string, purpose: string, loader: Loader, operand = "mechanism"): Command =>
    plain(name, purpose, loader)
      .argument(`<${operand}>`, `a path, or the name of a shipped ${operand}`)
      .addOption(dialect);

  command("check", "report every error and warning", () => import("./commands/check.js"))
    .option("--strict", "fail on warnings too")
    .option("--watch", "check again whenever the file or an include changes")
    .option("--json", "print JSON");

  command(
    "rates",
    "list the reactions with their rate coefficients",
    () => import("./commands/rates.js"),
  )
    .option("--temperature <K>", "temperature (default: 298.15)", positive)
    .option(
      "--pressure <Pa>",
      "pressure (default: 101325, or a KPP model's own air density)",
      positive,
    )
    .option("--input <name=value>", "a value for an input such as SUN; may be repeated", addInput)
    .option("--json", "print JSON");

  command(
    "compile",
    "write the rates, jacobian, solver and index modules",
    () => import("./commands/compile.js"),
  )
    .requiredOption("-o, --output <folder>", "where to write them", collect)
    .addOption(choice("--target <name>", "the kind of code", CODE_TARGETS).default("ts"))
    .option("--sensitivities", "add the tangent and the adjoint of a step")
    .option("--check", "write nothing, and fail if the files there are stale");

  command("convert", "write the mechanism in a dialect", () => import("./commands/convert.js"))
    .addOption(choice("--to <name>", "the dialect to write", DIALECTS).makeOptionMandatory())
    .option("-o, --output <file>", "where to write it (default: standard output)", collect);

  declareRun({ plain, command });
  declareStudies({ plain, command });
  declareAerosol({ plain, command });

  const fraction = numberIn("a number that is not negative", (value) => value >= 0);
  plain(
    "diff",
    "say what changed between two mechanisms, and what it does",
    () => import("./commands/diff.js"),
  )
    .argument("<a>", "the earlier mechanism: a path, or a shipped name")
    .argument("<b>", "the later one, in any dialect")
    .option("--alias <file>", "pairs of a name in A and a name in B that are one species")
    .option("--scenario <scenario>", "run both, and rank the changes by their effect")
    .option("--tolerance <x>", "relative, for rate constants (default: 0.005)", fraction)
    .option("--yield-tolerance <x>", "absolute, for yields (default: 0.001)", fraction)
    .option("--details", "print every difference, not a summary")
    .option(
      "-o, --output <file>",
      "write every difference to a .html, .md, .txt or .json file; may be repeated",
      collect,
    )
    .addOption(new Option("--json", "print JSON").conflicts("markdown"))
    .option("--markdown", "print Markdown")
    .option("--exit-code", "exit with 1 if they differ")
    .addOption(choice("--dialect <name>", "the dialect of both, if not recognised", DIALECTS));

  command("lumps", "report each lump, and its error", () => import("./commands/lumps.js"))
    .option("--scenario <scenario>", "compare a run with that of the unlumped mechanism")
    .option("--json", "print JSON");

  plain("speciate", "turn a profile into split factors", () => import("./commands/speciate.js"))
    .argument("<profile>", "a table of compounds and amounts, or a .MIXTURE of the mechanism")
    .option("-m, --mechanism <mechanism>", "use its species, lumps and assignments")
    .addOption(dialect)
    .option("-a, --assignments <table>", "a table of compounds and their model species")
    .option("--scheme <name>", "which mechanism of that table, or which column")
    .option("--properties <table>", "molar masses, formulas and names; may be repeated", collect)
    .option("--mixtures <table>", "mixtures that the profile names; may be repeated", collect)
    .addOption(choice("--basis <basis>", "of the amounts", ["mass", "mole", "carbon"]))
    .option("--column <heading>", "the column of amounts; may be repeated", collect)
    .option("--profile <name>", "only this profile of the table; may be repeated", collect)
    .addOption(
      new Option(
        "--vegetation",
        "the profile is a taxon, or taxa with their monoterpene emissions",
      ),
    )
    .option("--renormalise", "scale each taxon's published percentages to 100")
    .option(
      "-o, --output <file>",
      "write the factors to a .csv or .json file; may be repeated",
      collect,
    )
    .addOption(new Option("--csv", "print CSV").conflicts("json"))
    .option("--json", "print JSON");

  plain("fmt", "lay out .rxn files in the standard way", () => import("./commands/fmt.js"))
    .argument("<file...>", "changed in place; - is standard input")
    .addOption(new Option("--check", "only list the files that would change").conflicts("stdout"))
    .option("--stdout", "print the result, and leave the files as they are");

  plain("init", "start a mechanism with a scenario", () => import("./commands/init.js")).argument(
    "[folder]",
    "where to write them (default: here)",
  );

  plain(
    "list",
    "list the shipped mechanisms, scenarios and studies",
    () => import("./commands/list.js"),
  ).option("--json", "print JSON");

  plain(
    "photolysis",
    "list the photolysis rates that any mechanism can use by name",
    () => import("./commands/photolysis.js"),
  )
    .argument("[text]", "only those with this in their name")
    .option("--json", "print JSON");

  for (const each of program.commands) warnOfRepeats(each, terminal);
  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}
