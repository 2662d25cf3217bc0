import { parseCode } from "../../../grammar/fortran/parse.js";
import type { FortranStatement } from "../../../grammar/fortran/syntax.js";
import type { InlineLanguage } from "../../../grammar/fortran/tokens.js";
import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { Modules } from "./fortran/modules.js";
import { wrfIncludes } from "./wrf-includes.js";

const LANGUAGES: readonly InlineLanguage[] = ["F90", "F77", "C", "MATLAB"];
const PURPOSES = ["INIT", "RCONST", "RCONST_USE", "RATES", "GLOBAL", "UTIL", "DATA"];
const TYPES = LANGUAGES.flatMap((language) => PURPOSES.map((purpose) => `${language}_${purpose}`));

const LANGUAGE_COMMAND = new Map<string, InlineLanguage>([
  ["FORTRAN90", "F90"],
  ["FORTRAN77", "F77"],
  ["FORTRAN", "F77"],
  ["C", "C"],
  ["MATLAB", "MATLAB"],
]);

export interface InlineCode {
  readonly language: InlineLanguage;
  /** Declarations, procedures and the USE statements of the rates. */
  readonly specification: readonly FortranStatement[];
  readonly init: readonly FortranStatement[];
  readonly rconst: readonly FortranStatement[];
  readonly modules: Modules;
}

/** The last command of a name, which is the one that counts. */
export function commandOf(
  statements: readonly KppStatement[],
  wanted: string,
): { readonly name: Word; readonly argument?: Word } | undefined {
  return statements
    .filter((statement) => statement.kind === "command")
    .findLast(({ name }) => name.text === wanted);
}

/**
 * The code of a model's inline blocks. A model repeats its blocks for each target language: those
 * read are of its #LANGUAGE, or else of the first in LANGUAGES that it has.
 */
export function inlineCode(
  statements: readonly KppStatement[],
  root: string,
  reader: Reader,
): InlineCode {
  const blocks = statements.filter((statement) => statement.kind === "inline");
  for (const { type } of blocks) {
    if (TYPES.includes(type.text.toUpperCase())) continue;
    const message = `KPP has no inline block ${type.text}, so this one is not read`;
    reader.diagnostics.report("ignored-text", message, type.span, {
      hint: didYouMean(type.text, TYPES),
    });
  }
  const ofType = (type: string): typeof blocks =>
    blocks.filter((block) => block.type.text.toUpperCase() === type);

  const stated = commandOf(statements, "LANGUAGE")?.argument;
  const language =
    LANGUAGE_COMMAND.get(stated?.text.toUpperCase() ?? "") ??
    LANGUAGES.find((each) => PURPOSES.some((purpose) => ofType(`${each}_${purpose}`).length > 0)) ??
    "F90";
  const modules = new Modules(reader);
  const read = (purpose: string): FortranStatement[] =>
    ofType(`${language}_${purpose}`).flatMap(({ body }) => {
      const code = parseCode(body, language, reader);
      modules.lacksInclude ||= code.lacksInclude;
      modules.follow(code.statements);
      return code.statements;
    });
  const init = read("INIT");
  const rconst = read("RCONST");
  const isFortran = language.startsWith("F");
  const declaring = isFortran ? ["RCONST_USE", "GLOBAL", "DATA", "RATES", "UTIL"] : ["GLOBAL"];
  const specification = declaring.flatMap(read);
  const wrf = commandOf(statements, "WRFCONFORM");
  if (wrf) {
    const { constants, sums } = wrfIncludes(root, wrf.name.span, reader);
    specification.unshift(...constants);
    rconst.unshift(...sums);
  }
  if (!isFortran) {
    for (const { type } of ofType(`${language}_RATES`)) {
      const message = `only functions in Fortran are read, and so not this ${type.text} block`;
      reader.diagnostics.report("ignored-text", message, type.span);
    }
  }
  return { language, specification, init, rconst, modules };
}
