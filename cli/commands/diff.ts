import { extname } from "node:path";
import { readAliases } from "../../compiler/diff/aliases.js";
import {
  diff,
  load,
  type Dialect,
  type Diff,
  type DiffOptions,
  type Mechanism,
} from "../../compiler/index.js";
import { CommandError } from "../../io/command-error.js";
import { toMarkdown, toText } from "../../io/document/document.js";
import { diskHost } from "../../io/files.js";
import { writeFiles } from "../../io/write-files.js";
import { diffDocument } from "../../report/diff/document.js";
import { printDiagnostics } from "../diagnostics.js";
import { paintFor, type Terminal } from "../terminal.js";

interface DiffFlags extends Pick<DiffOptions, "tolerance" | "yieldTolerance"> {
  readonly dialect?: Dialect;
  readonly alias?: string;
  readonly scenario?: string;
  readonly output?: string;
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly details?: boolean;
  readonly exitCode?: boolean;
}

const toJson = (result: Diff): string => `${JSON.stringify(result)}\n`;

/** A file always has every difference. */
const WRITERS = new Map<string, (result: Diff) => string | Promise<string>>([
  [".json", toJson],
  [".md", (result) => toMarkdown(diffDocument(result, true))],
  [".txt", (result) => toText(diffDocument(result, true), (_style, text) => text)],
  [
    ".html",
    async (result) => (await import("../../report/html.js")).toHtml(diffDocument(result, true)),
  ],
]);

async function compare(
  a: Mechanism,
  b: Mechanism,
  options: DiffFlags,
  { stderr }: Terminal,
): Promise<Diff> {
  const read =
    options.alias === undefined
      ? undefined
      : readAliases(options.alias, [a.species, b.species], diskHost);
  printDiagnostics(read?.warnings ?? [], stderr);
  const settings = { ...options, aliases: read?.aliases };
  if (options.scenario === undefined) return diff(a, b, settings);

  printDiagnostics([...a.warnings, ...b.warnings], stderr);
  const [{ readScenario }, { diffRuns }] = await Promise.all([
    import("../../drivers/results/index.js"),
    import("../../studies/index.js"),
  ]);
  const scenario = await readScenario(options.scenario, { mechanism: a.files[0] });
  try {
    const result = await diffRuns(a, b, scenario, settings);
    printDiagnostics(result.scenario.warnings, stderr);
    return result;
  } catch (error) {
    throw error instanceof Error && error.name === "RunError"
      ? new CommandError(error.message)
      : error;
  }
}

export default async function (
  names: string[],
  options: DiffFlags,
  terminal: Terminal,
): Promise<number> {
  const { output, dialect } = options;
  const { stdout, stderr } = terminal;
  const write = output === undefined ? undefined : WRITERS.get(extname(output).toLowerCase());
  if (output !== undefined && !write) {
    throw new CommandError(`the output file must end in ${[...WRITERS.keys()].join(", ")}`, 2);
  }
  // Unless the two are run, their warnings would only bury the differences.
  const a = await load(names[0], { dialect });
  const b = await load(names[1], { dialect });
  const compared = await compare(a, b, options, terminal);
  // Two versions of one mechanism share a name, and are told apart by their files.
  const result = a.name === b.name ? { ...compared, a: names[0], b: names[1] } : compared;

  if (output && write) writeFiles([{ path: output, content: await write(result) }]);
  if (options.json) stdout.write(toJson(result));
  else if (!output || stdout.isTTY) {
    const report = diffDocument(result, options.details ?? false);
    stdout.write(
      options.markdown
        ? toMarkdown(report)
        : toText(report, paintFor(stdout), options.details ? undefined : (stdout.columns ?? 120)),
    );
    if (stderr.isTTY && result.differs && !options.details)
      stderr.write(
        output
          ? `\nWrote ${output}\n`
          : "\nAdd --details, or -o FILE.html, for every difference.\n",
      );
  }
  return options.exitCode && result.differs ? 1 : 0;
}
