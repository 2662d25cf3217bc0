// The sections of a .rxn file that describe species.
import { airDensity, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../../../runtime/model.js";
import { ELEMENTS, molarMassOf } from "../../ir/elements.js";
import type { Compound, Mechanism, Product, Species } from "../../ir/mechanism.js";
import { writtenAttributes } from "../../ir/roles.js";
import { isAirGas } from "../../lower/air-and-light.js";
import { COUNTED_ELEMENTS } from "../../lower/language/species.js";
import { decimal, plainDecimal, tidy } from "../numbers.js";
import { wrap } from "../print.js";

type WrittenSection = [heading: string, lines: string[]];

const CLASSES = { "steady-state": ".STS", radical: ".RAD", fast: ".ACT", slow: ".SLO" } as const;

export function termsOf(terms: readonly Product[]): string[] {
  return terms.map((each) =>
    tidy(each.yield) === 1 ? each.name : `#${decimal(each.yield)} ${each.name}`,
  );
}

/** `head` and terms joined by "+", which ends each line that continues. */
export function listLines(head: string, terms: readonly string[], indent = "  "): string[] {
  const [first = "", ...rest] = terms.map((term, at) =>
    at + 1 < terms.length ? `${term} +` : term,
  );
  return wrap([`${head} ${first}`.trimEnd(), ...rest], 100, indent);
}

const isPlainAttribute = ([key, value]: [string, string]): boolean =>
  /^[A-Z_][A-Z\d_]*$/.test(key) &&
  key !== "MW" &&
  !COUNTED_ELEMENTS.has(key) &&
  /^(?! )[ -~]+(?<! )$/.test(value) &&
  !/[";!]|mechc:/i.test(value);

function speciesLine(species: Species | Compound): string {
  const { name, composition, molarMass } = species;
  const atoms = [...(composition?.atoms ?? [])].filter(([, count]) => count >= 0);
  atoms.sort(([a], [b]) => hillRank(a).localeCompare(hillRank(b), "en"));
  const isFormula =
    composition?.complete && atoms.length > 0 && atoms.every(([atom]) => ELEMENTS.includes(atom));
  const words = isFormula
    ? [atoms.map(([atom, count]) => atom + (count === 1 ? "" : plainDecimal(count))).join("")]
    : atoms
        .filter(([atom]) => COUNTED_ELEMENTS.get(atom.toUpperCase()) === atom)
        .map(([atom, count]) => `${atom.toUpperCase()}=${decimal(count)}`);
  if (molarMass !== undefined && molarMass !== (isFormula && molarMassOf(composition.atoms))) {
    words.push(`MW=${decimal(molarMass)}`);
  }
  for (const [key, value] of [...writtenAttributes(species)].filter(isPlainAttribute).sort()) {
    words.push(/^[\w.-]+$/.test(value) ? `${key}=${value}` : `${key}="${value}"`);
  }
  return [name.padEnd(10), ...words].join("  ").trimEnd();
}

/** Carbon, hydrogen, and then by the alphabet. */
const hillRank = (atom: string): string => ({ C: "0", H: "1" })[atom] ?? atom;

/** An amount stands only in a class, and an O2 outside any would be read as part of the air. */
const needsClass = ({ name, initial }: Species): boolean => initial !== undefined || isAirGas(name);

export function speciesSections({ species, reactions, storedRun }: Mechanism): WrittenSection[] {
  const air =
    storedRun.air ?? airDensity(storedRun.temperature ?? STANDARD_TEMPERATURE, STANDARD_PRESSURE);
  const withAmount = ({ name, initial }: Species): string => {
    if (!initial) return name;
    const ppm = 1e6 * (initial.unit === "mol/mol" ? initial.value : initial.value / air);
    return `${name.padEnd(10)}  ${decimal(ppm)}`;
  };
  const light = reactions.some(({ photolytic }) => photolytic) ? [`${"HV".padEnd(10)}  1`] : [];
  const classes = Object.entries(CLASSES).map(([speed, heading]): WrittenSection => {
    const members = species.filter(
      (each) => !each.constant && (each.speed ?? (needsClass(each) && "fast")) === speed,
    );
    const bare = members.filter(({ initial }) => !initial).map(({ name }) => name);
    const lines = members.filter(({ initial }) => initial).map(withAmount);
    return [heading, [...lines, ...(bare.length > 0 ? listLines("=", bare) : [])]];
  });
  const condensable = species.flatMap(({ name, volatility }) => {
    if (!volatility) return [];
    const { form, saturation, temperature, enthalpy, exponent } = volatility;
    if (form === "inorganic") return `${name.padEnd(10)}  PHASE=inorganic`;
    const power = exponent ? `  TEXP=${decimal(exponent)}` : "";
    const value =
      form === "odum" ? `KOM=${decimal(1 / saturation)}` : `CSTAR=${decimal(saturation)}`;
    return `${name.padEnd(10)}  ${value}  TREF=${decimal(temperature)}  DH=${decimal(enthalpy)}${power}`;
  });
  return [
    [".SPECIES", species.map(speciesLine)],
    [".CON", [...species.filter(({ constant }) => constant).map(withAmount), ...light]],
    ...classes,
    [".CONDENSE", condensable],
  ];
}

/** Families and compounds. Those that a section cannot hold whole are left to notes. */
export function groupSections(
  { species, families = [], compounds = [] }: Mechanism,
  isLegal: (name: string) => boolean,
): WrittenSection[] {
  const taken = new Set(species.map(({ name }) => name));
  const isFree = (name: string): boolean => isLegal(name) && !taken.has(name) && !!taken.add(name);
  const sums = families.filter(({ name, members }) => members.length > 0 && isFree(name));
  const assigned = compounds.filter(
    ({ name, attributes = [] }) => [...attributes].every(isPlainAttribute) && isFree(name),
  );
  return [
    [".FAMILY", sums.flatMap(({ name, members }) => listLines(`${name} =`, termsOf(members)))],
    [".SPECIES", assigned.map(speciesLine)],
    [".ASSIGN", assigned.flatMap((each) => listLines(`${each.name} =`, termsOf(each.species)))],
  ];
}
