// The parts of a run's report that are only text.
import type { RunResult, SolverSettings } from "../../drivers/results/result.js";
import type { DocumentSection } from "../../io/document/document.js";
import { figure, timeSpan } from "../../io/document/figures.js";
import { countOf } from "../../io/suggest.js";
import { parseClock, conditionTitle, unitName, varies } from "./data.js";

/** Enough digits for 298.15 K and 101325 Pa. */
function precise(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return rounded === 0 || (rounded >= 1e-3 && rounded < 1e6)
    ? String(rounded)
    : rounded.toExponential();
}

function listSection(title: string, rows: readonly (readonly string[])[]): DocumentSection {
  const table = {
    columns: ["Item", "Value"],
    alignment: "ll",
    rows: rows.map((cells) => ({ cells })),
  };
  return { title, table };
}

export function headline({ mechanism, times, start, flows }: RunResult, species: number): string {
  const reactions = (flows ?? []).filter(({ process }) => !process).length;
  const from = start
    ? ` from ${start.slice(0, 16).replace("T", " ")} ${parseClock(start).zone}`
    : "";
  return (
    `${mechanism.name}: ${countOf(species, "variable species", "variable species")} and ` +
    `${countOf(reactions, "reaction")}, over ${timeSpan(times.at(-1)! - times[0])}${from}.`
  );
}

export function steadyConditions({ conditions }: RunResult): string[] {
  const steady = [...conditions].filter(([, { values }]) => !varies(values));
  const dark = steady.filter(([name, { values }]) => name.startsWith("j:") && values[0] === 0);
  const texts = steady
    .filter((condition) => !dark.includes(condition))
    .map(
      ([name, { unit, values }]) =>
        `${conditionTitle(name)} ${precise(values[0])} ${unitName(unit)}`,
    );
  if (dark.length > 0) texts.push(`${countOf(dark.length, "photolysis rate")} at 0`);
  return texts.length > 0 ? [`Constant: ${texts.join("; ")}.`] : [];
}

export function warningSections({ warnings }: Pick<RunResult, "warnings">): DocumentSection[] {
  const rows = warnings.map(({ file, line, message, hint }) => [
    `${file.replace(/.*[\\/]/, "")}:${line}`,
    hint ? `${message} (${hint})` : message,
  ]);
  return rows.length > 0 ? [listSection("Warnings", rows)] : [];
}

export function solverSection({
  solver,
  work,
  clipped,
}: Pick<RunResult, "work" | "clipped"> & {
  solver: Omit<SolverSettings, "method"> & { method: string };
}): DocumentSection {
  const count = (value: number): string => value.toLocaleString("en");
  const added = Object.entries(clipped).map(
    ([name, amount]) => `${figure(amount)} cm⁻³ to ${name}`,
  );
  return listSection("Solver", [
    ["Method", solver.method],
    [
      "Tolerances",
      `relative ${solver.rtol.toExponential()}, absolute ${precise(solver.atol)} cm⁻³`,
    ],
    ["Steps", `${count(work.steps)}, of which ${count(work.rejected)} rejected`],
    ["Evaluations", count(work.evaluations)],
    ["Linear solves", count(work.solves)],
    ["Clipping", solver.clip ? `added ${added.join(", ") || "nothing"}` : "off"],
  ]);
}

export function provenanceSection({
  mechcVersion,
  mechanism,
  scenario,
}: Pick<RunResult, "mechcVersion" | "mechanism"> & {
  scenario: Pick<RunResult["scenario"], "file" | "files">;
}): DocumentSection {
  return listSection("Provenance", [
    ["mechc", mechcVersion],
    ["Scenario", scenario.file],
    [mechanism.name, `SHA-256 ${mechanism.hash}`],
    ...Object.entries(scenario.files).map(([file, hash]) => [file, `SHA-256 ${hash}`]),
  ]);
}
