import { isNumber, type Operation } from "../../ir/expression.js";
import { double, isClose } from "../numbers.js";
import { call, type Printer } from "../print.js";
import { isTemperature, matchPressureLaw } from "../match-laws.js";

/**
 * An operation as a call of one of KPP's laws, where one means the same. FALL, EP2 and EP3 take the
 * air density to be 10⁶ CFACTOR, so they serve only if `unitIsPpm`.
 */
export function writeLawCall(
  operation: Operation,
  print: Printer,
  unitIsPpm: boolean,
): string | undefined {
  const { operator, operands } = operation;
  if (operator === "select") {
    const [a, b, ifLess, otherwise] = operands.map(print);
    return call("MERGE", [ifLess, otherwise, `${a} < ${b}`]);
  }
  if (operator === "arrhenius") {
    const [a, e, n, t0, t] = operands;
    if (!isTemperature(t)) return undefined;
    if (isNumber(n, 0)) return call("ARR_ab", [a, e].map(print));
    if (!isNumber(t0, 300)) return undefined;
    return isNumber(e, 0)
      ? call("ARR_ac", [a, n].map(print))
      : call("ARR_abc", [a, e, n].map(print));
  }
  const form = operator === "multiply" ? undefined : matchPressureLaw(operation);
  if (!form) return undefined;
  const { law, terms, shape } = form;
  const numbers = (values: number[]): string[] => values.map((value) => double(value, "d"));
  if (law !== "falloff") {
    if (!unitIsPpm || terms.some(({ n }) => n !== 0)) return undefined;
    return call(law === "saturating" ? "EP2" : "EP3", numbers(terms.flatMap(({ a, e }) => [a, e])));
  }
  const [f, width] = shape;
  if (width === 1 && unitIsPpm) {
    return call("FALL", numbers([...terms.flatMap(({ a, e, n }) => [a, e, n]), f]));
  }
  const isIupac = isClose(width, 0.75 - 1.27 * Math.log10(f), 1e-15);
  if ((width !== 1 && !isIupac) || terms.some(({ e }) => e !== 0)) return undefined;
  const parameters = numbers([...terms.flatMap(({ a, n }) => [a, 0 - n]), f]);
  return call(width === 1 ? "k3rd_jpl" : "k3rd_iupac", ["M", ...parameters]);
}
