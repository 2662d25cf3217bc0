import { runScenario } from "../../drivers/box/run.js";
import { readScenario, toCsv, toJson } from "../../drivers/results/index.js";
import { toNetcdf } from "../../drivers/results/netcdf/write.js";
import { toProvenance } from "../../drivers/results/write.js";
import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { writeFiles } from "../../io/write-files.js";
import { clippingNotice, summarise } from "../../report/run/summary.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAndWarn } from "../load.js";
import { listOutputs } from "../outputs.js";
import { progressOn } from "../progress.js";
import type { RunFlags } from "../run-flags.js";
import type { Terminal } from "../terminal.js";

const WRITERS = { csv: toCsv, json: toJson, nc: toNetcdf };

export default async function (
  name: string,
  options: RunFlags,
  terminal: Terminal,
): Promise<number> {
  const { output = [], provenance = [], method, checkpoint, checkpointEvery } = options;
  const { stdout, stderr } = terminal;
  const outputs = listOutputs(options, ["csv", "json", "nc", "html"]);
  const scenario = await readScenario(name);
  const mechanism = await loadAndWarn(scenario.mechanism, options, terminal);
  if (scenario.data?.driver === "grid")
    return (await import("./run-grid.js")).runOnGrid(mechanism, scenario, options, terminal);
  if (method === "ieh" || (checkpoint ?? checkpointEvery) !== undefined) {
    const flag = method === "ieh" ? "--method ieh" : "--checkpoint";
    throw new CommandError(`${flag} is for a scenario with \`driver: grid\``, 2);
  }

  const wantsFlows = options.flows ?? scenario.data?.output?.flows ?? false;
  const progress = progressOn(stderr);
  const full = await runScenario(mechanism, scenario, {
    ...options,
    method,
    flows: wantsFlows || outputs.some(({ format }) => format === "html"),
    onProgress: progress.update,
  }).finally(progress.finish);
  // A report needs flows, but that does not put them in the other files.
  const result = wantsFlows ? full : { ...full, flows: undefined };
  printDiagnostics(result.warnings, stderr);
  stderr.write(clippingNotice(result));
  if (options.json) stdout.write(toJson(result));
  if (result.status === "failed") throw new CommandError(result.failures[0].message);

  const files = [];
  for (const { path, format } of outputs) {
    const content =
      format === "html"
        ? (await import("../../report/run/report.js")).toBoxReport(full, mechanism)
        : await WRITERS[format](result);
    files.push({ path, content });
  }
  for (const path of provenance) files.push({ path, content: toProvenance(result) });
  writeFiles(files);

  if (!options.json && (options.summary || stdout.isTTY)) {
    stdout.write(summarise(result));
    const wrote = files.map(({ path }) => `Wrote ${printable(path)}\n`).join("");
    const hint = "Add -o FILE.html for a report, or -o FILE.csv for every species and time.\n";
    stderr.write(`\n${wrote}${output.length > 0 ? "" : hint}`);
  } else if (!options.json && output.length === 0) {
    stdout.write(toCsv(result));
  }
  return 0;
}
