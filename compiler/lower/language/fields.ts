// The shapes of line that several sections share.
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { Fields, RxnStatement, SectionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import { readNumber } from "../rxn/numbers.js";

export function sectionsNamed(
  statements: readonly RxnStatement[],
  ...names: SectionSyntax["name"][]
): SectionSyntax[] {
  return statements
    .filter((each) => each.kind === "section")
    .filter(({ name }) => names.includes(name));
}

/** The KEY=value options of a line. Any key that is not `allowed`, or is repeated, is an error. */
export class SectionOptions {
  private readonly values = new Map<string, Word>();

  constructor(
    private readonly fields: Fields,
    allowed: readonly string[] | "any",
    private readonly diagnostics: Diagnostics,
  ) {
    for (const { key, value } of fields.options) {
      if (this.values.has(key.text))
        diagnostics.report("redeclared", `${key.text} is given twice`, key.span);
      else if (allowed === "any" || allowed.includes(key.text)) this.values.set(key.text, value);
      else {
        const hint =
          didYouMean(key.text, allowed) ??
          (allowed.length > 0 ? `it takes ${listNames(allowed)}` : undefined);
        diagnostics.report("syntax", `this line has no option ${key.text}`, key.span, { hint });
      }
    }
  }

  get keys(): string[] {
    return [...this.values.keys()];
  }

  word(key: string): Word | undefined {
    return this.values.get(key);
  }

  text(key: string): string | undefined {
    return this.values.get(key)?.text;
  }

  number(key: string, range?: "positive" | "not negative"): number | undefined {
    const word = this.values.get(key);
    const value = word && readNumber(word, this.diagnostics);
    if (value === undefined || !range || value > 0 || (value === 0 && range !== "positive"))
      return value;
    this.diagnostics.report(
      "invalid-value",
      `${key} must be ${range === "positive" ? range : "0 or more"}`,
      word!.span,
    );
    return 1;
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const word = this.values.get(key);
    const chosen = choices.find((choice) => choice === word?.text.toLowerCase());
    if (!word || chosen) return chosen;
    this.diagnostics.report("invalid-value", `${key} must be ${choices.join(" or ")}`, word.span, {
      hint: didYouMean(word.text, choices),
    });
    return choices[0];
  }

  /** Passes `value` on; its absence is an error. */
  require<T>(key: string, value: T | undefined, hint?: string): T | undefined {
    if (value === undefined)
      this.diagnostics.report("syntax", `this line needs ${key}=`, this.fields.span, { hint });
    return value;
  }
}

export function expectNoWords(words: readonly Word[], diagnostics: Diagnostics): void {
  const extra = words.at(0);
  if (extra) diagnostics.report("syntax", `unexpected '${extra.text}'`, extra.span);
}

/** The options on the dot line of a section that takes nothing else there. */
export function headOptions(
  { head }: SectionSyntax,
  allowed: readonly string[],
  diagnostics: Diagnostics,
): SectionOptions {
  expectNoWords(head.words, diagnostics);
  return new SectionOptions(head, allowed, diagnostics);
}

/** The name that a line of options is about. */
export function soleWord(
  { words, options, span }: Fields,
  diagnostics: Diagnostics,
): Word | undefined {
  if (words.length === 0 && options.length > 0)
    diagnostics.report("syntax", "expected a name first", span);
  expectNoWords(words.slice(1), diagnostics);
  return words.at(0);
}

/** The words of a section's dot line and of its other lines. `=` and `+` may stand between them. */
export function listedWords({ head, lines }: SectionSyntax, diagnostics: Diagnostics): Word[] {
  const all = [
    head,
    ...lines.map((line) =>
      parseFields(trimmedPart(line, line.text.startsWith("=") ? 1 : 0).span, diagnostics),
    ),
  ];
  return all
    .flatMap(({ words, options }) => [
      ...words,
      ...options.flatMap(({ key, value }) => [key, value]),
    ])
    .sort((a, b) => a.span.start - b.span.start)
    .filter(({ text }) => text !== "+");
}

/** Splits `NAME = rest`; undefined after an error. */
export function splitDefinition(
  line: Word,
  example: string,
  diagnostics: Diagnostics,
): { name: Word; rest: Word } | undefined {
  const match = /^([^\s+=#&"{}[\];]+)\s*=/.exec(line.text);
  if (match)
    return {
      name: trimmedPart(line, 0, match[1].length),
      rest: trimmedPart(line, match[0].length),
    };
  diagnostics.report("syntax", `expected a line such as ${example}`, line.span);
  return undefined;
}

export function readPairs(
  words: Word[],
  expected: string,
  { diagnostics }: { diagnostics: Diagnostics },
): [Word, Word][] {
  if (words.length % 2 > 0)
    diagnostics.report("syntax", `expected ${expected}`, words.at(-1)!.span);
  return Array.from({ length: words.length >> 1 }, (_, pair) => [
    words[2 * pair],
    words[2 * pair + 1],
  ]);
}

/** Splits a line where its KEY=value options begin. */
export function splitAtOptions(line: Word, keys: readonly string[]): [Word, Word] {
  const at = line.text.search(new RegExp(`(?<=\\s|^)(${keys.join("|")})\\s*=`, "i"));
  return at < 0
    ? [line, trimmedPart(line, line.text.length)]
    : [trimmedPart(line, 0, at), trimmedPart(line, at)];
}
