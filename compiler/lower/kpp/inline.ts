import { parseCode } from "../../../grammar/fortran/parse.js";
import type { FortranStatement } from "../../../grammar/fortran/syntax.js";
import type { InlineLanguage } from "../../../grammar/fortran/tokens.js";
import { allNodes } from "../../../grammar/fortran/walk.js";
import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { didYouMean } from "../../../io/suggest.js";
import { findCommand, LANGUAGE_NAMES } from "./commands.js";
import { ModuleFiles } from "./fortran/modules.js";
import { KPP_GLOBALS } from "./host-names.js";
import { readWrfIncludes } from "./wrf-includes.js";

export const INLINE_LANGUAGES: readonly InlineLanguage[] = ["F90", "F77", "C", "MATLAB"];
export const INLINE_PURPOSES = ["INIT", "RCONST", "RCONST_USE", "RATES", "GLOBAL", "UTIL", "DATA"];
const TYPES = INLINE_LANGUAGES.flatMap((language) =>
  INLINE_PURPOSES.map((purpose) => `${language}_${purpose}`),
);

export interface InlineCode {
  readonly language: InlineLanguage;
  /** Declarations, procedures and the USE statements of the rates. */
  readonly specification: readonly FortranStatement[];
  readonly init: readonly FortranStatement[];
  readonly rconst: readonly FortranStatement[];
  readonly modules: ModuleFiles;
}

/**
 * The code of a model's inline blocks. A model repeats its blocks for each target language: those
 * read are of its #LANGUAGE, or else of the first in INLINE_LANGUAGES that it has.
 */
export function readInlineCode(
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

  const stated = findCommand(statements, "LANGUAGE", "USE")?.argument;
  const language =
    LANGUAGE_NAMES.get(stated?.text.toUpperCase() ?? "") ??
    INLINE_LANGUAGES.find((each) =>
      INLINE_PURPOSES.some((purpose) => ofType(`${each}_${purpose}`).length > 0),
    ) ??
    "F90";
  const modules = new ModuleFiles(reader);
  const read = (purpose: string): FortranStatement[] =>
    ofType(`${language}_${purpose}`).flatMap(({ body }) => {
      const code = parseCode(body, language, reader);
      modules.lacksInclude ||= code.lacksInclude;
      modules.follow(code.statements);
      return code.statements;
    });
  const readExecuted = (purpose: string): FortranStatement[] =>
    language === "C" ? read(purpose).flatMap(splitInitialisers) : read(purpose);
  const init = readExecuted("INIT");
  const rconst = readExecuted("RCONST");
  const isFortran = language.startsWith("F");
  const declaring = isFortran ? ["RCONST_USE", "GLOBAL", "DATA", "RATES", "UTIL"] : ["GLOBAL"];
  const specification = declaring.flatMap(read);
  const wrf = findCommand(statements, "WRFCONFORM");
  if (wrf) {
    const { constants, sums } = readWrfIncludes(root, wrf.name.span, reader);
    specification.unshift(...constants);
    rconst.unshift(...sums);
  }
  for (const { type } of blocks) {
    const [, blockLanguage, purpose] = /^([A-Z\d]+)_(\w+)$/.exec(type.text.toUpperCase()) ?? [];
    if (!TYPES.includes(type.text.toUpperCase())) continue;
    let message: string | undefined;
    if (blockLanguage === language && ![...declaring, "INIT", "RCONST"].includes(purpose)) {
      message = `only declarations and functions in Fortran are read, and so not this ${type.text} block`;
    } else if (/^(INIT|RCONST)$/.test(purpose) && ofType(`${language}_${purpose}`).length === 0) {
      message = `the model's language is ${language}, so this block is not run, and it has no ${language}_${purpose}`;
    }
    if (message) reader.diagnostics.report("ignored-text", message, type.span);
  }
  if (!isFortran) checkLetterCase([...specification, ...init, ...rconst], reader.diagnostics);
  return { language, specification, init, rconst, modules };
}

/** In a function of C, `double k = x;` is run each time, like any assignment. */
function splitInitialisers(statement: FortranStatement): FortranStatement[] {
  if (statement.kind !== "declaration") return [statement];
  const { names, span } = statement;
  const assignments = names.flatMap(({ name, initial: value }): FortranStatement[] => {
    const target = { kind: "name", name: name.text, span: name.span } as const;
    return value ? [{ kind: "assignment", target, value, span }] : [];
  });
  return [{ ...statement, names: names.map(({ name, type }) => ({ name, type })) }, ...assignments];
}

/** C and Matlab tell k from K, which Fortran, and so the interpreter, does not. */
function checkLetterCase(statements: readonly FortranStatement[], diagnostics: Diagnostics): void {
  const spellings = new Map(KPP_GLOBALS.map((name) => [name, name]));
  for (const node of allNodes(statements)) {
    if (node.kind !== "assignment" || node.target.kind !== "name") continue;
    const { name, span } = node.target;
    const other = spellings.get(name.toUpperCase()) ?? name;
    spellings.set(name.toUpperCase(), other);
    if (other === name) continue;
    const message = `${name} and ${other} are two variables in this language, but one in mechc`;
    diagnostics.report("kpp-differs", message, span, { hint: "spell them alike, or rename one" });
  }
}
