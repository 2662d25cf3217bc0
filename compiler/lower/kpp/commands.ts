// KPP's commands. Most only choose what code KPP generates, and cannot change the equations.
import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { InlineLanguage } from "../../../grammar/fortran/tokens.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { didYouMean, listNames } from "../../../io/suggest.js";

/** The last command of any of these names, which is the one that counts. */
export function findCommand(
  statements: readonly KppStatement[],
  ...names: string[]
): { readonly name: Word; readonly argument?: Word } | undefined {
  return statements
    .filter((statement) => statement.kind === "command")
    .findLast(({ name }) => names.includes(name.text));
}

export const LANGUAGE_NAMES: ReadonlyMap<string, InlineLanguage> = new Map([
  ["FORTRAN90", "F90"],
  ["FORTRAN77", "F77"],
  ["FORTRAN", "F77"],
  ["C", "C"],
  ["MATLAB", "MATLAB"],
]);

/** Says why a command's word, in upper case, would give another result in KPP, if it would. */
type Objection = (word: string) => string | undefined;

const when =
  (pattern: RegExp, objection: string): Objection =>
  (word) =>
    pattern.test(word) ? objection : undefined;

const STOCHASTIC = "mechc integrates the rate equations, and has no stochastic simulation";
const GRID = when(/^(?!1$)/, "mechc runs a KPP model as one box; a scenario can define a grid");

/** The newest KPP whose language is read. */
const KPP_VERSION = "3.5.0";

const OBJECTIONS: Readonly<Record<string, Objection>> = {
  DOUBLE: when(/^OFF$/, "mechc always computes in double precision"),
  DRIVER: when(
    /^(?!(NONE|GENERAL\w*)(\.\w+)?$)/,
    "mechc does not run this driver, nor what it sets or emits",
  ),
  INTEGRATOR: when(/GILLESPIE|TAU_LEAP/, STOCHASTIC),
  INTFILE: when(/GILLESPIE|TAU_LEAP/, STOCHASTIC),
  MINVERSION: (word) =>
    word.localeCompare(KPP_VERSION, "en", { numeric: true }) > 0
      ? `mechc reads the language of KPP up to ${KPP_VERSION}`
      : undefined,
  RUN: () => "mechc runs no program",
  STOCHASTIC: when(/^ON$/, STOCHASTIC),
  USES: () => "mechc does not read this file",
  XGRID: GRID,
  YGRID: GRID,
  ZGRID: GRID,
};

/** Warns of each command that would change a result in KPP, and does not here. */
export function checkCommands(statements: readonly KppStatement[], diagnostics: Diagnostics): void {
  for (const [name, object] of Object.entries(OBJECTIONS)) {
    const argument = findCommand(statements, name)?.argument;
    const objection = argument && object(argument.text.toUpperCase());
    if (!objection) continue;
    diagnostics.report(
      "ignored-text",
      `#${name} ${argument.text} has no effect: ${objection}`,
      argument.span,
    );
  }
  const language = findCommand(statements, "LANGUAGE", "USE")?.argument;
  if (language && !LANGUAGE_NAMES.has(language.text.toUpperCase())) {
    const known = ["Fortran90", "Fortran77", "C", "Matlab"];
    const message = `KPP has no language ${language.text}, so the inline blocks are chosen without it`;
    diagnostics.report("ignored-text", message, language.span, {
      hint: didYouMean(language.text, known) ?? `its languages are ${listNames(known)}`,
    });
  }
}
