// A note is a comment `mechc: WORD subject key=atom,atom …`. docs/convert.md has the format.
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Source, Span } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import type { Product } from "../../ir/mechanism.js";
import { decimal } from "../numbers.js";
import { wrap } from "../print.js";

/** Raised when an older mechc would misread the notes. */
export const FORMAT = 1;

/** Each word, and whether a name follows it. */
const WORDS = {
  format: true,
  name: true,
  run: false,
  order: false,
  species: true,
  constant: true,
  air: true,
  unused: true,
  family: true,
  compound: true,
  photolysis: true,
  input: true,
  definition: true,
  reaction: true,
};

export interface Note {
  readonly word: keyof typeof WORDS;
  readonly subject: string;
  readonly fields: Readonly<Record<string, readonly string[] | undefined>>;
}

export interface ReadNote extends Note {
  readonly span: Span;
}

/** Leaves only characters that mean nothing in any dialect's comments; the rest become %XX. */
function encode(text: string, isValue = false): string {
  if (text === "") return '""';
  return text.replace(isValue ? /[^\w.+*/()[\]@'?=-]/gu : /[^\w.+*/()[\]@'?-]/gu, (character) =>
    Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}

const decode = (text: string): string => (text === '""' ? "" : decodeURIComponent(text));

/** With a comment's marks, a line stays within CHEMMECH's 80 columns. */
const WIDTH = 68;

/** The text of a note's comments. `and` continues a note, and a `\` before it continues a word. */
export function noteLines({ word, subject, fields }: Note): string[] {
  const settings = Object.entries(fields).map(
    ([key, atoms = []]) => `${encode(key)}=${atoms.map((atom) => encode(atom, true)).join(",")}`,
  );
  const lines = wrap([word, ...(WORDS[word] ? [encode(subject)] : []), ...settings], WIDTH, "and ");
  return lines.flatMap((line) => {
    const cut: string[] = [];
    while (line.length > WIDTH) {
      const comma = line.lastIndexOf(",", WIDTH - 2) + 1;
      const end = comma > WIDTH / 2 ? comma : WIDTH - 1;
      cut.push(`mechc: ${line.slice(0, end)}\\`);
      line = `and ${line.slice(end)}`;
    }
    return [...cut, `mechc: ${line}`];
  });
}

const COMMENT = /^[ \t]*(?:!|\/\/|\*)[ \t]*(mechc:[ \t]*(?!allow)(\w+)(.*))$/gm;

/** Whether `mechc convert` wrote this file. */
export function isConverted({ text }: Source): boolean {
  return /^[ \t]*(?:!|\/\/|\*)[ \t]*mechc:[ \t]*format[ \t]+\d/m.test(text);
}

export function readNotes(source: Source, diagnostics: Diagnostics): ReadNote[] {
  const texts: { text: string; span: Span }[] = [];
  for (const match of source.text.matchAll(COMMENT)) {
    const end = match.index + match[0].length;
    const rest = match[3].trim().replace(/;$/, "").trim();
    const last = texts.at(-1);
    if (match[2] === "and" && last) {
      last.text = last.text.endsWith("\\") ? last.text.slice(0, -1) + rest : `${last.text} ${rest}`;
    } else {
      const span = { source, start: end - match[1].length, end };
      texts.push({ text: `${match[2]} ${rest}`.trim(), span });
    }
  }
  if (!isConverted(source)) {
    // Elsewhere a comment may begin with our name and be only a comment.
    const orphan = texts.find(({ text }) => /^\w+ \S+ [\w.]+=/.test(text));
    if (orphan) {
      diagnostics.report("syntax", "this note has no 'mechc: format' line to go by", orphan.span, {
        hint: `restore the comment 'mechc: format ${FORMAT}', or delete the notes`,
      });
    }
    return [];
  }
  const notes = texts.flatMap(({ text, span }) => parseNote(text, span, diagnostics) ?? []);
  const other = notes.find(({ word, subject }) => word === "format" && subject !== `${FORMAT}`);
  if (other) {
    const message = `these notes are in format ${other.subject}, and this mechc reads format ${FORMAT}`;
    diagnostics.abort("unsupported", message, other.span, { hint: "update mechc" });
  }
  return notes;
}

function parseNote(text: string, span: Span, diagnostics: Diagnostics): ReadNote | undefined {
  const refuse = (message: string, hint?: string): undefined =>
    void diagnostics.report("syntax", message, span, { hint });
  const [first, ...rest] = text.split(/\s+/);
  if (!Object.hasOwn(WORDS, first)) {
    return refuse(`there is no note 'mechc: ${first}'`, didYouMean(first, Object.keys(WORDS)));
  }
  const word = first as Note["word"];
  const subject = WORDS[word] ? rest.shift() : "";
  if (subject === undefined || subject.includes("="))
    return refuse(`expected a name after ${word}`);
  if (text.includes("\\")) return refuse("the line that continues this note is missing");
  const stray = rest.find((setting) => setting.indexOf("=") < 1);
  if (stray) return refuse(`expected key=value, but found '${stray}'`, "a blank is written %20");
  try {
    const settings = rest.map((setting): [string, string[]] => {
      const [, key, value] = /^([^=]*)=(.*)$/.exec(setting)!;
      return [decode(key), value === "" ? [] : value.split(",").map(decode)];
    });
    const fields = Object.fromEntries(settings);
    if (Object.keys(fields).length < settings.length) return refuse("this note has a key twice");
    return { word, subject: decode(subject), fields, span };
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
    return refuse("a % in this note does not begin the code of a character", "write it as %25");
  }
}

export function termAtoms(terms: readonly Product[]): string[] {
  return terms.flatMap((term) => [term.name, decimal(term.yield)]);
}
