import {
  diff,
  load,
  readAliases,
  type Diagnostic,
  type Dialect,
  type Diff,
  type DiffOptions,
  type Mechanism,
} from "../../compiler/index.js";
import { toMarkdown, toText } from "../../io/document/document.js";
import { printable } from "../../io/document/plain-text.js";
import { listNames } from "../../io/suggest.js";
import { writeFiles } from "../../io/write-files.js";
import { diffDocument } from "../../report/diff/document.js";
import { DIFF_FORMATS, formatDiff } from "../../report/diff/format.js";
import { printDiagnostics } from "../diagnostics.js";
import { listOutputs } from "../outputs.js";
import { paintFor, type Terminal } from "../terminal.js";

interface DiffFlags extends Pick<DiffOptions, "tolerance" | "yieldTolerance"> {
  readonly dialect?: Dialect;
  readonly alias?: string;
  readonly scenario?: string;
  readonly output?: readonly string[];
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly details?: boolean;
  readonly exitCode?: boolean;
}

async function compare(
  a: Mechanism,
  b: Mechanism,
  options: DiffFlags,
  { stderr }: Terminal,
): Promise<Diff> {
  const onWarnings = (warnings: readonly Diagnostic[]): void => printDiagnostics(warnings, stderr);
  const aliases =
    options.alias === undefined ? undefined : readAliases(options.alias, a, b, { onWarnings });
  const settings = { ...options, aliases };
  if (options.scenario === undefined) return diff(a, b, settings);

  printDiagnostics([...a.warnings, ...b.warnings], stderr);
  const [{ readScenario }, { diffRuns }] = await Promise.all([
    import("../../drivers/results/index.js"),
    import("../../studies/index.js"),
  ]);
  const scenario = await readScenario(options.scenario, { mechanism: a.files[0] });
  const result = await diffRuns(a, b, scenario, settings);
  printDiagnostics(result.scenario.warnings, stderr);
  return result;
}

export default async function (
  names: string[],
  options: DiffFlags,
  terminal: Terminal,
): Promise<number> {
  const { output, dialect } = options;
  const { stdout, stderr } = terminal;
  const outputs = listOutputs(options, DIFF_FORMATS);
  // Unless the two are run, their warnings would only bury the differences.
  const a = await load(names[0], { dialect });
  const b = await load(names[1], { dialect });
  const compared = await compare(a, b, options, terminal);
  // Two versions of one mechanism share a name, and are told apart by their files.
  const result = a.name === b.name ? { ...compared, a: names[0], b: names[1] } : compared;

  const files = [];
  for (const { path, format } of outputs)
    files.push({ path, content: await formatDiff(result, format) });
  writeFiles(files);
  if (options.json) stdout.write(await formatDiff(result, "json"));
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
          ? printable(`\nWrote ${listNames(output)}\n`)
          : "\nAdd --details, or -o FILE.html, for every difference.\n",
      );
  }
  return options.exitCode && result.differs ? 1 : 0;
}
