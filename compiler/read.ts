import { findForeignFormat, refuseUnknownFormat } from "../grammar/foreign-formats.js";
import { Diagnostics, InputError, type Diagnostic } from "../io/diagnostic.js";
import { diskHost, type Host } from "../io/files.js";
import { openRoot, tryOpen } from "../io/open.js";
import { shipped } from "../io/shipped.js";
import { startOf, type Source } from "../io/source.js";
import { validateMechanism } from "./check/validate.js";
import { detectDialect, FRONT_ENDS } from "./dialects.js";
import { IncludeReader } from "./includes.js";
import type { Mechanism } from "./ir/mechanism.js";
import type { LanguageOptions } from "./lower/language/context.js";
import { DIALECTS, type Dialect } from "./names.js";

export interface LoadOptions {
  /** By default the dialect is recognised from the content. */
  readonly dialect?: Dialect;
  /** Where files come from; by default the disk. */
  readonly host?: Host;
}

/** A mechanism and the files it came from, the root file first. */
export interface Program {
  readonly mechanism: Mechanism;
  readonly dialect: Dialect;
  readonly sources: readonly Source[];
  /** What it was read with, and what that gave, before any change by a study. */
  readonly reading?: { readonly options: LanguageOptions; readonly mechanism: Mechanism };
}

export interface ReadResult {
  /** As much as could be read. It is sound only if no diagnostic is an error. */
  readonly program?: Program;
  readonly diagnostics: readonly Diagnostic[];
}

/** Errors that only follow from a missing include. */
const CAUSED_BY_MISSING_INCLUDE = /^(unknown-(species|atom|reaction|name|function)|no-reactions)$/;

/** The front end: reads, lowers and checks a file or a shipped mechanism. Bad input never throws. */
export function readMechanism(
  name: string,
  options: LoadOptions & LanguageOptions = {},
): ReadResult {
  const { host = diskHost, unlumped, coefficients, coefficientFactors } = options;
  const diagnostics = new Diagnostics();
  let sources: readonly Source[] = [];
  try {
    const library = shipped("mechanism");
    const root =
      tryOpen(host, name, diagnostics) ??
      openRoot(host, library.get(name) ?? name, diagnostics, [...library.keys()]);
    if (root.text.trim() === "")
      diagnostics.abort("no-reactions", "this file is empty", startOf(root));
    const dialect =
      options.dialect ??
      detectDialect(root) ??
      refuseUnknownFormat(
        root,
        `start from \`mechc init\`, or name its dialect with --dialect: ${DIALECTS.join(", ")}`,
        diagnostics,
      );
    const includes = new IncludeReader(root, host, diagnostics);
    if (!options.dialect) sources = includes.sources;
    const mechanism = FRONT_ENDS[dialect].read(root, includes, options);
    const found = validateMechanism(mechanism, includes.sources, diagnostics);
    const foreign = diagnostics.errorCount > 0 ? findForeignFormat(sources) : undefined;
    if (foreign) return { diagnostics: foreign };
    return {
      program: {
        mechanism,
        dialect,
        sources: includes.sources,
        reading: { options: { unlumped, coefficients, coefficientFactors }, mechanism },
      },
      diagnostics: found.filter(
        ({ code }) => !(includes.incomplete && CAUSED_BY_MISSING_INCLUDE.test(code)),
      ),
    };
  } catch (error) {
    if (error instanceof InputError)
      return { diagnostics: findForeignFormat(sources) ?? error.diagnostics };
    throw error;
  }
}
