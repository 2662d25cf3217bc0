import { tokenMatcher, type IToken } from "chevrotain";
import type { Word } from "../../io/source.js";
import { ExpressionParser } from "../expression/parser.js";
import { Equals, Minus, Name, Numeral, Plus, Sign, Slash, Star } from "../expression/tokens.js";
import type {
  ConstantSyntax,
  RateSyntax,
  CmaqReactionSyntax,
  ReferenceSyntax,
  CmaqTermSyntax,
} from "./syntax.js";
import {
  Ampersand,
  At,
  Caret,
  FormulaMarker,
  Hash,
  innerName,
  Label,
  Lookup,
  Marker,
  Question,
  Quoted,
  SpeciesName,
  Tilde,
  TOKENS,
} from "./tokens.js";

type CmaqProductSyntax = CmaqReactionSyntax["products"][number];

/** The statements of a mech.def, each without its closing semicolon. */
export class CmaqParser extends ExpressionParser {
  readonly reaction = this.RULE("reaction", (): CmaqReactionSyntax => {
    const first = this.LA(1);
    const label = this.OPTION(() => this.CONSUME(Label));
    const reactants: Word[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: Plus,
      ERR_MSG: "a reactant",
      DEF: () => reactants.push(this.SUBRULE(this.name)),
    });
    this.CONSUME(Equals);
    const products = this.OPTION2(() => this.SUBRULE(this.products)) ?? [];
    const rate = this.OR<RateSyntax>({
      ERR_MSG: "'+', '-' or the '#' of a rate",
      DEF: [
        { ALT: () => this.SUBRULE(this.formula) },
        { ALT: () => this.SUBRULE(this.parameters) },
      ],
    });
    return this.ACTION(() => {
      return {
        label: label && this.inner(label),
        reactants,
        products,
        rate,
        span: this.spanFrom(first),
      };
    });
  });

  readonly constant = this.RULE("constant", (): ConstantSyntax => {
    this.OPTION(() => this.CONSUME(Label));
    const name = this.SUBRULE(this.name);
    this.CONSUME(Equals);
    return { name, ppm: this.SUBRULE(this.number) };
  });

  readonly name = this.RULE("name", (): Word => this.word(this.CONSUME(SpeciesName)));

  private readonly products = this.RULE("products", (): CmaqProductSyntax[] => {
    const leadingSign = this.OPTION(() => this.CONSUME(Sign));
    const list = [this.SUBRULE(this.productTerm, { ARGS: [leadingSign] })];
    this.MANY(() => {
      const sign = this.CONSUME2(Sign);
      // Carter's exports write a negative yield as `+ -2*XC`.
      const second = this.OPTION2({
        GATE: () => sign.tokenType === Plus,
        DEF: () => this.CONSUME(Minus),
      });
      list.push(this.SUBRULE2(this.productTerm, { ARGS: [second ?? sign] }));
    });
    return list;
  });

  private readonly productTerm = this.RULE("yielded", (sign?: IToken): CmaqProductSyntax => {
    const size = this.OPTION(() => {
      const { value } = this.SUBRULE(this.number);
      this.CONSUME(Star);
      return value;
    });
    const name = this.SUBRULE(this.name);
    return this.ACTION(() => ({ name, yield: (sign?.tokenType === Minus ? -1 : 1) * (size ?? 1) }));
  });

  private readonly formula = this.RULE("formula", (): RateSyntax => {
    const first = this.CONSUME(FormulaMarker);
    this.CONSUME(Hash);
    const value = this.SUBRULE(this.expression);
    return this.ACTION(() => ({ kind: "formula", value, span: this.spanFrom(first) }));
  });

  private readonly parameters = this.RULE("parameters", (): RateSyntax => {
    const first = this.LA(1);
    const marker = this.OPTION(() => this.word(this.CONSUME(Marker)));
    this.ACTION(() => {
      if (!marker?.text.endsWith("5")) return;
      const hint = "a formula is written %4 # formula";
      this.refuse(
        "unsupported",
        "the undocumented rate form %5 is not supported",
        marker.span,
        hint,
      );
    });
    this.CONSUME(Hash);
    const terms: CmaqTermSyntax[] = [];
    this.MANY_SEP({ SEP: Ampersand, DEF: () => terms.push(this.SUBRULE(this.term)) });
    const to = this.OPTION2(() => this.SUBRULE(this.target));
    return this.ACTION(() => {
      const span = this.spanFrom(first);
      if (!to && terms.length === 0) {
        const next = this.LA(1).image ? this.span(this.LA(1)) : span;
        this.refuse(
          "syntax",
          "expected a number after '#'",
          next,
          "a formula is written %4 # formula",
        );
      }
      if (!to) return { kind: "terms", marker, terms, span };
      if (marker || terms.length > 1) {
        this.refuse(
          "syntax",
          "a pressure-dependent rate cannot refer to another rate",
          to.name.span,
        );
      }
      return { kind: "reference", term: terms.at(0), to, span };
    });
  });

  private readonly term = this.RULE("term", (): CmaqTermSyntax => {
    const first = this.LA(1);
    const a = this.SUBRULE(this.signed);
    const b = this.OPTION(() => {
      this.CONSUME(Caret);
      return this.SUBRULE2(this.signed);
    });
    const c = this.OPTION2(() => {
      this.CONSUME(At);
      return this.SUBRULE3(this.signed);
    });
    return this.ACTION(() => ({ a, b, c, span: this.spanFrom(first) }));
  });

  private readonly signed = this.RULE("signed", (): number => {
    const sign = this.OPTION(() => this.CONSUME(Sign));
    const { value } = this.SUBRULE(this.number);
    return sign?.tokenType === Minus ? 0 - value : value;
  });

  private readonly target = this.RULE("target", (): ReferenceSyntax => {
    const named = (kind: ReferenceSyntax["kind"], token: IToken): ReferenceSyntax =>
      this.ACTION(() => {
        const name = this.inner(token);
        if (name.text === "") this.refuse("syntax", "expected a name in here", name.span);
        return { kind, name };
      });
    return this.OR<ReferenceSyntax>([
      {
        ALT: () => {
          const slash = this.CONSUME(Slash);
          this.ACTION(() => {
            if (this.LA(1).tokenType !== Star) return;
            const message = "the undocumented rate form A/*<label> is not supported";
            const hint = "a multiple of another reaction's rate is written A*K<label>";
            this.refuse("unsupported", message, this.span(slash), hint);
          });
          return named("photolysis", this.CONSUME(Label));
        },
      },
      {
        ALT: () => {
          this.CONSUME(Tilde);
          return named("heterogeneous", this.CONSUME2(Label));
        },
      },
      {
        ALT: () => {
          this.CONSUME(Question);
          return named("operator", this.CONSUME(Name));
        },
      },
      { ALT: () => named("operator", this.CONSUME(Quoted)) },
      {
        ALT: () => {
          this.OPTION(() => this.CONSUME(Star));
          const token = this.CONSUME(Lookup);
          this.ACTION(() => {
            if (!/^C/i.test(token.image)) return;
            this.refuse("syntax", "C<species> can stand only in SPECIAL", this.span(token));
          });
          return named(/^K/i.test(token.image) ? "multiple" : "reverse", token);
        },
      },
    ]);
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }

  private inner(token: IToken): Word {
    return { text: innerName(token.image), span: this.span(token) };
  }

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    const token = tokens.at(at);
    if (token?.image === "\\") return "photolysis is written A/<name>, and uptake A~<name>";
    if (token?.image === "^") return "a term is A^B@C in that order; a formula's power is **";
    if (token && (token.tokenType === Marker || token.tokenType === FormulaMarker)) {
      return "the % marker stands before the '#'";
    }
    const inReactants = at < tokens.findIndex(({ tokenType }) => tokenType === Equals);
    if (token && inReactants && tokenMatcher(token, Numeral)) {
      return "a reactant takes no multiplier; repeat its name";
    }
    if (at > 0 && token?.tokenType === SpeciesName && tokenMatcher(tokens[at - 1], Numeral)) {
      return `a yield is written ${tokens[at - 1].image}*${token.image}`;
    }
    if (token?.image === ">" && tokens[at - 1]?.image === "-") return "write '=' for an arrow";
    return super.hintAt(tokens, at);
  }
}
