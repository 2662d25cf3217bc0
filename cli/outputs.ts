// Writes a result as `study` and `evaluate` both do: to files by their extension, and to the terminal.
import { extname, resolve } from "node:path";
import { CommandError } from "../io/command-error.js";
import { toMarkdown, toText, type Document, type Views } from "../io/document/document.js";
import { printable } from "../io/document/plain-text.js";
import { writeFiles } from "../io/write-files.js";
import { paintFor, type Terminal } from "./terminal.js";

export interface OutputOptions {
  readonly output?: readonly string[];
  readonly json?: boolean;
}

const toJson = ({ json }: Views): string => `${JSON.stringify(json)}\n`;

const WRITERS = new Map<string, (views: Views) => string | Promise<string>>([
  [".html", async (views) => (await import("../report/html.js")).toHtml(views.document(true))],
  [".json", toJson],
  [".csv", (views) => views.csv()],
  [".md", (views) => toMarkdown(withTables(views.document(true)))],
  [".txt", (views) => toText(withTables(views.document(true)), (_style, text) => text)],
]);

export const formatOf = (path: string): string => extname(path).toLowerCase();

/** Without the sections that only a page can show. */
function withTables(document: Document): Document {
  return { ...document, sections: document.sections.filter(({ table, notes }) => table ?? notes) };
}

export function checkOutputs({ output = [] }: OutputOptions): void {
  if (!output.every((path) => WRITERS.has(formatOf(path))))
    throw new CommandError(`the output file must end in ${[...WRITERS.keys()].join(", ")}`, 2);
  const twice = output.map((path) => resolve(path)).find((path, at, all) => all.indexOf(path) < at);
  if (twice) throw new CommandError(`${twice} would be written twice`, 2);
}

export async function show(
  views: Views,
  { output = [], json }: OutputOptions,
  { stdout, stderr }: Terminal,
): Promise<void> {
  const files = [];
  for (const path of output)
    files.push({ path, content: await WRITERS.get(formatOf(path))!(views) });
  writeFiles(files);
  if (json) return void stdout.write(toJson(views));
  if (output.length > 0 && !stdout.isTTY) return;
  stdout.write(toText(withTables(views.document(false)), paintFor(stdout)));
  const wrote = output.map((path) => `Wrote ${printable(path)}\n`).join("");
  if (stderr.isTTY)
    stderr.write(`\n${wrote || "Add -o FILE.html for plots and every row, or -o FILE.json.\n"}`);
}
