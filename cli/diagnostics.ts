import type { Diagnostic } from "../io/diagnostic.js";
import { printable, type Paint, type Stream } from "../io/document/plain-text.js";
import type { Location } from "../io/source.js";
import { paintFor } from "./terminal.js";

/** Of a longer line, only this many characters around the place are shown. */
const MAX_EXCERPT_WIDTH = 120;

function frame(
  place: Location,
  note: string,
  colour: Parameters<Paint>[0],
  paint: Paint,
): string[] {
  const { file, line, column, length, excerpt } = place;
  const gutter = " ".repeat(String(line).length);
  const heading = `${gutter.slice(1)}${paint("cyan", "-->")} ${printable(file)}:${line}:${column}`;
  if (excerpt === "") return [heading, ...(note ? [`${gutter}= ${note}`] : [])];
  const skipped =
    excerpt.length > MAX_EXCERPT_WIDTH ? Math.max(0, column - 1 - MAX_EXCERPT_WIDTH / 2) : 0;
  const shown = excerpt.slice(skipped, skipped + MAX_EXCERPT_WIDTH);
  const [before, after] = [skipped > 0, skipped + shown.length < excerpt.length].map((cut) =>
    cut ? "…" : "",
  );
  const indent = column - 1 - skipped;
  const carets = "^".repeat(Math.max(1, Math.min(length, shown.length - indent)));
  const bar = paint("cyan", "|");
  return [
    heading,
    `${gutter}${bar}`,
    `${paint("cyan", String(line))}${bar} ${before}${printable(shown)}${after}`,
    `${gutter}${bar} ${" ".repeat(indent + before.length)}${paint(colour, `${carets} ${note}`.trimEnd())}`,
  ];
}

function renderDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, code, message, hint = "", related = [] } = diagnostic;
  const colour = severity === "error" ? "red" : "yellow";
  return [
    `${paint(colour, `${severity}[${code}]`)}: ${paint("bold", printable(message))}`,
    ...frame(diagnostic, printable(hint), colour, paint),
    ...related.flatMap((place) => frame(place, printable(place.message), "cyan", paint)),
    "\n",
  ].join("\n");
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], stream: Stream): void {
  const paint = paintFor(stream);
  for (const diagnostic of diagnostics) stream.write(renderDiagnostic(diagnostic, paint));
}
