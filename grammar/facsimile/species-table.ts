import type { Diagnostics } from "../../io/diagnostic.js";
import { linesOf, startOf, type Source, type Span } from "../../io/source.js";

/** A row of the MCM's species table. A field that is not given is empty. */
export interface McmSpeciesRow {
  readonly smiles: string;
  readonly formula: string;
  readonly mass: string;
  readonly peroxy: string;
  readonly span: Span;
}

/** The rows of the `wanted` species. Columns are found by their headings. */
export function parseSpeciesTable(
  source: Source,
  wanted: ReadonlySet<string>,
  diagnostics: Diagnostics,
): Map<string, McmSpeciesRow> {
  const rows = new Map<string, McmSpeciesRow>();
  const splitRow = (text: string): string[] =>
    text.split("\t").map((field) => field.trim().replace(/^"(.*)"$/, "$1"));
  const lines = linesOf(source).filter(({ text }) => !text.startsWith("*"));
  const start = lines.findIndex(({ text }) => /(?:^|\t)[" ]*Name[" ]*(?:\t|$)/i.test(text));
  const headings = splitRow(lines[start]?.text.toLowerCase() ?? "");
  const [name, smiles, formula, mass, peroxy] = [
    "name",
    "smiles",
    "formula",
    "mass",
    "peroxyradical",
  ].map((heading) => headings.indexOf(heading));
  if (name < 0 || formula < 0) {
    const message =
      "this species table is not used: it has no tab-separated Name and Formula columns";
    diagnostics.report("ignored-text", message, startOf(source));
    return rows;
  }
  for (const { text, span } of lines.slice(start + 1)) {
    if (name === 0 && !wanted.has(/[^\s"]+/.exec(text)?.[0] ?? "")) continue;
    const fields = splitRow(text);
    if (!wanted.has(fields[name])) continue;
    rows.set(fields[name], {
      smiles: fields[smiles] ?? "",
      formula: fields[formula] ?? "",
      mass: fields[mass] ?? "",
      peroxy: fields[peroxy] ?? "",
      span,
    });
  }
  return rows;
}
