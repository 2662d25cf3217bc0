// .CONDENSE
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { parseCondition } from "../../../grammar/rxn/where.js";
import { readPressureTable, type PressureRow } from "../../../grammar/table/pressures.js";
import { trimmedPart, type Span, type Word } from "../../../io/source.js";
import { countOf, didYouMean, listNames } from "../../../io/suggest.js";
import { GAS_CONSTANT, STANDARD_TEMPERATURE, type Volatility } from "../../../runtime/model.js";
import type { Species } from "../../ir/mechanism.js";
import { isSemiVolatile, MIN_SATURATION, NON_VOLATILE } from "../../ir/volatility.js";
import { ChannelMerger } from "../../transform/channels.js";
import { saturationPerPascal } from "../../volatility/estimate.js";
import type { SectionContext } from "./context.js";
import { estimateChosen, estimateNamed, massesFromSmiles } from "./estimates.js";
import { expectNoWords, headOptions, SectionOptions } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { COUNTED_ELEMENTS, describeSpecies, requireMolarMass } from "./species.js";
import { compileCondition, collectProperties } from "./where.js";

const VOLATILITY_KEYS = ["KOM", "CSTAR", "PVAP", "PHASE"];
const LAW_KEYS = ["TREF", "DH", "TEXP"];
const CONDENSE_KEYS = [...VOLATILITY_KEYS, ...LAW_KEYS];

/** A volatility as a line or a table states it. */
interface Stated {
  readonly name: Word;
  readonly values: PressureRow["values"] & { KOM?: number };
  readonly isInorganic?: boolean;
}

/** A table gives way to the lines, and rules take only the species that are left. */
export function lowerCondense(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const head = headOptions(section, OPTION_KEYS.CONDENSE.head, diagnostics);
  const defaults = { TREF: head.number("TREF", "positive"), DH: head.number("DH", "not negative") };
  const file = head.word("FILE");
  const stated = file ? readFile(file, context) : [];
  const named: Word[] = [];
  const rules: Word[] = [];
  for (const line of section.lines) {
    const isRule = /^(ALL$|WHERE\b)/i.test(line.text) && !draft.species.has(line.text);
    const read = isRule ? void rules.push(line) : readLine(line, context);
    if (read && "values" in read) stated.push(read);
    else if (read) named.push(read);
  }

  const unused = stated.length === 0 && (head.word("TREF") ?? head.word("DH"));
  if (unused && named.length + rules.length > 0) {
    const message = "TREF and DH are not used: an estimate has its own temperature law";
    diagnostics.report("ignored-text", message, unused.span);
  }

  massesFromSmiles(
    stated.map(({ name }) => name.text),
    context,
  );
  for (const { name, values, isInorganic } of stated) {
    const species = draft.species.get(name.text)!;
    const molarMass = requireMolarMass(species, name, context);
    if (molarMass === undefined) continue;
    const volatility: Volatility = isInorganic
      ? { ...NON_VOLATILE, form: "inorganic" }
      : readVolatility(values, defaults, molarMass, name.span, context);
    draft.species.set(name.text, { ...species, volatility });
  }
  for (const { text, span } of [...stated.map(({ name }) => name), ...named])
    if (draft.species.get(text)!.constant)
      diagnostics.report("invalid-edit", `${text} is constant, so it cannot condense`, span);
  estimateNamed(named, context);
  for (const rule of rules) {
    const holds = /^ALL$/i.test(rule.text) ? () => true : readCondition(rule, context);
    if (holds) estimateChosen(holds, rule.span, context);
  }
  const factor = head.number("FACTOR", "positive");
  if (factor !== undefined) scaleAll(factor, head.word("FACTOR")!.span, context);
}

/** Declares the species. The result is its name alone if the volatility is to be estimated. */
function readLine(line: Word, context: SectionContext): Stated | Word | undefined {
  const { draft, diagnostics } = context;
  const fields = parseFields(line.span, diagnostics);
  const [name, formula, ...extra] = fields.words as [Word?, Word?, ...Word[]];
  const allowed = [...OPTION_KEYS.CONDENSE.line, ...COUNTED_ELEMENTS.keys()];
  const options = new SectionOptions(fields, allowed, diagnostics);
  expectNoWords(extra, diagnostics);
  if (!name) {
    if (fields.options.length > 0) diagnostics.report("syntax", "expected a name first", line.span);
    return undefined;
  }
  const hint = draft.species.has(name.text)
    ? undefined
    : didYouMean(name.text, draft.species.keys());
  const species = describeSpecies(name, formula, options, CONDENSE_KEYS, context);
  draft.species.set(name.text, species);
  const keys = VOLATILITY_KEYS.filter((each) => options.word(each));
  if (keys.length === 0 && species.attributes?.has("SMILES")) {
    const stray = LAW_KEYS.find((each) => options.word(each));
    const message = `${stray} needs KOM, CSTAR or PVAP: an estimate has its own temperature law`;
    if (stray) diagnostics.report("syntax", message, options.word(stray)!.span);
    return name;
  }
  if (keys.length !== 1) {
    const message = "this line needs exactly one of KOM, CSTAR, PVAP and PHASE, or else a SMILES";
    diagnostics.report("syntax", message, line.span, { hint: keys.length ? undefined : hint });
    return undefined;
  }
  const values = {
    KOM: options.number("KOM", "positive"),
    CSTAR: options.number("CSTAR", "not negative"),
    PVAP: options.number("PVAP", "not negative"),
    TREF: options.number("TREF", "positive"),
    DH: options.number("DH"),
    TEXP: options.number("TEXP"),
  };
  return { name, values, isInorganic: options.choice("PHASE", ["inorganic"]) !== undefined };
}

/** The rows for species of the mechanism, which take any molar mass from them. */
function readFile(file: Word, { draft, diagnostics, reader }: SectionContext): Stated[] {
  let rows: PressureRow[] = [];
  reader.include(file, (source) => (rows = readPressureTable(source, diagnostics)));
  const seen = new Map<string, Word>();
  const absent: string[] = [];
  for (const { name, values } of rows) {
    const first = seen.get(name.text);
    if (first) {
      const related = [{ message: "first here", span: first.span }];
      diagnostics.report("redeclared", `${name.text} is listed twice`, name.span, { related });
    }
    seen.set(name.text, name);
    const species = draft.species.get(name.text);
    if (!species) absent.push(name.text);
    else if (values.MW) draft.species.set(name.text, { ...species, molarMass: values.MW });
  }
  if (absent.length > 0) {
    const message = `the table has ${countOf(absent.length, "row")} for what is no species here: ${listNames(absent)}`;
    const code = absent.length === rows.length ? "unknown-species" : "ignored-text";
    diagnostics.report(code, message, file.span, {
      hint: didYouMean(absent[0], draft.species.keys()),
    });
  }
  return rows.filter(({ name }) => draft.species.has(name.text));
}

function readVolatility(
  { KOM, CSTAR, PVAP, TREF, DH, A, TEXP: exponent }: Stated["values"],
  defaults: Stated["values"],
  molarMass: number,
  span: Span,
  { diagnostics }: SectionContext,
): Volatility {
  const temperature = TREF ?? defaults.TREF ?? STANDARD_TEMPERATURE;
  const enthalpy = (A === undefined ? DH : GAS_CONSTANT * A) ?? defaults.DH ?? 0;
  // Beside an exponent, DH is only a parameter of the fit, and may be small or negative.
  if (!exponent && enthalpy < 0) {
    diagnostics.report("invalid-value", "DH must be 0 or more", span);
  } else if (!exponent && A === undefined && enthalpy > 0 && enthalpy < 1000) {
    diagnostics.report("invalid-value", `DH is in J/mol, and ${enthalpy} is too small`, span, {
      hint: `for kJ/mol, write ${enthalpy}e3`,
    });
  }
  if (temperature < 100)
    diagnostics.report("invalid-value", `TREF is in kelvin, and ${temperature} is too low`, span);
  const saturation = KOM ? 1 / KOM : (CSTAR ?? PVAP! * saturationPerPascal(molarMass, temperature));
  return {
    form: KOM ? "odum" : "raoult",
    saturation: Math.max(saturation, MIN_SATURATION),
    temperature,
    enthalpy,
    ...(exponent ? { exponent } : {}),
  };
}

function readCondition(
  rule: Word,
  context: SectionContext,
): ((species: Species) => boolean) | undefined {
  const { draft, diagnostics } = context;
  const condition = parseCondition(trimmedPart(rule, "WHERE".length).span, diagnostics);
  if (!condition) return undefined;
  massesFromSmiles([...draft.species.keys()], context);
  const { mechanism } = draft;
  const options = { weight: "mole", temperature: STANDARD_TEMPERATURE, fit: false } as const;
  const properties = collectProperties(mechanism, new ChannelMerger(mechanism, options));
  return compileCondition(condition, properties, diagnostics);
}

/** Multiplies the volatility of all that condenses so far, in earlier sections too. */
function scaleAll(factor: number, span: Span, { draft, diagnostics }: SectionContext): void {
  const chosen = [...draft.species.values()].filter(isSemiVolatile);
  if (chosen.length === 0)
    diagnostics.report("invalid-edit", "nothing condenses yet, so FACTOR changes nothing", span);
  for (const species of chosen) {
    const saturation = Math.max(factor * species.volatility!.saturation, MIN_SATURATION);
    const volatility = { ...species.volatility!, saturation };
    draft.species.set(species.name, { ...species, volatility });
  }
}
