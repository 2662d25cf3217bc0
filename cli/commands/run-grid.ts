// `mechc run` for a scenario with `driver: grid`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join, parse } from "node:path";
import type { Mechanism } from "../../compiler/index.js";
import { runGrid, type GridResult } from "../../drivers/grid/index.js";
import type { Scenario } from "../../drivers/results/index.js";
import { CommandError } from "../../io/command-error.js";
import { timeSpan } from "../../io/document/figures.js";
import { printable } from "../../io/document/plain-text.js";
import { writeFiles } from "../../io/write-files.js";
import { summariseGrid } from "../../report/grid/summary.js";
import { toGridJson, toGridProvenance, toSiteCsv } from "../../report/grid/tables.js";
import { clippingNotice } from "../../report/run/summary.js";
import { printDiagnostics } from "../diagnostics.js";
import { progressOn } from "../progress.js";
import type { RunFlags } from "../run-flags.js";
import type { Terminal } from "../terminal.js";

export async function runOnGrid(
  mechanism: Mechanism,
  scenario: Scenario,
  options: RunFlags,
  terminal: Terminal,
): Promise<number> {
  const { output = [], checkpoint } = options;
  const withFormat = (format: string): string[] =>
    output.filter((path) => extname(path).toLowerCase() === format);
  const [netcdf, reports, tables] = [".nc", ".html", ".csv"].map(withFormat);
  const hasSites = Object.keys(scenario.data!.grid!.sites ?? {}).length > 0;
  if (options.flows) throw new CommandError("--flows is for a box, and not for a grid", 2);
  if (netcdf.length > 1) throw new CommandError("a grid writes one NetCDF file", 2);
  if (options.checkpointEvery !== undefined && checkpoint === undefined)
    throw new CommandError("--checkpoint-every needs --checkpoint", 2);
  if (tables.length > 0 && !hasSites)
    throw new CommandError(
      "a grid's CSV file has the series of grid.sites, and this scenario has none",
      2,
    );

  // A report is made from a NetCDF file. If none is asked for, it must outlast a kill as the checkpoint does.
  const needsDraft = reports.length > 0 && netcdf.length === 0;
  const folder =
    needsDraft && checkpoint === undefined ? mkdtempSync(join(tmpdir(), "mechc-")) : undefined;
  const maps = needsDraft ? (folder ? join(folder, "maps.nc") : `${checkpoint}.nc`) : netcdf.at(0);
  try {
    const result = await runWithProgress(mechanism, scenario, options, maps, terminal);
    const files = [
      ...tables.map((path) => ({ path, content: toSiteCsv(result) })),
      ...withFormat(".json").map((path) => ({ path, content: toGridJson(result) })),
      ...(options.provenance ?? []).map((path) => ({ path, content: toGridProvenance(result) })),
    ];
    for (const path of reports)
      files.push({
        path,
        content: await (await import("../../report/grid/report.js")).toGridReport(result, maps!),
      });
    writeFiles(files);
    if (needsDraft) rmSync(maps!);

    const { stdout, stderr } = terminal;
    if (options.json) return 0;
    if (options.summary || stdout.isTTY || (output.length === 0 && !hasSites)) {
      stdout.write(summariseGrid(result));
      const wrote = [...netcdf, ...files.map(({ path }) => path)]
        .map((path) => `Wrote ${printable(path)}\n`)
        .join("");
      stderr.write(
        `\n${wrote}${output.length > 0 ? "" : "Add -o FILE.html for maps, or -o FILE.nc for every cell and time.\n"}`,
      );
    } else if (output.length === 0) stdout.write(toSiteCsv(result));
    return 0;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Shows warnings and progress. A failure is an error, after its cell is written beside the output. */
async function runWithProgress(
  mechanism: Mechanism,
  scenario: Scenario,
  options: RunFlags,
  maps: string | undefined,
  { stdout, stderr }: Terminal,
): Promise<GridResult> {
  const progress = progressOn(stderr);
  const result = await runGrid(mechanism, scenario, {
    ...options,
    output: maps,
    onProgress: progress.update,
    onStart({ warnings, resumedAt }) {
      printDiagnostics(warnings, stderr);
      if (resumedAt !== undefined)
        stderr.write(printable(`Resuming from ${options.checkpoint}, at ${timeSpan(resumedAt)}\n`));
    },
  }).finally(progress.finish);
  stderr.write(clippingNotice(result));
  if (options.json) stdout.write(toGridJson(result));
  if (!result.failure) return result;
  const path = join(
    dirname(options.output?.at(0) ?? "."),
    `${parse(scenario.file).name}-failed-cell.yaml`,
  );
  writeFiles([{ path, content: result.failure.scenario }]);
  throw new CommandError(`${result.failure.message}\nThat cell is now the box scenario ${path}`);
}
