import { LIMITS } from "../../io/limits.js";
import { textOf, type Span, type Word } from "../../io/source.js";
import { Comma } from "../expression/tokens.js";
import type { Reader } from "../reader.js";
import { parseSubprogramHeading } from "./declarations.js";
import { isAssignment, parseSimpleStatement } from "./statements.js";
import {
  deferredError,
  unsupported,
  type Conditional,
  type DoLoop,
  type FortranStatement,
  type SelectCase,
} from "./syntax.js";
import { TokenRun } from "./token-run.js";
import { DoubleColon, tokenizeStatements, type InlineLanguage } from "./tokens.js";

/** The modules and headers that KPP itself generates. What they declare is built in. */
export const GENERATED_MODULE =
  /_(Global|Parameters|Precision|Sparse|Monitor|Model|Rates|Util)(\.h)?$/i;

/** The words after END. */
export const CONSTRUCTS = [
  "ASSOCIATE",
  "BLOCK",
  "DO",
  "ENUM",
  "FORALL",
  "FUNCTION",
  "IF",
  "INTERFACE",
  "MODULE",
  "SELECT",
  "SUBROUTINE",
  "TYPE",
  "WHERE",
] as const;

type Construct = (typeof CONSTRUCTS)[number];

const END = new RegExp(`^END ?(?:(${CONSTRUCTS.join("|")})(?:DATA)?\\b.*)?\\s*$`);

interface OpenBlock {
  /** Absent from the outermost block. */
  readonly construct?: Construct;
  readonly span: Span;
  /** The statement that opened it. */
  readonly owner?: FortranStatement;
  /** The label of the statement that ends it, as in DO 10. */
  readonly lastLabel?: string;
  body: FortranStatement[];
}

export interface ParsedCode {
  readonly statements: FortranStatement[];
  /** Whether it includes a file that is not there, which a host model would provide. */
  readonly lacksInclude: boolean;
}

/** Parses an inline block or a Fortran file. What cannot be read becomes a deferred error. */
export function parseCode(body: Span, language: InlineLanguage, reader: Reader): ParsedCode {
  const parser = new BlockParser(language, reader, body);
  parser.read(body);
  return parser.finish();
}

/** Nests statements into their constructs and subprograms. */
class BlockParser {
  private readonly blocks: OpenBlock[];
  private lacksInclude = false;

  constructor(
    private readonly language: InlineLanguage,
    private readonly reader: Reader,
    span: Span,
  ) {
    this.blocks = [{ span, body: [] }];
  }

  read(body: Span): void {
    for (const tokens of tokenizeStatements(body, this.language, this.reader.diagnostics)) {
      const line = new TokenRun(tokens, body.source);
      if (/^\d+$/.test(line.at(0)) && line.isName(1)) this.labelledLine(line);
      else this.line(line);
    }
  }

  finish(): ParsedCode {
    while (this.blocks.length > 1) this.abandon();
    return { statements: this.blocks[0].body, lacksInclude: this.lacksInclude };
  }

  private get block(): OpenBlock {
    return this.blocks.at(-1)!;
  }

  private labelledLine(line: TokenRun): void {
    const label = line.at(0).replace(/^0+/, "");
    const rest = line.slice(1);
    // A jump to END IF or END SELECT, from any of its clauses, leaves the construct.
    const goesAfter = /^END ?(IF|SELECT)\b/.test(`${rest.at(0)} ${rest.at(1)}`);
    if (goesAfter) this.line(rest);
    if (rest.at(0) !== "FORMAT") this.add({ kind: "label", label, span: line.span });
    if (!goesAfter) this.line(rest);
    while (this.block.lastLabel === label) this.blocks.pop();
  }

  private line(whole: TokenRun): void {
    const name =
      whole.isName(0) && whole.at(1) === ":" && whole.isName(2) ? whole.at(0) : undefined;
    const line = name ? whole.slice(2) : whole;
    const start = `${line.at(0)} ${line.at(1)} ${line.at(2)}`;
    const end = isAssignment(line) ? null : END.exec(start);
    if (this.block.construct === "INTERFACE") {
      if (end?.[1] === "INTERFACE") this.blocks.pop();
      return;
    }
    const heading = parseSubprogramHeading(line);
    if (end) this.close(end[1] as Construct | undefined, line);
    else if (heading) this.open(heading.result ? "FUNCTION" : "SUBROUTINE", line, heading);
    else if (isAssignment(line)) this.add(parseSimpleStatement(line));
    else if (/^MODULE \w+ $/.test(start)) this.namedBlock("MODULE", "module", line, 1);
    else if (/^BLOCK ?DATA /.test(start)) this.namedBlock("BLOCK", "block-data", line, 0);
    else if (/^TYPE (?!\(|IS \()/.test(start)) this.typeDefinition(line);
    else if (/^(ABSTRACT )?INTERFACE /.test(start)) this.interfaceBlock(line);
    else if (/^(# *INCLUDE|INCLUDE )/.test(start)) this.include(line);
    else if (start.startsWith("IF (")) this.conditional("if", line);
    else if (start.startsWith("WHERE (")) this.conditional("where", line);
    else if (/^ELSE( |IF |WHERE )/.test(start)) this.elseClause(line);
    else if (/^SELECT ?CASE \(/.test(start)) this.select(line);
    else if (start.startsWith("CASE ")) this.caseClause(line);
    else if (start.startsWith("DO ")) this.loop(line, name);
    else if (/^(ASSOCIATE \(|BLOCK {2}$|ENUM ,|SELECT )/.test(start) || isForallConstruct(line)) {
      this.unsupportedConstruct(line.at(0) as Construct, `the construct ${line.at(0)}`, line);
    } else this.add(parseSimpleStatement(line));
  }

  private add(statement: FortranStatement | undefined): void {
    if (statement) this.block.body.push(statement);
  }

  private open(
    construct: Construct,
    line: TokenRun,
    owner?: FortranStatement,
    lastLabel?: string,
  ): void {
    this.add(owner);
    const holder = owner && "clauses" in owner ? owner.clauses.at(0) : owner;
    const body = (holder && "body" in holder && holder.body) || [];
    this.blocks.push({ construct, span: line.word(0).span, owner, lastLabel, body });
    if (this.blocks.length <= LIMITS.nesting) return;
    const message = `this is nested more than ${LIMITS.nesting} levels deep`;
    this.reader.diagnostics.abort("limit-exceeded", message, line.span);
  }

  private close(construct: Construct | undefined, line: TokenRun): void {
    const isProgramUnit = ({ owner }: OpenBlock): boolean =>
      owner?.kind === "subprogram" || owner?.kind === "module" || owner?.kind === "block-data";
    const at = this.blocks.findLastIndex((block) =>
      construct ? block.construct === construct : isProgramUnit(block),
    );
    if (at < 0) return this.add(line.syntaxError(`${textOf(line.span)} closes nothing`));
    while (this.blocks.length > at + 1) this.abandon();
    this.blocks.pop();
  }

  /** Leaves a block that was never closed. The error goes first, so that no path avoids it. */
  private abandon(): void {
    const { construct, span, body, owner } = this.blocks.pop()!;
    const error = deferredError("syntax", `this has no END ${construct}`, span);
    (owner?.kind === "subprogram" ? body : this.block.body).unshift(error);
  }

  /** An error in the nesting of constructs goes first in its subprogram, so that no path avoids it. */
  private rejectConstruct(line: TokenRun, message: string): void {
    if (this.block.owner?.kind === "error") return;
    const unit = this.blocks.findLast(({ owner }) => !owner || owner.kind === "subprogram")!;
    unit.body.unshift(line.syntaxError(message));
  }

  private unsupportedConstruct(construct: Construct, what: string, line: TokenRun): void {
    this.open(construct, line, { ...unsupported(what, line.span), body: [] });
  }

  private namedBlock(
    construct: Construct,
    kind: "module" | "block-data" | "type",
    line: TokenRun,
    nameAt: number,
  ): void {
    this.open(construct, line, { kind, name: line.word(nameAt), body: [], span: line.span });
  }

  private typeDefinition(line: TokenRun): void {
    const [colons = 0] = line.find(DoubleColon);
    this.namedBlock("TYPE", "type", line, colons + 1);
    const attributes = line.slice(1, colons).split(Comma);
    if (attributes.some((each) => each.at(0) === "EXTENDS") || line.length > colons + 2) {
      this.add(unsupported("an extended or parameterised type", line.span));
    }
  }

  /** An interface holds no values, but a generic one gives a name or a symbol another meaning. */
  private interfaceBlock(line: TokenRun): void {
    if (line.at(0) === "INTERFACE" && line.length > 1) {
      const name = line.word(1);
      const error = unsupported(`the generic interface ${name.text}`, name.span);
      if (name.text.toUpperCase() === "ASSIGNMENT") this.add(error);
      else if (line.length === 2) {
        this.add({
          kind: "subprogram",
          name,
          dummies: [],
          result: name,
          body: [error],
          span: line.span,
        });
      }
    }
    this.open("INTERFACE", line);
  }

  private include(line: TokenRun): void {
    const { span } = line;
    const name: Word = { text: /["'<](.+?)["'>]/.exec(textOf(span))?.[1] ?? "", span };
    if (GENERATED_MODULE.test(name.text)) {
      this.add({ kind: "use", module: name, only: false, names: new Map(), span });
    } else if (name.text && this.reader.exists(name)) {
      this.reader.include(name, (source) =>
        this.read({ source, start: 0, end: source.text.length }),
      );
    } else {
      this.lacksInclude = true;
      this.add(
        deferredError("file-not-found", `cannot find the included file '${name.text}'`, span),
      );
    }
  }

  private conditional(kind: Conditional["kind"], line: TokenRun): void {
    const rest = line.slice(line.afterGroup(1));
    const clause = { condition: line.group(1).expression(), body: [] as FortranStatement[] };
    const statement: Conditional = { kind, clauses: [clause], span: line.span };
    const opensBlock =
      kind === "if" ? rest.length === 1 && rest.at(0) === "THEN" : rest.length === 0;
    if (opensBlock) return this.open(kind === "if" ? "IF" : "WHERE", line, statement);
    const action = rest.length > 0 ? parseAction(rest) : line.syntaxError("expected THEN");
    if (!action) return;
    clause.body.push(action);
    this.add(statement);
  }

  private elseClause(line: TokenRun): void {
    const { block } = this;
    const { owner } = block;
    const [, keyword = ""] = /^ELSE ?(IF|WHERE)\b/.exec(`${line.at(0)} ${line.at(1)}`) ?? [];
    const kind = keyword === "WHERE" ? "where" : "if";
    if (owner?.kind !== kind || !owner.clauses.at(-1)!.condition) {
      return this.rejectConstruct(line, `this ELSE belongs to no ${kind.toUpperCase()}`);
    }
    const at = line.at(0) === "ELSE" && keyword ? 2 : 1;
    const condition = line.at(at) === "(" ? line.group(at).expression() : undefined;
    const end = line.afterGroup(at);
    const isWellFormed =
      keyword === "IF" ? condition && line.at(end) === "THEN" : line.length <= end + 1;
    if (!isWellFormed) return this.rejectConstruct(line, "expected ELSE, or ELSE IF (…) THEN");
    block.body = [];
    owner.clauses.push({ condition, body: block.body });
  }

  private select(line: TokenRun): void {
    const selector = line.group(line.at(0) === "SELECT" ? 2 : 1).expression();
    const statement: SelectCase = { kind: "select", selector, clauses: [], span: line.span };
    const { body } = this.block;
    this.open("SELECT", line, statement);
    // What stands before the first CASE belongs to no clause, and is kept after the construct.
    this.block.body = body;
  }

  private caseClause(line: TokenRun): void {
    const { block } = this;
    if (block.owner?.kind !== "select") {
      return this.rejectConstruct(line, "this CASE belongs to no SELECT CASE");
    }
    const items = line.at(1) === "(" ? line.group(1).split(Comma) : [];
    const values = items.map((item) => item.argument());
    const isDefault = line.at(1) === "DEFAULT";
    if (!isDefault && values.length === 0) values.push(line.syntaxError("expected CASE (…)"));
    block.body = [];
    block.owner.clauses.push({ values: isDefault ? undefined : values, body: block.body });
  }

  private loop(line: TokenRun, name?: string): void {
    const label = /^\d+$/.test(line.at(1)) ? line.at(1).replace(/^0+/, "") : undefined;
    const at = label ? 2 : 1;
    const head = line.slice(line.at(at) === "," ? at + 1 : at);
    const bounds = head.slice(2).split(Comma);
    const loop: DoLoop = { kind: "do", name, body: [], span: line.span };
    let statement: FortranStatement = loop;
    if (head.isName(0) && head.at(1) === "=" && (bounds.length === 2 || bounds.length === 3)) {
      const { text, span } = head.word(0);
      const counter = { kind: "name", name: text, span } as const;
      statement = {
        ...loop,
        control: { counter, bounds: bounds.map((each) => each.expression()) },
      };
    } else if (head.at(0) === "WHILE" && head.afterGroup(1) === head.length) {
      statement = { ...loop, condition: head.group(1).expression() };
    } else if (head.length > 0) {
      const hint = "write DO i = first, last … END DO";
      statement = { ...unsupported("this form of DO", line.span, hint), body: [] };
    }
    this.open("DO", line, statement, label);
  }
}

/** The statement after a one-line IF, which may be a one-line WHERE. */
function parseAction(line: TokenRun): FortranStatement | undefined {
  const masked = line.slice(line.afterGroup(1));
  if (line.at(0) !== "WHERE" || !isAssignment(masked)) return parseSimpleStatement(line);
  const clause = { condition: line.group(1).expression(), body: [parseSimpleStatement(masked)!] };
  return { kind: "where", clauses: [clause], span: line.span };
}

function isForallConstruct(line: TokenRun): boolean {
  return line.at(0) === "FORALL" && line.afterGroup(1) === line.length;
}
