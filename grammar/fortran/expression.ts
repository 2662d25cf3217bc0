import type { IToken, ParserMethod, TokenType } from "chevrotain";
import { ExpressionParser } from "../expression/parser.js";
import type { CallSyntax, ExpressionSyntax } from "../expression/syntax.js";
import { Close, Colon, Comma, Equals, Identifier, Open } from "../expression/tokens.js";
import { FORM, type VariableReference } from "./syntax.js";
import {
  And,
  CloseList,
  FORTRAN_TOKENS,
  Not,
  OpenCondition,
  OpenList,
  Or,
  Percent,
  Relation,
  Text,
  Truth,
} from "./tokens.js";

const DOTTED: Record<string, string> = {
  "<": ".LT.",
  "<=": ".LE.",
  ">": ".GT.",
  ">=": ".GE.",
  "==": ".EQ.",
  "/=": ".NE.",
};

type ExpressionRule = ParserMethod<[], ExpressionSyntax>;

/** Adds conditions, structure members, array ranges and array constructors to the arithmetic. */
export abstract class FortranExpressionParser extends ExpressionParser {
  /** An expression of any type. */
  readonly value: ExpressionRule = this.RULE("value", () =>
    this.joined(Or, ".OR.", this.conjunction),
  );

  private readonly conjunction: ExpressionRule = this.RULE("conjunction", () =>
    this.joined(And, ".AND.", this.negation),
  );

  private readonly negation: ExpressionRule = this.RULE("negation", () => {
    const not = this.OPTION(() => this.CONSUME(Not));
    const operand = this.OR<ExpressionSyntax>({
      ERR_MSG: "a number, a name or '('",
      DEF: [
        {
          ALT: () => {
            this.CONSUME(OpenCondition);
            const inner = this.nested(() => this.SUBRULE(this.value));
            this.CONSUME(Close);
            return inner;
          },
        },
        { ALT: () => this.SUBRULE(this.comparison) },
      ],
    });
    return not ? this.form(".NOT.", [operand], not) : operand;
  });

  private readonly comparison: ExpressionRule = this.RULE("comparison", () => {
    const first = this.LA(1);
    const left = this.SUBRULE(this.expression);
    const compared = this.OPTION(() => {
      const { image } = this.CONSUME(Relation);
      const right = this.SUBRULE2(this.expression);
      return this.form(DOTTED[image] ?? image.toUpperCase(), [left, right], first);
    });
    return compared ?? left;
  });

  /** An argument, a subscript or the extent of a dimension. */
  readonly argument: ExpressionRule = this.RULE("argument", () => {
    const first = this.LA(1);
    const keyword = this.OPTION(() => {
      this.CONSUME(Identifier);
      return this.CONSUME(Equals);
    });
    const range = (from?: ExpressionSyntax, to?: ExpressionSyntax): ExpressionSyntax => {
      const bounds = [from, to].map((bound) => bound ?? this.form(FORM.omitted, [], first));
      return this.form(FORM.range, bounds, first);
    };
    const result = this.OR<ExpressionSyntax>({
      ERR_MSG: "a number, a name or '('",
      DEF: [
        { ALT: () => range(undefined, this.SUBRULE(this.upperBound)) },
        {
          ALT: () => {
            const from = this.SUBRULE(this.value);
            return this.OPTION2(() => range(from, this.SUBRULE2(this.upperBound))) ?? from;
          },
        },
      ],
    });
    return keyword ? this.form(FORM.keyword, [result], first) : result;
  });

  private readonly upperBound = this.RULE("upperBound", (): ExpressionSyntax | undefined => {
    this.CONSUME(Colon);
    return this.OPTION(() => this.SUBRULE(this.expression));
  });

  /** `a%b(1)%c(2)` is read as the element (1, 2) of an array named `a%b%c`. */
  readonly designator: ParserMethod<[], VariableReference> = this.RULE(
    "designator",
    (): VariableReference => {
      const first = this.LA(1);
      const parts: string[] = [];
      let operands: ExpressionSyntax[] | undefined;
      this.AT_LEAST_ONE_SEP({
        SEP: Percent,
        DEF: () => {
          parts.push(this.CONSUME(Identifier).image);
          this.OPTION(() => {
            const list = (operands ??= []);
            this.CONSUME(Open);
            this.MANY_SEP({ SEP: Comma, DEF: () => list.push(this.SUBRULE(this.argument)) });
            this.CONSUME(Close);
          });
        },
      });
      return this.ACTION(() => {
        const name = parts.join("%");
        const span = this.spanFrom(first);
        return operands ? { kind: "call", name, operands, span } : { kind: "name", name, span };
      });
    },
  );

  protected override readonly reference: ParserMethod<[], VariableReference> = this.OVERRIDE_RULE(
    "reference",
    (): VariableReference => {
      const first = this.LA(1);
      return this.OR<VariableReference>([
        { ALT: () => this.SUBRULE(this.designator) },
        { ALT: () => this.form(this.CONSUME(Truth).image.toUpperCase(), [], first) },
        { ALT: () => this.form(FORM.text, [], this.CONSUME(Text)) },
        {
          ALT: () => {
            const elements: ExpressionSyntax[] = [];
            this.CONSUME(OpenList);
            this.MANY_SEP({ SEP: Comma, DEF: () => elements.push(this.SUBRULE(this.value)) });
            this.CONSUME(CloseList);
            return this.form(FORM.list, elements, first);
          },
        },
      ]);
    },
  );

  constructor(vocabulary: readonly TokenType[]) {
    super([...new Set([...vocabulary, ...FORTRAN_TOKENS])]);
  }

  private joined(operator: TokenType, name: string, rule: ExpressionRule): ExpressionSyntax {
    const first = this.LA(1);
    const operands = [this.SUBRULE(rule)];
    this.MANY(() => {
      this.CONSUME(operator);
      operands.push(this.SUBRULE2(rule));
    });
    return operands.length === 1 ? operands[0] : this.form(name, operands, first);
  }

  private form(name: string, operands: ExpressionSyntax[], first: IToken): CallSyntax {
    return this.ACTION(() => ({ kind: "call", name, operands, span: this.spanFrom(first) }));
  }
}

/** Marks each parenthesis that groups a condition, which no fixed look-ahead could tell. */
export function markConditions(tokens: readonly IToken[]): IToken[] {
  const marked = [...tokens];
  const open: { at: number; isCondition: boolean }[] = [];
  tokens.forEach(({ tokenType }, at) => {
    if (tokenType === Open) open.push({ at, isCondition: false });
    let isCondition = [Relation, And, Or, Not].includes(tokenType);
    const group = tokenType === Close ? open.pop() : undefined;
    if (group?.isCondition && tokens[group.at - 1]?.tokenType !== Identifier) {
      const type = { tokenType: OpenCondition, tokenTypeIdx: OpenCondition.tokenTypeIdx! };
      marked[group.at] = { ...tokens[group.at], ...type };
      isCondition = true;
    }
    if (isCondition && open.length > 0) open.at(-1)!.isCondition = true;
  });
  return marked;
}
