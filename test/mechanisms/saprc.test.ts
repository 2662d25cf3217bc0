import { expect, it } from "vitest";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { expectClose, expectTable } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import {
  exampleText,
  expectSameReactions,
  fileWith,
  mechanismOf,
  runOn,
  sharedTable,
  speciesIn,
} from "./compare.js";

function expectSameConstants(ours, source) {
  for (const { name, initial } of ours.species.filter(({ constant }) => constant))
    expectClose(initial?.value, speciesIn(source, name).initial?.value, 1e-15, name);
}

const withTable = (scenario, name) => scenario.replace("zenith:", `table: ${name}, zenith:`);

describeShared("saprc99", () => {
  const path = shared("corpus/cmaq/v5.0.2/saprc99_ae6_aq/mech.def");

  it("has CMAQ's reactions and constants, with CO2, XC and XN added", async () => {
    const ours = await mechanismOf("saprc99");
    const source = await mechanismOf(path);
    expectSameReactions(ours, source, { added: /^(CO2|XC|XN)$/ });
    expectSameConstants(ours, source);
  });

  it("has CMAQ's molar masses, but for the listed ones", async () => {
    const ours = await mechanismOf("saprc99");
    const differing = (await mechanismOf(path)).species.filter(
      ({ name, molarMass, constant }) =>
        !constant && !(Math.abs(speciesIn(ours, name).molarMass / molarMass - 1) < 0.01),
    );
    expect(differing.map(({ name }) => name).sort()).toEqual(
      "DCB1 DCB2 DCB3 ISOPROD PROD2 R2O2 RNO3 RO2_N RO2_R ROOH".split(" "),
    );
  });
});

describeShared("saprc07", () => {
  const path = shared("corpus/cmaq/SAPRC07B.MEC");

  it("has the reactions and operators of Carter's file", async () => {
    const ours = await mechanismOf("saprc07");
    const source = await mechanismOf(path);
    expectSameReactions(ours, source);
    expectSameConstants(ours, source);
  });

  it("runs as that file does, with chlorine", async () => {
    const scenario = `${exampleText("saprc07-day")}  CL2: 1 ppb\n`;
    expectTable(
      await runOn("saprc07", scenario),
      await runOn(path, withTable(scenario, "saprc07")),
      1e-5,
    );
  });
});

describeShared("saprc90", () => {
  const table = () => sharedTable("science/data/bowman-mechanism.csv");

  /** The repaired Table 5.A2, row for row, as a file. */
  function published() {
    const lines = table().map((row) => {
      const k = `${row.A} ${row.Ea_kcal} ${row.B}`;
      const [kinetics, factor = "", below = ""] = {
        arrhenius: [k],
        photolysis: [`PF=${row.ref}`],
        same_as: [`SAMEK ${row.ref}`],
        equilibrium: [k, ` + #RCON${row.ref}`],
        falloff: [
          "FALLOFF",
          "",
          `\n ${k}\n ${row.A_inf} ${row.Ea_inf_kcal} ${row.B_inf}\n ${row.f} ${row.n}`,
        ],
      }[row.rate_type];
      const reactants = row.reactants.replace("#0.1 HV", "#0.1 + HV");
      return `${row.label}) ${kinetics} ; ${reactants}${factor} = ${row.products}${below}`;
    });
    return fileWith(`.CON\nO2 209500\nH2O\n.RXN\n${lines.join("\n")}\n`);
  }

  it("has the reactions of Bowman's table", async () => {
    expectSameReactions(await mechanismOf("saprc90"), await mechanismOf(published()));
  });

  it("has the rate constants tabulated for 300 K", async () => {
    const mechanism = await mechanismOf("saprc90");
    const evaluate = evaluatorFor(mechanism, { temperature: 300, air: 2.446e19 });
    const thermal = table().filter((row) => row.rate_type !== "photolysis");
    expect(thermal).toHaveLength(169);
    for (const { label, k_300K_1atm_derived: k } of thermal) {
      const { rate } = mechanism.reactions.find((each) => each.label === label);
      expectClose(evaluate(rate), Number(k), 2e-4, label);
    }
  });

  it("runs as the table does", async () => {
    const scenario = exampleText("saprc90-day");
    expectTable(
      await runOn("saprc90", scenario),
      await runOn(published(), withTable(scenario, "saprc90")),
      1e-5,
    );
  });
});
