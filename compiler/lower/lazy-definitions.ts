import type { Diagnostics } from "../../io/diagnostic.js";
import { LIMITS } from "../../io/limits.js";
import type { Word } from "../../io/source.js";
import type { Expression } from "../ir/expression.js";
import { PLACEHOLDER } from "./expression.js";

/** Lowers values that may refer to each other in any order: each once, when first asked for. */
export class LazyDefinitions {
  private readonly done = new Map<unknown, Expression>();
  private readonly open = new Set<unknown>();

  constructor(private readonly diagnostics: Diagnostics) {}

  get(key: unknown, name: Word, lower: () => Expression): Expression {
    const known = this.done.get(key);
    if (known) return known;
    if (this.open.has(key)) {
      const message = `${name.text} is defined in terms of itself`;
      this.diagnostics.report("circular-definition", message, name.span);
      return PLACEHOLDER;
    }
    if (this.open.size >= LIMITS.nesting) {
      const message = `${name.text} ends a chain of more than ${LIMITS.nesting} references`;
      this.diagnostics.abort("limit-exceeded", message, name.span);
    }
    this.open.add(key);
    const value = lower();
    this.open.delete(key);
    this.done.set(key, value);
    return value;
  }
}
