import { EOF, type IToken, type ParserMethod, type TokenType } from "chevrotain";
import { numberValue } from "../../io/number.js";
import {
  Close,
  Colon,
  Comma,
  Equals,
  Identifier,
  Minus,
  Numeral,
  Open,
  Power,
  Scale,
  Sign,
} from "../expression/tokens.js";
import { StatementParser } from "../statement-parser.js";
import { groupByPrecedence, isFlattened, isLogical, type ChainLink } from "./precedence.js";
import {
  isDesignator,
  type ActualArgument,
  type Designator,
  type FortranExpression,
  type FortranOperator,
  type ListItem,
  type NumberLiteral,
  type SubscriptTriplet,
  type TypeSpec,
} from "./syntax.js";
import {
  CloseList,
  DoubleColon,
  FORTRAN_TOKENS,
  Not,
  OpenList,
  Percent,
  Text,
  Truth,
  WeakOperator,
} from "./tokens.js";
import { createTypeSpec } from "./type-spec.js";

type ExpressionRule = ParserMethod<[], FortranExpression>;

const OPERAND = "a number, a name or '('";

/** Fortran's expressions. As in gfortran, a sign may follow an operator: `x**-2*y` is (x⁻²) y. */
export abstract class FortranExpressionParser extends StatementParser {
  readonly expression: ExpressionRule = this.RULE("expression", () => {
    const links = [this.SUBRULE(this.link)];
    // A sum stays flat, but each operator of a product makes the tree one level deeper.
    let depth = 0;
    this.MANY(() => {
      const operator = this.OR([
        { ALT: () => this.CONSUME(Sign) },
        { ALT: () => this.CONSUME(Scale) },
        { ALT: () => this.CONSUME(WeakOperator) },
      ]);
      links.push(this.SUBRULE2(this.link, { ARGS: [operator] }));
      this.ACTION(() => {
        const change = isFlattened(operator.image.toUpperCase()) ? -depth : 1;
        depth += change;
        this.changeDepth(change);
      });
    });
    return this.ACTION(() => {
      this.changeDepth(-depth);
      return groupByPrecedence(links);
    });
  });

  private readonly link = this.RULE("link", (before?: IToken): ChainLink => {
    const first = this.LA(1);
    const not = this.OPTION(() => this.CONSUME(Not));
    const operand = this.SUBRULE(this.factor);
    return this.ACTION(() => {
      const operator = before?.image.toUpperCase();
      if (not && operator && !isLogical(operator)) {
        this.refuse("syntax", `expected ${OPERAND}, but found '${not.image}'`, this.span(not));
      }
      return {
        operator,
        operatorSpan: before && this.span(before),
        isNegatedByNot: not !== undefined,
        operand,
        span: this.spanFrom(first),
      };
    });
  });

  private readonly factor: ExpressionRule = this.RULE("factor", () =>
    this.nested(() => {
      const sign = this.OPTION(() => this.CONSUME(Sign));
      const first = this.LA(1);
      const base = this.SUBRULE(this.primary);
      const exponent = this.OPTION2(() => {
        this.CONSUME(Power);
        return this.SUBRULE(this.factor);
      });
      const power = exponent ? this.operation("power", [base, exponent], first) : base;
      return sign?.tokenType === Minus ? this.operation("negate", [power], sign) : power;
    }),
  );

  private readonly primary: ExpressionRule = this.RULE("primary", () =>
    this.OR<FortranExpression>({
      ERR_MSG: OPERAND,
      DEF: [
        { ALT: () => this.SUBRULE(this.number) },
        { ALT: () => this.SUBRULE(this.designator) },
        { ALT: () => this.SUBRULE(this.arrayConstructor) },
        {
          ALT: () => {
            this.CONSUME(Open);
            const inner = this.SUBRULE(this.expression);
            this.CONSUME(Close);
            return inner;
          },
        },
        {
          ALT: () => {
            const token = this.CONSUME(Truth);
            return { kind: "logical", value: /TRUE/i.test(token.image), span: this.span(token) };
          },
        },
        {
          ALT: () => {
            const token = this.CONSUME(Text);
            const [quote] = token.image;
            const value = token.image.slice(1, -1).replaceAll(quote + quote, quote);
            return { kind: "text", value, span: this.span(token) };
          },
        },
      ],
    }),
  );

  protected readonly number = this.RULE("number", (): NumberLiteral => {
    const token = this.CONSUME(Numeral);
    return this.ACTION(() => {
      const written = token.image.replace(/\s/g, "");
      const value = numberValue(written);
      const span = this.span(token);
      if (value === Infinity) this.refuse("invalid-value", "this number is too large", span);
      const kindSuffix = /_(\w+)/.exec(written)?.[1] ?? (/d/i.test(written) ? "8" : undefined);
      return { kind: "number", value, isInteger: /^\d+(_|$)/.test(written), kindSuffix, span };
    });
  });

  readonly designator: ParserMethod<[], Designator> = this.RULE("designator", () => {
    const first = this.LA(1);
    let result: Designator | undefined;
    let depth = 0;
    this.AT_LEAST_ONE_SEP({
      SEP: Percent,
      DEF: () => {
        const name = this.CONSUME(Identifier).image;
        const operands = this.OPTION(() => {
          const list: ActualArgument[] = [];
          this.CONSUME(Open);
          this.MANY_SEP({ SEP: Comma, DEF: () => list.push(this.SUBRULE(this.argument)) });
          this.CONSUME(Close);
          return list;
        });
        this.ACTION(() => {
          const span = this.spanFrom(first);
          if (!result) {
            result = operands
              ? { kind: "call", name, operands, span }
              : { kind: "name", name, span };
            return;
          }
          result = { kind: "component", parent: result, name, operands, span };
          depth++;
          this.changeDepth(1);
        });
      },
    });
    this.ACTION(() => this.changeDepth(-depth));
    return result!;
  });

  /** An argument, a subscript or the value of a CASE. */
  readonly argument: ParserMethod<[], ActualArgument> = this.RULE("argument", () => {
    const first = this.LA(1);
    const keyword = this.OPTION(() => {
      const name = this.CONSUME(Identifier);
      this.CONSUME(Equals);
      return name;
    });
    const start = this.LA(1);
    const result = this.OR<FortranExpression | SubscriptTriplet>({
      ERR_MSG: OPERAND,
      DEF: [
        { ALT: () => this.SUBRULE(this.triplet, { ARGS: [start] }) },
        {
          ALT: () => {
            const value = this.SUBRULE(this.expression);
            return (
              this.OPTION2(() => this.SUBRULE2(this.triplet, { ARGS: [start, value] })) ?? value
            );
          },
        },
      ],
    });
    return this.ACTION((): ActualArgument => {
      if (result.kind === "triplet") return result;
      const isEnclosed = start.tokenType === Open && isDesignator(result);
      const value = isEnclosed ? this.operation("parentheses", [result], start) : result;
      if (!keyword) return value;
      return { kind: "keyword", name: keyword.image, value, span: this.spanFrom(first) };
    });
  });

  private readonly triplet = this.RULE(
    "triplet",
    (start: IToken, first?: FortranExpression): SubscriptTriplet => {
      let last: FortranExpression | undefined;
      const stride = this.OR([
        {
          ALT: () => {
            this.CONSUME(DoubleColon);
            return this.SUBRULE(this.expression);
          },
        },
        {
          ALT: () => {
            this.CONSUME(Colon);
            last = this.OPTION(() => this.SUBRULE2(this.expression));
            return this.OPTION2(() => {
              this.CONSUME2(Colon);
              return this.SUBRULE3(this.expression);
            });
          },
        },
      ]);
      return this.ACTION(() => ({
        kind: "triplet",
        first,
        last,
        stride,
        span: this.spanFrom(start),
      }));
    },
  );

  private readonly arrayConstructor: ExpressionRule = this.RULE("arrayConstructor", () => {
    const first = this.CONSUME(OpenList);
    const items: ListItem[] = [];
    let type: TypeSpec | undefined;
    this.MANY_SEP({
      SEP: Comma,
      DEF: () => {
        const item = this.SUBRULE(this.listItem);
        const afterType = this.OPTION(() => {
          this.CONSUME(DoubleColon);
          this.ACTION(() => (type = this.readType(item)));
          return this.SUBRULE2(this.listItem);
        });
        items.push(afterType ?? item);
      },
    });
    this.CONSUME(CloseList);
    return this.ACTION((): FortranExpression => ({
      kind: "array",
      type,
      items,
      span: this.spanFrom(first),
    }));
  });

  /** An item of an array constructor, or a target of DATA. */
  readonly listItem: ParserMethod<[], ListItem> = this.RULE("listItem", () =>
    this.OR<ListItem>({
      ERR_MSG: OPERAND,
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => this.isAtImpliedDo(), ALT: () => this.SUBRULE(this.impliedDo) },
        { ALT: () => this.SUBRULE(this.expression) },
      ],
    }),
  );

  private readonly impliedDo: ParserMethod<[], ListItem> = this.RULE("impliedDo", () =>
    this.nested(() => {
      const first = this.CONSUME(Open);
      const items: ListItem[] = [];
      this.AT_LEAST_ONE({
        GATE: () => this.LA(2).tokenType !== Equals,
        DEF: () => {
          items.push(this.SUBRULE(this.listItem));
          this.CONSUME(Comma);
        },
      });
      const name = this.CONSUME(Identifier);
      this.CONSUME(Equals);
      const bounds = [this.SUBRULE(this.expression)];
      this.CONSUME2(Comma);
      bounds.push(this.SUBRULE2(this.expression));
      this.OPTION(() => {
        this.CONSUME3(Comma);
        bounds.push(this.SUBRULE3(this.expression));
      });
      this.CONSUME(Close);
      return this.ACTION((): ListItem => ({
        kind: "implied-do",
        items,
        counter: { kind: "name", name: name.image, span: this.span(name) },
        bounds,
        span: this.spanFrom(first),
      }));
    }),
  );

  constructor(vocabulary: readonly TokenType[]) {
    super([...new Set([...vocabulary, ...FORTRAN_TOKENS])]);
  }

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    return tokens.at(at)?.image === "^" ? "a power is written **" : super.hintAt(tokens, at);
  }

  /** Whether the next token opens parentheses that hold an `=` of their own. */
  private isAtImpliedDo(): boolean {
    if (this.LA(1).tokenType !== Open) return false;
    for (let at = 2, depth = 1; depth > 0; at++) {
      const { tokenType } = this.LA(at);
      if (tokenType === EOF) break;
      if (tokenType === Equals && depth === 1) return true;
      depth += Number(tokenType === Open) - Number(tokenType === Close);
    }
    return false;
  }

  /** The type before the `::` of an array constructor, which was read as an expression. */
  private readType(item: ListItem): TypeSpec {
    const parameter = item.kind === "call" ? item.operands.at(0) : undefined;
    const type = isDesignator(item) ? createTypeSpec(item.name, parameter, item.span) : undefined;
    return type ?? this.refuse("syntax", "expected a type such as REAL(dp)", item.span);
  }

  private operation(
    operator: FortranOperator,
    operands: FortranExpression[],
    first: IToken,
  ): FortranExpression {
    return this.ACTION(() => ({
      kind: "operation",
      operator,
      operands,
      span: this.spanFrom(first),
    }));
  }
}
