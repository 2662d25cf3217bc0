import type { IToken } from "chevrotain";
import { numberValue } from "../../io/number.js";
import { StatementParser } from "../statement-parser.js";
import type {
  AssignmentSyntax,
  CallSyntax,
  ExpressionSyntax,
  NameSyntax,
  NumberSyntax,
  OperationSyntax,
} from "./syntax.js";
import {
  Close,
  Comma,
  Equals,
  Minus,
  Name,
  Numeral,
  Open,
  Power,
  Scale,
  Sign,
  Star,
} from "./tokens.js";

/**
 * The expression grammar of every dialect, with Fortran's precedence: a power groups to the right
 * and binds tighter than a leading minus, and `x**-2.6*y` is (x to the -2.6) times y.
 */
export abstract class ExpressionParser extends StatementParser {
  readonly expression = this.RULE("expression", (): ExpressionSyntax => {
    const first = this.LA(1);
    const terms = [this.SUBRULE(this.product)];
    this.MANY(() => {
      const sign = this.CONSUME(Sign);
      const term = this.SUBRULE2(this.product);
      terms.push(this.ACTION(() => this.withSign(sign, term)));
    });
    return terms.length === 1 ? terms[0] : this.ACTION(() => this.operation("add", terms, first));
  });

  readonly assignment = this.RULE("assignment", (): AssignmentSyntax => {
    const first = this.LA(1);
    const target = this.SUBRULE(this.reference);
    this.CONSUME(Equals);
    const value = this.SUBRULE(this.expression);
    return this.ACTION(() => ({ kind: "assignment", target, value, span: this.spanFrom(first) }));
  });

  private readonly product = this.RULE("product", (): ExpressionSyntax => {
    const first = this.LA(1);
    let result = this.SUBRULE(this.factor);
    let length = 0;
    this.MANY(() => {
      const operator = this.CONSUME(Scale).tokenType === Star ? "multiply" : "divide";
      const right = this.SUBRULE2(this.factor);
      this.ACTION(() => {
        result = this.operation(operator, [result, right], first);
        length++;
        this.changeDepth(1);
      });
    });
    this.ACTION(() => this.changeDepth(-length));
    return result;
  });

  private readonly factor = this.RULE("factor", (): ExpressionSyntax => {
    return this.nested(() => {
      const sign = this.OPTION(() => this.CONSUME(Sign));
      const first = this.LA(1);
      let result = this.SUBRULE(this.primary);
      this.OPTION2(() => {
        this.CONSUME(Power);
        const exponent = this.SUBRULE(this.factor);
        result = this.ACTION(() => this.operation("power", [result, exponent], first));
      });
      return this.ACTION(() => (sign ? this.withSign(sign, result) : result));
    });
  });

  private readonly primary = this.RULE("primary", (): ExpressionSyntax => {
    return this.OR<ExpressionSyntax>({
      ERR_MSG: "a number, a name or '('",
      DEF: [
        { ALT: () => this.SUBRULE(this.number) },
        { ALT: () => this.SUBRULE(this.reference) },
        {
          ALT: () => {
            this.CONSUME(Open);
            const inner = this.SUBRULE(this.expression);
            this.CONSUME(Close);
            return inner;
          },
        },
      ],
    });
  });

  protected readonly number = this.RULE("number", (): NumberSyntax => {
    const token = this.CONSUME(Numeral);
    return this.ACTION(() => {
      const value = numberValue(token.image);
      const span = this.span(token);
      if (value === Infinity) this.refuse("invalid-value", "this number is too large", span);
      return { kind: "number", value, isInteger: /^\d+$/.test(token.image), span };
    });
  });

  protected readonly reference = this.RULE("reference", (): NameSyntax | CallSyntax => {
    const token = this.CONSUME(Name);
    const operands = this.OPTION(() => {
      const list: ExpressionSyntax[] = [];
      this.CONSUME(Open);
      this.MANY_SEP({ SEP: Comma, DEF: () => list.push(this.SUBRULE(this.expression)) });
      this.CONSUME(Close);
      return list;
    });
    return this.ACTION(() => {
      const common = { name: token.image, span: this.spanFrom(token) };
      return operands ? { kind: "call", operands, ...common } : { kind: "name", ...common };
    });
  });

  private withSign(sign: IToken, operand: ExpressionSyntax): ExpressionSyntax {
    return sign.tokenType === Minus ? this.operation("negate", [operand], sign) : operand;
  }

  private operation(
    operator: OperationSyntax["operator"],
    operands: ExpressionSyntax[],
    first: IToken,
  ): OperationSyntax {
    return { kind: "operation", operator, operands, span: this.spanFrom(first) };
  }
}
