import type { AssignmentSyntax } from "../../../grammar/expression/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import { isPrp } from "../../../grammar/rxn/parse.js";
import type { RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Source } from "../../../io/source.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { Draft } from "../draft.js";
import type { SectionContext, LanguageOptions } from "../language/context.js";
import { replacesSpecies, SECTIONS } from "../language/sections.js";
import { readCamxValues } from "./camx.js";
import { Coefficients } from "./coefficients.js";
import { reportIneffective } from "./ineffective.js";
import { RxnKinetics } from "./kinetics.js";
import { Labels } from "./labels.js";
import { readNumber } from "./numbers.js";
import { Reactions, type ReactionSettings } from "./reactions.js";
import { RunInputs } from "./run-inputs.js";
import { RxnSpeciesTable } from "./species.js";
import { addStartup, declareStoredValues } from "./startup.js";
import { addTotals, readSums } from "./totals.js";
import { changeUnits, defaultUnits, UNIT_SETTINGS } from "./units.js";

/** Builds a mechanism statement by statement. Named values hold everywhere, wherever they stand. */
export function lowerRxn(
  statements: readonly RxnStatement<Mechanism>[],
  fileName: string,
  root: Source,
  reader: Reader,
  options: LanguageOptions,
): Mechanism {
  const { diagnostics } = reader;
  const draft = new Draft(readName(statements, root, diagnostics) || fileName, diagnostics);
  const species = new RxnSpeciesTable(statements, draft);
  const labels = new Labels(statements, draft, species);
  const inputs = new RunInputs(statements, reader);
  const coefficients = new Coefficients(statements, draft, species, labels, inputs, {
    followsCarter: isPrp(root) || statements.some(asksForCarterUnits),
    values: options.coefficients,
    factors: options.coefficientFactors,
  });
  const context: SectionContext = {
    draft,
    coefficients,
    statements,
    reader,
    options,
    diagnostics,
    surfaces: new Map(),
    atEnd: [],
  };
  readCamxValues(context);
  const sums = readSums(context);
  for (const name of [
    ...sums.keys(),
    ...coefficients.code.reportedSums.map(({ target }) => target.text),
  ])
    species.totals.add(name);
  const reactions = new Reactions(
    context,
    species,
    new RxnKinetics(coefficients, labels, inputs, diagnostics),
    labels,
    sums,
  );

  let settings = defaultSettings(isPrp(root));
  let outerSettings = settings;
  const passed: AssignmentSyntax[] = [];
  for (const statement of statements) {
    if (statement.kind === "reaction") reactions.lower(statement, settings);
    else if (statement.kind === "species") species.declare(statement);
    else if (statement.kind === "code") passed.push(statement.assignment);
    else if (statement.kind === "enter")
      [outerSettings, settings] = [settings, defaultSettings(false)];
    else if (statement.kind === "leave") settings = outerSettings;
    else if (statement.kind === "foreign")
      draft.merge(statement.content, (name) => coefficients.defines(name));
    else if (statement.kind === "section") {
      coefficients.override();
      if (replacesSpecies(statement)) coefficients.lowerPassed(passed.splice(0));
      labels.settle();
      SECTIONS[statement.name](statement, context);
    } else settings = changeSettings(settings, statement, diagnostics);
  }
  declareStoredValues(context);
  addTotals(context);
  coefficients.finish();
  addStartup(context);
  labels.finish();
  for (const step of context.atEnd) step();
  coefficients.reportUnset();
  const finished = draft.finish();
  const hasForeign = statements.some(({ kind }) => kind === "foreign");
  const mechanism = hasForeign ? inputs.attachPhotolysisData(finished) : finished;
  reportIneffective(statements, inputs, context);
  const statesTemperature = statements.some(
    (each) => each.kind === "option" && each.name.text.toUpperCase() === "TEMP",
  );
  return {
    ...mechanism,
    coefficients: [...new Set([...(mechanism.coefficients ?? []), ...coefficients.given.settable])],
    constantValues: new Map([
      ...(mechanism.constantValues ?? []),
      ...coefficients.constantValues(),
    ]),
    storedRun: statesTemperature
      ? { ...mechanism.storedRun, temperature: settings.listingTemperature }
      : mechanism.storedRun,
  };
}

/** That of the root file's first .MECHANISM line. An included file's name is its own. */
function readName(
  statements: readonly RxnStatement[],
  root: Source,
  diagnostics: Diagnostics,
): string | undefined {
  const [first, ...others] = statements
    .filter((statement) => statement.kind === "directive")
    .filter(({ name }) => name.text === "MECHANISM" && name.span.source === root);
  for (const { name } of others) {
    diagnostics.report("ignored-text", "the first .MECHANISM line gives the name", name.span);
  }
  return first?.values.map(({ text }) => text).join(" ");
}

function asksForCarterUnits(statement: RxnStatement): boolean {
  if (statement.kind !== "directive" || statement.name.text !== "UNITS") return false;
  return UNIT_SETTINGS.get(statement.values[0]?.text.toUpperCase())?.coefficients === "ppm";
}

function defaultSettings(isPrp: boolean): ReactionSettings {
  return { units: defaultUnits(isPrp), referenceTemperature: 300, listingTemperature: 298.12 };
}

function changeSettings(
  settings: ReactionSettings,
  statement: RxnStatement,
  diagnostics: Diagnostics,
): ReactionSettings {
  if (statement.kind === "directive" && statement.name.text === "UNITS") {
    return {
      ...settings,
      units: changeUnits(settings.units, statement.name, statement.values, diagnostics),
    };
  }
  if (statement.kind !== "option" || !/^(TEMP|TREF)$/i.test(statement.name.text)) return settings;
  const [value = statement.name] = statement.values;
  const kelvin = readNumber(value, diagnostics);
  if (kelvin > 0)
    return {
      ...settings,
      [/TEMP/i.test(statement.name.text) ? "listingTemperature" : "referenceTemperature"]: kelvin,
    };
  diagnostics.report("invalid-value", "a temperature must be positive", value.span);
  return settings;
}
