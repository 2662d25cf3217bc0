import type { ExpressionSyntax } from "../expression/syntax.js";
import { Comma, Equals, Slash, Star } from "../expression/tokens.js";
import type { Phrase } from "./phrase.js";
import {
  FORM,
  unsupported,
  type Declaration,
  type Entity,
  type UnreadStatement,
  type Operand,
  type FortranProcedure,
  type TypeName,
  type Use,
} from "./syntax.js";
import { Arrow, DoubleColon } from "./tokens.js";

/** With KPP's own KPP_REAL, and the types of C. */
const TYPES = new Map<string, TypeName>([
  ...["REAL", "DOUBLE", "DOUBLEPRECISION", "KPP_REAL", "FLOAT"].map((w) => [w, "real"] as const),
  ...["INTEGER", "INT"].map((word) => [word, "integer"] as const),
  ...["TYPE", "CLASS"].map((word) => [word, "structure"] as const),
  ["LOGICAL", "logical"],
  ["CHARACTER", "text"],
]);

/** The type that stands at `from`, such as REAL(dp) or REAL*8, and the position after it. */
function typeAt(line: Phrase, from: number): [TypeName | undefined, number] {
  const type = TYPES.get(line.at(from));
  if (!type) return [undefined, from];
  let at = from + (line.at(from + 1) === "PRECISION" ? 2 : 1);
  if (line.at(at) === "*") at += line.at(at + 1) === "(" ? 1 : 2;
  return [type, line.afterGroup(at)];
}

/** The first line of a function or subroutine, if this is one. */
export function parseHeading(line: Phrase): FortranProcedure | undefined {
  const afterPrefixes = (at: number): number => {
    while (/^(PURE|IMPURE|ELEMENTAL|RECURSIVE)$/.test(line.at(at))) at++;
    return at;
  };
  const [type, afterType] = typeAt(line, afterPrefixes(0));
  const at = afterPrefixes(afterType);
  if (!/^(FUNCTION|SUBROUTINE)$/.test(line.at(at)) || !line.isName(at + 1)) return undefined;
  const name = line.word(at + 1);
  const end = line.afterGroup(at + 2);
  const parameters = line.group(at + 2).split(Comma);
  const hasResult = line.at(end) === "RESULT";
  const isSound =
    parameters.every((each) => each.length === 1 && each.isName(0)) &&
    line.length === (hasResult ? end + 4 : end);
  return {
    kind: "procedure",
    name,
    parameters: parameters.map((each) => each.word(0).text),
    result: line.at(at) === "SUBROUTINE" ? undefined : hasResult ? line.word(end + 2) : name,
    type,
    body: isSound ? [] : [line.malformed(`the heading of ${name.text} cannot be read`)],
  };
}

/** A typed declaration, or a DIMENSION, PARAMETER or DATA statement, if this is one. */
export function parseDeclaration(line: Phrase): Declaration | UnreadStatement | undefined {
  if (line.at(0) === "DATA") return parseData(line.slice(1));
  if (line.at(0) === "PARAMETER") return declarationOf(line.group(1), {});
  const [type, afterType] = typeAt(line, 0);
  if (!type && line.at(0) !== "DIMENSION") return undefined;
  const [colons = Math.max(1, afterType) - 1] = line.find(DoubleColon);
  const attributes = line.slice(afterType, colons).split(Comma);
  const attribute = (name: RegExp): Phrase | undefined =>
    attributes.find((each) => name.test(each.at(0)));
  const access = attribute(/^(PUBLIC|PRIVATE)$/);
  return declarationOf(
    line.slice(colons + 1),
    {
      type,
      isPublic: access && access.at(0) === "PUBLIC",
      isByValue: attribute(/^VALUE$/) !== undefined,
    },
    attribute(/^DIMENSION$/)?.group(1),
  );
}

function declarationOf(
  list: Phrase,
  common: Omit<Declaration, "kind" | "entities">,
  dimensions?: Phrase,
): Declaration | UnreadStatement {
  const entities: Entity[] = [];
  for (const item of list.split(Comma)) {
    if (!item.isName(0)) return item.malformed("expected a name to declare");
    const end = item.afterGroup(1);
    const shape = (end > 1 ? item.group(1) : dimensions)?.split(Comma);
    const rest = item.slice(end);
    let initial: Operand | undefined;
    if (rest.at(0) === "=") initial = rest.slice(1).value();
    else if (rest.length > 0) initial = unsupported("this form of declaration", item.span);
    entities.push({ name: item.word(0), shape: shape?.map((each) => each.argument()), initial });
  }
  return { kind: "declaration", ...common, entities };
}

/** `DATA a /1, 2/, b, c /2*0./`: whole variables only. */
function parseData(line: Phrase): Declaration | UnreadStatement {
  const parts = line.split(Slash);
  const refusal = unsupported("this form of DATA statement", line.span);
  if (parts.pop()?.length !== 0 || parts.length % 2 === 1) return refusal;
  const entities: Entity[] = [];
  for (let at = 0; at < parts.length; at += 2) {
    const names = parts[at].split(Comma).filter(({ length }) => length > 0);
    if (!names.every((name) => name.length === 1 && name.isName(0))) return refusal;
    const operands: ExpressionSyntax[] = [];
    for (const item of parts[at + 1].split(Comma)) {
      const isRepeated = item.find(Star)[0] === 1 && /^\d{1,3}$/.test(item.at(0));
      const value = item.slice(isRepeated ? 2 : 0).value();
      if (value.kind === "fault") return value;
      if (item.find(Star).length > Number(isRepeated)) return refusal;
      for (let count = isRepeated ? Number(item.at(0)) : 1; count > 0; count--)
        operands.push(value);
    }
    if (names.length === operands.length) {
      names.forEach((name, index) =>
        entities.push({ name: name.word(0), initial: operands[index] }),
      );
    } else if (names.length === 1) {
      const { span } = parts[at + 1];
      const initial = { kind: "call", name: FORM.list, operands, span } as const;
      entities.push({ name: names[0].word(0), initial });
    } else return refusal;
  }
  return { kind: "declaration", entities };
}

export function parseUse(line: Phrase): Use | UnreadStatement {
  const at = (line.find(DoubleColon)[0] ?? 0) + 1;
  if (!line.isName(at) || line.find(Equals).length > 0) {
    return line.malformed("expected the name of a module");
  }
  const only = line.at(at + 2) === "ONLY";
  const items = line.slice(at + (only ? 4 : 2)).split(Comma);
  const names = items.map((item) => [item.at(0), item.at(2 * item.find(Arrow).length)] as const);
  return { kind: "use", module: line.word(at), only, names: new Map(names) };
}
