import type { Span } from "../../io/source.js";
import type { ActualArgument, BaseType, FortranExpression, TypeSpec } from "./syntax.js";

/** Each word that names a type, with its size in bytes if the word fixes it. */
export const TYPE_WORDS: ReadonlyMap<string, readonly [base: BaseType, bytes?: number]> = new Map([
  ["REAL", ["real"]],
  ["DOUBLE", ["real", 8]],
  ["DOUBLEPRECISION", ["real", 8]],
  ["KPP_REAL", ["real", 8]],
  ["FLOAT", ["real"]],
  ["INTEGER", ["integer"]],
  ["INT", ["integer"]],
  ["LOGICAL", ["logical"]],
  ["CHARACTER", ["text"]],
  ["COMPLEX", ["complex"]],
  ["TYPE", ["structure"]],
  ["CLASS", ["structure"]],
]);

/** The type that `word(parameter)` names; undefined if the word is no type. */
export function createTypeSpec(
  word: string,
  parameter: ActualArgument | "assumed" | undefined,
  span: Span,
): TypeSpec | undefined {
  const [base, bytes] = TYPE_WORDS.get(word.toUpperCase()) ?? [];
  if (!base) return undefined;
  if (parameter === "assumed") return { base, size: parameter };
  if (base === "structure") {
    return { base, name: parameter?.kind === "name" ? parameter.name : undefined };
  }
  const fixed: FortranExpression | undefined =
    bytes === undefined ? undefined : { kind: "number", value: bytes, isInteger: true, span };
  if (!parameter || parameter.kind === "triplet") {
    return { base, size: parameter ? "assumed" : fixed };
  }
  if (parameter.kind !== "keyword") return { base, size: parameter };
  const isKindOfText = base === "text" && parameter.name.toUpperCase() === "KIND";
  return { base, size: isKindOfText ? undefined : parameter.value };
}
