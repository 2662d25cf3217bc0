import type { Expression, Leaf } from "../../ir/expression.js";
import { reachedByRates, type Mechanism, type Product, type Species } from "../../ir/mechanism.js";
import { Formulas } from "../formulas.js";
import { isolate } from "../isolate.js";
import { coefficient, identifier, NameTable, tag, type NameRule } from "../names.js";
import { double, plainDecimal, tidy } from "../numbers.js";
import { signedTerms, wrap } from "../print.js";
import { rename } from "../rename.js";
import { placeholderReactions, reactionsToWrite, split } from "../rows.js";
import { operandsOf } from "../match-laws.js";
import { listHostValues } from "../survey.js";
import type { WrittenReaction, ReactionToWrite, DialectWriter } from "../writer.js";
import { writeLawCall } from "./laws.js";
import { writeInitialValues } from "./initial-values.js";

/** The fixed sizes of KPP 3.5, less a margin where it adds text of its own. */
const LIMITS = { rate: 900, side: 280, inline: 200_000, atoms: 10 };

/** KPP puts text of its own in the place of words that start with KPP_. */
const SPECIES: NameRule = {
  legalise: (name) => identifier(name).replace(/KPP_/g, "KPP"),
  // KPP takes 29, but then garbles the name of the index.
  longest: 26,
  ignoresCase: true,
  reserved: /^(RR|HV|PROD|CFACTOR|(ALL|VAR|FIX)_SPEC)$|^KPP_(?!\d)/i,
};
const LABELS: NameRule = { legalise: tag, longest: 31 };
const VARIABLES: NameRule = {
  legalise: (name) => (/^(J|IN)_\w+$/.test(name) ? name : coefficient(name)).replace(/KPP_/g, "KP"),
  longest: 31,
  ignoresCase: true,
  reserved: /^(KIND|KRON|K3RD_(JPL|IUPAC|JPL_ACTIVATION)(_[DS]P)?|K_(MT|CLD|TROP|STRAT))$/i,
};

const CONDITIONS = { temperature: "TEMP", air: "M", time: "TIME" };

function spell(leaf: Exclude<Leaf, { kind: "number" }>, variable: ReadonlySet<string>): string {
  if (leaf.kind === "condition") return CONDITIONS[leaf.name];
  if (leaf.kind !== "concentration") return leaf.name;
  return `${variable.has(leaf.name) ? "Y" : "C"}(ind_${leaf.name})`;
}

/** C lags a step behind the solver. KPP pastes the RCONST block into a routine that has no Y, too. */
const CURRENT_STATE = [
  "! In Update_RCONST, the array Y is the solver's current state. This serves where there is none.",
  "FUNCTION Y(i)",
  "  INTEGER, INTENT(IN) :: i",
  "  REAL(kind=dp) :: Y",
  "  Y = C(i)",
  "END FUNCTION Y",
];

export const KPP: DialectWriter = {
  title: "KPP",
  hasLabels: true,
  comment: (text) => `// ${text}`,
  write(original, refuse) {
    const labels = new NameTable(LABELS);
    const variables = new NameTable(VARIABLES);
    const given = listHostValues(original);
    const sun = given.input.has("SUN") && given.input.get("SUN")!.fallback === undefined;
    const renaming = {
      concentration: new NameTable(SPECIES).map(original.species.map(({ name }) => name)),
      photolysis: variables.map([...given.photolysis.keys()], undefined, (name) =>
        identifier(`J_${tag(name).replace(/^J(?=\d+$)/, "")}`),
      ),
      input: variables.map(
        [...given.input.keys()],
        new Map(sun ? [["SUN", "SUN"]] : []),
        (name) => `IN_${tag(name)}`,
      ),
      definition: variables.map(original.definitions.map(({ name }) => name)),
    };
    // A comparison stands in the RCONST block, and not in a rate.
    const isChoice = (part: Expression): boolean => operandsOf(part, "select") !== undefined;
    const mechanism = isolate(rename(original, renaming), isChoice, variables);
    const start = writeInitialValues(mechanism);
    const variable = new Set(mechanism.species.flatMap((s) => (s.constant ? [] : s.name)));
    const formulas = new Formulas(mechanism, {
      names: variables,
      longest: LIMITS.rate,
      // Fortran allows 255 continuation lines.
      longestSum: 12_000,
      power: "**",
      number: (value) => double(value, "d"),
      leaf: (leaf) => spell(leaf, variable),
      call: (operation, print) => writeLawCall(operation, print, start.unitIsPpm),
    });
    // KPP writes a term as " + 0.123457 NAME" into a buffer of fixed size.
    const sizeOf = ({ name, yield: amount }: Product): number =>
      name.length + (amount === 1 ? 3 : 4 + Math.min(12, plainDecimal(amount).length));
    const written = reactionsToWrite(
      mechanism,
      labels.allot(mechanism.reactions.map(({ label }) => label)),
    )
      .map((row) => ({ ...row, rate: formulas.fit(row.rate, { ...row, name: `K_${row.label}` }) }))
      .flatMap((row) => split(row, LIMITS.side, sizeOf, labels));
    const names = mechanism.species.map(({ name }) => name);
    const rows = [...written, ...placeholderReactions(names, written, labels)];
    const definitions = formulas.definitionsFor(rows.map(({ rate }) => rate));

    const { photolysis, input } = listHostValues(mechanism);
    const supplied = [...photolysis.keys(), ...input.keys()]
      .filter((name) => name !== "SUN")
      .sort();
    // An input's default is set at the start, in a variable that a host can then change.
    const defaults = supplied.flatMap((name) => {
      const value = input.get(name)?.fallback;
      return value === undefined ? [] : { name, value, holder: variables.fresh(`${name}_SET`) };
    });
    const isOpen = (name: string): boolean => input.get(name)?.fallback === undefined;
    const usesState = reachedByRates(mechanism).leaves.some(
      (leaf) => leaf.kind === "concentration" && variable.has(leaf.name),
    );
    const blocks = {
      GLOBAL: [
        ...declare("Pressure in Pa, and air in molecules/cm3", start.variables),
        ...declare(
          "To be set before a run: photolysis rates in 1/s, inputs",
          supplied.filter(isOpen),
        ),
        ...declare(
          "Inputs that have a default",
          defaults.map(({ holder }) => holder),
        ),
        ...declare(
          "Computed with the rates",
          [...defaults, ...definitions].map(({ name }) => name),
        ),
      ],
      INIT: [
        ...start.code,
        ...defaults.map((each) => `${each.holder} = ${double(each.value, "d")}`),
      ],
      RATES: usesState ? CURRENT_STATE : [],
      RCONST: [
        ...defaults.map(({ name, holder }) => `${name} = ${holder}`),
        ...definitions.flatMap(({ name, value }) =>
          statement(`${name} = ${formulas.print(value)}`),
        ),
      ],
    };
    const inline = Object.entries(blocks).flatMap(([kind, lines]) => {
      const block = [`#INLINE F90_${kind}`, ...lines.map((line) => `  ${line}`), "#ENDINLINE"];
      if (block.join("\n").length >= LIMITS.inline) {
        refuse(undefined, `its ${kind} block would pass ${LIMITS.inline} characters`);
      }
      return lines.length > 0 ? ["", ...block] : [];
    });
    const body = [
      "#LANGUAGE Fortran90",
      "#INTEGRATOR rosenbrock",
      "#DRIVER general",
      "",
      ...declarations(mechanism),
      "#EQUATIONS",
      ...rows.map((row) => writeReaction(row, formulas.print(row.rate))),
      "",
      "#LOOKATALL",
      ...(start.values.length > 0 ? ["", "#INITVALUES", ...start.values.map((v) => `  ${v}`)] : []),
      ...inline,
    ];
    return { body, renaming, notes: [] };
  },
};

function declare(purpose: string, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const lines = wrap(
    names.map((name) => `${name},`),
    80,
    "",
  );
  return [`! ${purpose}`, ...lines.map((line) => `REAL(kind=dp) :: ${line.slice(0, -1)}`)];
}

/** Free-form Fortran has 132 columns. */
function statement(text: string): string[] {
  const pieces = text
    .split(/ (?=[+-] )|(?<=,) /)
    .flatMap((piece) =>
      piece.length > 90 ? piece.split(/(?<=[^*][*/])(?!\*)|(?=\(\()|(?<=\)\))/) : piece,
    );
  const lines = wrap(pieces, 100, "  ");
  return lines.map((line, at) => (at + 1 < lines.length ? `${line} &` : line));
}

/** The atoms of a species that KPP can count, in an order of their own. */
function writeAtoms({ composition }: Species): [string, number][] {
  return [...(composition?.atoms ?? [])]
    .filter(
      ([atom, count]) => Number.isInteger(count) && count > 0 && /^[A-Z][a-z]{0,2}$/.test(atom),
    )
    .sort()
    .slice(0, LIMITS.atoms - 1);
}

function declarations({ species }: Mechanism): string[] {
  const item = (each: Species): string => {
    const atoms = writeAtoms(each);
    const isWhole = each.composition?.complete && atoms.length === each.composition.atoms.size;
    const terms = atoms.map(([atom, count]) => (count === 1 ? atom : `${count}${atom}`));
    return `  ${each.name} = ${[...terms, ...(isWhole && terms.length > 0 ? [] : ["IGNORE"])].join(" + ")};`;
  };
  const atoms = [...new Set(species.flatMap(writeAtoms).map(([atom]) => `${atom};`))].sort();
  return Object.entries({
    ATOMS: atoms.length > 0 ? [`  ${atoms.join(" ")}`] : [],
    DEFVAR: species.filter(({ constant }) => !constant).map(item),
    DEFFIX: species.filter(({ constant }) => constant).map(item),
  }).flatMap(([section, lines]) => (lines.length > 0 ? [`#${section}`, ...lines, ""] : []));
}

function writeReaction(row: ReactionToWrite, rate: string): WrittenReaction {
  const reactants = [...row.reactants, ...(row.photolytic ? ["hv"] : [])].join(" + ") || "PROD";
  const products = signedTerms(row.products, ({ name }, size) =>
    tidy(size) === 1 ? name : `${plainDecimal(size)} ${name}`,
  );
  if (products.length === 0 || products[0].startsWith("-")) products.unshift("PROD");
  return {
    row,
    lines: wrap([`<${row.label}> ${reactants} =`, ...products, `: ${rate};`], 100, "    "),
  };
}
