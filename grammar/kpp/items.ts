import { tokenMatcher, type IToken } from "chevrotain";
import type { Source, Word } from "../../io/source.js";
import {
  Colon,
  Comma,
  Equals,
  Identifier,
  Minus,
  Numeral,
  Open,
  Sign,
  Star,
} from "../expression/tokens.js";
import { FortranExpressionParser } from "../fortran/expression.js";
import { startsLine } from "../statement-parser.js";
import type {
  DeclarationSyntax,
  KppEquationSyntax,
  KppStatement,
  KppTermSyntax,
} from "./syntax.js";
import { Tag, TOKENS } from "./tokens.js";

/** The items of KPP's sections, each without its closing semicolon. */
export class ItemParser extends FortranExpressionParser {
  readonly equation = this.RULE("equation", (): KppEquationSyntax => {
    const first = this.LA(1);
    const tag = this.OPTION(() => this.CONSUME(Tag));
    const reactants = this.SUBRULE(this.terms);
    this.CONSUME(Equals);
    const products = this.OPTION2(() => this.SUBRULE2(this.terms)) ?? [];
    this.CONSUME(Colon);
    const rate = this.SUBRULE(this.expression);
    return this.ACTION(() => ({
      kind: "equation",
      tag: tag?.image.slice(1, -1).trim(),
      reactants,
      products,
      rate,
      span: this.spanFrom(first),
    }));
  });

  readonly declaration = this.RULE("declaration", (): Pick<DeclarationSyntax, "name" | "atoms"> => {
    const name = this.SUBRULE(this.name);
    const atoms = this.OPTION(() => {
      this.CONSUME(Equals);
      return this.SUBRULE(this.terms);
    });
    return { name, atoms: atoms ?? [] };
  });

  readonly initialValue = this.RULE("initialValue", (): KppStatement => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(Equals);
    return { kind: "initial", name, value: this.SUBRULE(this.expression) };
  });

  readonly family = this.RULE("family", (): KppStatement => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(Colon);
    return { kind: "family", name, members: this.SUBRULE(this.terms) };
  });

  readonly name = this.RULE("name", (): Word => this.word(this.CONSUME(Identifier)));

  private readonly terms = this.RULE("terms", (): KppTermSyntax[] => {
    const leadingSign = this.OPTION(() => this.CONSUME(Sign));
    const list = [this.SUBRULE(this.term, { ARGS: [leadingSign] })];
    this.MANY(() => {
      const sign = this.CONSUME2(Sign);
      list.push(this.SUBRULE2(this.term, { ARGS: [sign] }));
    });
    return list;
  });

  private readonly term = this.RULE("term", (sign?: IToken): KppTermSyntax => {
    const first = this.LA(1);
    const number = this.OPTION(() => {
      const coefficient = this.SUBRULE(this.number);
      // WRF-Chem writes some yields as 0.67 * NAME.
      this.OPTION2(() => this.CONSUME(Star));
      return coefficient;
    });
    const name = this.SUBRULE(this.name);
    return this.ACTION(() => ({
      name,
      coefficient: (sign?.tokenType === Minus ? -1 : 1) * (number?.value ?? 1),
      written: number && this.word(first),
    }));
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    const isOperand = (token?: IToken): boolean =>
      token !== undefined && (tokenMatcher(token, Identifier) || tokenMatcher(token, Numeral));
    if (/^(pp[mbt]v?|molec\w*)$/i.test(tokens.at(at)?.image ?? "")) {
      return "a value has no unit: CFACTOR scales it, and is 2.46e10 for ppb at 298 K";
    }
    if (at > 0 && isOperand(tokens[at - 1]) && isOperand(tokens.at(at))) {
      return "is a '+', ':' or ';' missing before it?";
    }
    const isInRate = tokens.slice(0, at).some(({ tokenType }) => tokenType === Colon);
    const image = tokens.at(at)?.image ?? "";
    if (!isInRate && /^(>|==|→)$/.test(image)) return "write '=' for the arrow";
    if (!isInRate && /^(<=?|<->|⇌)$/.test(image))
      return "write each direction as an equation of its own, with '='";
    if (image === "!" || image === "%") return "a comment starts with // or stands in { }";
    return super.hintAt(tokens, at);
  }
}

/**
 * An item has one `=`. Where a run of tokens has more, semicolons are missing, and each further
 * item begins on the line of its `=`.
 */
export function findUnterminatedItems(tokens: IToken[], source: Source): number[] {
  const starts: number[] = [];
  let previousEquals = -1;
  tokens.forEach((token, at) => {
    const isKeyword = tokens[at - 2]?.tokenType === Comma || tokens[at - 2]?.tokenType === Open;
    if (token.tokenType !== Equals || isKeyword) return;
    let start = at;
    while (start > previousEquals && !startsLine(tokens, start, source)) start--;
    if (previousEquals >= 0 && start > previousEquals + 1 && start < at) starts.push(start);
    previousEquals = at;
  });
  return starts;
}
