import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot } from "../../io/open.js";
import { linesOf, trimmedPart, type Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";

/** Tried in turn, so that a name may hold a comma where blanks separate. */
const SEPARATORS = [/\s*(?:->|→|=|;)\s*|[,:]?\s+/, /[,:]/];

function splitPair(line: Word): Word[] | undefined {
  for (const separator of SEPARATORS) {
    const parts = line.text.split(separator).filter((part) => part !== "");
    if (parts.length !== 2) continue;
    const starts = [line.text.indexOf(parts[0]), line.text.lastIndexOf(parts[1])];
    return parts.map((part, index) => ({
      ...trimmedPart(line, starts[index], starts[index] + part.length),
      text: part.replace(/^"(.*)"$/, "$1"),
    }));
  }
  return undefined;
}

interface AliasOptions {
  readonly host?: Host;
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** Reads a file with a name in A and a name in B on each line. Throws an `InputError` if it is faulty. */
export function readAliases(
  path: string,
  a: { readonly species: readonly string[] },
  b: { readonly species: readonly string[] },
  { host = diskHost, onWarnings }: AliasOptions = {},
): [string, string][] {
  const diagnostics = new Diagnostics();
  const sides = [new Set(a.species), new Set(b.species)];
  const lines = linesOf(openRoot(host, path, diagnostics))
    .map((line) => trimmedPart(line, 0, line.text.search(/[#!]|$/)))
    .filter(({ text }) => /[^\s,;]/.test(text));
  const aliases: [string, string][] = [];
  const used = [new Map<string, Word>(), new Map<string, Word>()];
  for (const line of lines) {
    const written = splitPair(line);
    const isKnown = ({ text }: Word): boolean => sides.some((side) => side.has(text));
    if (!written?.some(isKnown)) {
      // A title, a header, or a line of a table that serves other mechanisms too.
      if (written || line === lines[0])
        diagnostics.report(
          "unused-input",
          "this line names no species of either mechanism",
          line.span,
        );
      else diagnostics.report("syntax", "expected a name in A and a name in B", line.span);
      continue;
    }
    const fits = (pair: Word[]): boolean => pair.every(({ text }, side) => sides[side].has(text));
    const pair = !fits(written) && fits(written.toReversed()) ? written.toReversed() : written;
    pair.forEach((word, side) => {
      const first = used[side].get(word.text);
      if (first)
        diagnostics.report("redeclared", `${word.text} has two aliases`, word.span, {
          related: [{ message: "the other", span: first.span }],
        });
      if (!sides[side].has(word.text)) {
        diagnostics.report(
          "unknown-species",
          `${"AB"[side]} has no species ${word.text}`,
          word.span,
          { hint: didYouMean(word.text, sides[side]) },
        );
      }
      used[side].set(word.text, word);
    });
    aliases.push([pair[0].text, pair[1].text]);
  }
  diagnostics.throwIfErrors();
  onWarnings?.(diagnostics.sorted());
  return aliases;
}
