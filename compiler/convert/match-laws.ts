// Recognises the standard forms of a rate, however its source has spelt them.
import { evaluateConstant } from "../ir/evaluate.js";
import { apply, ONE, type Expression, type Law, type Operation } from "../ir/expression.js";

/** The operands, if the expression is that operation. */
export function operandsOf(
  expression: Expression | undefined,
  operator: Operation["operator"],
): readonly Expression[] | undefined {
  const matches = expression?.kind === "operation" && expression.operator === operator;
  return matches ? expression.operands : undefined;
}

export const isTemperature = (expression: Expression): boolean =>
  expression.kind === "condition" && expression.name === "temperature";

export const isAir = (expression: Expression): boolean =>
  expression.kind === "condition" && expression.name === "air";

/** A product as one number and its other factors. A divisor d is the factor 1/d. */
export function factorsOf(expression: Expression): { scale: number; factors: Expression[] } {
  const factors: Expression[] = [];
  const scaleOf = (part: Expression): number => {
    const constant = evaluateConstant(part);
    if (constant !== undefined) return constant;
    if (part.kind === "operation") {
      const [a, b] = part.operands;
      if (part.operator === "arrhenius" && a.kind === "number" && a.value !== 1) {
        factors.push({ ...part, operands: part.operands.with(0, ONE) });
        return a.value;
      }
      if (part.operator === "negate") return -scaleOf(a);
      if (part.operator === "multiply") return scaleOf(a) * scaleOf(b);
      if (part.operator === "divide") {
        const scale = scaleOf(a);
        const divisor = evaluateConstant(b);
        if (divisor === undefined) factors.push(apply("divide", ONE, b));
        return scale / (divisor ?? 1);
      }
    }
    factors.push(part);
    return 1;
  };
  return { scale: scaleOf(expression), factors };
}

/** A number times one thing. */
export function matchMultiple(
  expression: Expression,
): { scale: number; of: Expression } | undefined {
  const { scale, factors } = factorsOf(expression);
  return factors.length === 1 ? { scale, of: factors[0] } : undefined;
}

/** a exp(-e/T) (T/300)^n */
export interface Arrhenius {
  readonly a: number;
  readonly e: number;
  readonly n: number;
}

export function matchArrhenius(expression: Expression): Arrhenius | undefined {
  const { scale, factors } = factorsOf(expression);
  let total: Arrhenius = { a: scale, e: 0, n: 0 };
  for (const factor of factors) {
    const part = temperatureFactor(factor);
    if (!part) return undefined;
    total = { a: total.a * part.a, e: total.e + part.e, n: total.n + part.n };
  }
  return Number.isFinite(total.a + total.e + total.n) ? total : undefined;
}

function temperatureFactor(factor: Expression): Arrhenius | undefined {
  if (isTemperature(factor)) return { a: 300, e: 0, n: 1 };
  if (factor.kind !== "operation") return undefined;
  const { operator, operands } = factor;
  const raised = (base: Arrhenius | undefined, power?: number): Arrhenius | undefined =>
    base && power !== undefined
      ? { a: base.a ** power, e: base.e * power, n: base.n * power }
      : undefined;
  if (operator === "divide") return raised(matchArrhenius(operands[1]), -1);
  if (operator === "sqrt") return raised(matchArrhenius(operands[0]), 0.5);
  if (operator === "power") {
    const base = matchArrhenius(operands[0]);
    // 300/300 must be exactly 1, also where it is 300 × (1/300).
    const exact = base && Math.abs(base.a - 1) < 4e-16 ? { ...base, a: 1 } : base;
    return raised(exact, evaluateConstant(operands[1]));
  }
  if (operator === "exp") {
    const exponent = matchMultiple(operands[0]);
    const divisor = operandsOf(exponent?.of, "divide")?.[1];
    return divisor && isTemperature(divisor) ? { a: 1, e: -exponent!.scale, n: 0 } : undefined;
  }
  if (operator !== "arrhenius" || !isTemperature(operands[4])) return undefined;
  const [a, e, n, t0] = operands.map(evaluateConstant);
  if (a === undefined || e === undefined || n === undefined || t0 === undefined) return undefined;
  return { a: a * (300 / t0) ** n, e, n };
}

/** A law of the air density, with numbers for all its parameters, in the order of its operands. */
export interface PressureForm {
  readonly law: Exclude<Law, "arrhenius">;
  readonly terms: readonly Arrhenius[];
  /** F and N, for falloff. */
  readonly shape: readonly number[];
}

/** For each law, the number of its terms, and which of them the air multiplies. */
const TERMS = { falloff: [2, 0], linearInAir: [2, 1], saturating: [3, 2] } as const;

export function matchPressureLaw(expression: Expression): PressureForm | undefined {
  const { scale, of } = matchMultiple(expression) ?? {};
  if (of?.kind !== "operation" || !(of.operator in TERMS) || !(scale! > 0)) return undefined;
  const law = of.operator as PressureForm["law"];
  const [count, low] = TERMS[law];
  const air = matchMultiple(of.operands.at(-1)!);
  const terms = of.operands.slice(0, count).map(matchArrhenius);
  const shape = of.operands.slice(count, -1).map(evaluateConstant);
  if (!air || !isAir(air.of) || !terms.every((term) => term !== undefined)) return undefined;
  if (!shape.every((value): value is number => value !== undefined && value > 0)) return undefined;
  // Each law is homogeneous in its terms, so a factor on it goes into all of them.
  return {
    law,
    terms: terms.map((term, at) => ({
      ...term,
      a: term.a * scale! * (at === low ? air.scale : 1),
    })),
    shape,
  };
}
