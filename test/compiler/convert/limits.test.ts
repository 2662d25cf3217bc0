import { describe, expect, it } from "vitest";
import { field } from "../../../compiler/convert/cmaq/numbers.js";
import { double, plainDecimal } from "../../../compiler/convert/numbers.js";
import { convert } from "../../../compiler/index.js";
import { DIALECTS } from "../../../compiler/names.js";
import { loadText } from "../../support/sources.js";
import { refusalsOf, roundTrip } from "./support.js";

const names = (count: number) => Array.from({ length: count }, (_, at) => `PRODUCT${at}`);

describe("what a dialect cannot express", () => {
  const source = `.INPUT
X
.CONDENSE
SV MW=200 CSTAR=1
.RXN
ok)   1e-12                    ; A + B = SV
four) 1e-50                    ; A + A + B + B = C
frac) 1e-3*[A]/([A] + [B])     ; C = A
two)  1e-20*[A]*[B]            ; C = B
warm) X*SQRT(TEMP)             ; C = B
time) 1e-9*TIME                ; C = B
if)   IFLESS(TEMP, 280, 1, 2)  ; C = B
aged) 1e-11                    ; SV + A = B
`;

  it.each([
    ["rxn", []],
    ["kpp", ["aged"]],
    ["cmaq", ["four", "frac", "two", "warm", "time", "if", "aged"]],
    ["facsimile", ["time", "if", "aged"]],
  ])("is named in one pass for %s", async (to, labels) => {
    const refusals = refusalsOf(await loadText(source), to);
    expect(refusals.map((message) => /reaction (\w+)/.exec(message)[1])).toEqual(labels);
  });

  it("comes with the reason", async () => {
    expect(refusalsOf(await loadText(source), "cmaq")[0]).toBe(
      "CMAQ cannot express reaction four (A + A + B + B = C): it has more than three reactants",
    );
  });

  it.each(["rxn", "kpp"])("is written in %s where that can", async (to) => {
    await roundTrip(await loadText(source.replace(/^aged.*/m, "")), to);
  });

  it("includes a dialect that there is not", async () => {
    const mechanism = await loadText(source);
    expect(() => convert(mechanism, { to: "chemkin" as never })).toThrow(/one of rxn, kpp/);
  });
});

describe.each(DIALECTS)("the sizes of %s", (to) => {
  it("take many products, a long sum and a long formula", async () => {
    const terms = Array.from({ length: 80 }, (_, at) => `${at + 1}.5e-9*EXP(${at}/TEMP)`);
    const source = `.LET
RO2 = ${names(900)
      .map((name) => `[${name}]`)
      .join(" + ")}
.RXN
1) ${terms.join(" + ")} ; A + B = #0.5 A + ${names(900)
      .map((name) => `#0.01 ${name}`)
      .join(" + ")}
2) 1e-13*RO2 ; A = B
`;
    const { text } = await roundTrip(await loadText(source), to);
    const statements = text.replace(/^(!|\/\/).*/gm, "").split(";");
    const most = (list: number[]) => Math.max(...list);
    if (to === "cmaq") {
      const equations = statements.filter((each) => each.includes("#"));
      expect(most(equations.map((each) => each.split("PRODUCT").length - 1))).toBeLessThanOrEqual(
        40,
      );
      expect(most(statements.map((each) => each.split("C<").length - 1))).toBeLessThanOrEqual(32);
    }
    if (to === "kpp") {
      const sides = statements
        .filter((each) => /^\s*</.test(each))
        .map((each) => each.replace(/\s+/g, " ").split(/[=:]/));
      expect(most(sides.map(([, products]) => products.length))).toBeLessThan(300);
      expect(most(sides.map(([, , rate]) => rate.length))).toBeLessThan(1000);
      const code = text.slice(text.indexOf("#INLINE"));
      expect(most(code.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(132);
      expect(code).not.toMatch(/(.*&\n){255}/);
    }
  });

  it("grow in step with a chain of values that are each used twice", async () => {
    const steps = Array.from({ length: 60 }, (_, at) => `V${at + 1} = (V${at} + V${at})/2`);
    const source = `.INPUT\nX\n.LET\nV0 = 1e-5*TEMP\n${steps.join("\n")}\n.RXN\n1) V60 ; A = B\n`;
    expect((await roundTrip(await loadText(source), to)).text.length).toBeLessThan(6000);
  });
});

it("spells numbers for Fortran", () => {
  expect([0.5, 2, 2.59e-54, 3 * 0.1].map((x) => double(x, "d"))).toEqual([
    "0.5d0",
    "2.0d0",
    "2.59d-54",
    "0.3d0",
  ]);
  expect([1.25e-7, 12.5, 1e21].map(plainDecimal)).toEqual([
    "0.000000125",
    "12.5",
    `1${"0".repeat(21)}`,
  ]);
  expect([1e-12 / 3, -1000 / 3, 1 / 3].map(field)).toEqual([
    "3333333333333E-25",
    "-333.333333333333",
    ".3333333333333333",
  ]);
});
