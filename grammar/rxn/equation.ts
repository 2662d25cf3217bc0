import { createToken, type IToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import { trimmedPart, type Span, type Word } from "../../io/source.js";
import { Equals, Plus } from "../expression/tokens.js";
import { StatementParser } from "../statement-parser.js";
import { ANY_START, Blank, createLexer, skipped, symbol } from "../tokenize.js";
import type { EquationSyntax, ProductSyntax } from "./syntax.js";

// A name is whatever stands between separators: RO2-R., O*1D2, BZ(NO2)-O. and 3-CARENE are names.
const Species = createToken({
  name: "Species",
  pattern: /[^\s+=#!&"{}[\];]+/,
  label: "a species",
  start_chars_hint: ANY_START,
});
const Yield = createToken({
  name: "Yield",
  pattern: /#(?:[+-]?[\d.]+[eEdD]\+\d+|[^\s+=#!&"{}[\];]+)/,
  label: "a yield",
});
const OpenBrace = symbol("OpenBrace", "{");
const CloseBrace = symbol("CloseBrace", "}");
const OpenBracket = symbol("OpenBracket", "[");
const CloseBracket = symbol("CloseBracket", "]");
const Quote = symbol("Quote", '"');

const TOKENS = [
  Blank,
  skipped("Comment", /![^\n]*/),
  skipped("Continuation", /&(?![ \t]*[^\s!])/),
  Plus,
  Equals,
  Yield,
  OpenBrace,
  CloseBrace,
  OpenBracket,
  CloseBracket,
  Quote,
  Species,
];
const tokenize = createLexer(TOKENS);

class EquationParser extends StatementParser {
  readonly equation = this.RULE("equation", (): EquationSyntax => {
    const reactants: Word[] = [];
    const factors: Word[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: Plus,
      ERR_MSG: "a reactant",
      DEF: () =>
        this.OR({
          ERR_MSG: "a reactant",
          DEF: [
            { ALT: () => reactants.push(this.word(this.CONSUME(Species))) },
            { ALT: () => factors.push(this.yield(this.CONSUME(Yield))) },
          ],
        }),
    });
    this.CONSUME(Equals);
    const products = this.OPTION(() => this.SUBRULE(this.products)) ?? [];
    return { reactants, factors, products };
  });

  readonly speciesList = this.RULE("speciesList", (): Word[] => {
    const names: Word[] = [];
    this.CONSUME(Equals);
    this.AT_LEAST_ONE_SEP({ SEP: Plus, DEF: () => names.push(this.word(this.CONSUME(Species))) });
    return names;
  });

  readonly products = this.RULE("products", (): ProductSyntax[] => {
    const list: ProductSyntax[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: Plus,
      ERR_MSG: "a product",
      DEF: () => list.push(this.nested(() => this.SUBRULE(this.product))),
    });
    return list;
  });

  private readonly product = this.RULE("product", (): ProductSyntax => {
    const yields: Word[] = [];
    this.MANY(() => yields.push(this.yield(this.CONSUME(Yield))));
    const group = (index: number, open: typeof Quote, close: typeof Quote) => (): ProductSyntax => {
      this.consume(2 * index, open);
      const members = this.subrule(index, this.products);
      this.consume(2 * index + 1, close);
      return { yields, group: members };
    };
    return this.OR<ProductSyntax>({
      ERR_MSG: "a product",
      DEF: [
        { ALT: () => ({ yields, species: this.word(this.CONSUME(Species)) }) },
        { ALT: group(1, OpenBrace, CloseBrace) },
        { ALT: group(2, OpenBracket, CloseBracket) },
        { ALT: group(3, Quote, Quote) },
      ],
    });
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }

  private yield(token: IToken): Word {
    return this.ACTION(() => trimmedPart(this.word(token), 1));
  }

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    const previous = tokens[at - 1] as IToken | undefined;
    const current = tokens.at(at);
    if (current?.image === "#") {
      const startsProduct = /^[+=]$/.test(previous?.image ?? "");
      return startsProduct
        ? "write the yield directly after '#', as in #.5"
        : "start a comment with '!'";
    }
    if (at === 0 && current?.tokenType === Equals)
      return "a source with no reactant is written #1 = NAME";
    if (/^(<-*>?|⇌)$/.test(current?.image ?? ""))
      return "write a reversible reaction as two reactions";
    if (current?.image.startsWith("//")) return "start a comment with '!'";
    if (/^-+>?$|^[=>→]+$/.test(current?.image ?? "")) {
      return current?.image === "-" ? "a negative yield is written + #-1 NAME" : "write one '='";
    }
    if (current?.image === "(")
      return "leave (+M) out, and any partner that the rate holds already";
    if (current?.image === ";") return "the only ';' stands between the rate and the equation";
    if (!previous || !current || ![Species, Yield].includes(current.tokenType)) return undefined;
    const amongProducts = tokens.slice(0, at).some((token) => token.tokenType === Equals);
    if (previous.tokenType === Yield || /^[\d.]+$/.test(previous.image)) {
      return amongProducts
        ? `a yield starts with '#': #${previous.image}`
        : "reactants have no multipliers: repeat the name";
    }
    return "is a '+' missing before it?";
  }
}

let parser: EquationParser | undefined;

/** Parses `reactants = products`, continuation lines included. */
export function parseEquation(span: Span, diagnostics: Diagnostics): EquationSyntax | undefined {
  parser ??= new EquationParser();
  const tokens = tokenize(span);
  if (tokens.length > 0) {
    return parser.parse(parser.equation, tokens, { source: span.source, diagnostics });
  }
  diagnostics.report("syntax", "expected an equation after ';'", span);
  return undefined;
}

/** Parses `= A + B + C`. */
export function parseSpeciesList(span: Span, diagnostics: Diagnostics): Word[] {
  parser ??= new EquationParser();
  const context = { source: span.source, diagnostics };
  return parser.parse(parser.speciesList, tokenize(span), context) ?? [];
}

/** Parses `#0.5 A + B`. */
export function parseProducts(span: Span, diagnostics: Diagnostics): ProductSyntax[] | undefined {
  parser ??= new EquationParser();
  const tokens = tokenize(span);
  if (tokens.length > 0)
    return parser.parse(parser.products, tokens, { source: span.source, diagnostics });
  diagnostics.report("syntax", "expected a name", span);
  return undefined;
}
