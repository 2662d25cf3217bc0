// Every mechanism of the corpus goes to every dialect and back, or is refused for a stated reason.
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { convert, load } from "../../compiler/index.js";
import { DIALECTS } from "../../compiler/names.js";
import { refusalsOf, roundTrip } from "../compiler/convert/support.js";
import { describeShared, shared } from "../support/shared.js";

/** The labels that are refused, and why. */
const REFUSED = {
  "kpp/geos-chem/carbon.kpp cmaq": [["1", "2"], "multiplies TROP by more than a number"],
  "kpp/stock/small_strato.def cmaq": [["R1", "R5"], "multiplies SUN by more than a number"],
  "kpp/wrf-chem/t1_mozcart/t1_mozcart.kpp cmaq": [["84"], "its rate has a condition"],
  "kpp/wrf-chem/t1_mozcart/t1_mozcart.kpp facsimile": [["84"], "its rate has a condition"],
};

/** The whole MCM is too large for the suite, and the others do not load alone. */
const LEFT_OUT = /complete|saprc11b|FURAN/;

/** The root files: of a KPP model's .kpp, .def and .eqn, the first that there is. */
function mechanisms() {
  const files = DIALECTS.flatMap((dialect) =>
    readdirSync(shared(`corpus/${dialect}`), { recursive: true }).map((f) => `${dialect}/${f}`),
  );
  const isPart = (file) =>
    /\.(def|eqn)$/.test(file) &&
    [".kpp", ".def"].some((end) => !file.endsWith(end) && files.includes(file.slice(0, -4) + end));
  return files.filter(
    (file) =>
      /\.(rxn|dat|kpp|def|eqn|txt|MEC|fac)$/.test(file) && !isPart(file) && !LEFT_OUT.test(file),
  );
}

it.each(["chapman", "cb4", "saprc90", "saprc99", "saprc07", "s99soa", "s99soa2"])(
  "converts the shipped %s",
  async (name) => {
    const mechanism = await load(name);
    for (const to of DIALECTS) {
      const { text, reread } = await roundTrip(mechanism, to);
      if (name === "s99soa") expect(convert(reread, { to })).toBe(text);
    }
  },
);

it("converts uptake on a surface that the state makes", async () => {
  const mechanism = await load("cb4-acid");
  for (const to of ["rxn", "kpp"]) await roundTrip(mechanism, to);
  expect(refusalsOf(mechanism, "cmaq").join()).toMatch(/SO2\/smoke.*ALD2\/acid/);
});

describeShared("converting the corpus", () => {
  it.each(mechanisms())("%s", async (file) => {
    const mechanism = await load(shared(`corpus/${file}`));
    for (const to of DIALECTS) {
      const [labels, reason] = REFUSED[`${file} ${to}`] ?? [];
      if (labels) {
        const refusals = refusalsOf(mechanism, to);
        expect(refusals.map((message) => /reaction (\S+)/.exec(message)[1])).toEqual(labels);
        for (const message of refusals) expect(message).toContain(reason);
        continue;
      }
      const { text, reread } = await roundTrip(mechanism, to);
      if (/SAPRC07B|cb6r5|Methane|stock/.test(file)) expect(convert(reread, { to })).toBe(text);
    }
  });
});
