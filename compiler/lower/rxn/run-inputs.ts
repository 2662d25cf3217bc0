import type { Reader } from "../../../grammar/reader.js";
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { Fields, RxnStatement, SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { entryFor, shippedLight } from "../../../io/light/library.js";
import { readZenithTables } from "../../../io/light/zenith-table.js";
import type { Span, Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import type { PhotolysisInfo } from "../../../runtime/model.js";
import type { Expression } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { replaceLeaves } from "../../ir/rewrite.js";
import { headOptions, SectionOptions, sectionsNamed, soleWord } from "../language/fields.js";
import { OPTION_KEYS } from "../language/option-keys.js";
import { findPhotolysisRate } from "../photolysis-catalogue.js";
import { hasPhotolysisKeyword } from "./species.js";

type PhotolysisData = Omit<PhotolysisInfo, "name">;

/** A fit or a table of .PHOTOLYSIS. */
interface PhotolysisSource {
  readonly word: Word;
  readonly isTable: boolean;
  find(name: string): PhotolysisData | undefined;
}

/** What a run must be given: the inputs of .INPUT, and photolysis rates with the data of .PHOTOLYSIS. */
export class RunInputs {
  readonly declaredInputs = new Map<string, Expression>();
  /** Where each input is declared. */
  readonly declarations = new Map<string, Span>();
  private readonly photolysisNames = new Set<string>();
  /** In reading order: a later one holds over an earlier one. */
  private readonly sources: PhotolysisSource[] = [];
  /** The photolysis rates that the mechanism has. */
  private readonly wanted = new Set<string>();

  constructor(
    statements: readonly RxnStatement[],
    private readonly reader: Reader,
  ) {
    for (const statement of statements) {
      if (statement.kind !== "reaction" || !hasPhotolysisKeyword(statement)) continue;
      this.photolysisNames.add(statement.kinetics.at(1)?.text ?? "");
    }
    for (const section of sectionsNamed(statements, "INPUT", "PHOTOLYSIS")) {
      if (section.name === "PHOTOLYSIS") this.readTable(section);
      for (const line of section.lines) {
        const fields = parseFields(line.span, reader.diagnostics);
        const name = soleWord(fields, reader.diagnostics);
        if (!name) continue;
        if (section.name === "INPUT") this.declareInput(name, fields);
        else this.declareFit(name, fields);
      }
    }
  }

  isPhotolysis(name: string): boolean {
    return this.photolysisNames.has(name);
  }

  photolysis(name: string): Expression {
    return { kind: "photolysis", name, ...this.findPhotolysisData(name) };
  }

  /** Gives the data also to the rates of included files in other dialects. */
  attachPhotolysisData(mechanism: Mechanism): Mechanism {
    if (this.sources.length === 0) return mechanism;
    return replaceLeaves(mechanism, (leaf) => {
      const data = leaf.kind === "photolysis" && this.findPhotolysisData(leaf.name);
      return data ? { kind: "photolysis", name: leaf.name, span: leaf.span, ...data } : undefined;
    });
  }

  /** A slip in a name would leave that rate with other data, or with none. */
  reportUnusedData(): void {
    const names = [...this.wanted];
    for (const source of this.sources.filter((each) => !names.some((name) => each.find(name)))) {
      const { text, span } = source.word;
      const message = `the mechanism has no photolysis rate ${source.isTable ? `that ${text} has` : text}`;
      this.reader.diagnostics.report("ignored-text", message, span, {
        hint: source.isTable ? undefined : didYouMean(text, names),
      });
    }
  }

  private declareInput({ text: name, span }: Word, fields: Fields): void {
    const options = new SectionOptions(fields, OPTION_KEYS.INPUT.line, this.reader.diagnostics);
    const unit = options.text("UNIT") ?? "";
    const fallback = options.number("DEFAULT");
    this.declaredInputs.set(name, { kind: "input", name, unit, fallback });
    this.declarations.set(name, span);
  }

  private declareFit(word: Word, fields: Fields): void {
    const keys = OPTION_KEYS.PHOTOLYSIS.line;
    const options = new SectionOptions(fields, keys, this.reader.diagnostics);
    const [l, m, n] = keys.map(
      (key) => options.require(key, options.number(key, "not negative")) ?? 1,
    );
    this.photolysisNames.add(word.text);
    const find = (name: string): PhotolysisData | undefined =>
      name === word.text ? { fit: { l, m, n } } : undefined;
    this.sources.push({ word, isTable: false, find });
  }

  /** A name with its source, as in mcm:J4, brings its own data. */
  private findPhotolysisData(name: string): PhotolysisData | undefined {
    this.wanted.add(name);
    const own = this.sources.findLast((source) => source.find(name))?.find(name);
    return own ?? (name.includes(":") ? cataloguedData(name) : undefined);
  }

  /** TABLE= names a CSV file, a shipped mechanism, or mcm. */
  private readTable(section: SectionSyntax): void {
    const { reader } = this;
    const word = headOptions(section, OPTION_KEYS.PHOTOLYSIS.head, reader.diagnostics).word(
      "TABLE",
    );
    if (!word) return;
    if (word.text.toLowerCase() === "mcm" && !reader.exists(word)) {
      this.sources.push({ word, isTable: true, find: (name) => cataloguedData(name, "mcm") });
      return;
    }
    const file = { ...word, text: shippedLight("table").get(word.text) ?? word.text };
    reader.include(file, (source) => {
      const tables = readZenithTables(source, reader.diagnostics);
      const find = (name: string): PhotolysisData | undefined => {
        const table = tables && entryFor(tables, name);
        return table && { table };
      };
      this.sources.push({ word, isTable: true, find });
    });
  }
}

function cataloguedData(name: string, source?: string): PhotolysisData | undefined {
  const rate = findPhotolysisRate(name, source);
  return rate && (rate.fit ? { fit: rate.fit } : { table: rate.table });
}
