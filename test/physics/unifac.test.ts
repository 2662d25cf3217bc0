import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { findSubgroups } from "../../drivers/aerosol/unifac-fragments.js";
import { createUnifac } from "../../drivers/aerosol/unifac.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { INTERACTIONS } from "../../physics/unifac/interactions.js";
import { UnifacMixture } from "../../physics/unifac/mixture.js";
import { primaryFragments, SURROGATES } from "../../physics/unifac/primary.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import { irOf } from "../support/sources.js";
import fc from "fast-check";

async function liquid(smiles: string[]) {
  const names = smiles.map((_, index) => `S${index}`);
  const lines = smiles.map((each, index) => `${names[index]} ${each && `SMILES=${each}`}`);
  const mechanism = await irOf(`.SPECIES\n${lines.join("\n")}\n.RXN\n1) 1 ; S0 =`);
  const diagnostics = new Diagnostics();
  const activity = await createUnifac(mechanism, names, mechanism.species[0].span, diagnostics);
  const at = (temperature: number, amounts: number[], primary = 0) => {
    const coefficients = new Float64Array(names.length);
    activity(Float64Array.from(amounts), primary, temperature, coefficients);
    return [...coefficients];
  };
  return { at, warnings: diagnostics.sorted().map(({ message }) => message) };
}

describe("UNIFAC's published examples", () => {
  it.each([
    // Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids, 5th ed., Example 8-12
    ["acetone in pentane", ["CC(C)=O", "CCCCC"], 307, [0.047, 0.953], ["4.99", "1.005"]],
    // Smith, Van Ness and Abbott, Introduction to Chemical Engineering Thermodynamics, Example H.1
    ["diethylamine in heptane", ["CCNCC", "CCCCCCC"], 308.15, [0.4, 0.6], ["1.133", "1.047"]],
    // The manual and the tests of the Python library thermo
    ["hexane in butanone", ["CCCCCC", "CCC(C)=O"], 333.15, [1, 1], ["1.4276026", "1.3646545"]],
    [
      "five liquids",
      ["CC(C)O", "O", "CCC(=O)O", "CCO", "CCCCC"],
      353.52,
      [0.1, 0.05, 0.1, 0.25, 0.5],
      ["1.2773557", "8.0171469", "1.1282117", "1.4858609", "1.7574265"],
    ],
  ])("%s", async (_, smiles, temperature, amounts, printed) => {
    const found = (await liquid(smiles)).at(temperature, amounts);
    expect(found.map((each, index) => each.toFixed(printed[index].length - 2))).toEqual(printed);
  });
});

describe("UNIFAC's groups", () => {
  it.each([
    ["CCOC(C)=O", { CH3COO: 1, CH2: 1, CH3: 1 }],
    ["COC(=O)c1ccccc1", { COO: 1, CH3: 1, AC: 1, ACH: 5 }],
    ["Cc1ccc(O)c(c1)N(=O)=O", { ACCH3: 1, ACOH: 1, ACNO2: 1, ACH: 3 }],
    ["CCOCC", { CH2O: 1, CH2: 1, CH3: 2 }],
    ["CC(=O)C1CC(CC(=O)O)C1(C)C", { CH3CO: 1, COOH: 1, CH3: 2, CH2: 2, CH: 2, C: 1 }],
    // The methyl must go to its own carbonyl, and the methylene to the other.
    ["CC(=O)CC(=O)C(C)(C)C", { CH3CO: 1, CH2CO: 1, C: 1, CH3: 3 }],
    ["C=C(C)C=O", { "CH2=C": 1, CHO: 1, CH3: 1 }],
    ["OCC(C)(C)ON(=O)=O", { ONO2: 1, OH: 1, CH2: 1, C: 1, CH3: 2 }],
    ["CCOO", { CH2O: 1, OH: 1, CH3: 1 }],
    ["CC(C)(C)OO", undefined],
    ["CCOOCC", undefined],
    ["CCO[O]", undefined],
    ["CCCl", undefined],
  ])("of %s", (smiles, expected) => expect(findSubgroups([smiles])).toEqual([expected]));

  it("do not depend on how the SMILES is written", () => {
    const [first, ...others] = findSubgroups(["CCC(=O)COC", "COCC(=O)CC", "O=C(COC)CC"]);
    expect(first).toEqual({ CH2CO: 1, CH3O: 1, CH2: 1, CH3: 1 });
    expect(others).toEqual([first, first]);
  });
});

describe("the organic phase", () => {
  const SOLUTES = ["CC(=O)C1CC(CC(=O)O)C1(C)C", "OCC(O)C(C)(O)CO", "OCC(C)(C)ON(=O)=O"];

  it("has Li's primary surrogates, of mean mass 238 (Li 2014, §4.2.2)", () => {
    const structures = [
      "C".repeat(29),
      "c1cc2ccc3ccc4ccc5cccc6c(c1)c2c3c4c56",
      "OC(=O)c1ccc2cc(ccc2c1)C(=O)O",
      "OC(=O)CCC(=O)O",
      `${"C".repeat(18)}(=O)O`,
      "OC(=O)c1ccccc1C(=O)O",
      "CC(C)C1CCC2(C)C1CCC1(C)C2CCC2C3(C)CCCC(C)(C)C3CCC21C",
      "CC(C)CCC1CC2CC(CCCC)C(CCCC)CC2CC1CCC(C)C",
    ];
    const surrogates = Object.values(SURROGATES);
    expect(surrogates.map(([, fragments]) => fragments)).toEqual(findSubgroups(structures));
    expect(8 / surrogates.reduce((sum, [mass]) => sum + 1 / mass, 0)).toBeCloseTo(238, 0);
  });

  it("treats primary aerosol as equal masses of the eight", () => {
    const surrogates = Object.values(SURROGATES);
    const solutes = findSubgroups(SOLUTES);
    const moles = surrogates.map(([mass]) => 100 / mass);
    const mean = new Float64Array(3);
    const explicit = new Float64Array(11);
    const total = moles.reduce((a, b) => a + b);
    new UnifacMixture(solutes, primaryFragments()).activities(
      Float64Array.of(1, 2, 3),
      total,
      290,
      mean,
    );
    const all = new UnifacMixture([...solutes, ...surrogates.map(([, each]) => each)], {});
    all.activities(Float64Array.of(1, 2, 3, ...moles), 0, 290, explicit);
    mean.forEach((each, index) => expectClose(each, explicit[index], 1e-12));
  });

  it("lists what it cannot describe, which keeps 1 and changes no other", async () => {
    const { at, warnings } = await liquid([...SOLUTES, "", "CCOOCC"]);
    expect(warnings).toEqual([
      expect.stringMatching(/2 of 5 species.*: S3 and S4$/),
      expect.stringMatching(/no published energy.*: COOH\/CNO2$/),
    ]);
    const without = (await liquid(SOLUTES)).at(298, [1, 2, 3], 1);
    expect(at(298, [1, 2, 3, 4, 5], 1)).toEqual([...without, 1, 1]);
    expect(at(298, [0, 0, -1e-9, 4, 5])).toEqual([1, 1, 1, 1, 1]);
  });

  it("obeys Gibbs and Duhem, is ideal when pure, and takes any unit", async () => {
    const { at } = await liquid(SOLUTES);
    const amounts = fc.array(fc.double({ min: 0.01, max: 1, noNaN: true }), {
      minLength: 3,
      maxLength: 3,
    });
    fc.assert(
      fc.property(amounts, fc.integer({ min: 240, max: 320 }), ([a, b, c], temperature) => {
        const [up, down] = [1e-6, -1e-6].map((step) => at(temperature, [a + step, b, c]));
        const terms = [a, b, c].map((each, index) => each * Math.log(up[index] / down[index]));
        expect(Math.abs(terms[0] + terms[1] + terms[2])).toBeLessThan(1e-12);
        expectClose(at(temperature, [0, b, 0])[1], 1, 1e-12);
        const scaled = at(temperature, [1e12 * a, 1e12 * b, 1e12 * c], 1e12);
        expectClose(scaled[0], at(temperature, [a, b, c], 1)[0], 1e-12);
      }),
    );
  });
});

describeShared("UNIFAC's energies", () => {
  it("are the published ones", () => {
    const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 20, 26, 27, 41];
    const path = shared("corpus/volatility/UNIFAC_original_interaction_parameters.tsv");
    const rows = readFileSync(path, "utf8").trim().split("\n");
    const table = new Map(rows.map((row) => row.split("\t")).map(([m, n, a]) => [`${m} ${n}`, +a]));
    expect(Object.values(INTERACTIONS)).toEqual(
      numbers.map((m) => numbers.map((n) => (m === n ? 0 : (table.get(`${m} ${n}`) ?? NaN)))),
    );
  });
});
