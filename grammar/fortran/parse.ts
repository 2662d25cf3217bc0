import { LIMITS } from "../../io/limits.js";
import { textOf, type Span, type Word } from "../../io/source.js";
import { Comma, Equals } from "../expression/tokens.js";
import type { Reader } from "../reader.js";
import { parseDeclaration, parseHeading, parseUse } from "./declarations.js";
import { Phrase } from "./phrase.js";
import { unsupported, type Branch, type Loop, type FortranStatement } from "./syntax.js";
import { DoubleColon, tokenizeStatements, type InlineLanguage } from "./tokens.js";

/** Statements that change no value. */
const INERT =
  /^(IMPLICIT (NONE|REAL|DOUBLE)|(CONTAINS|CONTINUE|SAVE|INTRINSIC|EXTERNAL|INTENT|COMMON|PRINT|FORMAT|FLUSH|WRITE)\b)/;

const ENDING = /^END ?(?:(IF|DO|FUNCTION|SUBROUTINE|MODULE|TYPE|INTERFACE)(?: \w+)?)? *$/;

/** The modules and headers that KPP itself generates. What they declare is built in. */
export const GENERATED = /_(Global|Parameters|Precision|Sparse|Monitor|Model|Rates|Util)(\.h)?$/i;

interface OpenConstruct {
  /** The word after the END that closes it. */
  readonly ending: string;
  readonly span: Span;
  body: FortranStatement[];
  /** The IF whose ELSE may still come. */
  branch?: Branch;
  /** How deep its statements lie. Each ELSE IF lies within the one before. */
  depth: number;
}

export interface Code {
  readonly statements: FortranStatement[];
  /** Whether it includes a file that is not there, which a host model would provide. */
  readonly lacksInclude: boolean;
}

/** Parses an inline block or a Fortran file. What cannot be read becomes a fault in its place. */
export function parseCode(body: Span, language: InlineLanguage, reader: Reader): Code {
  const parser = new FortranParser(language, reader, body);
  parser.read(body);
  return parser.finish();
}

class FortranParser {
  private readonly blocks: OpenConstruct[];
  private lacksInclude = false;

  constructor(
    private readonly language: InlineLanguage,
    private readonly reader: Reader,
    span: Span,
  ) {
    this.blocks = [{ ending: "", span, body: [], depth: 0 }];
  }

  read(body: Span): void {
    for (const tokens of tokenizeStatements(body, this.language)) {
      let line = new Phrase(tokens, body.source);
      if (/^\d+$/.test(line.at(0)) && line.isName(1)) line = line.slice(1);
      if (line.at(1) === ":" && /^(IF|DO)$/.test(line.at(2))) line = line.slice(2);
      this.line(line);
    }
  }

  finish(): Code {
    while (this.blocks.length > 1) this.abandon();
    return { statements: this.blocks[0].body, lacksInclude: this.lacksInclude };
  }

  private get block(): OpenConstruct {
    return this.blocks.at(-1)!;
  }

  private line(line: Phrase): void {
    const start = `${line.at(0)} ${line.at(1)} ${line.at(2)}`;
    const ending = line.length <= 3 ? ENDING.exec(start) : null;
    if (/^(TYPE|INTERFACE)$/.test(this.block.ending)) {
      if (ending?.[1] === this.block.ending) this.blocks.pop();
      return;
    }
    const heading = parseHeading(line);
    if (ending) this.close(ending[1], line);
    else if (heading) this.open(heading.result ? "FUNCTION" : "SUBROUTINE", line, heading);
    else if (isAssignment(line)) this.add(parseAction(line));
    else if (/^MODULE \w+ $/.test(start)) {
      this.open("MODULE", line, { kind: "module", name: line.word(1), body: [] });
    } else if (/^(TYPE [^(]|(ABSTRACT )?INTERFACE )/.test(start)) this.definition(line);
    else if (/^(# *INCLUDE|INCLUDE )/.test(start)) this.include(line);
    else if (start.startsWith("IF (")) this.branch(line);
    else if (/^ELSE( |IF )/.test(start)) this.otherwise(line);
    else if (start.startsWith("DO ")) this.loop(line);
    else if (start.startsWith("USE ")) this.add(parseUse(line));
    else if (/^(PUBLIC|PRIVATE) /.test(start)) {
      const names = line.slice(line.at(1) === "::" ? 2 : 1).split(Comma);
      const isPublic = line.at(0) === "PUBLIC";
      this.add({ kind: "access", isPublic, names: names.map((name) => name.at(0)) });
    } else this.add(parseDeclaration(line) ?? parseAction(line));
  }

  private add(statement: FortranStatement | undefined): void {
    if (statement) this.block.body.push(statement);
  }

  private open(
    ending: string,
    line: Phrase,
    owner?: FortranStatement & { body: FortranStatement[] },
  ): void {
    this.add(owner);
    const branch = owner?.kind === "if" ? owner : undefined;
    const { depth } = this.block;
    this.blocks.push({ ending, span: line.word(0).span, body: owner?.body ?? [], branch, depth });
    this.deepen(line);
  }

  private deepen({ span }: Phrase): void {
    if (++this.block.depth <= LIMITS.nesting) return;
    const message = `this is nested more than ${LIMITS.nesting} levels deep`;
    this.reader.diagnostics.abort("limit-exceeded", message, span);
  }

  private close(ending: string | undefined, line: Phrase): void {
    const matches = ending ? new RegExp(`^${ending}$`) : /^(FUNCTION|SUBROUTINE|MODULE)$/;
    const at = this.blocks.findLastIndex((block) => matches.test(block.ending));
    if (at < 0) return this.add(line.malformed(`${textOf(line.span)} closes nothing`));
    while (this.blocks.length > at + 1) this.abandon();
    this.blocks.pop();
  }

  /** Leaves a block that was never closed. The fault goes first, so that no path avoids it. */
  private abandon(): void {
    const { ending, span, body } = this.blocks.pop()!;
    const message = `this has no END ${ending}`;
    (/^(FUNCTION|SUBROUTINE)$/.test(ending) ? body : this.block.body).unshift({
      kind: "fault",
      code: "syntax",
      message,
      span,
    });
  }

  /** The contents of a derived type or an interface hold no values, but a generic name hides a law. */
  private definition(line: Phrase): void {
    if (line.at(0) === "INTERFACE" && line.length === 2) {
      const name = line.word(1);
      const body = [unsupported(`the generic interface ${name.text}`, name.span)];
      this.add({ kind: "procedure", name, parameters: [], result: name, body });
    }
    this.open(line.at(0) === "TYPE" ? "TYPE" : "INTERFACE", line);
  }

  private include(line: Phrase): void {
    const name: Word = {
      text: /["'<](.+?)["'>]/.exec(textOf(line.span))?.[1] ?? "",
      span: line.span,
    };
    if (GENERATED.test(name.text)) return;
    if (name.text && this.reader.exists(name)) {
      this.reader.include(name, (source) =>
        this.read({ source, start: 0, end: source.text.length }),
      );
      return;
    }
    this.lacksInclude = true;
    const message = `cannot find the included file '${name.text}'`;
    this.add({ kind: "fault", code: "file-not-found", message, span: line.span });
  }

  private branch(line: Phrase): void {
    const rest = line.slice(line.afterGroup(1));
    const branch = branchOn(line.group(1));
    if (rest.length === 1 && rest.at(0) === "THEN") return this.open("IF", line, branch);
    const action = rest.length > 0 ? parseAction(rest) : line.malformed("expected THEN");
    if (action) this.add({ ...branch, body: [action] });
  }

  private otherwise(line: Phrase): void {
    const { block } = this;
    if (!block.branch) return this.add(line.malformed("this ELSE belongs to no IF"));
    block.body = block.branch.otherwise;
    block.branch = undefined;
    const at = line.at(0) === "ELSEIF" ? 1 : line.at(1) === "IF" ? 2 : 0;
    if (at === 0 ? line.length > 2 : line.at(line.afterGroup(at)) !== "THEN") {
      this.add(line.malformed("expected ELSE, or ELSE IF (…) THEN"));
    }
    if (at === 0) return;
    block.branch = branchOn(line.group(at));
    this.add(block.branch);
    block.body = block.branch.body;
    this.deepen(line);
  }

  private loop(line: Phrase): void {
    const bounds = line.slice(3).split(Comma);
    if (!line.isName(1) || line.at(2) !== "=" || bounds.length < 2 || bounds.length > 3) {
      this.add(unsupported("this form of DO", line.span, "write DO i = first, last … END DO"));
      if (!/^\d/.test(line.at(1))) this.open("DO", line);
      return;
    }
    const { text: name, span } = line.word(1);
    const loop: Loop = {
      kind: "do",
      counter: { kind: "name", name, span },
      bounds: bounds.map((bound) => bound.value()),
      body: [],
    };
    this.open("DO", line, loop);
  }
}

function branchOn(condition: Phrase): Branch {
  return { kind: "if", condition: condition.value(), body: [], otherwise: [] };
}

/** Whether a variable, an element or a member stands before the first `=`. */
function isAssignment(line: Phrase): boolean {
  let at = 0;
  while (line.isName(at)) {
    at = line.afterGroup(at + 1);
    if (line.at(at) !== "%") break;
    at++;
  }
  return at > 0 && line.find(Equals)[0] === at && line.find(DoubleColon).length === 0;
}

/** A statement that may follow a one-line IF; undefined if it changes no value. */
function parseAction(line: Phrase): FortranStatement | undefined {
  if (isAssignment(line)) {
    const [equals] = line.find(Equals);
    const target = line.slice(0, equals).designator();
    if (target.kind === "fault") return target;
    return { kind: "assignment", target, value: line.slice(equals + 1).value() };
  }
  const { text, span } = line.word(0);
  if (line.at(0) === "CALL") {
    const call = line.slice(1).designator();
    return call.kind === "fault"
      ? call
      : { kind: "call", call: { operands: [], ...call, kind: "call" } };
  }
  const kind = text.toLowerCase();
  if (line.length === 1 && (kind === "return" || kind === "exit" || kind === "cycle")) {
    return { kind, span };
  }
  if (INERT.test(`${line.at(0)} ${line.at(1)}`)) return undefined;
  return unsupported(`the statement ${text.split(/\s/)[0]}`, line.span);
}
