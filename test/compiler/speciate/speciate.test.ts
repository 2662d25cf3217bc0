import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { speciate } from "../../../compiler/speciate/speciate.js";
import { folderWith, mechc } from "../../support/cli.js";
import { describeShared, shared } from "../../support/shared.js";
import { inMemory, loadText } from "../../support/sources.js";

const MECHANISM = `.SPECIES
ETHANE  C=2 MW=30 CAS=74-84-0
PROPANE C=3 MW=44 SPECIATE=671
TOL     C=7 MW=92 NAME=toluene
PAR     C=1 MW=14
OLE     C=2 MW=28
BUTENE  C=4 MW=56
FREON   C=1 MW=121
.RXN
1) 1e-3 ; ETHANE =
2) 2e-3 ; PROPANE =
3) 3e-3 ; TOL = PAR + OLE
.ASSIGN
BUTENE = #2 PAR + OLE
FREON =
.MIXTURE gas BASIS=mole
ETHANE 3
PROPANE 1
.LUMP MIXTURE=gas
ALK = ETHANE + PROPANE
`;

/** The first file is the profile. */
async function run(files, options = {}) {
  const { name, host } = inMemory(files);
  return speciate(name, { host, mechanism: await loadText(MECHANISM), ...options });
}
const column = ({ factors }, key) => Object.fromEntries(factors.map((f) => [f.species, f[key]]));
const near = (values, digits = 12) =>
  Object.fromEntries(Object.entries(values).map(([k, v]) => [k, expect.closeTo(v, digits)]));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("split factors", () => {
  // 2 mol of ethane, and 1 mol each of propane, toluene, butene and freon: 373 g, 19 mol of carbon.
  it.each([
    ["mass", [60, 44, 92, 56, 121]],
    ["moles", [2, 1, 1, 1, 1]],
    ["ppbC", [4, 3, 7, 4, 1]],
  ])("are the same from amounts in %s", async (heading, amounts) => {
    const names = ["C74-84-0", "671", "Toluene", "BUTENE", "freon"];
    const table = names.map((name, at) => `${name},${amounts[at]}`).join("\n");
    const [profile] = (await run({ "p.csv": `compound,${heading}\n${table}` })).profiles;
    const per = (total) => near({ ALK: 3 / total, PAR: 2 / total, OLE: 1 / total, TOL: 1 / total });
    expect(column(profile, "molPerGram")).toEqual(per(373));
    expect(column(profile, "molPerMol")).toEqual(per(6));
    expect(column(profile, "molPerMolCarbon")).toEqual(per(19));
    expect(column(profile, "molPerGramCarbon")).toEqual(per(19 * 12.011));
    expect(column(profile, "massFraction")).toEqual(
      near({ ALK: 104 / 373, PAR: 28 / 373, OLE: 28 / 373, TOL: 92 / 373 }),
    );
    expect(profile.unassignedMassFraction).toBeCloseTo(121 / 373, 12);
  });

  it("keep unknown compounds in the total, and give no figure that would need their size", async () => {
    const result = await run({ "p.csv": "name,wt %\ntoluene,46\nmystery,54" });
    expect(result.profiles[0]).toMatchObject({
      factors: [{ molPerGram: expect.closeTo(0.005, 12), molPerMol: null, molPerGramCarbon: null }],
      unassigned: [{ compound: "mystery", reason: "unknown", massFraction: 0.54 }],
    });
    expect(result.warnings).toMatchObject([{ code: "unassigned-compound", line: 3 }]);
    const byMole = await run({ "p.csv": "name,mol %\ntoluene,46\nmystery,44" });
    expect(byMole.profiles[0].factors[0].molPerGram).toBeNull();
    expect(codes(byMole)).toEqual(["incomplete-profile", "left-out", "unassigned-compound"]);
  });

  it("expand the mechanism's mixtures and the table's own, across bases", async () => {
    const table = "profile,name,mass\nfuel,gas,134\nfuel,toluene,92\ncar,fuel,113\ncar,butene,56";
    const { profiles } = await run({ "p.csv": table }, { profile: ["car"] });
    expect(profiles[0].mixtures).toEqual(["fuel", "gas"]);
    expect(column(profiles[0], "molPerGram")).toEqual(
      near({ ALK: 2 / 169, TOL: 0.5 / 169, PAR: 2 / 169, OLE: 1 / 169 }),
    );
  });

  it("take a profile from each column asked for, and mixtures from a table", async () => {
    const files = { "p.csv": "name,x,y\nthinner,92,\nethane,,30", "thinner.csv": "toluene,1" };
    const options = { column: ["x", "y"], basis: "mass", mixtures: ["thinner.csv"] };
    const { profiles } = await run(files, options);
    expect(profiles.map((each) => column(each, "molPerMol"))).toEqual([{ TOL: 1 }, { ALK: 1 }]);
  });

  it("follow a name to a SPECIATE id, and do not guess between two", async () => {
    const files = {
      "p.csv": "name,mass\nhexane,86\nxylene,14",
      ids: "SPECIES_ID,SPECIES_NAME,SPEC_MW\n1,N-hexane,86\n2,A (or xylene),106\n3,B (or xylene),106",
      table: "X,1,PAR,6\nX,2,TOL,1\nX,3,OLE,4\nY,1,TOL,1",
    };
    const options = { assignments: "table", scheme: "x", properties: ["ids"] };
    const [profile] = (await run(files, options)).profiles;
    expect(column(profile, "molPerGram")).toEqual(near({ PAR: 0.06 }));
    expect(profile.unassigned).toMatchObject([{ compound: "xylene", reason: "ambiguous" }]);
  });

  it.each(["α-Pinene", "alpha-pinene", "A-PINENE", "000080-56-8"])("know %s", async (name) => {
    const mechanism = await loadText(
      '.SPECIES\nP C10H16 NAME="α-pinene" CAS=80-56-8\n.RXN\n1) 1 ; P =',
    );
    const { profiles } = await run({ "p.csv": `name,moles\n${name},1` }, { mechanism });
    expect(column(profiles[0], "molPerMol")).toEqual({ P: 1 });
  });

  it("do not take a row number for a SPECIATE id, and doubt a row that contradicts itself", async () => {
    const numbered = await run({ "p.csv": "id,name,mass\n671,toluene,1" });
    expect(column(numbered.profiles[0], "molPerMol")).toEqual({ TOL: 1 });
    const result = await run({ "p.csv": "name,CAS,mass\ntoluene,74-84-0,1" });
    expect(codes(result)).toEqual(["doubtful-compound"]);
  });

  it("warn of a model species in two spellings", async () => {
    const files = { p: "name,mol\ntoluene,1", t: "toluene,PAR,1\nb,Par.,1" };
    expect(codes(await run(files, { assignments: "t" }))).toEqual(["similar-names"]);
  });

  it.each([
    [{ p: "toluene,1" }, {}, /p:1:1: the table does not say/],
    [{ p: "name,mass\ntoluene,0" }, {}, /p is empty/],
    [{ p: "mixture,name,mass\na,b,1\nb,a,1" }, {}, /p:3:3: .*a → b → a/],
    [{ p: "name,mass\nq,1", t: "q,PAR,1" }, { assignments: "t" }, /p:2:1: the molar mass of q/],
    [{ p: "name,mol\nq,1", t: "q,PAR,1\nq,PAR,1" }, { assignments: "t" }, /t:2:3: .*twice/],
    [{ p: "name,mol\nq,1", t: "X,q,A,1\nY,q,B,1" }, { assignments: "t" }, /several mechanisms/],
    [{ p: "name,mol\nq,1" }, { profile: ["z"] }, /no profile z/],
  ])("refuse %j", (files, options, message) =>
    expect(run(files, options)).rejects.toThrow(message),
  );

  it("are written as CSV, JSON and a table", async () => {
    const path = folderWith({ "m.rxn": MECHANISM, "p.csv": 'name,mass\ntoluene,92\n"=a,b",8' });
    const args = ["speciate", path("p.csv"), "-m", path("m.rxn")];
    expect((await mechc(...args, "-o", path("out.csv"))).status).toBe(0);
    expect(parse(readFileSync(path("out.csv")), { columns: true })).toMatchObject([
      { profile: "p", species: "TOL", mol_per_g_voc: "0.01", mol_per_g_carbon: "" },
      { species: "", unassigned: "'=a,b", g_per_g_voc: "0.08" },
    ]);
    expect(JSON.parse((await mechc(...args, "--json")).stdout).units.molPerGram).toBe("mol/g VOC");
    expect((await mechc(...args)).stdout).toContain("Unassigned: 8.00 % by mass");
    expect((await mechc("speciate", "gas", "-m", path("m.rxn"))).stdout).toContain("33.5 g/mol");
    expect((await mechc("speciate", path("p.csv"))).status).toBe(2);
  });
});

describe("monoterpenes", () => {
  const of = (name, options = {}) => speciate(name, { vegetation: true, ...options });

  it("are split taxon by taxon into five compounds and TERP", async () => {
    const stand = { "stand.csv": "taxon,emission\nPinus glabra,3\nROBIPSE*,1" };
    const result = await run(stand, { vegetation: true, mechanism: undefined });
    expect(column(result.profiles[0], "massFraction")).toEqual(
      near({ "A-PINENE": 0.375, "B-PINENE": 0.375, TERP: 0.25 }),
    );
    expect(result.warnings).toEqual([]);
  });

  it("take the average for unmatched vegetation, and say so", () => {
    const result = of("Cocos nucifera");
    expect(codes(result)).toEqual(["unmatched-vegetation", "incomplete-profile"]);
    expect(column(result.profiles[0], "massFraction")).toEqual(
      near({
        "A-PINENE": 0.369,
        "B-PINENE": 0.147,
        "3-CARENE": 0.06,
        "D-LIMONE": 0.111,
        SABINENE: 0.029,
        TERP: 0.195,
      }),
    );
    expect(result.profiles[0].unassignedMassFraction).toBeCloseTo(0.089, 12);
  });

  it.each([
    ["Taxodium distichum", 0.518, 51.8 / 61.4],
    ["Prunus", 0.376, 37.6 / 110.6],
    ["Ilex opaca", 0, 36.9 / 91.1],
  ])("of %s are renormalised only on request", (taxon, printed, scaled) => {
    const results = [of(taxon), of(taxon, { renormalise: true })];
    const pinene = results.map(
      ({ profiles }) => column(profiles[0], "massFraction")["A-PINENE"] ?? 0,
    );
    expect(pinene).toEqual([expect.closeTo(printed, 12), expect.closeTo(scaled, 12)]);
    for (const result of results) expect(codes(result)).toContain("incomplete-profile");
  });

  it("go to a mechanism's own species, or else its lump", async () => {
    const text = ".SPECIES\nAP CAS=80-56-8\n.RXN\n1) 1 ; AP =\n2) 1 ; TRP1 =";
    const { profiles } = of("Pinus glabra", { mechanism: await loadText(text) });
    expect(column(profiles[0], "massFraction")).toEqual({ AP: 0.5, TRP1: 0.5 });
  });
});

describeShared("published tables", () => {
  const table = (name) => shared(`corpus/speciation/${name}.csv`);
  const SPECIATE = table("SPECIATEv5.2x_fromCRACMM");

  it("give Russell's Table D3, which is in mmol per g of carbon", () => {
    const file = shared("science/data/russell-other-biogenic-voc.csv");
    const [profile] = speciate(file, { assignments: file }).profiles;
    const printed = {
      ACET: 2.78,
      ALK3: 2.5,
      ETHE: 2.09,
      CCHO: 2.08,
      HCHO: 1.66,
      OLE1: 1.53,
      ALK2: 1.25,
      ALK5: 0.73,
      RCHO: 0.69,
      MEK: 0.42,
      ALK1: 0.42,
    };
    const { MEOH, ...found } = column(profile, "molPerGramCarbon");
    expect(Object.keys(found).sort()).toEqual(Object.keys(printed).sort());
    for (const name in printed)
      expect(Math.abs(1000 * found[name] - printed[name])).toBeLessThan(0.01);
    // Half of the carbon is methanol's, which gives 41.63. The table prints 41.59.
    expect(1000 * MEOH).toBeCloseTo(500 / 12.011, 9);
    expect(profile.gramsPerGramCarbon).toBeCloseTo(2.1418, 3);
    expect(column(profile, "molPerGram").MEOH).toBeCloseTo(0.01944, 5);
  });

  it("give Table D1 for every taxon", () => {
    const text = readFileSync(shared("science/data/russell-monoterpene-profiles.csv"));
    const rows = parse(text, { columns: true, cast: true });
    expect(rows).toHaveLength(96);
    for (const row of rows) {
      const result = speciate(row.taxon.replace("Meliaaz", "Melia az"), { vegetation: true });
      const five = {
        "A-PINENE": row.a_pinene,
        "B-PINENE": row.b_pinene,
        "3-CARENE": row.carene3,
        SABINENE: row.sabinene,
        "D-LIMONE": row.d_limonene,
      };
      const TERP = Object.values(five).reduce((rest, x) => rest - x, row.derived_row_sum_pct);
      const found = column(result.profiles[0], "massFraction");
      for (const [name, percent] of Object.entries({ ...five, TERP }))
        expect(100 * (found[name] ?? 0), `${row.taxon} ${name}`).toBeCloseTo(percent, 9);
      expect(codes(result)).not.toContain("unmatched-vegetation");
    }
  });

  it("give Carter's own lumping of his base mixture, where a class has only listed compounds", () => {
    const assignments = table("saprc07_lumping_assignments");
    const [profile] = speciate(shared("corpus/reactivity/ARBROG.CMP"), { assignments }).profiles;
    // ARBMIX1.RXP has the same mixture before it was scaled by 0.9547.
    const found = column(profile, "molPerMolCarbon");
    const carters = { ALK1: 1.7654e-2, ALK2: 1.4803e-2, ALK3: 2.7664e-2, ETHENE: 1.4103e-2 };
    for (const name in carters) expect(found[name] / 0.9547 / carters[name]).toBeCloseTo(1, 3);
    expect(profile.gramsPerGramCarbon).toBeCloseTo(14.328 / 12.011, 9);
  });

  it.each([
    [table("saprc99_saprc07_assignments"), "SAPRC99", [SPECIATE], { ARO1: 1 }],
    [SPECIATE, "CRACMM2", [], { XYL: 1 }],
    [
      table("mechanism_forImport_SPECIATEv5_4"),
      "CB6R3_AE7",
      [table("export_species_properties"), table("mechanism_mw")],
      { TOL: 1, PAR: 3 },
    ],
  ])("assign sec-butylbenzene through %s", (assignments, scheme, properties, moles) => {
    const path = folderWith({ "p.csv": "SPECIES_ID,WEIGHT_PERCENT\n1,100\n" });
    const result = speciate(path("p.csv"), { assignments, scheme, properties });
    const expected = Object.entries(moles).map(([name, count]) => [name, count / 134.222]);
    expect(column(result.profiles[0], "molPerGram")).toEqual(near(Object.fromEntries(expected)));
    const masses = Object.values(column(result.profiles[0], "massFraction"));
    expect(masses.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
    expect(result.warnings).toEqual([]);
  });
});
