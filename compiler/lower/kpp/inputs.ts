import type { CallReference, FortranExpression } from "../../../grammar/fortran/syntax.js";
import { allNodes } from "../../../grammar/fortran/walk.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Span } from "../../../io/source.js";
import type { Input, Leaf } from "../../ir/expression.js";

interface UndeclaredName {
  readonly name: string;
  readonly span: Span;
  /** Gives a hint if the name resembles a known one. */
  readonly suggest: () => string | undefined;
}

/** Names what only a host can compute: one input for each distinct variable, element or call. */
export class HostInputs {
  private readonly byKey = new Map<string, Input>();
  private readonly taken = new Set(["SUN"]);
  /** By the name of the input. */
  private readonly undeclared = new Map<string, UndeclaredName>();
  /** The terms of the rate being read, and the unit of that rate. */
  private terms = new Set<Span>();
  private rateUnit = "";

  /** An input that is a whole rate, or a term of one, has the unit that the reaction's order gives. */
  beginRate(rate: FortranExpression, order: number): void {
    const terms = rate.kind === "operation" && rate.operator === "add" ? rate.operands : [rate];
    this.terms = new Set(terms.map(({ span }) => span));
    this.rateUnit =
      ["molec/cm3/s", "/s", "cm3/molec/s"][order] ?? `cm${3 * (order - 1)}/molec${order - 1}/s`;
  }

  /** `parts` are joined to the name. If another key has that name, a number follows. */
  get(
    key: string,
    parts: readonly string[],
    span: Span,
    { unit, fallback }: Partial<Pick<Input, "unit" | "fallback">> = {},
  ): Input {
    if (!this.byKey.has(key)) {
      const wanted = parts.join("_").replaceAll("%", "_").replaceAll("-", "m");
      let name = wanted;
      for (let count = 2; this.taken.has(name.toUpperCase()); count++) name = `${wanted}_${count}`;
      this.taken.add(name.toUpperCase());
      const input: Input = {
        kind: "input",
        name,
        unit: unit ?? (this.terms.has(span) ? this.rateUnit : ""),
      };
      this.byKey.set(key, fallback === undefined ? input : { ...input, fallback });
    }
    return this.byKey.get(key)!;
  }

  /** A call is named after the function and its species: VOCuptk1stOrd_LVOC. */
  call(syntax: CallReference, key: string): Input {
    const species = allNodes([syntax]).flatMap((node) =>
      node.kind === "name" ? (/^ind_(\w+)/i.exec(node.name)?.slice(1) ?? []) : [],
    );
    return this.get(key, [syntax.name, ...new Set(species)], syntax.span);
  }

  noteUndeclared(input: Input, name: string, span: Span, suggest: UndeclaredName["suggest"]): void {
    if (!this.undeclared.has(input.name)) this.undeclared.set(input.name, { name, span, suggest });
  }

  /** Warns of each undeclared name that the rates reach, and that may be a misspelling. */
  reportLikelyMisspellings(leaves: readonly Leaf[], diagnostics: Diagnostics): void {
    const seen = new Set<string>();
    for (const leaf of leaves) {
      const entry = leaf.kind === "input" ? this.undeclared.get(leaf.name) : undefined;
      if (!entry || seen.has(entry.name.toUpperCase())) continue;
      seen.add(entry.name.toUpperCase());
      const hint = entry.suggest();
      const message = `${entry.name} is not defined, so it is an input that the host gives`;
      if (hint) diagnostics.report("doubtful-name", message, entry.span, { hint });
    }
  }
}
