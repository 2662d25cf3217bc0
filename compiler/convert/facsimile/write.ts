import { concentrationsInSum } from "../../check/rate-estimates.js";
import { peroxySum } from "../../check/radicals.js";
import { AIR, concentration, number, product, type Expression } from "../../ir/expression.js";
import type { Mechanism, Species } from "../../ir/mechanism.js";
import { MCM_AIR } from "../../lower/mcm/coefficients.js";
import { Formulas } from "../formulas.js";
import { inlineDefinitions } from "../inline.js";
import { isolate } from "../isolate.js";
import { identifier, NameTable, type NameRule } from "../names.js";
import type { Note } from "../notes/syntax.js";
import { decimal, double, isClose, plainDecimal, tidy } from "../numbers.js";
import { wrap } from "../print.js";
import { rename, type Renaming } from "../rename.js";
import {
  partOfReaction,
  placeholderReactions,
  reactionsToWrite,
  withConstantsKept,
  withFactors,
} from "../rows.js";
import { findAirSpecies, createFinder, listHostValues } from "../survey.js";
import type { WrittenReaction, ReactionToWrite, Warn, DialectWriter } from "../writer.js";
import { writeMinOrMax, isMinOrMax, findUnsupported, replace } from "./formulas.js";
import { findPhotolysisNumber, FIRST_FREE_NUMBER, listPhotolysisRows } from "./photolysis.js";

/** Names as the MCM has them. AtChem2's own variables and FACSIMILE's commands are reserved. */
const NAMES: NameRule = {
  legalise: (name) =>
    name
      .toUpperCase()
      .replace(/[^A-Z\d]/g, "")
      .replace(/^(?![A-Z])/, "X"),
  longest: 11,
  separator: "X",
  reserved: new RegExp(
    "^(M|O2|N2|H2O|HV|RO2|RH|BLHEIGHT|DEC|JFAC|DILUTE|ROOF|ASA|EXP|LOG10|TEMP|TIME|PRESS|T|J\\d*|" +
      "VARIABLE|PARAMETER|CONSTANT|INTEGER|COMPILE|EXECUTE|PERMIT|SETPSTREAM|PSTREAM|" +
      "WHENEVER|WHEN|BEGIN|STOP|CALL|OPEN|IF|DO)$",
  ),
};

/** AtChem2 garbles an underscore in a definition, but takes one in an equation. */
const SPECIES: NameRule = { ...NAMES, legalise: (name) => identifier(name).toUpperCase() };

const comment = (text: string): string => `* ${text} ;`;

/** The constants that the host supplies, by their own names. */
function hostGases(mechanism: Mechanism): Map<string, string> {
  const air = findAirSpecies(mechanism);
  const gases = new Map(air ? [["M", air.name]] : []);
  for (const { name, constant, initial } of mechanism.species) {
    const gas = name.toUpperCase();
    const isUsual =
      (gas === "O2" || gas === "N2") &&
      (!initial || (initial.unit === "mol/mol" && isClose(initial.value, MCM_AIR[gas], 0.01)));
    if (constant && (isUsual || gas === "H2O") && !gases.has(gas)) gases.set(gas, name);
  }
  return new Map(Array.from(gases, ([gas, name]) => [name, gas]));
}

/** The definition that AtChem2 can compute from concentrations: a plain sum of distinct species. */
function sumForAtChem(mechanism: Mechanism): string | undefined {
  const { species, definitions } = mechanism;
  const variable = new Set(species.flatMap(({ name, constant }) => (constant ? [] : name)));
  const sums = definitions.filter(({ value }) => {
    const names = concentrationsInSum(value).map(({ name }) => name);
    return (
      names.length > 0 && new Set(names.filter((name) => variable.has(name))).size === names.length
    );
  });
  const peroxy = peroxySum(mechanism)?.name;
  return (sums.find(({ name }) => name === peroxy) ?? sums.at(0))?.name;
}

function planRenaming(mechanism: Mechanism, names: NameTable): Renaming {
  const { photolysis, input } = listHostValues(mechanism);
  let next = FIRST_FREE_NUMBER;
  const taken = new Set<number>();
  const numbered = (name: string): string => {
    const number = findPhotolysisNumber(photolysis.get(name)!);
    if (number === undefined || taken.has(number)) return `J${next++}`;
    taken.add(number);
    return `J${number}`;
  };
  const lights = [...photolysis.keys()].sort().map((name) => [name, numbered(name)] as const);
  // J is the one way for a user to supply a value, so an input with no default is one too.
  const open = [...input.keys()].sort().filter((name) => input.get(name)!.fallback === undefined);
  const sum = sumForAtChem(mechanism);
  const constants = new Set(mechanism.species.flatMap((s) => (s.constant ? s.name : [])));
  const species = new NameTable(SPECIES).map(
    mechanism.species.map(({ name }) => name),
    hostGases(mechanism),
    (name) => (constants.has(name) ? NAMES.legalise(name) : name),
  );
  for (const name of species.values()) names.take(name);
  return {
    concentration: species,
    photolysis: new Map(lights),
    input: names.map([...input.keys()].sort(), new Map(open.map((name) => [name, `J${next++}`]))),
    definition: names.map(
      mechanism.definitions.map(({ name }) => name),
      new Map(sum === undefined ? [] : [[sum, "RO2"]]),
    ),
  };
}

export const FACSIMILE: DialectWriter = {
  title: "FACSIMILE",
  hasLabels: false,
  comment,
  write(source, refuse, warn) {
    const isSupplied = (part: Expression): true | undefined =>
      part.kind === "photolysis" ||
      (part.kind === "input" && part.fallback === undefined) ||
      undefined;
    const needsJ = createFinder(source, isSupplied);
    const obstacle = createFinder(source, findUnsupported);
    source.reactions.forEach(({ rate }, origin) => {
      if (obstacle(rate)) refuse(origin, obstacle(rate)!);
    });
    // AtChem2 takes J<n> in reactions only.
    const original = inlineDefinitions(source, ({ value }) =>
      needsJ(value) && isSmall(value) ? value : undefined,
    );
    const names = new NameTable(NAMES);
    const renaming = planRenaming(original, names);
    const mechanism = isolate(rename(original, renaming), isMinOrMax, names);
    const constants = new Map(mechanism.species.flatMap((s) => (s.constant ? [[s.name, s]] : [])));
    // A constant with no amount is a species that no reaction changes, so that a run can give it.
    const isValue = ({ name, constant, initial }: Species): boolean =>
      constant && (initial !== undefined || NAMES.reserved!.test(name));
    const factorOf = (name: string): Expression | undefined =>
      constants.has(name) && isValue(constants.get(name)!) ? concentration(name) : undefined;

    const formulas = new Formulas(mechanism, {
      names,
      longest: 1000,
      longestSum: Infinity,
      power: "@",
      replace,
      number: (value) => double(value, "D"),
      leaf: ({ kind, name }) => {
        if (kind === "condition") return name === "air" ? "M" : "TEMP";
        return name.replace(/^J(\d+)$/, "J<$1>");
      },
    });
    const rows = reactionsToWrite(mechanism)
      .map((row) => ({ ...row, rate: formulas.fit(row.rate, { ...row, name: `K${row.label}` }) }))
      .map((row) => withConstantsKept(withFactors(row, factorOf), (name) => constants.has(name)))
      .flatMap(withoutNegativeYields);
    const definitions = formulas.definitionsFor(rows.map(({ rate }) => rate));

    const notes: Note[] = [...constants.keys()].map((subject) => ({
      word: "constant",
      subject,
      fields: {},
    }));
    const define = (name: string, value: Expression): string => {
      if (value.kind === "operation" && isMinOrMax(value)) {
        const operands = value.operands.map((x) =>
          x.kind === "number" ? decimal(x.value) : formulas.print(x),
        );
        notes.push({ word: "definition", subject: name, fields: { [value.operator]: operands } });
        value = writeMinOrMax(value);
      }
      return `${name} = ${formulas.print(value)} ;`;
    };
    const amounts = [...constants.values()].flatMap(({ name, initial }) => {
      if (!initial || NAMES.reserved!.test(name)) return [];
      return define(
        name,
        product(number(initial.value), ...(initial.unit === "mol/mol" ? [AIR] : [])),
      );
    });
    const defaults = [...listHostValues(mechanism).input.values()].flatMap(({ name, fallback }) =>
      fallback === undefined ? [] : define(name, number(fallback)),
    );
    const sum = definitions.find(({ name }) => name === "RO2");
    const variables = mechanism.species.filter((each) => !isValue(each)).map(({ name }) => name);
    // AtChem2 knows only the species of reactions, and refuses any other in RO2.
    const members = sum ? concentrationsInSum(sum.value).map(({ name }) => name) : [];
    const helpers = placeholderReactions(members, rows, new NameTable(NAMES));
    warnOfConcentrations(mechanism, (name) => factorOf(name) !== undefined, warn);
    const tableRows = listPhotolysisRows(mechanism, warn);
    // AtChem2 finds the parts of a file by these four headings.
    const body = [
      ...tableRows.map((row) => comment(`photolysis-rates: ${row}`)),
      ...(tableRows.length > 0 ? [""] : []),
      ...wrap(["VARIABLE", ...variables, ";"], 80, " "),
      "",
      comment("Generic Rate Coefficients"),
      ...amounts,
      ...defaults.sort(),
      "",
      comment("Complex reactions"),
      ...definitions.filter((each) => each !== sum).map(({ name, value }) => define(name, value)),
      "",
      comment("Peroxy radicals"),
      ...wrap(`RO2 = ${sum ? `${formulas.print(sum.value)} ` : ""};`.split(/(?<=\+) /), 80, "  "),
      "",
      comment("Reaction definitions"),
      ...[...rows, ...helpers].map((row) => writeReaction(row, formulas.print(row.rate))),
    ];
    return { body, renaming, notes };
  },
};

function warnOfConcentrations(
  mechanism: Mechanism,
  isValue: (species: string) => boolean,
  warn: Warn,
): void {
  const definitions = mechanism.definitions.filter(({ name }) => name !== "RO2");
  const usesSpecies = createFinder(
    { definitions },
    (part) => (part.kind === "concentration" && !isValue(part.name)) || undefined,
  );
  mechanism.reactions.forEach(({ rate }, origin) => {
    if (usesSpecies(rate))
      warn(origin, "AtChem2 refuses a rate with any concentration but the sum RO2");
  });
}

/** Small enough to be repeated wherever it is used. */
function isSmall(expression: Expression): boolean {
  const parts = [expression];
  for (const part of parts) {
    if (parts.length > 100) return false;
    if (part.kind === "operation") for (const each of part.operands) parts.push(each);
  }
  return true;
}

/** AtChem2 has no negative yield, but it does take a rate with a minus sign. */
function withoutNegativeYields(row: ReactionToWrite): ReactionToWrite[] {
  const losses = row.products.filter((each) => each.yield < 0);
  if (losses.length === 0) return [row];
  const products = row.products.filter((each) => each.yield >= 0);
  return [{ ...row, products }, partOfReaction(row, losses, -1, row.label)];
}

function writeReaction(row: ReactionToWrite, rate: string): WrittenReaction {
  const products = row.products.map(({ name, yield: amount }) => {
    const isRepeated = [1, 2, 3].includes(tidy(amount));
    return isRepeated
      ? Array(tidy(amount)).fill(name).join(" + ")
      : `${plainDecimal(amount)} ${name}`;
  });
  const parts = ["%", rate, ":", row.reactants.join(" + "), "=", products.join(" + "), ";"];
  return { row, lines: [parts.filter(Boolean).join(" ")] };
}
