import type { DeferredError } from "../../../grammar/fortran/syntax.js";
import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { StoredRun } from "../../../runtime/model.js";
import { forEachLeaf, spanned } from "../../ir/expression.js";
import { reachedByRates, type Mechanism, type Reaction } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import { PLACEHOLDER } from "../expression.js";
import { resolveAirDensity } from "./air-density.js";
import { checkCommands } from "./commands.js";
import { addCounters } from "./counters.js";
import { lowerEquation } from "./equation.js";
import { finishSpecies } from "./final-species.js";
import { errorsIn, reportErrors } from "./fortran/errors.js";
import { FortranInterpreter } from "./fortran/interpreter.js";
import { FortranMemory, type VariableOrigin } from "./fortran/memory.js";
import { FortranScope } from "./fortran/scope.js";
import { KPP_GLOBALS } from "./host-names.js";
import { KppHost } from "./host.js";
import { InitialState } from "./initial-values.js";
import { readInlineCode, type InlineCode } from "./inline.js";
import type { KppModel } from "./model.js";
import { mergeRunningSums } from "./running-sums.js";
import { KppSpeciesTable } from "./species.js";
import { findUndeclaredVariables, reportUnusedVariables, runInitialisation } from "./init-block.js";

export function lowerKpp(
  statements: readonly KppStatement[],
  name: string,
  reader: Reader,
): Mechanism {
  const { diagnostics } = reader;
  checkCommands(statements, diagnostics);
  const code = readInlineCode(statements, name, reader);
  const { model, host, run, reactions: written } = interpret(statements, code, diagnostics);
  const { table, memory, errors } = model;
  const counted = addCounters(written, statements, table, diagnostics).map(
    host.concentrations.substitutePrescribed,
  );
  checkLists(statements, table);

  const reached = reachedByRates({ definitions: memory.definitions.list, reactions: counted });
  reportErrors([...errors, ...errorsIn(reached.leaves)], diagnostics);
  host.inputs.reportLikelyMisspellings(reached.leaves, diagnostics);
  host.mcm.report(reached);
  const chemistry = mergeRunningSums(
    { definitions: reached.definitions, reactions: counted },
    memory.predecessors,
  );
  const { definitions, reactions, air } = resolveAirDensity(
    chemistry,
    host.kppAir,
    run,
    diagnostics,
  );

  const storedRun = { ...run, air };
  const species = finishSpecies(model, host, reactions, reached.leaves, storedRun);
  return { name, species, definitions, reactions, storedRun };
}

interface InterpretedModel {
  readonly model: KppModel;
  readonly host: KppHost;
  readonly run: StoredRun;
  readonly reactions: Reaction[];
}

/**
 * Runs INIT, RCONST and the rates. In KPP, a variable that a refresh of the rates changes starts the
 * next refresh with that value. Rates here have no such memory, so if there are any such variables
 * the code is run again, with an error in the place of their earlier values.
 */
function interpret(
  statements: readonly KppStatement[],
  code: InlineCode,
  diagnostics: Diagnostics,
  carried: ReadonlySet<VariableOrigin> = new Set(),
): InterpretedModel {
  const errors: DeferredError[] = [];
  const table = new KppSpeciesTable(statements, diagnostics, errors);
  const globals = new FortranScope("model");
  for (const name of KPP_GLOBALS) globals.define(name).isModelGlobal = true;
  const memory = new FortranMemory();
  const { language, modules } = code;
  const model: KppModel = {
    statements,
    equations: statements.filter((statement) => statement.kind === "equation"),
    table,
    initial: new InitialState(table, diagnostics, errors),
    modules,
    globals,
    memory,
    diagnostics,
    errors,
  };
  const host = new KppHost(model);
  const interpreter = new FortranInterpreter(
    { language, diagnostics, host, memory, moduleFiles: modules, carried },
    globals,
  );
  const imports = code.rconst.filter(({ kind }) => kind === "use");
  interpreter.specify([...imports, ...code.specification]);
  const run = runInitialisation(model, code, interpreter, host);
  const setInInit = findUndeclaredVariables(model);
  interpreter.run(code.rconst);
  const reactions = lowerReactions(model, interpreter, host);

  const allCarried = new Set([...carried, ...memory.carried]);
  if (allCarried.size > carried.size) return interpret(statements, code, diagnostics, allCarried);
  if (diagnostics.errorCount + errors.length === 0) reportUnusedVariables(setInInit, model);
  for (const [{ name }, span] of memory.changedHostValues) {
    const message = `${name} is read before this sets it: in KPP the next refresh of the rates reads the new value, and in mechc the host's again`;
    diagnostics.report("kpp-differs", message, span, {
      hint: "keep the new value in a variable of its own",
    });
  }
  return { model, host, run, reactions };
}

function lowerReactions(
  model: KppModel,
  interpreter: FortranInterpreter,
  host: KppHost,
): Reaction[] {
  const { statements, table, memory, diagnostics } = model;
  const reactions: Reaction[] = [];
  let areAllEquationsRead = true;
  host.rateOfReaction = (position) => {
    const reaction = reactions[position - 1] as Reaction | undefined;
    if (!reaction) return areAllEquationsRead ? undefined : PLACEHOLDER;
    if (reaction.rate.kind === "definition") return reaction.rate;
    const { label, span } = reaction;
    const rate = memory.define(rateConstantName(label), reaction.rate, span, label);
    reactions[position - 1] = { ...reaction, rate: spanned(rate, reaction.span) };
    return rate;
  };
  for (const statement of statements) {
    if (statement.kind === "faulty-equation") areAllEquationsRead = false;
    if (statement.kind !== "equation") continue;
    const sides = lowerEquation(statement, table, diagnostics);
    host.inputs.beginRate(statement.rate, sides.reactants.length);
    const { expression, type } = interpreter.evaluate(statement.rate);
    if (type === "logical") {
      diagnostics.report(
        "invalid-rate",
        "this rate is true or false, and no number",
        statement.rate.span,
        {
          hint: "to choose between two rates, write MERGE(k1, k2, condition)",
        },
      );
    }
    // The MCM's older exports write no hv.
    let { photolytic } = sides;
    forEachLeaf([expression], ({ kind }) => (photolytic ||= kind === "photolysis"));
    reactions.push({
      label: statement.tag || String(reactions.length + 1),
      ...sides,
      photolytic,
      rate: { ...expression, span: statement.rate.span },
      span: statement.span,
    });
  }
  return reactions;
}

/** #MONITOR, #LOOKAT and #CHECK change no result, but their names must exist. */
function checkLists(statements: readonly KppStatement[], table: KppSpeciesTable): void {
  for (const statement of statements) {
    if (statement.kind !== "name") continue;
    const { section, name } = statement;
    if (section === "CHECK") table.atoms.resolve(name);
    if ((section === "MONITOR" || section === "LOOKAT") && !table.atoms.has(name.text)) {
      table.resolve(name);
    }
  }
}
