import { isShipped } from "../../io/shipped.js";
import { trimmedPart, wordAt, type Source, type Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import type { Reader } from "../reader.js";
import { parseSpeciesList } from "./equation.js";
import { parseAssignment } from "./expression.js";
import { parseFields } from "./fields.js";
import { Conditionals } from "./conditionals.js";
import { isDotLine, Lines, splitFields } from "./lines.js";
import { looksLikeReaction, readReaction } from "./reaction.js";
import {
  INS_PHASES,
  LINE_SECTIONS,
  SPECIES_SECTIONS,
  type RxnStatement,
  type SectionSyntax,
  type SpeciesSection,
} from "./syntax.js";

/** Reads one line of the current section, and takes from `lines` any that continue it. */
type LineReader = (line: Word, lines: Lines) => void;

/** Opens a section, given the words after its name. */
type SectionOpener = (name: Word, values: Word[]) => LineReader;

/** The lines that may stand between the title and the first section. */
export const HEADER_OPTIONS = {
  withValue: ["TEMP", "TREF", "MAXVCO", "FORMAT"],
  alone: ["VARYHV", "AIRSHED", "SAVEPHF", "LITTLE", "DEBUG"],
};

const OPTION = new RegExp(
  String.raw`^(?:(?:${HEADER_OPTIONS.withValue.join("|")})[\s=,]+\S+|${HEADER_OPTIONS.alone.join("|")})$`,
  "i",
);

/** Sections of other SAPRC programs, by what they are for. */
const UNSUPPORTED = new Map([
  ["TYP", "source tagging"],
  ["SOM", "a generated oxidation grid"],
  ["PHOT", "an inline photolysis table"],
]);

/** The sections whose lines the parser itself splits, besides the lists of species. */
const PARSED_SECTIONS = [
  "RXN",
  "REPLACE",
  "LET",
  "COE",
  "COEF",
  "INS",
  "UNITS",
  "MECHANISM",
] as const;

/** Every name that a dot line may have. */
export const SECTION_NAMES = [
  ...PARSED_SECTIONS,
  ...SPECIES_SECTIONS,
  ...LINE_SECTIONS,
  ...UNSUPPORTED.keys(),
  "END",
];

/**
 * Reads a SAPRC file and all that it includes. Sections carry into and out of included files.
 * `readForeign` reads an included file that is a mechanism of its own, and declines any other.
 */
export function parseRxn<Foreign>(
  source: Source,
  reader: Reader,
  readForeign: (source: Source) => Foreign | undefined,
): RxnStatement<Foreign>[] {
  const parser = new RxnParser(reader, isPrp(source), readForeign);
  parser.read(source);
  return parser.statements;
}

/** A whole model in Carter's sense: it has a title, and its default units are ppm and minutes. */
export function isPrp({ path }: Source): boolean {
  return /\.prp$/i.test(path);
}

const isWholeReaction = ({ text }: Word): boolean => looksLikeReaction(text) && text.includes(";");

class RxnParser<Foreign> {
  readonly statements: RxnStatement<Foreign>[] = [];
  private readonly conditionals = new Conditionals();
  private section: LineReader = (line, lines) => this.header(line, lines);
  private openSection = false;
  private end: Word | undefined;

  private readonly openers = new Map<
    "" | (typeof PARSED_SECTIONS)[number] | SpeciesSection,
    SectionOpener
  >([
    ["", () => this.ignoring("a line with only '.'")],
    ["RXN", this.withoutArguments((line, lines) => this.reaction(line, lines))],
    ["REPLACE", this.withoutArguments((line, lines) => this.reaction(line, lines, true))],
    ["LET", this.withoutArguments(this.assignments("LET"))],
    ["COE", this.withoutArguments((line, lines) => this.coefficient(line, lines))],
    ["COEF", this.withoutArguments((line, lines) => this.coefficient(line, lines))],
    ["INS", (name, values) => this.code(name, values)],
    ["UNITS", (name, values) => this.directive(name, values)],
    ["MECHANISM", (name, values) => this.directive(name, values)],
    ...SPECIES_SECTIONS.map(
      (section) =>
        [
          section,
          this.withoutArguments((line, lines) => this.species(section, line, lines)),
        ] as const,
    ),
  ]);

  constructor(
    private readonly reader: Reader,
    private readonly expectsTitle: boolean,
    private readonly readForeign: (source: Source) => Foreign | undefined,
  ) {}

  read(source: Source): void {
    const lines = new Lines(source);
    for (let line; (line = lines.take());) {
      if (this.end) {
        const message = `this line and all below it follow ${this.end.text} and are not read`;
        return this.reader.diagnostics.report("ignored-text", message, line.span);
      }
      if (this.conditionals.skips(line.text)) continue;
      if (/^(\.END|@#END)$/i.test(line.text)) this.end = line;
      else if (line.text.startsWith("@")) this.include(trimmedPart(line, 1));
      else if (isDotLine(line.text)) this.section = this.open(line);
      else this.section(line, lines);
    }
  }

  private include(name: Word): void {
    // @#SH and @#NS only switched the original program's echo.
    if (/^#(SH|NS)$/.test(name.text)) return;
    this.reader.include(name, (source) => {
      const content = this.readForeign(source);
      if (content !== undefined) return void this.statements.push({ kind: "foreign", content });
      const hasOwnUnits = isShipped(source.path) && !isShipped(name.span.source.path);
      if (hasOwnUnits) this.statements.push({ kind: "enter" });
      this.read(source);
      if (hasOwnUnits) this.statements.push({ kind: "leave" });
    });
    // Lines below an include never add to a section that it, or the text above it, opened.
    if (this.openSection) this.section = this.ignoring(`@${name.text}`);
  }

  private open(line: Word): LineReader {
    const { diagnostics } = this.reader;
    const written = trimmedPart(line, 0, /^[^\s=,]*/.exec(line.text)![0].length);
    const name = { text: written.text.slice(1).toUpperCase(), span: written.span };
    const rest = trimmedPart(line, written.text.length);
    const lineSection = LINE_SECTIONS.find((each) => each === name.text);
    this.openSection = lineSection !== undefined;
    if (lineSection) return this.lineSection(lineSection, line, rest);
    if (UNSUPPORTED.has(name.text)) return this.unsupported(name);

    const values = splitFields(rest, diagnostics);
    const { remaining, holds } = this.conditionals.apply(name.text === "", values);
    const opener = [...this.openers].find(([section]) => section === name.text)?.[1];
    if (!holds) return () => {};
    if (opener && (name.text !== "" || remaining.length === 0)) return opener(name, remaining);
    const known = SECTION_NAMES.map((section) => `.${section}`);
    diagnostics.report("unknown-directive", `there is no section ${written.text}`, written.span, {
      hint: didYouMean(written.text, known),
    });
    return () => {};
  }

  private lineSection(name: SectionSyntax["name"], dotLine: Word, rest: Word): LineReader {
    const { diagnostics } = this.reader;
    const head = { ...parseFields(rest.span, diagnostics), span: dotLine.span };
    const section: SectionSyntax = { kind: "section", name, head, lines: [] };
    this.statements.push(section);
    return (line, lines) => {
      if (isWholeReaction(line)) return this.reportMisplacedReaction(name, line, lines);
      const { source, start, end } = lines.continued(line, "+&");
      section.lines.push(wordAt(source, start, end));
    };
  }

  private reportMisplacedReaction(section: string, line: Word, lines: Lines): void {
    const message = `a reaction cannot stand in a .${section} section`;
    this.reader.diagnostics.report("syntax", message, line.span, { hint: "put .RXN above it" });
    this.section = (next, rest) => this.reaction(next, rest);
    this.reaction(line, lines);
  }

  /** Such a section is an error only if it holds something. */
  private unsupported({ text, span }: Word): LineReader {
    const message = `.${text}, ${UNSUPPORTED.get(text)}, is not supported`;
    return () => this.reader.diagnostics.report("unsupported", message, span);
  }

  /** A section whose dot line has nothing after its name. */
  private withoutArguments(section: LineReader): (name: Word, values: Word[]) => LineReader {
    return (name, [extra]) => {
      const message = `unexpected '${extra?.text}' after .${name.text}`;
      if (extra) this.reader.diagnostics.report("syntax", message, extra.span);
      return section;
    };
  }

  private directive(name: Word, values: Word[]): LineReader {
    this.statements.push({ kind: "directive", name, values });
    return this.ignoring(`.${name.text}`);
  }

  /** The format ignores text outside sections; that gets one warning. */
  private ignoring(cause: string): LineReader {
    let warned: "text" | "reaction" | undefined;
    return (line) => {
      const what = looksLikeReaction(line.text) ? "reaction" : "text";
      if (warned === what || warned === "reaction") return;
      warned = what;
      const message = `this ${what} is ignored, like all from ${cause} to the next section`;
      this.reader.diagnostics.report("ignored-text", message, line.span, {
        hint: what === "reaction" ? "put .RXN above it" : "start a comment with '!'",
      });
    };
  }

  /** Before the first section: a title, options, or reactions with no .RXN line above them. */
  private header(line: Word, lines: Lines): void {
    const { diagnostics } = this.reader;
    const isFirst = this.statements.length === 0;
    if (looksLikeReaction(line.text)) {
      this.section = (next, rest) => this.reaction(next, rest);
      this.reaction(line, lines);
    } else if (isFirst && (this.expectsTitle || !OPTION.test(line.text))) {
      this.statements.push({ kind: "title", text: line });
      if (this.expectsTitle && !OPTION.test(line.text)) return;
      diagnostics.report("ignored-text", "this line is read as the title", line.span, {
        hint: this.expectsTitle ? "put a title above it" : "start a comment with '!'",
      });
    } else if (OPTION.test(line.text)) {
      const [name, ...values] = splitFields(line, diagnostics);
      this.statements.push({ kind: "option", name, values });
    } else {
      const message = "expected an option or a section such as .RXN";
      diagnostics.reportOnce("syntax", message, line.span, { hint: "start a comment with '!'" });
    }
  }

  private reaction(line: Word, lines: Lines, replaces = false): void {
    const reaction = readReaction(line, lines, replaces, this.reader.diagnostics);
    if (reaction) this.statements.push(reaction);
  }

  private species(section: SpeciesSection, line: Word, lines: Lines): void {
    const { diagnostics } = this.reader;
    if (looksLikeReaction(line.text)) {
      this.reportMisplacedReaction(section, line, lines);
    } else if (line.text.startsWith("=")) {
      for (const name of parseSpeciesList(lines.continued(line, "+&"), diagnostics)) {
        this.statements.push({ kind: "species", section, name, values: [] });
      }
    } else {
      const [name, ...values] = splitFields(line, diagnostics);
      if (name) this.statements.push({ kind: "species", section, name, values });
      else diagnostics.report("syntax", "expected a species", line.span);
    }
  }

  private coefficient(line: Word, lines: Lines): void {
    if (isWholeReaction(line)) return this.reportMisplacedReaction("COE", line, lines);
    const fields = splitFields(line, this.reader.diagnostics);
    if (fields.length === 2) {
      this.statements.push({ kind: "coefficient", name: fields[0], value: fields[1] });
    } else {
      this.reader.diagnostics.report("syntax", "expected a name and a value", line.span, {
        hint:
          fields.length > 2 || /[*/(]/.test(line.text)
            ? "an expression goes under .LET"
            : undefined,
      });
      // The name stays known, so that a use of it gives no second error.
      const value = { text: "1", span: line.span };
      if (fields.length > 0) this.statements.push({ kind: "coefficient", name: fields[0], value });
    }
  }

  private code(name: Word, values: Word[]): LineReader {
    const { diagnostics } = this.reader;
    const written = values.map(({ text }) => text.toUpperCase()).join(" ");
    const phase = INS_PHASES.find((each) => each === written);
    if (!phase) {
      diagnostics.report("syntax", "expected INIT, DIFF or SAVE after .INS", name.span);
      return () => {};
    }
    return this.assignments(phase);
  }

  private assignments(phase: (typeof INS_PHASES)[number] | "LET"): LineReader {
    return (line, lines) => {
      if (isWholeReaction(line))
        return this.reportMisplacedReaction(phase === "LET" ? "LET" : "INS", line, lines);
      const span = lines.continued(line, "&+-*/,(");
      const assignment = parseAssignment(
        span,
        phase === "LET" ? "LET" : "INS",
        this.reader.diagnostics,
      );
      if (assignment) this.statements.push({ kind: "code", phase, assignment });
    };
  }
}
