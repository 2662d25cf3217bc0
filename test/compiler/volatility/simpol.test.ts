import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { analyseStructures } from "../../../compiler/volatility/groups.js";
import { COEFFICIENTS, simpolLaw, simpolPressure } from "../../../compiler/volatility/simpol.js";
import { describeShared, ROOT, shared } from "../../support/shared.js";
import { MEASURED } from "./measured.js";

const groupsOf = (smiles) => analyseStructures([smiles])[0].groups;
const page = () => readFileSync(join(ROOT, "docs/volatility.md"), "utf8").replace(/ +/g, " ");

/** A row of the manual: the number of errors, their mean and their root mean square. */
function rowOf(name, errors) {
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const bias = mean(errors);
  const rms = Math.sqrt(mean(errors.map((each) => each ** 2)));
  return `| ${name} | ${errors.length} | ${bias.toFixed(2).replace("-", "−")} | ${rms.toFixed(2)} |`;
}

describe("the groups of SIMPOL.1", () => {
  const RING = { "non-aromatic ring": 1 };
  const BENZENE = { "aromatic ring": 1 };

  it.each([
    ["CC1=CCC2CC1C2(C)C", { carbon: 10, "non-aromatic ring": 2, "C=C": 1 }],
    ["C1C2CC3CC1CC(C2)C3", { carbon: 10, "non-aromatic ring": 3 }],
    ["C1CCc2ccccc2C1", { carbon: 10, ...BENZENE, ...RING }],
    ["C1=CC=C2C=CC=CC2=C1", { carbon: 10, "aromatic ring": 2 }],
    ["O=C1CCCC=C1", { carbon: 6, ...RING, "C=C": 1, "C=C-C=O in ring": 1, ketone: 1 }],
    ["CC(=O)C1=CCCC1", { carbon: 7, ...RING, "C=C": 1, ketone: 1 }],
    ["OCC(O)C(C)(O)CO", { carbon: 5, hydroxyl: 4 }],
    ["C=O", { carbon: 1, aldehyde: 1 }],
    ["CC(=O)C=O", { carbon: 3, aldehyde: 1, ketone: 1 }],
    ["OC=O", { carbon: 1, acid: 1 }],
    ["CC(=O)C1CC(CC(=O)O)C1(C)C", { carbon: 10, ...RING, ketone: 1, acid: 1 }],
    ["COC=O", { carbon: 2, ester: 1 }],
    ["COC(OC)C(=O)OC", { carbon: 5, ester: 1, ether: 2 }],
    ["CC1(CO)OC1=O", { carbon: 4, ...RING, hydroxyl: 1, ester: 1 }],
    ["OCC1OC1(C)CO", { carbon: 5, ...RING, hydroxyl: 2, "alicyclic ether": 1 }],
    ["COC1CCCC1", { carbon: 6, ...RING, ether: 1 }],
    ["COc1ccccc1O", { carbon: 7, ...BENZENE, "aromatic ether": 1, phenol: 1 }],
    ["OCC(C)(ON(=O)=O)C(=O)O", { carbon: 4, hydroxyl: 1, nitrate: 1, acid: 1 }],
    ["CC(CO)[N+](=O)[O-]", { carbon: 3, hydroxyl: 1, nitro: 1 }],
    ["Oc1ccccc1N(=O)=O", { carbon: 6, ...BENZENE, nitro: 1, nitrophenol: 1 }],
    ["Oc1cccc(O)c1N(=O)=O", { carbon: 6, ...BENZENE, nitro: 1, nitrophenol: 1, phenol: 1 }],
    ["Oc1ccc(cc1)N(=O)=O", { carbon: 6, ...BENZENE, nitro: 1, phenol: 1 }],
    ["CCOC(=O)CN(=O)=O", { carbon: 4, nitro: 1, nitroester: 1 }],
    ["CC(=O)OCCN(=O)=O", { carbon: 4, nitro: 1, ester: 1 }],
    ["CC(C)N", { carbon: 3, "primary amine": 1 }],
    ["CCNCC", { carbon: 4, "secondary amine": 1 }],
    ["OCCN(CCO)CCO", { carbon: 6, hydroxyl: 3, "tertiary amine": 1 }],
    ["CCNc1ccccc1", { carbon: 8, ...BENZENE, "aromatic amine": 1 }],
    ["CCCCCCC(N)=O", { carbon: 7, "acid-side carbon": 6, "primary amide": 1 }],
    ["CCCC(=O)NCC", { carbon: 6, "acid-side carbon": 3, "secondary amide": 1 }],
    ["CN(C)C=O", { carbon: 3, "tertiary amide": 1 }],
    ["CC(=O)OON(=O)=O", { carbon: 2, "peroxyacyl nitrate": 1 }],
    ["CC1OOC(C)O1", { carbon: 4, ...RING, peroxide: 1, "alicyclic ether": 1 }],
    ["OOCC(=O)OO", { carbon: 2, hydroperoxide: 1, "peroxy acid": 1 }],
    ["[H]OC([H])([H])C", { carbon: 2, hydroxyl: 1 }],
  ])("in %s", (smiles, expected) => expect(groupsOf(smiles)).toEqual(expected));

  it.each([
    [undefined, "no SMILES"],
    ["C(C", "invalid SMILES"],
    ["CC O", "invalid SMILES"],
    ["C(C)(C)(C)(C)C", "invalid SMILES"],
    ["CCO[O]", "radical"],
    ["[O-][O+]=CC", "radical"],
    ["CC(=O)[O-]", "ion or mixture"],
    ["CC.O", "ion or mixture"],
    ["OO", "no carbon"],
    ["CCCl", "element Cl"],
    ["CC#N", "triple bond"],
    ["O=C1C=CC(=O)O1", "anhydride"],
    ["COC(=O)OC", "carbonate"],
    ["COON(=O)=O", "alkyl peroxynitrate"],
    ["CCON=O", "unknown group with O"],
    ["CC(=O)OOC", "unknown group with O"],
    ["c1ccncc1", "unknown group with N"],
  ])("do not cover %s: %s", (smiles, reason) => {
    const [structure] = analyseStructures([smiles]);
    expect([structure.reason, structure.groups]).toEqual([reason, undefined]);
  });

  it("are found, or refused with a reason, in any text", () => {
    const pieces = fc.constantFrom(..."C C C c O N n ( ) = # 1 2 [O] [N+] [O-] [H] . /".split(" "));
    const texts = fc.sample(fc.string({ unit: pieces, maxLength: 9 }), 1500);
    const structures = analyseStructures(texts);
    const covered = structures.filter(({ reason }) => !reason);
    expect(covered.length).toBeGreaterThan(30);
    for (const { groups } of covered) expect(simpolPressure(groups, 298)).toBeGreaterThan(0);
  });
});

describe("the pressures of SIMPOL.1", () => {
  it("are those of the paper's examples at 293.15 K", () => {
    const log = (smiles) => Math.log10(simpolPressure(groupsOf(smiles), 293.15) / 101325);
    // The paper adds terms that are rounded to three digits.
    expect(Math.abs(log("C1CCC=CC1") + 0.94)).toBeLessThan(0.01);
    expect(Math.abs(log("OC(=O)CCCCC(=O)O") + 7.99)).toBeLessThan(0.01);
  });

  it("are as near to measured ones as the manual says", () => {
    const classes = Object.entries(MEASURED).map(([name, compounds]) => ({
      name,
      errors: Object.entries(compounds).map(([smiles, measured]) =>
        Math.log10(simpolPressure(groupsOf(smiles), 298.15) / measured),
      ),
    }));
    const all = classes.flatMap(({ errors }) => errors);
    const rows = [...classes, { name: "all", errors: all }].map((c) => rowOf(c.name, c.errors));
    expect(page()).toContain(rows.join("\n"));
    expect(Math.hypot(...all) / Math.sqrt(all.length)).toBeLessThan(0.5);
  });
});

describeShared("SIMPOL.1 on the MCM", () => {
  const rowsOf = (path, separator) =>
    readFileSync(shared(`corpus/${path}`), "utf8")
      .split(/\r?\n/)
      .filter((line) => line && !line.startsWith("*"))
      .slice(1)
      .map((line) => line.trim().split(separator));
  const groups = new Map();
  beforeAll(() => {
    const rows = rowsOf("facsimile/mcm_3-3-1_species_complete.tsv", "\t");
    const wanted = new Set(rowsOf("volatility/vapour_pressures_torr.csv", ",").map(([n]) => n));
    const sample = rows.filter(([name]) => wanted.has(name) || /^BC/.test(name));
    analyseStructures(sample.map(([, smiles]) => smiles)).forEach((structure, index) => {
      if (structure.groups) groups.set(sample[index][0], structure.groups);
    });
  });

  it("has the published coefficients", () => {
    const rows = rowsOf("volatility/SIMPOL.data", /\s+/).map((row) => row.slice(1).map(Number));
    expect(Object.values(COEFFICIENTS)).toEqual(rows);
  });

  it("is followed by its law within 2% from 240 to 320 K", () => {
    for (const counts of groups.values()) {
      const { pressure, enthalpy, exponent } = simpolLaw(counts);
      for (let t = 240; t <= 320; t += 10) {
        const law =
          pressure *
          Math.exp((enthalpy / 8.314462618) * (1 / 298.15 - 1 / t)) *
          (298.15 / t) ** exponent;
        expect(Math.abs(law / simpolPressure(counts, t) - 1)).toBeLessThan(0.02);
      }
    }
  });

  it("differs from the estimates of INCHEM-Py as the manual says", () => {
    const errors = rowsOf("volatility/vapour_pressures_torr.csv", ",")
      .filter(([name]) => groups.has(name))
      .map(([name, torr]) => ({
        counts: groups.get(name),
        error: Math.log10(simpolPressure(groups.get(name), 298.15) / (133.322 * torr)),
      }));
    const row = (name, has) =>
      rowOf(
        name,
        errors.filter(({ counts }) => has(counts)).map(({ error }) => error),
      );
    const having = ["hydroperoxide", "peroxy acid", "acid", "nitrate", "peroxyacyl nitrate"];
    const rows = [
      ...having.map((group) => row(`with ${group}`, (counts) => counts[group])),
      row("with none of these", (counts) => !having.some((group) => counts[group])),
      row("all", () => true),
    ];
    expect(page()).toContain(rows.join("\n"));
  });
});
