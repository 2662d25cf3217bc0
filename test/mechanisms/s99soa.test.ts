import { describe, expect, it } from "vitest";
import { load, rates } from "../../compiler/index.js";
import { createCompoundFinder } from "../../compiler/ir/compounds.js";
import { columnsOf, expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import {
  exampleText,
  expectSameReactions,
  fileWith,
  mechanismOf,
  runOn,
  sharedTable,
  sharedText,
  speciesIn,
  yieldIn,
} from "./compare.js";

const LISTING = shared("corpus/rxn/s99soa.rxn");

/** The mass of a product that a reaction makes from a unit mass of its precursor. */
function massYield(mechanism, label, precursor, product) {
  const [before, after] = [precursor, product].map((name) => speciesIn(mechanism, name).molarMass);
  return (yieldIn(mechanism, label, product) * after) / before;
}

describeShared("s99soa", () => {
  it("has the reactions and species of the listing, with M1OH corrected", async () => {
    const ours = await mechanismOf("s99soa");
    const source = await mechanismOf(
      fileWith(sharedText("corpus/rxn/s99soa.rxn").replace("#6.5 XC", "#6.25 XC")),
    );
    expectSameReactions(ours, source, { added: /^(D|SV)_/ });
    for (const { name, constant, initial, speed } of source.species)
      expect(speciesIn(ours, name)).toMatchObject({
        constant,
        ...(initial && { initial }),
        ...(speed && { speed }),
      });
  });

  it("has a counter and the two-product yield for each of the 14 pathways", async () => {
    const mechanism = await mechanismOf("s99soa");
    const rows = sharedTable("science/data/russell-yield-parameters.csv").filter(
      (row) => row.used_in_model === "1",
    );
    expect(rows).toHaveLength(14);
    [rows[0].reaction_label, rows[1].reaction_label] = ["L2OH", "C1OH;C2OH"];
    for (const row of rows) {
      for (const label of row.reaction_label.split(";")) {
        const { reactants, products } = mechanism.reactions.find((each) => each.label === label);
        const made = products.map(({ name }) => speciesIn(mechanism, name));
        const counters = made.filter(({ role }) => role?.kind === "counter");
        expect(counters.map(({ molarMass }) => molarMass)).toEqual([
          speciesIn(mechanism, reactants[0]).molarMass,
        ]);
        const condensable = made.filter(({ volatility }) => volatility);
        expect(condensable).toHaveLength(row.alpha2 === "0" ? 1 : 2);
        condensable.forEach(({ name, volatility }, index) => {
          expect(volatility).toMatchObject({ temperature: +row.Tref_K, enthalpy: 71128 });
          expectClose(1 / volatility.saturation, +row[`K${index + 1}_m3_per_ug`]);
          expectClose(massYield(mechanism, label, reactants[0], name), +row[`alpha${index + 1}`]);
        });
      }
    }
  });
});

it("gives s99soa the aerosol yield of α-pinene and ozone at 5 µg/m³", async () => {
  // Russell (2003), equations 2.8 and 4.1 at 298.15 K. So little reacts that Mo stays at 5.
  const scenario = `
time: { duration: 2 h }
photolysis: { default: 0 /s }
aerosol: { primary: 5 ug/m3 }
initial: { A-PINENE: 0.01 ppt, O3: 100 ppb }`;
  const columns = columnsOf(await runOn("s99soa", scenario, "ug/m3"));
  const last = (name) => columns.get(name).at(-1);
  const formed = last("particle:SV_APIN_O3_1") + last("particle:SV_APIN_O3_2");
  expectClose(formed / last("D_APIN_O3"), 0.10938, 1e-4);
});

describeShared("Russell's 203 aromatics", () => {
  const table = () => sharedTable("science/data/russell-aromatic-classes.csv");
  const COUNTS = { AR1H: 14, AR2H: 36, AR2L: 31, AR1N: 57, AR2N: 65 };

  it("fall into his five lumps by WHERE rules on yield class and reactivity", async () => {
    const rows = table();
    const source = `@${LISTING}
.RENAME
${Object.keys(COUNTS)
  .map((name) => `${name} OLD-${name}`)
  .join("\n")}
.SPECIES
${rows.map((row) => `${row.uid} CLASS=aromatic SOA=${row.soa_yield_class}`).join("\n")}
.MAP
${rows.map((row) => `${row.uid} = OLD-AR${row.oh_reactivity_class === "low" ? 1 : 2}H`).join("\n")}
.LUMP
AR1H WHERE CLASS=aromatic AND SOA=high AND KOH < 1.36e-11
AR2H WHERE CLASS=aromatic AND SOA=high AND KOH >= 1.36e-11
AR2L WHERE CLASS=aromatic AND SOA=low AND KOH >= 1.36e-11
AR1N WHERE CLASS=aromatic AND SOA=no AND KOH < 1.36e-11
AR2N WHERE CLASS=aromatic AND SOA=no AND KOH >= 1.36e-11
`;
    const [{ lumps }] = (await mechanismOf(fileWith(source))).lumpings;
    expect(Object.fromEntries(lumps.map((lump) => [lump.name, lump.members.length]))).toEqual(
      COUNTS,
    );
    const found = lumps.flatMap(({ name, members }) => members.map((each) => [each.name, name]));
    expect(new Map(found)).toEqual(new Map(rows.map((row) => [row.uid, row.model_species])));
  });

  it("are known to s99soa by identifier, name and CAS number", async () => {
    const mechanism = await mechanismOf("s99soa");
    const find = createCompoundFinder(mechanism);
    expect(mechanism.compounds).toHaveLength(203);
    for (const { uid, name_as_printed: name, model_species: lump } of table()) {
      for (const text of [uid, name, ...(uid[0] === "C" ? [uid.slice(1)] : [])])
        expect(find(text)?.species, text).toEqual([{ name: lump, yield: 1 }]);
      expect(find(uid).molarMass, uid).toBeGreaterThan(60);
    }
  });
});

describe("s99soa2", () => {
  // Russell (2003), Tables 5.6 and 5.15: parent's reaction, kOH, and each product's α and K.
  const TABLE = {
    APH1: ["C1OH", 7.1e-12, { SVH1: [0.481, 0.01801], SVH2: [1.04, 0.001392] }],
    APH3: ["C1OH", 18.5e-12, { SVH3: [0.447, 0.016617], SVH4: [0.997, 0.001251] }],
    APH2: ["C2OH", 9.23e-12, { SVH5: [0.451, 0.004442], SVH6: [1.002, 0.000383] }],
    APH4: ["C2OH", 22.2e-12, { SVH7: [0.432, 0.004513], SVH8: [0.978, 0.000387] }],
    APL2: ["L2OH", 9.56e-12, { SVL5: [0.456, 0.004415], SVL6: [1.008, 0.000341] }],
    APL4: ["L2OH", 30.07e-12, { SVL7: [0.43, 0.004839], SVL8: [0.976, 0.000274] }],
  };

  it("has the twelve published mass yields, and their rate and partition constants", async () => {
    const mechanism = await mechanismOf("s99soa2");
    const listed = rates(await load("s99soa2"));
    for (const [name, [, kOH, products]] of Object.entries(TABLE)) {
      const { label, k } = listed.find(({ reactants }) => reactants.includes(name));
      expectClose(k, kOH);
      for (const [product, [alpha, kom]] of Object.entries(products)) {
        expect(Math.abs(massYield(mechanism, label, name, product) - alpha)).toBeLessThan(0.001);
        expectClose(1 / speciesIn(mechanism, product).volatility.saturation, kom);
      }
    }
  });

  it("takes each assumed yield from a file that includes it", async () => {
    const names = Object.keys(TABLE);
    const values = names.map((name, index) => `Y_${name} = ${index + 1}`);
    const mechanism = await mechanismOf(fileWith(`@s99soa2\n.LET\n${values.join("\n")}`));
    expect(names.map((name) => yieldIn(mechanism, TABLE[name][0], name))).toEqual([
      1, 2, 3, 4, 5, 6,
    ]);
  });

  it("has the gas phase of s99soa, and later aerosol from aromatics", async () => {
    const scenario = exampleText("s99soa2-day");
    const [first, second] = [await runOn("s99soa", scenario), await runOn("s99soa2", scenario)].map(
      columnsOf,
    );
    for (const name of ["O3", "HO.", "AR1H", "HCHO"])
      expectClose(second.get(name).at(-1), first.get(name).at(-1), 1e-6, name);
    expect([...second.keys()].filter((name) => name.includes("SV_AR"))).toEqual([]);
    const earlyShare = (values) => values[3] / values.at(-1);
    expect(earlyShare(second.get("particle:SVH1"))).toBeLessThan(
      earlyShare(first.get("particle:SV_ARH_OH_1")) / 2,
    );
  });
});
