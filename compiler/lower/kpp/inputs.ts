import type { CallSyntax, ExpressionSyntax } from "../../../grammar/expression/syntax.js";
import type { Span } from "../../../io/source.js";
import type { Expression, Input } from "../../ir/expression.js";

/** Names what only a host can compute: one input for each distinct variable, element or call. */
export class HostInputs {
  private readonly byKey = new Map<string, Input>();
  private readonly taken = new Set(["SUN"]);
  /** The terms of the rate being read, and the unit of that rate. */
  private terms = new Set<Span>();
  private rateUnit = "";

  /** An input that is a whole rate, or a term of one, has the unit that the reaction's order gives. */
  expect(rate: ExpressionSyntax, order: number): void {
    const terms = rate.kind === "operation" && rate.operator === "add" ? rate.operands : [rate];
    this.terms = new Set(terms.map(({ span }) => span));
    this.rateUnit =
      ["molec/cm3/s", "/s", "cm3/molec/s"][order] ?? `cm${3 * (order - 1)}/molec${order - 1}/s`;
  }

  /** `parts` are joined to the name. If another key has that name, a number follows. */
  get(key: string, parts: readonly (string | number)[], span: Span, unit?: string): Expression {
    let input = this.byKey.get(key.toUpperCase());
    if (!input) {
      const wanted = parts.join("_").replaceAll("%", "_").replaceAll("-", "m");
      let name = wanted;
      for (let count = 2; this.taken.has(name.toUpperCase()); count++) name = `${wanted}_${count}`;
      this.taken.add(name.toUpperCase());
      input = { kind: "input", name, unit: unit ?? (this.terms.has(span) ? this.rateUnit : "") };
      this.byKey.set(key.toUpperCase(), input);
    }
    return input;
  }

  /** A call is named after the function and its species: VOCuptk1stOrd_LVOC. */
  call(syntax: CallSyntax, key: string): Expression {
    const speciesIn = (part: ExpressionSyntax): string[] => {
      if (part.kind === "name") return /^ind_(\w+)/i.exec(part.name)?.slice(1) ?? [];
      return part.kind === "number" ? [] : part.operands.flatMap(speciesIn);
    };
    return this.get(key, [syntax.name, ...new Set(speciesIn(syntax))], syntax.span);
  }
}
