// A yield is a plain number once it is lowered, so new values for .COE and .LET need a new reading.
import { basename, dirname } from "node:path";
import { InputError, isError } from "../io/diagnostic.js";
import type { Host } from "../io/files.js";
import type { Source } from "../io/source.js";
import type { LanguageOptions } from "./lower/language/context.js";
import type { CoefficientValue } from "./lower/rxn/units.js";
import { readMechanism, type Program } from "./read.js";

/** The program as it is read with these values. Throws an `InputError` if they make it faulty. */
export function withCoefficients(
  program: Program,
  coefficients: ReadonlyMap<string, CoefficientValue>,
): Program {
  return readAgain(program, { coefficients });
}

/** The same with some values multiplied. */
export function withCoefficientFactors(
  program: Program,
  coefficientFactors: ReadonlyMap<string, number>,
): Program {
  return readAgain(program, { coefficientFactors });
}

function readAgain({ sources, dialect, reading }: Program, options: LanguageOptions): Program {
  const { program, diagnostics } = readMechanism(sources[0].path, {
    ...reading?.options,
    dialect,
    host: createSourceHost(sources),
    ...options,
  });
  if (!program || diagnostics.some(isError)) throw new InputError(diagnostics);
  return program;
}

/** Serves the files as they were first read. */
export function createSourceHost(sources: readonly Source[]): Host {
  const texts = new Map(sources.map(({ path, text }) => [path, text]));
  return {
    readFile: (path) => texts.get(path),
    listFolder: (folder) =>
      [...texts.keys()].filter((path) => dirname(path) === folder).map((path) => basename(path)),
  };
}
