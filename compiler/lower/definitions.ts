import type { Span } from "../../io/source.js";
import type { Expression } from "../ir/expression.js";
import type { Definition } from "../ir/mechanism.js";

/** Gathers a mechanism's definitions in order, and keeps their names distinct. */
export class Definitions {
  readonly list: Definition[] = [];
  private readonly uses = new Map<string, number>();

  /** Adds a definition and returns a reference to it. A name used again gets a suffix: K, K'2. */
  add(wanted: string, value: Expression, span: Span, rateConstantOf?: string): Expression {
    const count = (this.uses.get(wanted) ?? 0) + 1;
    this.uses.set(wanted, count);
    const name = count === 1 ? wanted : `${wanted}'${count}`;
    this.list.push({ name, value, span, rateConstantOf });
    return { kind: "definition", name };
  }
}
