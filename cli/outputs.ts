// Writes a result to files by their extension, and to the terminal.
import { extname } from "node:path";
import { CommandError } from "../io/command-error.js";
import { toText, type Views } from "../io/document/document.js";
import { printable } from "../io/document/plain-text.js";
import { writeFiles } from "../io/write-files.js";
import { render, REPORT_FORMATS, withoutPlots } from "../report/formats.js";
import { paintFor, type Terminal } from "./terminal.js";

export interface OutputOptions {
  readonly output?: readonly string[];
  readonly json?: boolean;
}

/** Each file of `-o` with the format that its name ends in. Any other ending is bad usage. */
export function listOutputs<Format extends string>(
  { output = [] }: OutputOptions,
  formats: readonly Format[],
): { path: string; format: Format }[] {
  return output.map((path) => {
    const format = formats.find((each) => extname(path).toLowerCase() === `.${each}`);
    if (format) return { path, format };
    const endings = formats.map((each) => `.${each}`);
    const choices = `${endings.slice(0, -1).join(", ")} or ${endings.at(-1)}`;
    throw new CommandError(`the output file must end in ${choices}`, 2);
  });
}

/** As `study` and `evaluate` both do. `further` files are written with the reports. */
export async function show(
  views: Views,
  options: OutputOptions,
  { stdout, stderr }: Terminal,
  further: readonly { path: string; content: string }[] = [],
): Promise<void> {
  const files = [...further];
  for (const { path, format } of listOutputs(options, REPORT_FORMATS))
    files.push({ path, content: await render(views, format) });
  writeFiles(files);
  if (options.json) return void stdout.write(await render(views, "json"));
  if (files.length > further.length && !stdout.isTTY) return;
  stdout.write(toText(withoutPlots(views.document(false)), paintFor(stdout)));
  const wrote = files.map(({ path }) => `Wrote ${printable(path)}\n`).join("");
  if (stderr.isTTY)
    stderr.write(`\n${wrote || "Add -o FILE.html for plots and every row, or -o FILE.json.\n"}`);
}
