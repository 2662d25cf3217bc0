import { AIR, concentration, quotient } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import { coefficient, identifier, NameTable, tag, type NameRule } from "../names.js";
import type { Note } from "../notes/syntax.js";
import { tidy } from "../numbers.js";
import { signedTerms, wrap } from "../print.js";
import { rename } from "../rename.js";
import {
  placeholderReactions,
  reactionsToWrite,
  split,
  splitRate,
  withConstantsKept,
  withFactors,
} from "../rows.js";
import { isAir, operandsOf } from "../match-laws.js";
import { findAirSpecies, listHostValues, findSharedRateConstants } from "../survey.js";
import type { WrittenReaction, ReactionToWrite, DialectWriter } from "../writer.js";
import type { Pieces } from "./forms.js";
import { Expander, separateTerms } from "./linear.js";
import { field } from "./numbers.js";
import { MAX_REACTANTS, CmaqRateWriter, RESERVED } from "./rates.js";
import { createWaterExpander, createWaterFinder, WATER, withWaterAsReactant } from "./water.js";

const MAX_PRODUCTS = 40;

// CHEMMECH makes Fortran names of species and labels, and so their case cannot tell them apart.
const LABELS: NameRule = { legalise: tag, longest: 16, ignoresCase: true };
const SPECIES: NameRule = {
  ...LABELS,
  legalise: (name) => identifier(name).replace(/^(?=END)/i, "X"),
  reserved: new RegExp(`^(HV|${RESERVED.join("|")})$`, "i"),
};
const VALUES: NameRule = {
  ...LABELS,
  // An operator starts with R. Those that rates.ts adds are numbered anew each time.
  legalise: (name) =>
    /^RO2_SUM/i.test(name) ? `K_${tag(name)}` : /^R\w\w+$/.test(name) ? name : coefficient(name),
  reserved: /^(KIND|KUNITS|KTYPE|KTN\d|KRX\d|KHETERO|REAL|RKI|RJBLK|R[FT]DAT|RXLABEL)$/i,
};

/** In ppm, as EPA's mechanisms have them. */
const USUAL = { M: 1e6, H2: 0.56, N2: 0.7808e6, O2: 0.2095e6, CH4: 1.85 };

/** The constants that CMAQ has itself, by their own names. It holds them as shares of the air. */
function reservedGases(mechanism: Mechanism): Map<string, string> {
  const air = findAirSpecies(mechanism);
  const gases = new Map(air ? [["M", air.name]] : []);
  for (const { name, constant, initial } of mechanism.species) {
    const gas = name.toUpperCase();
    const isShare = gas === "H2O" || (gas !== "M" && initial?.unit !== "molec/cm3");
    if (constant && isShare && RESERVED.includes(gas) && !gases.has(gas)) gases.set(gas, name);
  }
  return new Map(Array.from(gases, ([gas, name]) => [name, gas]));
}

export const CMAQ: DialectWriter = {
  title: "CMAQ",
  hasLabels: true,
  comment: (text) => `! ${text}`,
  write(original, refuse, warn) {
    const gases = reservedGases(original);
    const water = [...gases].find(([, gas]) => gas === WATER)?.[0];
    const hasWater = createWaterFinder(original, water ?? "");
    // A reaction whose reactants change has a rate that is no longer the shared one.
    const shared = new Map(
      [...findSharedRateConstants(original)].filter(([, at]) => {
        const { reactants, rate } = original.reactions[at];
        return reactants.length > 0 && reactants.length <= MAX_REACTANTS && !hasWater(rate);
      }),
    );
    const species = new NameTable(SPECIES);
    const labels = new NameTable(LABELS);
    const supplied = new NameTable(LABELS);
    const values = new NameTable(VALUES);
    const legal = labels.allot(original.reactions.map(({ label }) => label));
    const given = listHostValues(original);
    const lights = supplied.map([...given.photolysis.keys()]);
    const inputs = supplied.map([...given.input.keys()]);
    for (const name of [...lights.values(), ...inputs.values()]) values.take(name);
    const renaming = {
      concentration: species.map(
        original.species.map(({ name }) => name),
        gases,
      ),
      photolysis: lights,
      input: inputs,
      definition: values.map(
        original.definitions.map(({ name }) => name),
        new Map(Array.from(shared, ([name, at]) => [name, rateConstantName(legal[at])])),
      ),
    };
    const mechanism = rename(original, renaming);
    const held = new Set(
      mechanism.species.flatMap((s) => (s.constant && !RESERVED.includes(s.name) ? s.name : [])),
    );
    const expander = new Expander(mechanism, (name) => RESERVED.includes(name));
    const inPowersOfWater = createWaterExpander(mechanism);
    const positions = new Set(shared.values());
    const whole = reactionsToWrite(mechanism, legal)
      .flatMap((row) => {
        const terms = positions.has(row.origin!)
          ? undefined
          : separateTerms(expander.expand(row.rate));
        return terms
          ? splitRate(
              row,
              terms.map((rate) => ({ rate })),
              labels,
            )
          : row;
      })
      .flatMap((row) => {
        if (expander.isBeyondFormulas(row.rate)) return row;
        const powers = inPowersOfWater(row.rate);
        const room = MAX_REACTANTS - row.reactants.filter((name) => !isDryGas(name)).length;
        if (!powers || powers.length === 1 || powers.length - 1 > room) return row;
        return withWaterAsReactant(row, powers, labels);
      })
      .map((row) => {
        const fitted = withConstantsKept(withLegalOrder(row), (name) => held.has(name));
        if (fitted.reactants.length > MAX_REACTANTS)
          refuse(row.origin, "it has more than three reactants");
        return fitted;
      });
    const owners = new Map(
      whole
        .filter(({ origin }) => positions.has(origin!))
        .map((row) => [rateConstantName(row.label), row]),
    );
    const tables = { labels, values, absent: species.fresh("NIL") };
    const rates = new CmaqRateWriter(mechanism, owners, expander, tables, refuse, warn);
    const entries = whole.flatMap((row) => {
      const rate = rates.rateOf(row);
      return split(row, MAX_PRODUCTS, () => 1, labels).map((part) => writeReaction(part, rate));
    });
    const names = mechanism.species
      .map(({ name }) => name)
      .filter((name) => !Object.hasOwn(USUAL, name));
    const helpers = [
      ...Array.from(rates.carriers.values(), ({ row, rate }) => writeReaction(row, rate)),
      ...placeholderReactions(names, whole, labels).map((row) => writeReaction(row, ["# 0.0"])),
    ];
    const functions = rates.functions();
    const constants = Object.entries(USUAL).map(([gas, usual], at) => {
      const amount = mechanism.species.find(({ name }) => name === gas)?.initial;
      const key = `ATM_${gas === "M" ? "AIR" : gas}`;
      return `<C${at + 1}> ${key} = ${field(amount && gas !== "M" ? amount.value * 1e6 : usual)}`;
    });
    const title = identifier(mechanism.name).replace(
      /^(?=SPEC|STEA|ELIM|REAC|CONS|FUNC|END|C$)/i,
      "X",
    );
    const body = [
      title.slice(0, 32),
      "",
      ...(rates.operators.length > 0 ? ["SPECIAL =", ...rates.operators, "END SPECIAL", ""] : []),
      "REACTIONS[CM] =",
      ...entries,
      ...helpers,
      "END MECH",
      "",
      "CONSTANTS",
      ...constants,
      "END CONSTANTS",
      ...(functions.length > 0 ? ["", "FUNCTIONS", ...functions, "END FUNCTIONS"] : []),
    ];
    const notes: Note[] = [...held].map((subject) => ({ word: "constant", subject, fields: {} }));
    if (functions.some((line) => /\bM\b/.test(line)))
      notes.push({ word: "air", subject: "M", fields: {} });
    return { body, renaming, notes };
  },
};

const isDryGas = (name: string): boolean => RESERVED.includes(name) && name !== WATER;

function moveToRate(row: ReactionToWrite, isMoved: (reactant: string) => boolean): ReactionToWrite {
  return withFactors(row, (name) => (isMoved(name) ? concentration(name) : undefined));
}

/** A source becomes a reaction of the air. Constants leave too long a list of reactants, water last. */
function withLegalOrder(row: ReactionToWrite): ReactionToWrite {
  const isTooLong = ({ reactants }: ReactionToWrite): boolean => reactants.length > MAX_REACTANTS;
  const dried = isTooLong(row) ? moveToRate(row, isDryGas) : row;
  const fitted = isTooLong(dried) ? moveToRate(dried, (name) => name === WATER) : dried;
  if (fitted.reactants.length > 0) return fitted;
  const undo = { reactants: row.reactants, ...row.undo };
  const [rest, last] = operandsOf(fitted.rate, "multiply") ?? [];
  const rate = last && isAir(last) ? rest : quotient(fitted.rate, AIR);
  return { ...fitted, reactants: ["M"], rate, undo };
}

function writeReaction(row: ReactionToWrite, rate: Pieces): WrittenReaction {
  const [first, ...others] = row.reactants;
  const products = signedTerms(row.products, ({ name }, size) =>
    tidy(size) === 1 ? name : `${field(size)}*${name}`,
  );
  const pieces = [`<${row.label}> ${first}`, ...others.map((name) => `+ ${name}`)];
  pieces.push(`= ${products.shift() ?? ""}`.trimEnd(), ...products, ...rate);
  const lines = wrap(pieces, 79, "      ");
  return { row, lines: lines.with(-1, `${lines.at(-1)};`) };
}
