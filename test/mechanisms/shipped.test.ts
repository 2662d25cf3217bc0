import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { variablesOf } from "../../compiler/kernel/variables.js";
import { shipped } from "../../io/shipped.js";
import { mechc } from "../support/cli.js";
import { columnsOf, expectClose } from "../support/numbers.js";
import { describeShared, ROOT } from "../support/shared.js";
import { ratesOf } from "../support/sources.js";
import { exampleText, mechanismOf, sharedTable, sharedText, speciesIn } from "./compare.js";

const EXAMPLES = {
  chapman: "chapman-30km",
  cb4: "cb4-day",
  saprc90: "saprc90-day",
  saprc99: "saprc99-day",
  saprc07: "saprc07-day",
  s99soa: "s99soa-day",
  s99soa2: "s99soa2-day",
};

describe.each(Object.entries(EXAMPLES))("%s", (name, example) => {
  it("passes check --strict", async () => {
    const { status, stdout, stderr } = await mechc("check", "--strict", name);
    expect(status, stderr).toBe(0);
    expect(stdout + stderr).toContain("0 errors, 0 warnings");
  });

  it("has an example that runs by name, and makes ozone", async () => {
    expect(exampleText(example)).toContain(`\nmechanism: ${name}\n`);
    const { status, stdout, stderr } = await mechc("run", example);
    expect([status, stderr]).toEqual([0, ""]);
    expect(columnsOf(stdout).get("O3").at(-1)).toBeGreaterThan(80);
  });

  it("has a table for every photolysis rate", async () => {
    const { photolysis } = variablesOf(await mechanismOf(name));
    expect(photolysis.filter(({ table }) => !table)).toEqual([]);
  });

  it("leaves activation energies in kcal/mol for a file that includes it", async () => {
    const listed = await ratesOf(`@${name}\n.RXN\nNEW) 1e-5 2 ; O3 =`, { temperature: 300 });
    expectClose(listed.at(-1).k, 1e-5 * Math.exp(-2 / 0.0019872 / 300));
  });

  it("gives every substance a molar mass, and every operator its atoms", async () => {
    const lacking = (await mechanismOf(name)).species.filter(
      (each) => !each.molarMass && !each.composition && !["M", "NXOY"].includes(each.name),
    );
    expect(lacking.map((each) => each.name)).toEqual([]);
  });
});

it("starts each file with a comment, and keeps lines within the 100 columns of mechc fmt", () => {
  const folder = join(ROOT, "mechanisms");
  const files = readdirSync(folder, { recursive: true }).filter((path) =>
    /\.(rxn|yaml)$/.test(path),
  );
  expect(files.length).toBeGreaterThan(20);
  for (const file of files) {
    const lines = readFileSync(join(folder, file), "utf8").split("\n");
    expect(lines[0], file).toMatch(/^[!#] \S/);
    expect(
      lines.filter((line) => line.length > 100),
      file,
    ).toEqual([]);
  }
});

it("is laid out as mechc fmt does it", async () => {
  const folder = join(ROOT, "mechanisms");
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".rxn"));
  const { status, stderr } = await mechc(
    "fmt",
    "--check",
    ...files.map((file) => join(folder, file)),
  );
  expect(status, stderr).toBe(0);
});

it("describes every shipped mechanism in the manual", () => {
  const page = readFileSync(join(ROOT, "docs/mechanisms.md"), "utf8");
  expect([...shipped("mechanism").keys()].filter((name) => !page.includes(`\`${name}\``))).toEqual(
    [],
  );
});

describeShared("the compounds of the shipped mechanisms", () => {
  const identified = async (name) => {
    const { species, compounds = [] } = await mechanismOf(name);
    return [...species, ...compounds].filter(({ attributes }) => attributes?.has("SPECIATE"));
  };

  it("have SPECIATE's CAS numbers and molar masses", async () => {
    const table = sharedTable("corpus/speciation/SPECIATEv5.2x_fromCRACMM.csv");
    const rows = new Map(table.map((row) => [row.SPECIES_ID, row]));
    const all = (await Promise.all(Object.keys(EXAMPLES).map(identified))).flat();
    expect(all.length).toBeGreaterThan(250);
    for (const { name, attributes, molarMass } of all) {
      const row = rows.get(attributes.get("SPECIATE"));
      if (attributes.has("CAS")) expect(attributes.get("CAS"), name).toBe(row.CAS);
      expectClose(molarMass, Number(row.SPEC_MW), 5e-4, name);
    }
  });

  it("have the molar masses that the EPA gives SAPRC-07's species", async () => {
    const mechanism = await mechanismOf("saprc07");
    const rows = parse(sharedText("corpus/speciation/mechanism_mw.csv")).filter(
      ([table, name]) => table === "SAPRC07_CF2" && speciesIn(mechanism, name),
    );
    expect(rows).toHaveLength(34);
    // The table gives methane to two digits.
    for (const [, name, mass] of rows)
      expectClose(speciesIn(mechanism, name).molarMass, +mass, name === "CH4" ? 3e-3 : 2e-4, name);
  });
});
