import { Diagnostics, InputError, isError } from "../../io/diagnostic.js";
import { readSource } from "../../io/files.js";
import { startOf, type Source } from "../../io/source.js";
import { detectDialect } from "../dialects.js";
import { listEntries } from "./entries.js";
import { layOut } from "./layout.js";
import { outline, splitComment } from "./outline.js";

const LINE_END = /\r\r?\n|\r|\n/g;

/**
 * The text of a .rxn file in the standard layout, with its own line ends. Includes are not followed.
 * Throws an `InputError` for a syntax error, and rather than change a meaning or lose a comment.
 */
export function formatRxn(text: string, path = "mechanism.rxn"): string {
  const diagnostics = new Diagnostics();
  const source = sourceOf(text, path);
  const dialect = detectDialect(source) ?? "rxn";
  if (dialect !== "rxn") {
    const message = `only .rxn files can be formatted, and this looks like ${dialect}`;
    diagnostics.abort("unsupported", message, startOf(source));
  }
  const before = outline(source, diagnostics);
  // What only other SAPRC programs can read is no mistake, and is left as it is.
  const errors = diagnostics
    .sorted()
    .filter((each) => isError(each) && each.code !== "unsupported");
  if (errors.length > 0) throw new InputError(errors);

  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  const written = text.slice(mark.length).split(LINE_END);
  const lines = layOut(listEntries(source, written, before.kinds));
  const after = outline(sourceOf(lines.join("\n"), path), new Diagnostics());
  if (after.meaning !== before.meaning || commentsOf(lines) !== commentsOf(written)) {
    const message = "this file cannot be formatted without changing it, so it is left as it is";
    new Diagnostics().abort("unsupported", message, startOf(source));
  }
  const lineEnd = usualLineEnd(text);
  return mark + lines.map((line) => line + lineEnd).join("");
}

function sourceOf(text: string, path: string): Source {
  return readSource({ readFile: () => text, listFolder: () => [] }, path)!;
}

function commentsOf(lines: readonly string[]): string {
  return lines.flatMap((line) => splitComment(line).comment || []).join("\n");
}

function usualLineEnd(text: string): string {
  const ends = text.match(LINE_END) ?? [];
  const countOf = (end: string): number => ends.filter((each) => each.slice(-2) === end).length;
  return ["\n", "\r\n", "\r"].reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
}
