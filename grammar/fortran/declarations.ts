import type { Span } from "../../io/source.js";
import { Colon, Comma, Equals, Slash, Star } from "../expression/tokens.js";
import {
  ATTRIBUTES,
  unsupported,
  type DataStatement,
  type DeclaredName,
  type DeferredError,
  type DimensionSpec,
  type FortranAttribute,
  type FortranDeclaration,
  type FortranStatement,
  type Subprogram,
  type TypeSpec,
} from "./syntax.js";
import type { TokenRun } from "./token-run.js";
import { Arrow, DoubleColon } from "./tokens.js";
import { createTypeSpec, TYPE_WORDS } from "./type-spec.js";

/** The type that stands at `from`, such as REAL(dp) or REAL*8, and the position after it. */
function parseType(line: TokenRun, from: number): [TypeSpec | undefined, number] {
  if (!TYPE_WORDS.has(line.at(from))) return [undefined, from];
  const word = line.at(from + 1) === "COMPLEX" ? "COMPLEX" : line.at(from);
  const hasTwoWords = line.at(from) === "DOUBLE" && /^(PRECISION|COMPLEX)$/.test(line.at(from + 1));
  const [parameter, end] = parseTypeParameter(line, from + (hasTwoWords ? 2 : 1));
  return [createTypeSpec(hasTwoWords ? word : line.at(from), parameter, line.span), end];
}

/** `*8`, `*(*)`, `(dp)` or `(LEN=*)`, and the position after it. */
function parseTypeParameter(
  line: TokenRun,
  from: number,
): [Parameters<typeof createTypeSpec>[1], number] {
  const at = line.at(from) === "*" ? from + 1 : from;
  if (line.at(at) !== "(") {
    return at === from ? [undefined, from] : [line.slice(at, at + 1).expression(), at + 1];
  }
  const items = line.group(at).split(Comma);
  const item = items.find((each) => each.at(0) === "LEN") ?? items.at(0);
  const isAssumed = item?.at(item.length - 1) === "*";
  return [isAssumed ? "assumed" : item?.argument(), line.afterGroup(at)];
}

/** The first line of a function or subroutine, if this is one. */
export function parseSubprogramHeading(line: TokenRun): Subprogram | undefined {
  const prefixes: string[] = [];
  const skipPrefixes = (at: number): number => {
    while (/^(PURE|IMPURE|ELEMENTAL|RECURSIVE)$/.test(line.at(at))) prefixes.push(line.at(at++));
    return at;
  };
  const [type, afterType] = parseType(line, skipPrefixes(0));
  const at = skipPrefixes(afterType);
  if (!/^(FUNCTION|SUBROUTINE)$/.test(line.at(at)) || !line.isName(at + 1)) return undefined;
  const { span } = line;
  const name = line.word(at + 1);
  const end = line.afterGroup(at + 2);
  const dummies = line.group(at + 2).split(Comma);
  const hasResult = line.at(end) === "RESULT";
  const result = line.at(at) === "SUBROUTINE" ? undefined : hasResult ? line.word(end + 2) : name;
  const body: FortranStatement[] = [];
  if (
    dummies.some((each) => each.length !== 1 || !each.isName(0)) ||
    line.length !== (hasResult ? end + 4 : end)
  ) {
    body.push(line.syntaxError(`the heading of ${name.text} cannot be read`));
  } else if (type && result) {
    body.push({ kind: "declaration", attributes: [], names: [{ name: result, type }], span });
  }
  return {
    kind: "subprogram",
    name,
    dummies: dummies.map((each) => each.word(0)),
    result,
    isRecursive: prefixes.includes("RECURSIVE"),
    isElemental: prefixes.includes("ELEMENTAL"),
    body,
    span,
  };
}

function parseAttribute(item: TokenRun): FortranAttribute | undefined {
  const intent = item.at(0) === "INTENT" && item.at(3) === ")" ? item.at(2) : "";
  if (intent === "IN" || intent === "OUT") return `INTENT(${intent})`;
  return ATTRIBUTES.find((name) => name === item.at(0));
}

/** `REAL(dp), SAVE :: a(3) = 0, b` */
export function parseTypeDeclaration(line: TokenRun): FortranStatement {
  const [type, afterType] = parseType(line, 0);
  const [colons = afterType - 1] = line.find(DoubleColon);
  const attributes: FortranAttribute[] = [];
  let dimensions: DimensionSpec[] | undefined;
  for (const item of line.slice(afterType + 1, colons).split(Comma)) {
    const attribute = parseAttribute(item);
    if (!attribute) return unsupported(`the attribute ${item.at(0)}`, line.span);
    if (attribute === "DIMENSION") dimensions = parseDimensions(item.group(1));
    attributes.push(attribute);
  }
  return parseNames(line.slice(colons + 1), attributes, line.span, { type, dimensions });
}

/** A statement that gives names one attribute: `DIMENSION a(3)`, `INTENT(IN) :: x`, `SAVE`. */
export function parseAttributeStatement(line: TokenRun): FortranStatement {
  const attribute = parseAttribute(line)!;
  if (attribute === "PARAMETER") return parseNames(line.group(1), [attribute], line.span);
  const at = line.at(0) === "INTENT" ? line.afterGroup(1) : 1;
  const list = line.slice(line.at(at) === "::" ? at + 1 : at);
  if (attribute !== "SAVE" && attribute !== "PUBLIC" && attribute !== "PRIVATE") {
    return parseNames(list, [attribute], line.span);
  }
  // These may also list /blocks/, which are always saved here, and OPERATOR(+).
  const items = list.split(Comma).filter((item) => item.length === 1);
  const attributes = items.length > 0 || list.length === 0 ? [attribute] : [];
  const names = items.map((item) => ({ name: item.word(0) }));
  return { kind: "declaration", attributes, names, span: line.span };
}

function parseNames(
  list: TokenRun,
  attributes: FortranAttribute[],
  span: Span,
  shared: Omit<DeclaredName, "name"> = {},
): FortranDeclaration | DeferredError {
  const names: DeclaredName[] = [];
  for (const item of list.split(Comma)) {
    if (!item.isName(0)) return item.syntaxError("expected a name to declare");
    let end = item.afterGroup(1);
    const dimensions = end > 1 ? parseDimensions(item.group(1)) : shared.dimensions;
    let { type } = shared;
    if (type?.base === "text" && item.at(end) === "*") {
      const [length, after] = parseTypeParameter(item, end);
      [type, end] = [createTypeSpec("CHARACTER", length, span), after];
    }
    const rest = item.slice(end);
    const hasNoValue = rest.length === 0 || (rest.at(0) === "=>" && rest.at(1) === "NULL");
    const initial = hasNoValue
      ? undefined
      : rest.at(0) === "="
        ? rest.slice(1).expression()
        : unsupported("this form of declaration", item.span);
    names.push({ ...shared, name: item.word(0), type, dimensions, initial });
  }
  return { kind: "declaration", attributes, names, span };
}

function parseDimensions(list: TokenRun): DimensionSpec[] {
  return list.split(Comma).map((item) => {
    const [colon = -1] = item.find(Colon);
    const lower = colon > 0 ? item.slice(0, colon).expression() : undefined;
    const upper = item.slice(colon + 1);
    if (upper.length === 1 && upper.at(0) === "*") return { lower, isAssumedSize: true };
    return { lower, upper: upper.length === 0 && colon >= 0 ? undefined : upper.expression() };
  });
}

/** `COMMON /rates/ k(3), t /other/ n` */
export function parseCommon(line: TokenRun): FortranStatement {
  const parts = line.slice(line.at(1) === "//" ? 2 : 1).split(Slash);
  const names: DeclaredName[] = [];
  for (let at = 0; at < parts.length; at += 2) {
    const commonBlock = at === 0 ? "" : parts[at - 1].at(0);
    const part = parts[at];
    const list = part.at(part.length - 1) === "," ? part.slice(0, part.length - 1) : part;
    const declaration = parseNames(list, [], line.span, { commonBlock });
    if (declaration.kind === "error") return declaration;
    names.push(...declaration.names);
  }
  if (parts.length % 2 === 0 || names.some(({ initial }) => initial)) {
    return unsupported("this form of COMMON", line.span);
  }
  return { kind: "declaration", attributes: [], names, span: line.span };
}

/** `IMPLICIT NONE`, or `IMPLICIT REAL*8 (A-H, O-Z), INTEGER (I-N)`. */
export function parseImplicit(line: TokenRun): FortranStatement {
  const types = new Map<string, TypeSpec>();
  for (const item of line.at(1) === "NONE" ? [] : line.slice(1).split(Comma)) {
    let open = item.length - 1;
    while (open > 0 && item.at(open) !== "(") open--;
    const [type, end] = parseType(item.slice(0, open), 0);
    if (!type || end !== open)
      return item.syntaxError("expected a type and letters, as in REAL (A-H)");
    for (const range of item.group(open).split(Comma)) {
      const written = Array.from({ length: range.length }, (_, at) => range.at(at)).join("");
      if (!/^[A-Z](-[A-Z])?$/.test(written))
        return range.syntaxError("expected letters such as A-H");
      for (let code = written.charCodeAt(0); code <= written.at(-1)!.charCodeAt(0); code++) {
        types.set(String.fromCharCode(code), type);
      }
    }
  }
  return { kind: "implicit", types, span: line.span };
}

/** `DATA a /1, 2/, b, (c(i), i = 1, 3) /4*0./` */
export function parseData(line: TokenRun): FortranStatement {
  const parts = line.slice(1).split(Slash);
  if (parts.pop()?.length !== 0 || parts.length % 2 === 1) {
    return unsupported("this form of DATA statement", line.span);
  }
  const groups: DataStatement["groups"][number][] = [];
  for (let at = 0; at < parts.length; at += 2) {
    const items = parts[at].split(Comma).filter(({ length }) => length > 0);
    const values = parts[at + 1].split(Comma).map((item) => {
      const [star = -1] = item.find(Star);
      const repeat = star < 0 ? undefined : item.slice(0, star).expression();
      return { repeat, value: item.slice(star + 1).expression() };
    });
    groups.push({ targets: items.map((item) => item.listItem()), values });
  }
  return { kind: "data", groups, span: line.span };
}

export function parseUse(line: TokenRun): FortranStatement {
  const at = (line.find(DoubleColon)[0] ?? 0) + 1;
  if (!line.isName(at) || line.find(Equals).length > 0) {
    return line.syntaxError("expected the name of a module");
  }
  const only = line.at(at + 2) === "ONLY";
  const items = line.slice(at + (only ? 4 : 2)).split(Comma);
  const names = items.map((item) => [item.at(0), item.at(2 * item.find(Arrow).length)] as const);
  return { kind: "use", module: line.word(at), only, names: new Map(names), span: line.span };
}
