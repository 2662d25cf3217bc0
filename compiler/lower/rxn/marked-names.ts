import type { NameSyntax } from "../../../grammar/expression/syntax.js";
import type { Word } from "../../../io/source.js";

/** `mark` is "#" for a coefficient, "C" for a concentration, "K" for a rate constant, or empty. */
export interface MarkedName extends Word {
  readonly mark: string;
}

/** Splits a name of an expression: 'X' and "# X" are coefficients, [X] and "C X" species. */
export function parseMarkedName({ name, span }: Pick<NameSyntax, "name" | "span">): MarkedName {
  const inner = name.slice(1, -1).trim();
  if (name.startsWith("'")) return { mark: "#", text: inner, span };
  if (name.startsWith("[")) return { mark: "C", text: inner, span };
  if (name.startsWith('"')) return { mark: inner.slice(0, 1), text: inner.slice(1).trim(), span };
  return { mark: "", text: name, span };
}
