import {
  unsupported,
  type VariableReference,
  type FortranStatement,
} from "../../../grammar/fortran/syntax.js";
import type { StoredRun } from "../../../runtime/model.js";
import { number } from "../../ir/expression.js";
import type { Interpreter } from "./fortran/interpreter.js";
import type { Namespace } from "./fortran/namespace.js";
import { real } from "./fortran/value.js";
import { GASES } from "./gases.js";
import { AIR_NAMES, type KppHost } from "./host.js";
import { amountOf } from "./initial.js";
import type { InlineCode } from "./inline.js";
import type { KppModel } from "./model.js";

/** In molecules cm⁻³, at about 100 km. An M below this is some other variable of that name. */
const LEAST_AIR = 1e13;

/** Reads #INITVALUES and runs the INIT block. Returns the run that they describe. */
export function start(
  model: KppModel,
  code: InlineCode,
  interpreter: Interpreter,
  host: KppHost,
): StoredRun {
  const { statements, initial, globals, memory } = model;
  const factor = initial.readValues(statements, (syntax) => interpreter.rate(syntax, globals));
  if (factor !== undefined) globals.own("CFACTOR").cells.set("", real(number(factor)));
  interpreter.run(code.init, globals);

  const setting = (name: string): number | undefined => {
    const value = globals.valueOf(name);
    const span = globals.variable(name)?.assignedAt;
    return value && span ? initial.setting(name, value, span) : value?.constant;
  };
  const [temperature, start, end, outputStep, unitSize] = [
    "TEMP",
    "TSTART",
    "TEND",
    "DT",
    "CFACTOR",
  ].map(setting);
  // These stay variables of the model: what INIT gives them is only their starting value.
  const release = (name: string): void => globals.variable(name)?.cells.clear();
  ["TEMP", "TIME", "SUN"].forEach(release);
  let air: number | undefined;
  for (const name of AIR_NAMES) {
    const value = globals.valueOf(name)?.constant;
    if (
      value === undefined ||
      !(value >= LEAST_AIR && value === (air ?? value) && value < Infinity)
    )
      continue;
    air = value;
    release(name);
  }
  for (const gas of GASES) {
    const value = globals.valueOf(gas);
    const amount = value?.type === "real" ? amountOf(value) : undefined;
    if (amount && amount.value >= 0 && amount.value < Infinity && host.gases.adopt(gas, amount))
      release(gas);
  }
  refuseCarriedValues(code.rconst, model);
  host.isInitialising = false;
  memory.namesValues = true;
  return { temperature, start, end, outputStep, unitSize, air };
}

/**
 * A variable that RCONST sets starts each refresh with what the last one left. Rates here have no
 * such memory, so reading it before it is set is refused.
 */
function refuseCarriedValues(
  rconst: readonly FortranStatement[],
  { globals, faults }: KppModel,
): void {
  const entered = new Set<FortranStatement>();
  const blocks: [readonly FortranStatement[], Namespace, ReadonlySet<string>][] = [
    [rconst, globals, new Set()],
  ];
  const refuse = ({ name, span }: VariableReference, scope: Namespace): void => {
    const variable = scope.variable(name);
    if (!variable?.cells.has("")) return;
    const what = `carrying ${name} from one refresh of the rates to the next`;
    variable.cells.set(
      "",
      faults.defer(unsupported(what, span, "set it in RCONST before it is used")),
    );
  };
  for (const [statements, scope, locals] of blocks) {
    for (const statement of statements) {
      if (statement.kind === "assignment" && !locals.has(statement.target.name.toUpperCase())) {
        refuse(statement.target, scope);
      }
      if (statement.kind === "if") blocks.push([statement.otherwise, scope, locals]);
      if (statement.kind === "if" || statement.kind === "do")
        blocks.push([statement.body, scope, locals]);
      const routine = statement.kind === "call" ? scope.routine(statement.call.name) : undefined;
      if (!routine || entered.has(routine.syntax)) continue;
      const { body, parameters } = routine.syntax;
      const declared = body.flatMap((each) => (each.kind === "declaration" ? each.entities : []));
      const names = [...parameters, ...declared.map(({ name }) => name.text)];
      entered.add(routine.syntax);
      blocks.push([body, routine.home, new Set(names.map((name) => name.toUpperCase()))]);
    }
  }
}
