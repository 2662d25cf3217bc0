import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { load, rates } from "../../compiler/index.js";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { programOf } from "../../compiler/library.js";
import { MCM_COEFFICIENTS } from "../../compiler/lower/mcm/coefficients.js";
import { mcmPhotolysis } from "../../compiler/lower/mcm/photolysis.js";
import { folderWith, mechc } from "../support/cli.js";
import { columnsOf, expectClose, expectTable } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";

const corpus = (name) => shared(`corpus/facsimile/${name}`);
const TIGHT = ["--rtol", "1e-8", "--units", "molec/cm3"];
const reference = (name) => readFileSync(shared(`cases/${name}.csv`), "utf8");
let whole;
const wholeMcm = async () =>
  programOf(await (whole ??= load(corpus("mcm_3-3-1_facsimile_complete.fac")))).mechanism;

describeShared("FACSIMILE mechanisms", () => {
  // The counts are those of each file's footer, which in the old exports has one species too many.
  it.each([
    ["MCMv331_Inorg_Isoprene.fac", 610, 1974, ["built-in-value"]],
    ["MCMv331_Methane.fac", 29, 71, ["built-in-value"]],
    ["mcm331_apinene.fac", 313, 942, []],
    ["atchem2-ethene/spec_model_1.fac", 49, 146, []],
  ])("loads %s", async (name, species, reactions, warnings) => {
    const mechanism = await load(corpus(name));
    const variable = programOf(mechanism).mechanism.species.filter(({ constant }) => !constant);
    expect([mechanism.dialect, variable.length, rates(mechanism).length]).toEqual([
      "facsimile",
      species,
      reactions,
    ]);
    expect(mechanism.warnings.map(({ code }) => code)).toEqual(warnings);
  });

  it("loads the whole MCM with its species table", async () => {
    const { species, reactions } = await wholeMcm();
    const variable = species.filter(({ constant }) => !constant);
    expect([variable.length, reactions.length]).toEqual([5832, 17224]);
    expect(
      variable
        .filter((each) => !each.composition)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(["NA", "SA"]);
    expect(variable.filter((each) => each.attributes.get("PEROXY") === "yes")).toHaveLength(1228);
  });

  it("has built-in coefficients equal to the whole MCM's own", async () => {
    const mechanism = await wholeMcm();
    for (const [temperature, air] of [
      [298, 2.46e19],
      [230, 8e18],
    ]) {
      const given = ({ name }) => (name === "H2O" ? 0.01 * air : undefined);
      const evaluate = evaluatorFor(mechanism, { temperature, air, given });
      for (const [name, build] of MCM_COEFFICIENTS) {
        const builtIn = evaluate(build((gas) => ({ kind: "concentration", name: gas })));
        expectClose(builtIn, evaluate({ kind: "definition", name }), 1e-12, name);
      }
    }
  });

  it("has built-in photolysis fits equal to the MCM's table", () => {
    const rows = readFileSync(corpus("photolysis-rates_v3.3.1"), "utf8")
      .trim()
      .split("\n")
      .slice(1);
    expect(rows).toHaveLength(35);
    for (const row of rows) {
      const [index, l, m, n] = row.replaceAll("D", "e").trim().split(/\s+/).map(Number);
      expect(mcmPhotolysis(index).fit, row).toEqual({ l, m, n });
    }
  });

  it("matches SciPy's BDF for mcm-full-box", async () => {
    const { stdout } = await mechc("run", shared("cases/mcm-full-box.yaml"), ...TIGHT);
    expectTable(stdout, reference("mcm-full-box"), 1e-4);
  }, 180_000);

  // That table solves the complete file, not the older subset that its scenario names. Some RO2
  // rates differ: CH3CO3 = CH3CO2H has 0.3 × 1.0e-11 in the one and 0.3 × 4.7e-12 in the other.
  it("matches the table of mcm-isoprene-box with the complete file's rates", async () => {
    const scenario = readFileSync(shared("cases/mcm-isoprene-box.yaml"), "utf8").replace(
      /^mechanism:.*/m,
      `mechanism: ${corpus("mcm_3-3-1_facsimile_complete.fac")}`,
    );
    const { stdout } = await mechc("run", folderWith({ "a.yaml": scenario })("a.yaml"), ...TIGHT);
    expectTable(stdout, reference("mcm-isoprene-box"), 1e-4);
  }, 180_000);

  it("matches SciPy's BDF for the isoprene subset as it is written", async () => {
    // At 12 h, from SciPy 1.17 (rtol 1e-10) with a separate reader and the complete file's coefficients.
    const expected = {
      O3: 1.508693e12,
      NO: 5.544633e9,
      NO2: 2.049534e10,
      OH: 1.492712e7,
      HO2: 4.224528e8,
      PAN: 1.477519e9,
      CH3CO2H: 2.384121e7,
      HCHO: 2.58431e10,
      MVK: 2.141104e7,
    };
    const { stdout } = await mechc("run", shared("cases/mcm-isoprene-box.yaml"), ...TIGHT);
    const columns = columnsOf(stdout);
    for (const [name, value] of Object.entries(expected)) {
      expectClose(columns.get(name).at(-1), value, 1e-5, name);
    }
  });
});
