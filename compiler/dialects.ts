import { basename, extname } from "node:path";
import { parseKpp } from "../grammar/kpp/parse.js";
import type { Reader } from "../grammar/reader.js";
import { isPrp, parseRxn } from "../grammar/rxn/parse.js";
import type { Source } from "../io/source.js";
import { readRestoring } from "./convert/notes/restore.js";
import { isConverted } from "./convert/notes/syntax.js";
import type { Mechanism } from "./ir/mechanism.js";
import { readCmaq } from "./lower/cmaq/lower.js";
import { readFacsimile } from "./lower/facsimile/lower.js";
import { lowerKpp } from "./lower/kpp/lower.js";
import type { LanguageOptions } from "./lower/language/context.js";
import { findReplacedValues } from "./lower/rxn/included-values.js";
import { lowerRxn } from "./lower/rxn/lower.js";
import { DIALECTS, type Dialect } from "./names.js";

interface FrontEnd {
  /** Matches lines that are typical of this dialect and of no other. */
  readonly typicalLines: RegExp;
  read(source: Source, reader: Reader, options: LanguageOptions): Mechanism;
}

const fileStem = ({ path }: Source): string => basename(path, extname(path));

const PLAIN_FRONT_ENDS: Record<Dialect, FrontEnd> = {
  rxn: {
    typicalLines:
      /^[ \t]*(?:\.[A-Z]{3,}\b|@[^\s=]+[ \t]*(?:!.*)?$|[^\s(){}<!*%/]*\)[^;\n]*;[^;=\n]*(?:=|->|→))/gim,
    read: readRxn,
  },
  kpp: {
    typicalLines:
      /^[ \t]*(?:#[A-Z]{4,}[ \t]*(?:[^+\s]\S*[ \t]*)?(?:$|[{/])|#EQUATIONS|#DEFVAR|[^!*%\n=]*=[^:;=\n]*:[^;\n]*;)/gim,
    read: (source, reader) => lowerKpp(parseKpp(source, reader), fileStem(source), reader),
  },
  cmaq: {
    typicalLines:
      /^[ \t]*(?:REAC\w*[ \t]*(?:\[\w*\]|\((?:CM|PP)|=[ \t]*$)|END ?MECH\b|[^!*#;\n][^!#;\n]{0,500}#[ \t]*[\d.][^;#\n]{0,500};[ \t]*$)/gim,
    read: (source, reader) => readCmaq(source, fileStem(source), reader),
  },
  facsimile: {
    typicalLines:
      /^[ \t]*(?:%[^:;#]{0,500}:[^;=]{0,500}=|%[^:;#\n=]*=[^:;#\n]*;|VARIABLE(?=\s+\w+\s))/gm,
    read: (source, reader) => readFacsimile(source, fileStem(source), reader),
  },
};

function readRxn(source: Source, reader: Reader, options: LanguageOptions): Mechanism {
  /** By each mechanism that was read on its own, how to read it with other options. */
  const readers = new Map<Mechanism, (changed: LanguageOptions) => Mechanism>();
  const parsed = parseRxn(source, reader, (included) => {
    const dialect = detectDialect(included) ?? "rxn";
    if (dialect === "rxn" && !isPrp(included) && !isConverted(included)) return undefined;
    const read = (own: LanguageOptions): Mechanism =>
      FRONT_ENDS[dialect].read(included, reader, own);
    const mechanism = read(options);
    readers.set(mechanism, read);
    return mechanism;
  });
  const statements = parsed.map((statement) => {
    if (statement.kind !== "foreign") return statement;
    const replaced = findReplacedValues(parsed, statement.content, reader.diagnostics);
    if (replaced.size === 0 || reader.diagnostics.errorCount > 0) return statement;
    const coefficients = new Map([...replaced, ...(options.coefficients ?? [])]);
    return { ...statement, content: readers.get(statement.content)!({ ...options, coefficients }) };
  });
  return lowerRxn(statements, fileStem(source), source, reader, options);
}

/** Applies the notes of `mechc convert`. A converted file that a .rxn includes is read on its own. */
function withConversionNotes(dialect: Dialect): FrontEnd {
  const plain = PLAIN_FRONT_ENDS[dialect];
  return {
    ...plain,
    read: (source, reader, options) =>
      readRestoring(source, reader, (own) => plain.read(source, own, options), dialect === "kpp"),
  };
}

export const FRONT_ENDS = Object.fromEntries(
  DIALECTS.map((dialect) => [dialect, withConversionNotes(dialect)]),
) as Record<Dialect, FrontEnd>;

/** The dialect that most lines of the text point to. A file's extension means nothing. */
export function detectDialect({ text }: Source): Dialect | undefined {
  const sample = text.slice(0, 1_000_000);
  const counts = DIALECTS.map(
    (dialect) => sample.match(FRONT_ENDS[dialect].typicalLines)?.length ?? 0,
  );
  const most = Math.max(...counts);
  return most > 0 ? DIALECTS[counts.indexOf(most)] : undefined;
}
