import type { Reader } from "../../../grammar/reader.js";
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { RxnStatement, SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { entryFor, shippedLight } from "../../../io/light/library.js";
import { readZenithTables } from "../../../io/light/zenith-table.js";
import type { PhotolysisInfo } from "../../../runtime/model.js";
import type { Expression } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { replaceLeaves } from "../../ir/rewrite.js";
import { headOptions, SectionOptions, sectionsNamed, soleWord } from "../language/fields.js";

/** What a run must be given: the inputs of .INPUT, and photolysis rates with the data of .PHOTOLYSIS. */
export class RunInputs {
  readonly declaredInputs = new Map<string, Expression>();
  private readonly photolysisNames = new Set<string>();
  /** In reading order: a later one holds over an earlier one. */
  private readonly photolysisData: ((name: string) => Omit<PhotolysisInfo, "name"> | undefined)[] =
    [];

  constructor(statements: readonly RxnStatement[], reader: Reader) {
    const { diagnostics } = reader;
    for (const statement of statements) {
      if (statement.kind !== "reaction" || !/^(PF|PHOT)$/i.test(statement.kinetics[0]?.text))
        continue;
      this.photolysisNames.add(statement.kinetics.at(1)?.text ?? "");
    }
    for (const section of sectionsNamed(statements, "INPUT", "PHOTOLYSIS")) {
      if (section.name === "PHOTOLYSIS") this.readTable(section, reader);
      for (const line of section.lines) {
        const fields = parseFields(line.span, diagnostics);
        const name = soleWord(fields, diagnostics)?.text;
        if (name === undefined) continue;
        if (section.name === "INPUT") {
          const options = new SectionOptions(fields, ["UNIT", "DEFAULT"], diagnostics);
          this.declaredInputs.set(name, {
            kind: "input",
            name,
            unit: options.text("UNIT") ?? "",
            fallback: options.number("DEFAULT"),
          });
        } else {
          const options = new SectionOptions(fields, ["L", "M", "N"], diagnostics);
          const [l, m, n] = ["L", "M", "N"].map(
            (key) => options.require(key, options.number(key, "not negative")) ?? 1,
          );
          this.photolysisNames.add(name);
          this.photolysisData.push((wanted) =>
            wanted === name ? { fit: { l, m, n } } : undefined,
          );
        }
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
    if (this.photolysisData.length === 0) return mechanism;
    return replaceLeaves(mechanism, (leaf) => {
      const photolysisData = leaf.kind === "photolysis" && this.findPhotolysisData(leaf.name);
      return photolysisData
        ? { kind: "photolysis", name: leaf.name, span: leaf.span, ...photolysisData }
        : undefined;
    });
  }

  private findPhotolysisData(name: string): Omit<PhotolysisInfo, "name"> | undefined {
    return this.photolysisData.findLast((find) => find(name))?.(name);
  }

  /** TABLE= names a CSV file, or a shipped mechanism. */
  private readTable(section: SectionSyntax, reader: Reader): void {
    const word = headOptions(section, ["TABLE"], reader.diagnostics).word("TABLE");
    if (!word) return;
    reader.include(
      { ...word, text: shippedLight("table").get(word.text) ?? word.text },
      (source) => {
        const tables = readZenithTables(source, reader.diagnostics);
        this.photolysisData.push((name) => {
          const table = tables && entryFor(tables, name);
          return table && { table };
        });
      },
    );
  }
}
