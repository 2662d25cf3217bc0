import type { ExpressionSyntax } from "../../../grammar/expression/syntax.js";
import type { ReactionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { textOf, trimmedPart, type Word } from "../../../io/source.js";
import { ONE, product, spanned, type Expression } from "../../ir/expression.js";
import { PLACEHOLDER } from "../expression.js";
import type { Coefficients } from "./coefficients.js";
import type { Labels } from "./labels.js";
import type { RunInputs } from "./run-inputs.js";
import {
  lowerArrhenius,
  lowerConstant,
  lowerPressureForm,
  PRESSURE_FORMS,
  type ThermalContext,
} from "./thermal.js";
import { fromPpmMinute, perPpmPower } from "./units.js";

const isRateReference = ({ text }: Word): boolean => /^RCON./.test(text);

/** Turns the kinetics of a SAPRC reaction into its rate constant, and its `#` reactants into factors. */
export class RxnKinetics {
  constructor(
    private readonly coefficients: Coefficients,
    private readonly labels: Labels,
    private readonly inputs: RunInputs,
    private readonly diagnostics: Diagnostics,
  ) {}

  factors({ equation }: ReactionSyntax, { units }: ThermalContext): Expression[] {
    const plain = equation?.factors.filter((factor) => !isRateReference(factor)) ?? [];
    return plain.map((factor) => this.coefficients.lowerField(factor, units.coefficients));
  }

  rateConstant(syntax: ReactionSyntax, context: ThermalContext): Expression {
    if (syntax.faulty) return spanned(PLACEHOLDER, syntax.span);
    const references = syntax.equation?.factors.filter(isRateReference) ?? [];
    if (references.length === 0) return spanned(this.lowerField(syntax, context), syntax.span);
    // With #RCONlabel the field is a ratio of two rate constants, so no unit of time enters it.
    const ratio = this.lowerField(syntax, {
      ...context,
      units: { ...context.units, rates: "molecule", coefficients: "molecule" },
    });
    const others = references.map((word) =>
      this.sameAs("#RCON", trimmedPart(word, 4), context.order, context.units.rates === "ppm"),
    );
    return spanned(product(ratio, ...others), syntax.span);
  }

  private lowerField(syntax: ReactionSyntax, context: ThermalContext): Expression {
    const { kinetics, expression, parameters, label } = syntax;
    const [first, operand, ...rest] = kinetics as (Word | undefined)[] as [Word?, Word?, ...Word[]];
    const keyword = first?.text.toUpperCase() ?? "";
    if (PRESSURE_FORMS.has(keyword)) {
      this.expectEnd(kinetics.slice(1));
      return lowerPressureForm(keyword, syntax, context);
    }
    const errorsBefore = this.diagnostics.errorCount;
    const value = expression && this.coefficients.expression(expression);
    if (parameters.length > 0 && this.diagnostics.errorCount === errorsBefore) {
      const message = "this line of numbers follows a reaction that is not pressure-dependent";
      this.diagnostics.report("syntax", message, parameters[0][0].span);
    }
    if (value) {
      this.checkExpressionUnit(expression, context);
      this.coefficients.given.checkUnit(
        { text: textOf(expression.span).trim(), span: expression.span },
        context.order,
      );
      return value;
    }
    if (!first) return { kind: "input", name: `k(${label.text})`, unit: "", fallback: 0 };
    if (!/^[A-Z]/.test(keyword)) {
      this.checkSourceUnit(first, context);
      return lowerArrhenius(kinetics, context);
    }
    if (!/^(PF|PHOT|COEF|SAMEK|CONST)$/.test(keyword)) {
      this.diagnostics.report(
        "unsupported",
        `the rate form ${first.text} is not supported`,
        first.span,
      );
      return PLACEHOLDER;
    }
    if (!operand) {
      this.diagnostics.report("syntax", `expected a word after ${keyword}`, first.span);
      return PLACEHOLDER;
    }

    const { units, order } = context;
    if (keyword === "PF" || keyword === "PHOT") {
      // Carter's programs never convert a photolysis rate: it is in ppm and minutes at any order.
      return product(
        this.scale(rest, context),
        spanned(this.inputs.photolysis(operand.text), operand.span),
        perPpmPower(units.coefficients === "ppm" ? 1 - order : 0),
      );
    }
    if (keyword === "COEF") {
      this.coefficients.given.checkUnit(operand, order);
      const k = product(
        this.scale(rest, context),
        this.coefficients.lowerField(operand, units.coefficients),
      );
      return units.coefficients === "ppm" ? fromPpmMinute(k, order) : k;
    }
    this.expectEnd(rest);
    if (keyword === "CONST") return lowerConstant(operand, context);
    return this.sameAs("SAMEK", operand, order, units.coefficients === "ppm");
  }

  /** Among rates in ppm and minutes, `0.5*0.2` looks like one more of them. */
  private checkExpressionUnit({ span }: ExpressionSyntax, { units }: ThermalContext): void {
    if (units.rates !== "ppm" || /[A-CF-Z]/i.test(textOf(span))) return;
    const message =
      "an expression is in molecule, cm³, second, also among rates in ppm and minutes";
    this.diagnostics.report("doubtful-data", message, span, {
      hint: "for ppm and minutes, write one number",
    });
  }

  private checkSourceUnit({ span }: Word, { units, order }: ThermalContext): void {
    if (order > 0 || units.rates === units.coefficients) return;
    const message =
      "this source is in molecules cm⁻³ s⁻¹, whereas Carter's programs leave it in ppm/min";
    this.diagnostics.report("doubtful-data", message, span, {
      hint: "for ppm/min, put it below .UNITS=OK",
    });
  }

  /** Carter's programs copy the number in ppm and minutes, which matters if the orders differ. */
  private sameAs(referrer: string, label: Word, order: number, inPpm: boolean): Expression {
    const excess = inPpm ? (this.labels.order(label.text) ?? order) - order : 0;
    return product(this.labels.earlier(referrer, label), perPpmPower(excess));
  }

  /** An optional `QY=f` or `FAC=f`. */
  private scale(fields: Word[], { units }: ThermalContext): Expression {
    if (fields.length < 2 || !/^(QY|FAC)$/i.test(fields[0].text)) {
      this.expectEnd(fields, "a factor is written QY=0.5");
      return ONE;
    }
    this.expectEnd(fields.slice(2));
    return this.coefficients.lowerField(fields[1], units.coefficients);
  }

  private expectEnd([extra]: readonly Word[], hint?: string): void {
    if (extra)
      this.diagnostics.report("syntax", `unexpected '${extra.text}'`, extra.span, { hint });
  }
}
