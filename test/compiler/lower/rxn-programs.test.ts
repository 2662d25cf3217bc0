// What Carter's and Russell's programs add to the format: code, sums, conditionals and CAMx directives.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../support/numbers.js";
import { finalValues } from "../../support/runs.js";
import { describeShared, shared } from "../../support/shared.js";
import { diagnosticsOf, errorsOf, irOf, modelOf, ratesOf } from "../../support/sources.js";

const HOUR = "time: { duration: 1 h }\ninitial: { X: 1 ppb, NO: 1e8 molec/cm3 }";
const CODE = `.INS DIFF\n'V' = "K R1"*"C NO"\n'V' = 'V' + 'V'\n`;

describe("inserted code", () => {
  it.each([
    ["in molecule units", `${CODE}.RXN\nR2) COEF V ;X =\nR1) 1e-12 ;NO + Q =`],
    ["in ppm and minutes", `.UNITS=PPM\n${CODE}.RXN\nR2) COEF V ;X =\nR1) 1e-12 ;NO + Q =`],
    ["as a factor", `${CODE}.RXN\nR1) 1e-12 ;NO + Q =\n.UNITS=OK\n.RXN\nR2) 1.0 ;X + #V =`],
  ])("gives a rate %s", async (_, source) =>
    expectClose((await finalValues(source, HOUR)).X, Math.exp(-2e-4 * 3600), 1e-8),
  );

  it("reports a sum that it assigns", async () => {
    expectClose(
      (
        await finalValues(
          `.DUM\nBOTH\n.INS SAVE\n[BOTH] = [X] + 2*"C Y"\n.RXN\n1) 1.0 ;X = Y\n2) 0 ;NO =`,
          HOUR,
        )
      ).BOTH,
      2,
      1e-12,
    );
  });

  it.each([
    ["IF (TEMP.GT.300) 'V' = 1", "unsupported"],
    [`'V' = "R 1"`, "unsupported"],
    ["[Z] = 2*[Y]*[Y]", "unsupported"],
    [`'V' = "K 9"`, "unknown-reaction"],
    [`'V' = "K 1"`, "circular-definition"],
  ])("refuses %s", (line, code) => {
    const found = diagnosticsOf(`.COE\nV 1\n.INS DIFF\n${line}\n.RXN\n1) COEF V ;X = Y`).filter(
      ({ severity }) => severity === "error",
    );
    expect(found.map((each) => each.code)).toEqual([code]);
  });
});

it("reacts a member with a total at k [member] ([total] + [member])", async () => {
  // With one member, A' = -2 k A².
  const source = ".SUM SumRO2 A\n.RXN\n1) 1e-12 ;A + SumRO2 = B";
  const end = await finalValues(
    source,
    "time: { duration: 1000 s }\ninitial: { A: 1e9 molec/cm3 }",
    { units: "molec/cm3" },
  );
  expectClose(end.SumRO2, 1e9 / 3, 1e-8);
});

it("multiplies by another reaction's k for #RCON, in either unit", async () => {
  const ppm = 101325 / 1.380649e-23 / 298.15 / 1e12;
  expectClose((await ratesOf("F) 2e-12 ;A + B = C\nR) 3e10 ;C + #RCONF = A + B"))[1].k, 0.06);
  expectClose(
    (await ratesOf("F) 2e-12 ;A + B = C\n.UNITS=OK\n.RXN\nR) 0.5 ;C + #RCONF = A + B"))[1].k,
    0.5 * ppm * 2e-12,
  );
});

it("holds CONST fixed in ppm and minutes", async () => {
  const kAt = async (temperature) =>
    (await ratesOf(".UNITS=PPM\n.RXN\n1) CONST 1e-12 ;A + B =", { temperature }))[0].k;
  expectClose(await kAt(300), 1e-12, 1e-4);
  expectClose(await kAt(150), (await kAt(300)) / 2);
});

it("follows the old conditionals", async () => {
  const source =
    ". WET\n.RXN IF WET\n1) 1.0 ;A =\n.RXN IF DRY\n2) 1.0 ;A =\n. IF DRY\n.RXN\n3) 1.0 ;A =\n.\n.RXN FOR X\n4) 1.0 ;A =\n.RXN FOR X\n5) 1.0 ;A =";
  expect((await ratesOf(source)).map(({ label }) => label)).toEqual(["1", "4"]);
});

it("applies the CAMx directives and species lists", async () => {
  const source =
    "FORMAT=C\n.CAMX DELETE\nXC\n.CAMX BLD DELETE\n.CAMX REPLACE HO. OH\n.CAMX VALUE\nY = 0.5\n.BLD\n= XC + KEPT\n.DEP\n= A + KEPT\n.RXN\n1) 1e-12 ;A + HO. = XC + #Y KEPT + CO2";
  expect((await ratesOf(source))[0].equation).toBe("A + OH = 0.5 KEPT");
  expect((await irOf(source)).species[0].attributes.get("DEP")).toBe("yes");
  expect(errorsOf(source.replace("\nXC", "\nA"))[0]).toBe("3:1 invalid-edit");
});

describeShared("the corpus of SAPRC files", () => {
  const file = (name) => readFileSync(shared(`corpus/rxn/${name}`));
  const fragments = () => ({
    base: file("basemech.rxn"),
    atm: file("atmmech.rxn"),
    furan: file("SAPRC07_FURAN_RXNS"),
  });
  const withoutGrid = () =>
    file("saprc11b.rxn")
      .toString("latin1")
      .replace(/^\.SOM[^]*?(?=^\.STS)/m, "");

  it.each([
    ["basemech.rxn", 286],
    ["atmmech.rxn", 20],
    ["MG-ISOPRENE_Rxnfile_0.001.dat", 4660],
  ])("loads and compiles %s", async (name, count) => {
    expect((await modelOf({ [name]: file(name) }, "ts")).reactions).toHaveLength(count);
  });

  it("loads the fragments together, and the furans only so: they need the base's operators", async () => {
    const unset = diagnosticsOf({ furan: fragments().furan }).find(
      ({ code }) => code === "built-in-value",
    );
    expect(unset.message.match(/RO2\w+/g).sort()).toEqual([
      "RO222NN",
      "RO2HO2",
      "RO2NO",
      "RO2RO",
      "RO2RO2M",
      "RO2XRO",
    ]);
    // The furans spell one operator otherwise than this version of the base does.
    const model = await modelOf(
      {
        "all.prp":
          "SAPRC-11 with furans\n.UNITS=PPM\n@base\n@atm\n@furan\n.INS DIFF\n'RO222NN' = 'RO22NN'\n.END",
        ...fragments(),
      },
      "ts",
    );
    expect(model.species.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["O3", "ARO1", "FURAN"]),
    );
  });

  it("refuses saprc11b for its generated oxidation grid, and for nothing else", () => {
    expect(errorsOf({ saprc11b: file("saprc11b.rxn") })).toEqual(["79:1 unsupported"]);
    expect(errorsOf(withoutGrid())).toEqual([]);
  });

  it("gives the k of PREP's listing, in ppm and minutes at 292.58 K", async () => {
    const rows = file("saprc14_rev1.doc")
      .toString("latin1")
      .matchAll(/^ +\d+ {2}(\S+) +(\d\.\d{3}E[+-]\d\d) [ 0]?\(/gm);
    const listed = new Map(Array.from(rows, ([, label, k]) => [label, Number(k)]));
    // The listing gives k without the operator factors.
    const ours = await ratesOf(withoutGrid().replace(/\+ #RO2\w+/g, ""), { temperature: 292.58 });
    const errors = ours
      .filter(({ label, k }) => listed.has(label) && k !== null)
      .map(({ label, k, reactants }) => [
        label,
        Math.abs((60 * (7.3395e15 / 292.58) ** (reactants.length - 1) * k) / listed.get(label) - 1),
      ]);
    const beyond = (tolerance) =>
      errors.filter(([, error]) => error > tolerance).map(([label]) => label);
    expect(errors).toHaveLength(263);
    // PREP underflows in reactions 10 and 14, and four decompositions differ through the rounding of Ea.
    expect(beyond(0.008)).toEqual(["10", "14"]);
    expect(beyond(0.001)).toHaveLength(6);
  });
});
