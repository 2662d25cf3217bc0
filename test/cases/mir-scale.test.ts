import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { programOf } from "../../compiler/library.js";
import { readStudy, runReactivity } from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";

describeShared("mir-scale", () => {
  const carter = (file) => readFileSync(shared(`corpus/reactivity/${file}`), "utf8").split(/\r?\n/);

  it("is within 15 % of Carter's scale", async () => {
    const study = await readStudy("mir-scale");
    const [mechanism] = study.mechanisms;
    const { compounds, like, reference } = study.content.reactivity;
    const species = new Map(
      programOf(mechanism).mechanism.species.map((each) => [each.name, each]),
    );
    for (const [name, value] of Object.entries(reference.values)) {
      const cas = name === "CO" ? "630-08-0" : species.get(name).attributes.get("CAS");
      const row = carter("mir_scale_2010.csv").find((line) => line.includes(`,${cas},`));
      expect(Number(row.split(",").at(-4)), name).toBe(value);
    }
    const explicit = [...species.values()].filter(({ attributes }) => attributes?.has("CAS"));
    expect(explicit.map(({ name }) => name).filter((name) => !compounds.includes(name))).toEqual(
      [],
    );

    // The search, which finds the factor 0.99, is left out for its time.
    const keys = { compounds: Object.keys(reference.values), like, step: "2 h" };
    const results = (await runReactivity(mechanism, study.scenario, keys)).compounds;
    for (const { name, incremental } of results)
      expectClose(incremental.mass, reference.values[name], 0.15, name);

    // His values for this very scenario, per carbon, with their kinetic parts.
    const own = {
      CO: "CO",
      ALK1: "ETHANE",
      ETHE: "ETHENE",
      BENZ: "BENZENE",
      HCHO: "FORMALD",
      CCHO: "ACETALD",
      ACET: "ACETONE",
    };
    for (const [name, his] of Object.entries(own)) {
      const [, , , perCarbon] = carter("AVGARBMR.RCT")
        .find((line) => line.startsWith(`${his} `))
        .split(/\s+/);
      expectClose(
        results.find((each) => each.name === name).incremental.carbon,
        Number(perCarbon),
        0.05,
        name,
      );
    }
  });
});
