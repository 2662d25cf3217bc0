import { expect } from "vitest";
import { convert, diff, InputError, type Mechanism } from "../../../compiler/index.js";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { variablesOf } from "../../../compiler/kernel/variables.js";
import { programOf } from "../../../compiler/library.js";
import { conditionsFor } from "../../../compiler/rates.js";
import { loadText } from "../../support/sources.js";

/** The messages of a conversion that must fail. */
export function refusalsOf(mechanism: Mechanism, to) {
  try {
    convert(mechanism, { to });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect([...new Set(error.diagnostics.map(({ code }) => code))]).toEqual(["inexpressible"]);
    return error.diagnostics.map(({ message }) => message);
  }
  return [];
}

const byName = (list = []) => list.toSorted((a, b) => (a.name < b.name ? -1 : 1));
const substance = ({ name, composition, molarMass, attributes }) => ({
  name,
  atoms: composition && Object.fromEntries(composition.atoms),
  complete: composition?.complete,
  molarMass,
  attributes: Object.fromEntries(attributes ?? []),
});

/** All that a user can see of a mechanism. Rates are taken with light, inputs and species unlike. */
function summaryOf(handle: Mechanism) {
  const ir = programOf(handle).mechanism;
  const { species, constants, photolysis, inputs } = variablesOf(ir);
  const values = new Map(
    [photolysis, inputs, species, constants.filter(({ name }) => !/^(M|AIR)$/i.test(name))].flatMap(
      (list, kind) =>
        byName([...list]).map(({ name }, at) => [
          `${["photolysis", "input", "concentration", "concentration"][kind]} ${name}`,
          [1e-4, 0.3, 1e8, 1e15][kind] * (1 + at / 7),
        ]),
    ),
  );
  const given = ({ kind, name }) => (name === "time" ? 5e4 : values.get(`${kind} ${name}`));
  const evaluators = [
    evaluatorFor(ir, conditionsFor(ir, {})),
    evaluatorFor(ir, { temperature: 221, air: 4e18, given }),
    evaluatorFor(ir, { temperature: 312, air: 2.6e19, given }),
  ];
  return {
    name: ir.name,
    run: { ...ir.storedRun },
    species: [...species, ...constants].map((each) => ({
      ...substance(each),
      constant: each.constant,
      speed: each.speed,
      initial: each.initial?.value || each.constant ? each.initial : undefined,
      volatility: each.volatility,
    })),
    photolysis: byName([...photolysis]),
    inputs: byName([...inputs]),
    families: byName(ir.families).map(({ name, members }) => ({ name, members })),
    compounds: byName(ir.compounds).map((each) => ({ ...substance(each), of: each.species })),
    reactions: ir.reactions.map(({ label, reactants, products, photolytic, rate }) => ({
      label,
      reactants,
      products: Object.fromEntries(products.map((each) => [each.name, each.yield])),
      photolytic,
      k: evaluators.map((evaluate) => evaluate(rate)),
    })),
  };
}

function differences(a, b, tolerance, path = [], found = []) {
  if (a && b && typeof a === "object" && typeof b === "object") {
    for (const key in { ...a, ...b }) {
      path.push(a[key]?.label ?? a[key]?.name ?? key);
      differences(a[key], b[key], tolerance, path, found);
      path.pop();
    }
  } else if (a !== b && !(typeof a === "number" && Math.abs(b / a - 1) <= tolerance)) {
    found.push(`${path.join("/")}: ${JSON.stringify(a)} became ${JSON.stringify(b)}`);
  }
  return found;
}

export function expectSame(original: Mechanism, reread: Mechanism, dialect = reread.dialect) {
  // CHEMMECH takes numbers of 17 characters, which can leave 13 digits.
  const tolerance = dialect === "cmaq" ? 1e-12 : 5e-14;
  expect(differences(summaryOf(original), summaryOf(reread), tolerance).slice(0, 5)).toEqual([]);
}

/** Converts, reads back and compares. */
export async function roundTrip(mechanism: Mechanism, to) {
  const text = convert(mechanism, { to });
  const reread = await loadText(text);
  expect(reread.dialect).toBe(to);
  const ofWriting =
    /^(stale-note|ignored-text|suspicious-comment|integer-division|unused-species)$/;
  expect(reread.warnings.filter(({ code }) => ofWriting.test(code))).toEqual([]);
  expectSame(mechanism, reread);
  const { differs, species, reactions, other } = diff(mechanism, reread);
  expect(differs, JSON.stringify([species, reactions, other]).slice(0, 900)).toBe(false);
  if (to === "cmaq") expect(text.split("\n").filter(({ length }) => length > 80)).toEqual([]);
  return { text, reread };
}
