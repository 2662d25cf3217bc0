import { expect } from "vitest";
import { finalValues, runOf } from "../../support/runs.js";

export const MASS = { units: "ug/m3" };

/** Within half a unit of the last digit of a printed value, times `units`. */
export function expectPrinted(actual, printed: string, units = 1) {
  const [digits, exponent = "0"] = printed.split("e");
  const unit = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const error = Math.abs(actual - Number(printed)) / unit;
  expect(error, `${actual} against ${printed}`).toBeLessThanOrEqual(0.5 * units);
}

/** Precursors HC0, HC1 … that react at once, each to products given as [mass yield, K]. */
export function precursors(...fits) {
  const each = (line) => fits.map(line).join("\n");
  return `.SPECIES
${each((_, n) => `HC${n} C=10 MW=136`)}
.RXN
${each((_, n) => `R${n}) 1.0 ;HC${n} =`)}
.CONDENSE
${each((fit, n) => fit.map(([, kom], at) => `P${n}_${at} MW=170 KOM=${kom}`).join("\n"))}
.YIELD BASIS=mass
${each((fit, n) => `R${n}) ${fit.map(([alpha], at) => `#${alpha} P${n}_${at}`).join(" + ")}`)}`;
}

/** In µg m⁻³, once those µg m⁻³ of each precursor have reacted. */
export function afterReacting(mechanism, amounts, aerosol = "") {
  const initial = amounts.map((amount, n) => `HC${n}: ${amount} ug/m3`).join(", ");
  const scenario = `time: { duration: 1 min }\ninitial: { ${initial} }\naerosol: { ${aerosol} }`;
  return finalValues(mechanism, scenario, MASS);
}

/** The first fault of a scenario, as "code: message". */
export function faultOf(mechanism, scenario) {
  return runOf(mechanism, `time: { duration: 1 h }\n${scenario}`).then(
    () => "none",
    ({ diagnostics: [{ code, message }] }) => `${code}: ${message}`,
  );
}
