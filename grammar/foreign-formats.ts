// Files that users may take for a mechanism that mechc reads, so that one line can say what they are.
import { Diagnostics, type Diagnostic } from "../io/diagnostic.js";
import { startOf, type Source } from "../io/source.js";

interface ForeignFormat {
  /** Follows "this is". */
  readonly name: string;
  /** The text must have all of them. */
  readonly marks: readonly RegExp[];
  readonly hint?: string;
}

const READABLE = "mechc reads SAPRC's .rxn, KPP, CMAQ's mech.def and FACSIMILE";

/** Some lines of these formats look like those of a dialect, so that reading one gives many errors. */
const UNMISTAKABLE: readonly ForeignFormat[] = [
  {
    name: "an F0AM (MATLAB) mechanism",
    marks: [/^[ \t]*(?:Rnames\s*\{|Gstr\s*\{|SpeciesToAdd\s*=|RO2ToAdd\s*=)/m],
    hint: "for a part of the MCM, give the FACSIMILE file that it was made from",
  },
  {
    name: "a MUSICA (MICM, CAMP or MusicBox) configuration",
    marks: [
      /^[ \t{]*"?(?:camp-(?:data|files)|box model options)"?\s*:|^[ \t{-]*"?type"?\s*:\s*"?(?:ARRHENIUS|TROE|PHOTOLYSIS|CHEM_SPEC)\b|[{,]\s*"type"\s*:\s*"(?:ARRHENIUS|TROE|PHOTOLYSIS|CHEM_SPEC)"/m,
    ],
  },
  {
    name: "a Cantera mechanism",
    marks: [/^[ \t]*- equation:|^phases:\s+- name:[^]{0,200}\bthermo:|^ideal_gas\s*\(|^\s*<ctml>/m],
  },
  {
    name: "a CHEMKIN mechanism",
    marks: [
      /^[ \t]*REAC(?:TIONS?)?(?:[ \t]+[A-Z/]+)*[ \t]*(?:!.*)?$/im,
      /^[^!#;:\n=]+=[^!#;:\n]{0,200}?(?:[ \t]+[-+]?[\d.]+(?:[ED][-+]?\d+)?){3}[ \t]*(?:!.*)?$/im,
    ],
  },
  {
    name: "input to the chemistry preprocessor of MOZART and CAM-chem",
    marks: [/^[ \t]*End[ \t]+(?:Solution|Photolysis|Reactions)[ \t]*$/im, /^[^!*\n]*\w[ \t]+->/m],
  },
  {
    name: "the MCM's listing for Fortran",
    marks: [
      /^[ \t]*\d+[ \t]+[A-Z]\w*[ \t]*\n[ \t]*\d+[ \t]+[A-Z]\w*[ \t]*$/m,
      /Master Chemical|\bKRO2NO\b/,
    ],
    hint: "give the FACSIMILE or KPP file of the same download",
  },
  {
    name: "the input of one of Carter's runs (.INP)",
    marks: [/^\.(?:TEND|DPRN)[ \t]+[\d.]/m, /^\.INT\b/m],
    hint: "a scenario describes a run",
  },
  {
    name: "a web page",
    marks: [/^\s*<(?:!doctype html|html)\b/i],
    hint: "download the raw file, and not the page that shows it",
  },
  { name: "a document in Rich Text Format", marks: [/^\{\\rtf/], hint: "save it as plain text" },
  { name: "a PDF document", marks: [/^%PDF-\d/] },
];

/** Tried in order, on a text with no line that is typical of a dialect. */
const GENERIC: readonly ForeignFormat[] = [
  {
    name: "a scenario or a study",
    marks: [/^(?:mechanisms?|scenario) *:/m],
    hint: "give it to `mechc run` or `mechc study`, or name its mechanism here",
  },
  {
    name: "Fortran source",
    marks: [/^[ \t]*END[ \t]+(?:MODULE|SUBROUTINE|PROGRAM)\b/im],
    hint: "give the KPP file that uses it",
  },
  { name: "JSON", marks: [/^\s*(?:\[\s*)?\{\s*"/] },
  { name: "XML", marks: [/^\s*<\?xml\b/] },
  { name: "YAML", marks: [/^[\w -]+:[ \t]*\n[ \t]*(?:- |[\w -]+:)/m] },
  {
    name: "a list of equations in a form of its own",
    marks: [/\w[ \t]*(?:-+>|→|=>)[ \t]*\w|^[ \t]*[A-Z]\w* \+ \w+(?: \+ \w+)? = [\dA-Z]/m],
    hint: "write each as in R1) 1.8e-14 ; O3 + NO = NO2 + O2, or start from `mechc init`",
  },
  {
    name: "a table",
    marks: [/^(?:[^\n,\t]*[,\t]){2}.*\n(?:[^\n,\t]*[,\t]){2}.*\n(?:[^\n,\t]*[,\t]){2}/m],
  },
];

/** Formats show themselves early, and this keeps the search short in the largest file. */
const SAMPLE_LENGTH = 200_000;

/** Reports the first of `formats` that the source has the marks of, and says whether there was one. */
function reportAmong(
  formats: readonly ForeignFormat[],
  source: Source,
  diagnostics: Diagnostics,
): boolean {
  const sample = source.text.slice(0, SAMPLE_LENGTH).replace(/^(.{500}).+/gm, "$1");
  const format = formats.find(({ marks }) => marks.every((mark) => mark.test(sample)));
  if (!format) return false;
  const message = `this is ${format.name}, which mechc does not read as a mechanism`;
  diagnostics.report("unknown-dialect", message, startOf(source), {
    hint: format.hint ?? READABLE,
  });
  return true;
}

/** For a reading that has failed: the one error to show instead, if a file is in another format. */
export function findForeignFormat(sources: readonly Source[]): Diagnostic[] | undefined {
  const diagnostics = new Diagnostics();
  const isForeign = sources.some((source) => reportAmong(UNMISTAKABLE, source, diagnostics));
  return isForeign ? diagnostics.sorted() : undefined;
}

/** Ends the reading of a file that is surely in another program's format. */
export function refuseForeignFormat(source: Source, diagnostics: Diagnostics): void {
  if (reportAmong(UNMISTAKABLE, source, diagnostics)) diagnostics.throwIfErrors();
}

/** Ends the reading of a file that matches no dialect, and says what it seems to be. */
export function refuseUnknownFormat(source: Source, hint: string, diagnostics: Diagnostics): never {
  if (reportAmong([...UNMISTAKABLE, ...GENERIC], source, diagnostics)) diagnostics.throwIfErrors();
  const message = "this does not look like a mechanism";
  return diagnostics.abort("unknown-dialect", message, startOf(source), { hint });
}
