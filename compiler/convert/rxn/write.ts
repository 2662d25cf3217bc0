import { number } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import { inlineDefinitions } from "../inline.js";
import { NameTable, tag, type NameRule } from "../names.js";
import { decimal } from "../numbers.js";
import { rename } from "../rename.js";
import { reactionsToWrite } from "../rows.js";
import { matchArrhenius } from "../match-laws.js";
import { findAirSpecies, listHostValues, findSharedRateConstants } from "../survey.js";
import type { WrittenReaction, ReactionToWrite, DialectWriter } from "../writer.js";
import { WrittenKinetics } from "./kinetics.js";
import { groupSections, listLines, speciesSections, termsOf } from "./sections.js";

/** SAPRC's names are free, but a ')' with no '(' before it would make a line look like a reaction. */
function legalise(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}_*().:/-]/gu, "_").replace(/^(?![\p{L}\p{N}_(])/u, "X");
  return /^[^(]*\)|mechc:/i.test(plain) ? plain.replace(/[():]/g, "_") : plain;
}

const SPECIES: NameRule = { legalise, reserved: /^([Hh][Vv]|M)$/ };
const VALUES: NameRule = {
  legalise,
  reserved: /^(TEMP|M|TIME|PRESSURE|PF|PHOT|SAMEK|COEF|CONST|CASEOF|LTEMP|FALLOFF)$/i,
};

export const RXN: DialectWriter = {
  title: "SAPRC's format",
  hasLabels: true,
  comment: (text) => `! ${text}`,
  write(source) {
    const owners = findSharedRateConstants(source);
    // The reader keeps no name for a constant.
    const original = inlineDefinitions(source, ({ name, value }) => {
      const term = owners.has(name) ? undefined : matchArrhenius(value);
      return term?.e === 0 && term.n === 0 ? number(term.a) : undefined;
    });
    const labels = legalLabels(original);
    const given = listHostValues(original);
    const values = new NameTable(VALUES);
    const rateConstants = new Set(
      original.definitions.flatMap(({ name, rateConstantOf }) =>
        rateConstantOf === undefined ? [] : name,
      ),
    );
    const renaming = {
      concentration: new NameTable(SPECIES).map(
        original.species.map(({ name }) => name),
        new Map(findAirSpecies(original)?.name === "M" ? [["M", "M"]] : []),
      ),
      photolysis: values.map([...given.photolysis.keys()]),
      input: values.map([...given.input.keys()]),
      definition: values.map(
        original.definitions.map(({ name }) => name),
        new Map(Array.from(owners, ([name, at]) => [name, rateConstantName(labels[at])])),
        (name) => (rateConstants.has(name) ? tag(name) : name),
      ),
    };
    const mechanism = rename(original, renaming);
    const rows = reactionsToWrite(mechanism, labels);
    const kinetics = new WrittenKinetics(mechanism, rows, [...owners.values()], values);
    const { photolysis, input } = listHostValues(mechanism);
    const inputs = Array.from(input.values(), ({ name, unit, fallback }) =>
      [
        name,
        ...(/^[\w/]+$/.test(unit) ? [`UNIT=${unit}`] : []),
        ...(fallback === undefined ? [] : [`DEFAULT=${decimal(fallback)}`]),
      ].join("  "),
    );
    const fits = [...photolysis.values()].flatMap(({ name, fit }) =>
      fit && Math.min(fit.l, fit.m, fit.n) >= 0
        ? `${name}  L=${decimal(fit.l)} M=${decimal(fit.m)} N=${decimal(fit.n)}`
        : [],
    );
    const section = (heading: string, lines: readonly string[]): string[] =>
      lines.length > 0 ? [heading, ...lines, ""] : [];
    const body = [
      ...(/^[\w.-]+$/.test(mechanism.name) ? [`.MECHANISM ${mechanism.name}`, ""] : []),
      ...speciesSections(mechanism).flatMap(([heading, lines]) => section(heading, lines)),
      ...section(".INPUT", inputs.sort()),
      ...section(".PHOTOLYSIS", fits.sort()),
      ...section(".LET", kinetics.definitions),
      ...(kinetics.inKelvin ? [".UNITS=EA:DEGK"] : []),
      ".RXN",
      ...rows.map((row) => writeReaction(row, kinetics.fields[row.origin!])),
      ...groupSections(
        mechanism,
        (name) => legalise(name) === name && !SPECIES.reserved!.test(name),
      )
        .filter(([, lines]) => lines.length > 0)
        .flatMap(([heading, lines]) => ["", heading, ...lines]),
    ];
    return { body, renaming, notes: [] };
  },
};

/** Labels may repeat here, and those that do stay alike. */
function legalLabels({ reactions }: Mechanism): string[] {
  const labels = reactions.map(({ label }) => label);
  const table = new NameTable({
    legalise: (label) => (/^\w[\w./-]*$/.test(label) ? label : tag(label)),
  });
  const legal = table.map([...new Set(labels)]);
  return labels.map((label) => legal.get(label)!);
}

function writeReaction(
  row: ReactionToWrite,
  [kinetics, ...parameters]: readonly string[],
): WrittenReaction {
  const reactants = [...row.reactants, ...(row.photolytic ? ["HV"] : [])];
  const head = `${`${row.label})`.padEnd(6)} ${kinetics.padEnd(26)} ;${reactants.join(" + ") || "#1"} =`;
  const lines = listLines(head, termsOf(row.products), " ".repeat(36));
  return { row, lines: [...lines, ...parameters.map((line) => `         ${line}`)] };
}
