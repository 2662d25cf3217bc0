import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { countOf, listNames } from "../../../io/suggest.js";
import type { Amount } from "../../../runtime/model.js";
import { forEachLeaf, spanned } from "../../ir/expression.js";
import { reachedByRates, type Mechanism, type Reaction, type Species } from "../../ir/mechanism.js";
import { amountInAir } from "../air-and-light.js";
import { PLACEHOLDER } from "../expression.js";
import { settleAir, THINNEST_AIR } from "./air.js";
import { withCounters } from "./counters.js";
import { lowerSides } from "./equation.js";
import { Faults } from "./fortran/faults.js";
import { Interpreter } from "./fortran/interpreter.js";
import { FortranMemory } from "./fortran/memory.js";
import { Namespace } from "./fortran/namespace.js";
import { KppHost } from "./host.js";
import { InitialState } from "./initial.js";
import { inlineCode } from "./inline.js";
import type { KppModel } from "./model.js";
import { isPlaceholder, KppSpeciesTable } from "./species.js";
import { start } from "./start.js";

export function lowerKpp(
  statements: readonly KppStatement[],
  name: string,
  reader: Reader,
): Mechanism {
  const { diagnostics } = reader;
  const table = new KppSpeciesTable(statements, diagnostics);
  const code = inlineCode(statements, name, reader);
  const faults = new Faults(diagnostics);
  const model: KppModel = {
    statements,
    equations: statements.filter((statement) => statement.kind === "equation"),
    table,
    initial: new InitialState(table, faults),
    modules: code.modules,
    globals: new Namespace(),
    memory: new FortranMemory(faults),
    faults,
  };
  const host = new KppHost(model);
  const interpreter = new Interpreter(code.modules, model.memory, host, faults);
  interpreter.truncatesIntegers = code.language !== "MATLAB";

  const imports = code.rconst.filter(({ kind }) => kind === "use");
  interpreter.specify([...imports, ...code.specification], model.globals);
  const run = start(model, code, interpreter, host);
  interpreter.run(code.rconst, model.globals);
  const written = lowerReactions(model, interpreter, host);
  const counted = withCounters(written, statements, table, diagnostics);
  checkLists(statements, table);

  const reached = reachedByRates({
    definitions: model.memory.definitions.list,
    reactions: counted,
  });
  faults.reportAmong(reached.leaves);
  host.mcm.report(reached);
  const chemistry = { definitions: reached.definitions, reactions: counted };
  const { definitions, reactions, air } = settleAir(chemistry, host.kppAir, run, diagnostics);

  const used = new Set([
    ...reactions.flatMap(({ reactants }) => reactants),
    ...reactions.flatMap(({ products }) => products.map((product) => product.name)),
    ...reached.leaves.filter((leaf) => leaf.kind === "concentration").map((leaf) => leaf.name),
  ]);
  const amountOf = ({ name, constant, isAssumedAir }: Species): Amount | undefined => {
    const amount = (host.gases.amounts.has(name) ? host.gases : model.initial).amounts.get(name);
    if (!constant) return amount;
    // In a model with a run of its own, KPP leaves a fixed O2 or N2 with no value at 0.
    const isAir = isAssumedAir || run.end === undefined || name.toUpperCase() === "M";
    if (!amount) return isAir ? amountInAir(name) : undefined;
    // In ppm, a constant species such as O2 then follows the air density of a scenario.
    const follows = air && air >= THINNEST_AIR && amount.unit === "molec/cm3";
    return follows ? { value: amount.value / air, unit: "mol/mol" } : amount;
  };
  const declared = table.all.filter(({ name }) => used.has(name) || !table.isAdded(name));
  return {
    name,
    species: dropUnused(declared, used, diagnostics).map((species) => ({
      ...species,
      initial: amountOf(species),
    })),
    definitions,
    reactions,
    storedRun: { ...run, air },
  };
}

function lowerReactions(model: KppModel, interpreter: Interpreter, host: KppHost): Reaction[] {
  const { statements, table, globals, memory, faults } = model;
  const reactions: Reaction[] = [];
  let numbersAreSound = true;
  host.rateOfReaction = (position) => {
    const reaction = reactions[position - 1] as Reaction | undefined;
    if (!reaction) return numbersAreSound ? undefined : PLACEHOLDER;
    if (reaction.rate.kind === "definition") return reaction.rate;
    const rate = memory.define(`k(${reaction.label})`, reaction.rate, reaction.span);
    reactions[position - 1] = { ...reaction, rate: spanned(rate, reaction.span) };
    return rate;
  };
  for (const statement of statements) {
    if (statement.kind === "faulty-equation") numbersAreSound = false;
    if (statement.kind !== "equation") continue;
    const sides = lowerSides(statement, table, faults.diagnostics);
    host.inputs.expect(statement.rate, sides.reactants.length);
    const { expression } = interpreter.rate(statement.rate, globals);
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
    if (section === "CHECK") table.resolveAtom(name);
    if ((section === "MONITOR" || section === "LOOKAT") && !table.isAtom(name.text)) {
      table.resolve(name);
    }
  }
}

/** As in KPP, a species in no reaction is no part of the model. */
function dropUnused(all: Species[], used: Set<string>, diagnostics: Diagnostics): Species[] {
  const unused = all.filter(({ name }) => !used.has(name) && !isPlaceholder(name));
  // After an error, the reaction that uses a species may be the one that could not be read.
  if (unused.length > 0 && diagnostics.errorCount === 0) {
    const names = listNames(unused.map(({ name }) => name));
    const count = countOf(unused.length, "species", "species");
    const message = `${count} in no reaction, and so left out: ${names}`;
    diagnostics.report("unused-species", message, unused[0].span);
  }
  return all.filter(({ name }) => used.has(name));
}
