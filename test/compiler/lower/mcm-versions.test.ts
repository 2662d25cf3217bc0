import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { convert, load } from "../../../compiler/index.js";
import { mcmPhotolysis } from "../../../compiler/lower/mcm/photolysis.js";
import { finalValues } from "../../support/runs.js";
import { describeShared, shared } from "../../support/shared.js";
import { codesOf, errorsOf, loadText, ratesOf } from "../../support/sources.js";

const OVERHEAD = "time: { duration: 1 h }\nphotolysis: { zenith: 0 deg }\ninitial: { A: 1 ppb }";
const left = (l) => Math.exp(-3600 * l * Math.exp(-0.298));
const OLD = left(1.14e-5);
const NEW = left(1.482e-6);

it.each([
  ["* CRIv2.1 subset ;\n% J<18> : A = B ;", OLD],
  ["* MCM v3.2 ;\n% J<18> : A = B ;", OLD],
  ["* MCM3.1 ;\n% J<18> : A = B ;", OLD],
  ["% J<18> : A = B ;\n% J<57> : C = B ;", OLD],
  ["{ CRI v2.1 }\n#EQUATIONS A = B : J(18);", OLD],
  ["#EQUATIONS A = B : J(18); C = B : J(57);", OLD],
  ["* CRI v2.2 ;\n% J<18> : A = B ;", NEW],
  ["* MCM v3.3.1, which replaces MCM v3.2 ;\n% J<18> : A = B ;", NEW],
  ["#EQUATIONS A = B : J(18);", NEW],
])("gives %j the fits of its own version", async (text, expected) => {
  expect((await finalValues(text, OVERHEAD)).A).toBeCloseTo(expected, 7);
});

it.each(["facsimile", "kpp"])("keeps an older fit through a conversion to %s", async (to) => {
  const text = convert(await loadText("% J<18> : A = B ;\n% J<57> : C = B ;"), { to });
  expect((await finalValues(text, OVERHEAD)).A).toBeCloseTo(OLD, 7);
});

it("takes a coefficient that is defined twice alike, and no other", async () => {
  const twice = (second) => `K = 2.7D-12*EXP(360/TEMP) ;\nK = ${second} ;\n% K : A + NO = B ;`;
  expect(codesOf(twice("2.70E-12 * exp(360/TEMP)"))).toEqual([]);
  expect((await ratesOf(twice("2.7D-12*EXP(360/TEMP)")))[0].k / 9.03e-12).toBeCloseTo(1, 3);
  expect(errorsOf(twice("2.7D-12*EXP(350/TEMP)"))).toEqual(["2:1 redeclared"]);
});

describeShared("older versions", () => {
  it("has every fit of AtChem2's table for v3.2", () => {
    const table = readFileSync(shared("corpus/facsimile/photolysis-rates_v3.2"), "utf8");
    for (const row of table.trim().split("\n").slice(1)) {
      const [index, l, m, n] = row.trim().replaceAll("D", "e").split(/\s+/).map(Number);
      expect(mcmPhotolysis(index, "3.2").fit, row).toEqual({ l, m, n });
    }
  });

  it("loads the official CRI v2.2 without a warning", async () => {
    expect((await load(shared("corpus/cri/cri_2-2_facsimile_complete.fac"))).warnings).toEqual([]);
  });
});

it("gives a .rxn file the MCM's generic coefficients, as it does FACSIMILE", async () => {
  const text = "1) KMT08 ; OH + NO2 = HNO3\n2) 2*KMT18 ; A + B = C\n3) KMT08 ; A + C = B";
  const facsimile = "% KMT08 : OH + NO2 = HNO3 ;\n% 2*KMT18 : A + B = C ;\n% KMT08 : A + C = B ;";
  expect(await ratesOf(text)).toEqual(await ratesOf(facsimile));
  expect(codesOf(text)).toEqual(["built-in-value"]);
});
