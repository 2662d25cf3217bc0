import type { Word } from "../../io/source.js";
import { Comma, Equals } from "../expression/tokens.js";
import {
  parseAttributeStatement,
  parseCommon,
  parseData,
  parseImplicit,
  parseTypeDeclaration,
  parseUse,
} from "./declarations.js";
import { ATTRIBUTES, unsupported, type FortranStatement, type JumpStatement } from "./syntax.js";
import type { TokenRun } from "./token-run.js";
import { Arrow, DoubleColon } from "./tokens.js";
import { TYPE_WORDS } from "./type-spec.js";

/** Gives undefined for a statement that changes no value. */
type LineParser = (line: TokenRun) => FortranStatement | undefined;

const changesNoValue: LineParser = () => undefined;

/** The statements of one line, by their first word. */
export const SIMPLE_STATEMENTS: ReadonlyMap<string, LineParser> = new Map<string, LineParser>([
  ...[...TYPE_WORDS.keys()].map((word) => [word, parseTypeDeclaration] as const),
  ...ATTRIBUTES.map((word) => [word, parseAttributeStatement] as const),
  ["COMMON", parseCommon],
  ["DATA", parseData],
  ["EQUIVALENCE", (line) => ({ kind: "equivalence", names: equivalenced(line), span: line.span })],
  ["IMPLICIT", parseImplicit],
  ["USE", parseUse],
  ["CALL", parseCall],
  ["CYCLE", (line) => parseJump("CYCLE", line, 1)],
  ["EXIT", (line) => parseJump("EXIT", line, 1)],
  ["GO", (line) => parseJump("GOTO", line, 2)],
  ["GOTO", (line) => parseJump("GOTO", line, 1)],
  ["RETURN", (line) => parseJump("RETURN", line, 1)],
  ["PRINT", parseOutput],
  ["WRITE", parseOutput],
  ["CONTAINS", changesNoValue],
  ["CONTINUE", changesNoValue],
  ["FLUSH", changesNoValue],
  ["FORMAT", changesNoValue],
  ["NAMELIST", changesNoValue],
  ["SEQUENCE", changesNoValue],
]);

/** Whether a variable, an element or a component stands before the first `=`. */
export function isAssignment(line: TokenRun): boolean {
  let at = 0;
  while (line.isName(at)) {
    at = line.afterGroup(at + 1);
    if (!line.at(at).startsWith("%")) break;
    at++;
  }
  return at > 0 && line.find(Equals)[0] === at && line.find(DoubleColon).length === 0;
}

/** A statement that opens no block; undefined if it changes no value. */
export function parseSimpleStatement(line: TokenRun): FortranStatement | undefined {
  if (isAssignment(line)) {
    const [equals] = line.find(Equals);
    const target = line.slice(0, equals).designator();
    if (target.kind === "error") return target;
    const value = line.slice(equals + 1).expression();
    return { kind: "assignment", target, value, span: line.span };
  }
  const parse = line.at(1) === "=>" ? undefined : SIMPLE_STATEMENTS.get(line.at(0));
  if (parse) return parse(line);
  if (line.find(Arrow).length > 0) return unsupported("a pointer", line.span);
  return unsupported(`the statement ${line.word(0).text.split(/\s/)[0]}`, line.span);
}

function equivalenced(line: TokenRun): Word[] {
  const sets = line.slice(1).split(Comma);
  return sets.flatMap((set) => set.group(0).split(Comma)).map((item) => item.word(0));
}

function parseCall(line: TokenRun): FortranStatement {
  const { span } = line;
  const call = line.slice(1).designator();
  if (call.kind === "error") return call;
  if (call.kind === "component") return unsupported("a type-bound procedure", span);
  return { kind: "call-statement", call: { operands: [], ...call, kind: "call" }, span };
}

function parseJump(
  keyword: JumpStatement["keyword"],
  line: TokenRun,
  at: number,
): FortranStatement {
  const { span } = line;
  const target = line.at(at);
  const pattern = { GOTO: /^\d+$/, RETURN: /^$/, EXIT: /^\w*$/, CYCLE: /^\w*$/ }[keyword];
  if (line.length > at + 1 || !pattern.test(target)) {
    return unsupported(`this form of ${keyword}`, span);
  }
  return { kind: "jump", keyword, target: target.replace(/^0+/, "") || undefined, span };
}

function parseOutput(line: TokenRun): FortranStatement {
  const isWrite = line.at(0) === "WRITE";
  const controls = isWrite ? line.group(1).split(Comma) : [];
  const valueOf = (keyword: RegExp): string[] =>
    controls
      .filter((each) => each.at(1) === "=" && keyword.test(each.at(0)))
      .map((each) => each.at(2));
  const items = line.slice(isWrite ? line.afterGroup(1) : 1);
  const counters = Array.from({ length: items.length }, (_, at) => at)
    .filter((at) => items.at(at) === "," && items.isName(at + 1) && items.at(at + 2) === "=")
    .map((at) => items.at(at + 1));
  return {
    kind: "output",
    unit: valueOf(/^UNIT$/).at(0) ?? controls.at(0)?.at(0),
    changed: [...valueOf(/^(IOSTAT|IOMSG)$/), ...counters],
    span: line.span,
  };
}
