import type { StoredRun } from "../../../runtime/model.js";
import { didYouMean } from "../../../io/suggest.js";
import { number } from "../../ir/expression.js";
import type { FortranInterpreter } from "./fortran/interpreter.js";
import type { FortranVariable } from "./fortran/scope.js";
import { real } from "./fortran/value.js";
import { GASES } from "./gases.js";
import { AIR_NAMES, GAS_NAMES, KPP_GLOBALS } from "./host-names.js";
import type { KppHost } from "./host.js";
import { toAmount } from "./initial-values.js";
import type { InlineCode } from "./inline.js";
import type { KppModel } from "./model.js";

/** In molecules cm⁻³, at about 100 km. An M below this is some other variable of that name. */
const MIN_AIR_DENSITY = 1e13;

/** Reads #INITVALUES and runs the INIT block. Returns the run that they describe. */
export function runInitialisation(
  model: KppModel,
  code: InlineCode,
  interpreter: FortranInterpreter,
  host: KppHost,
): StoredRun {
  const { statements, initial, globals, memory } = model;
  const factor = initial.readValues(statements, (syntax) => interpreter.evaluate(syntax));
  if (factor) {
    memory.store(
      globals.define("CFACTOR"),
      [],
      real(number(factor.value)),
      factor.span,
      "declaration",
    );
  }
  interpreter.run(code.init);

  const setting = (name: string): number | undefined => {
    const value = globals.valueOf(name);
    const variable = globals.variable(name);
    const span = variable?.assignedAt ?? variable?.declaredAt;
    return value && span ? initial.requireNumber(name, value, span) : value?.constant;
  };
  const run = {
    temperature: setting("TEMP"),
    start: setting("TSTART"),
    end: setting("TEND"),
    outputStep: setting("DT"),
    unitSize: setting("CFACTOR"),
  };
  // These stay variables of the model: what INIT gives them is only their starting value.
  const release = (name: string): void => globals.variable(name)?.storage[0].values.clear();
  ["TEMP", "TIME", "SUN"].forEach(release);
  let air: number | undefined;
  for (const name of AIR_NAMES) {
    const value = globals.valueOf(name)?.constant ?? 0;
    if (!(value >= MIN_AIR_DENSITY && value < Infinity) || value !== (air ?? value)) continue;
    air = value;
    release(name);
  }
  for (const gas of GASES) {
    const value = globals.valueOf(gas);
    const amount = value?.type === "real" ? toAmount(value) : undefined;
    if (
      amount &&
      amount.value >= 0 &&
      amount.value < Infinity &&
      host.gases.takeStartingAmount(gas, amount)
    ) {
      release(gas);
    }
  }
  host.concentrations.forgetValuesSetIn(code.rconst);
  memory.phase = "refresh";
  return { ...run, air };
}

/** The undeclared reals that have been set so far, and that have no meaning to KPP or a host. */
export function findUndeclaredVariables({ globals }: KppModel): FortranVariable[] {
  return [...globals.variables]
    .filter(
      ([key]) => !KPP_GLOBALS.includes(key) && !AIR_NAMES.includes(key) && !GAS_NAMES.has(key),
    )
    .map(([, variable]) => variable)
    .filter(({ declaredAt, assignedAt, type }) => assignedAt && !declaredAt && !type);
}

/** Warns of what INIT sets to no purpose, such as `O3 = 40` or `TEMPERATURE = 280`. */
export function reportUnusedVariables(
  variables: readonly FortranVariable[],
  { table, diagnostics }: KppModel,
): void {
  for (const { name, isRead, assignedAt } of variables) {
    if (isRead) continue;
    const hint = table.find(name)
      ? `for its concentration, write C(ind_${name}), or use #INITVALUES`
      : (didYouMean(name, KPP_GLOBALS) ?? "a run takes TSTART, TEND, DT and TEMP");
    diagnostics.report(
      "ignored-text",
      `nothing uses ${name}, so this value has no effect`,
      assignedAt!,
      { hint },
    );
  }
}
