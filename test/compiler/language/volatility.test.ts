import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { convert } from "../../../compiler/index.js";
import { saturationAt } from "../../../runtime/partition.js";
import { mechc, projectWith } from "../../support/cli.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues } from "../../support/runs.js";
import { describeShared, ROOT, shared } from "../../support/shared.js";
import { diagnosticsOf, errorsOf, irOf, loadText } from "../../support/sources.js";

const BASE = `.SPECIES
ADIPIC  SMILES=OC(=O)CCCCC(=O)O
MEOOH   SMILES=COO
PEROXY  SMILES=CCO[O]
CHLORO  SMILES=CCCl
BROKEN  SMILES=C(C
LUMPED  C5H10
.RXN
1) 1e-11 ; LUMPED + OH = ADIPIC + MEOOH + PEROXY + CHLORO + BROKEN
`;

/** The vapour pressure in Pa of each species that condenses. */
async function pressuresOf(source, kelvin = 298.15) {
  const { species } = await irOf(source);
  return Object.fromEntries(
    species
      .filter(({ volatility }) => volatility)
      .map(({ name, volatility, molarMass }) => [
        name,
        (saturationAt(volatility, kelvin) * 8.314462618 * kelvin) / (1e6 * molarMass),
      ]),
  );
}
const messagesOf = (source) => diagnosticsOf(source).map(({ message }) => message);

describe("an estimated vapour pressure", () => {
  // Pankow and Asher (2008) work out log10(p / atm) = −7.99 for adipic acid at 293.15 K.
  const ADIPIC = 101325 * 10 ** -7.99;

  it.each([
    ["on the line", "1) 1 ; A = ADIPIC\n.CONDENSE\nADIPIC SMILES=OC(=O)CCCCC(=O)O"],
    ["under .SPECIES", `${BASE}.CONDENSE\nADIPIC`],
  ])("comes from a SMILES %s", async (_, source) => {
    expectClose((await pressuresOf(source, 293.15)).ADIPIC, ADIPIC, 0.012);
    const { molarMass } = (await irOf(source)).species.find(({ name }) => name === "ADIPIC");
    expectClose(molarMass, 146.14, 1e-4);
  });

  it("sets the saturated gas of a run", async () => {
    const values = await finalValues(
      `${BASE}.CONDENSE\nADIPIC`,
      "time: { duration: 1 s }\ntemperature: 293.15 K\ninitial: { ADIPIC: 500 ug/m3 }",
      { units: "ug/m3" },
    );
    expectClose(values.ADIPIC, (1e6 * ADIPIC * 146.14) / (8.314 * 293.15), 0.012);
  });

  it("is given by ALL to what has none yet, and the rest is listed", async () => {
    const source = `${BASE}.CONDENSE\nALL\nMEOOH PVAP=7`;
    const pressures = await pressuresOf(source);
    expect(Object.keys(pressures)).toEqual(["ADIPIC", "MEOOH"]);
    expectClose(pressures.MEOOH, 7, 1e-9);
    expect(messagesOf(source)).toEqual([
      "SIMPOL.1 leaves 1 species in the gas (element Cl): CHLORO",
      "SIMPOL.1 leaves 1 species in the gas (invalid SMILES): BROKEN",
      "SIMPOL.1 leaves 1 species in the gas (no SMILES): LUMPED",
    ]);
  });

  it("is given by WHERE, which knows the atoms of a SMILES", async () => {
    const source = `${BASE}.CONDENSE\nWHERE O >= 2 AND MW > 100`;
    expect(Object.keys(await pressuresOf(source))).toEqual(["ADIPIC"]);
    expect(messagesOf(source)).toEqual([]);
    expect(messagesOf(`${BASE}.CONDENSE\nWHERE C > 50`)).toEqual([
      "this rule finds no species to estimate",
    ]);
    const path = projectWith({ "m.rxn": source });
    expect((await mechc("fmt", path("m.rxn"))).status).toBe(0);
  });

  it.each([
    ["PEROXY", /of PEROXY: radical/],
    ["CHLORO", /of CHLORO: element Cl/],
    ["BROKEN", /of BROKEN: invalid SMILES/],
    ["LUMPED", /or else a SMILES/],
    ["ADIPIC DH=5e4", /its own temperature law/],
  ])("is an error for the line %s", (line, message) => {
    expect(diagnosticsOf(`${BASE}.CONDENSE\n${line}`)).toMatchObject([
      { severity: "error", line: 11, message: expect.stringMatching(message) },
    ]);
  });

  it("warns of a formula that is not the SMILES's", () => {
    expect(messagesOf(`${BASE}.CONDENSE\nADIPIC C7H12O4`)).toEqual([
      expect.stringMatching(/other atoms than the formula in ADIPIC/),
    ]);
  });

  it("is scaled by FACTOR, with all else that condenses so far", async () => {
    const source = `${BASE}.CONDENSE\nADIPIC\nLUMPED KOM=0.1\nMEOOH PVAP=0\n`;
    const before = await pressuresOf(source, 280);
    const after = await pressuresOf(`${source}.CONDENSE FACTOR=0.01`, 280);
    for (const name of ["ADIPIC", "LUMPED"]) expectClose(after[name], before[name] / 100);
    expect(after.MEOOH).toBe(before.MEOOH);
    expect(errorsOf(`${BASE}.CONDENSE FACTOR=0.01`)).toEqual(["10:18 invalid-edit"]);
  });

  it.each(["rxn", "kpp"] as const)("survives conversion to %s", async (to) => {
    // The law of this dihydroperoxide has a negative DH.
    const source = `${BASE}.CONDENSE\nADIPIC\nMEOOH SMILES=OOCOO`;
    const text = convert(await loadText(source), { to });
    const before = await pressuresOf(source, 260);
    const after = await pressuresOf(text, 260);
    for (const name of ["ADIPIC", "MEOOH"]) expectClose(after[name], before[name], 1e-12);
    if (to === "rxn") expect(text).toMatch(/^MEOOH +CSTAR=\S+ +TREF=298.15 +DH=-\S+ +TEXP=/m);
  });

  it("starts RDKit only where it is needed, and lets the process end", () => {
    const path = projectWith({
      plain: `${BASE}.CONDENSE\nLUMPED PVAP=1`,
      all: `${BASE}.CONDENSE\nALL`,
    });
    const program = `import { load } from "${pathToFileURL(join(ROOT, "dist/index.js"))}";
      process.on("worker", () => console.log("thread"));
      for (const name of ["plain", "all", "all"]) {
        await load(name);
        await new Promise(setImmediate);
        console.log(name);
      }`;
    const options = { cwd: path(), encoding: "utf8", timeout: 100_000 } as const;
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", program], options);
    expect([run.status, run.stdout], run.stderr).toEqual([0, "plain\nthread\nall\nall\n"]);
  });
});

describe("a table of vapour pressures", () => {
  const withTable = (table, rest = "") => ({
    m: `${BASE}.CONDENSE FILE=p.csv ${rest}`,
    "p.csv": table,
  });

  it("follows equation 4.9 of Li (2014) with A and B", async () => {
    const source = withTable("species,p0 (Pa),A (K),B\nADIPIC,2e-3,14000,9.5\nLUMPED,3,,");
    const law = 2e-3 * Math.exp(14000 * (1 / 298.15 - 1 / 270) + 9.5 * Math.log(298.15 / 270));
    const pressures = await pressuresOf(source, 270);
    expectClose(pressures.ADIPIC, law, 1e-9);
    expectClose(pressures.LUMPED, 3, 1e-9);
  });

  it.each([
    "species,PVAP,DH,TREF\nLUMPED,133.32,5e4,290",
    "Name;Vapour pressure [Torr];ΔHvap (kJ/mol);T (K)\r\nLUMPED;1,0;50;290\r\n",
    "\ufeffspecies\tp_sat_hPa\tA\tT0\nLUMPED\t1.3332\t6013.6\t290",
    "species,C* (µg/m³),MW,enthalpy J/mol,TREF\nLUMPED,5.5292e6,100,50000,290",
  ])("reads %j", async (table) => {
    const expected = 133.32 * Math.exp(6013.6 * (1 / 290 - 1 / 300));
    expectClose((await pressuresOf(withTable(table), 300)).LUMPED, expected, 1e-4);
    expect(messagesOf(withTable(table))).toEqual([]);
  });

  it("gives way to lines, takes the section's DH, and leaves the rest to rules", async () => {
    const table = "species,PVAP\nADIPIC,1\nLUMPED,2";
    const pressures = await pressuresOf(
      withTable(table, "DH=8314.46 TREF=250\nALL\nADIPIC PVAP=5"),
      500,
    );
    expectClose(pressures.ADIPIC, 5 * Math.E ** 2, 1e-5);
    expectClose(pressures.LUMPED, 2 * Math.E ** 2, 1e-5);
    expect(Object.keys(pressures)).toContain("MEOOH");
  });

  it.each([
    ["species,pressure\nLUMPED,1", "error", /unit of the column 'pressure'/],
    ["species,p (mPa)\nLUMPED,1", "error", /unit of the column/],
    ["species,log10 p (atm)\nLUMPED,-8", "error", /needs a column of species, and one of/],
    ["species,PVAP,T (°C)\nLUMPED,1,25", "error", /unit of the column/],
    ["species,PVAP,T\nLUMPED,1,25", "error", /TREF is in kelvin/],
    ["species,PVAP,DH\nLUMPED,1,50", "error", /DH is in J\/mol/],
    ["species,PVAP,A,DH\nLUMPED,1,2,3", "error", /give the same thing/],
    ["species,PVAP,A,B,C\nLUMPED,1,2,3,4", "error", /Antoine/],
    ["species,PVAP,A,B\nLUMPED,1,,3", "error", /needs A or DH/],
    ["species,PVAP\nLUMPED,1\nLUMPED,2", "error", /listed twice/],
    ["species,PVAP\nLUMPED,\nADIPIC,1", "error", /PVAP of LUMPED is missing/],
    ["species,PVAP\nLUMPED,-1", "error", /cannot be negative/],
    ["species,PVAP\nOTHER,1", "error", /no species here: OTHER/],
    ["species,PVAP\nOTHER,1\nLUMPED,1", "warning", /no species here: OTHER/],
    ["species,PVAP,source\nLUMPED,1,mine", "warning", /'source' is not used/],
  ])("reports %j", (table, severity, message) => {
    expect(diagnosticsOf(withTable(table))).toContainEqual(
      expect.objectContaining({ severity, message: expect.stringMatching(message) }),
    );
  });
});

describe("mechc volatility", () => {
  const output = async (...flags) => {
    const path = projectWith({ "m.rxn": `${BASE}.CONDENSE\nADIPIC PVAP=2e-3\nLUMPED KOM=0.5` });
    return (await mechc("volatility", path("m.rxn"), ...flags)).stdout;
  };

  it("shows what a run uses beside the estimate, and what is not covered", async () => {
    const text = await output("--temperature", "293.15");
    expect(text).toContain("Of 6 species, 2 condense.");
    expect(text).toMatch(/^ADIPIC +1.199e\+2 +2.000e-3 +1.0\d+e-3 +6 carbon, 2 acid$/m);
    expect(text).toMatch(/^PEROXY +- +- +- +not covered: radical$/m);
  });

  it("prints JSON", async () => {
    const rows = JSON.parse(await output("--json"));
    expect(rows[0]).toMatchObject({ groups: { carbon: 6, acid: 2 }, unifac: { COOH: 2, CH2: 4 } });
    expect(rows.at(-1)).toMatchObject({ cstar: 2, pressure: null, reason: "no SMILES" });
  });
});

describeShared("the MCM's species table", () => {
  it("gives SMILES to a KPP export, and the corpus's pressures hold over the estimates", async () => {
    const path = projectWith({
      "m.rxn": `@${shared("corpus/kpp/mcm/MCM_APINENE.eqn.txt")}
.SPECIES FILE=${shared("corpus/facsimile/mcm_3-3-1_species_complete.tsv")}
.CONDENSE FILE=${shared("corpus/volatility/vapour_pressures_torr.csv")}
ALL`,
    });
    const { stdout: text } = await mechc("volatility", path("m.rxn"), "--json");
    const rows = new Map(JSON.parse(text).map((row) => [row.name, row]));
    expectClose(rows.get("PINONIC").pressure, 2.5e-4 * 133.3224, 1e-6);
    expectClose(rows.get("HCHO").pressure, rows.get("HCHO").estimate, 1e-12);
    expect(rows.get("APINAO2")).toMatchObject({ pressure: null, reason: "radical" });
  });
});
