// Slips that a newcomer makes between a mechanism and its scenario.
import { describe, expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, runOf } from "../support/runs.js";
import { inMemory } from "../support/sources.js";

const AIR = 101325 / (1.380649e-23 * 298.15) / 1e6;
const START = "time: { duration: 100 s }\n";
const messagesOf = ({ warnings }) =>
  warnings.map(({ message, hint }) => `${message}; ${hint}`).join("\n");
const loaded = (text) => {
  const { name, host } = inMemory({ "m.rxn": text });
  return load(name, { host });
};

describe("the unit of a coefficient", () => {
  const MECHANISM = ".LET\nK = 1e-2\nY = 0.5\nF = 1\n.RXN\n1) K ; A = #Y B\n2) 1e-2*F ; C = D";
  const scenario = (inputs) => `${START}initial: { A: 1 ppb, C: 1 ppb }\ninputs: { ${inputs} }`;

  it("may be a percentage", async () => {
    const { B, C } = await finalValues(MECHANISM, scenario("Y: 20 %, F: 50 %"));
    expectClose(B, 0.2 * (1 - Math.exp(-1)), 1e-8);
    expectClose(C, Math.exp(-0.5), 1e-8);
  });

  it.each(["K: 1e-15 cm3/molec/s", "K: 1e-2 ug/m3", "K: 5 %", "Y: 1 /s"])(
    "refuses %s",
    async (input) => {
      await expect(runOf(MECHANISM, scenario(input))).rejects.toThrow(
        /is given in .*, but here it is/,
      );
    },
  );
});

it("takes o2 and O2 of two included files for one gas", async () => {
  const files = {
    "m.rxn": "@k.eqn\n@f.fac",
    "k.eqn": "#EQUATIONS\n<K1> G + o2 = H : 1e-21;",
    "f.fac": "% 1D-21*O2 : A = Q ;",
  };
  const { A, G } = await finalValues(files, `${START}initial: { A: 1 ppb, G: 1 ppb, O2: 1e5 ppm }`);
  for (const left of [A, G]) expectClose(left, Math.exp(-1e-21 * 0.1 * AIR * 100), 1e-8);
});

describe("a name of the air", () => {
  it("stays a species in a model scheme, with a warning", async () => {
    const scheme = "1) 1e-2 ; A = N2\n2) 1e-13 ; N2 + B = C";
    const { A, N2, C } = await finalValues(scheme, `${START}initial: { A: 1 ppb, B: 1 ppb }`);
    expectClose(A + N2 + C, 1, 1e-12);
    expect(messagesOf(await loaded(scheme))).toContain("N2 is taken for an ordinary species");
    expectClose(
      (await finalValues("1) 1e-2 ; m = P", `${START}initial: { m: 1 ppb }`)).m,
      Math.exp(-1),
      1e-8,
    );
  });

  it("is air in Chapman's cycle, even without hv", async () => {
    const cycle = "1) 1e-11 ; O2 = O + O\n2) 6e-34 ; O + O2 + M = O3 + M\n3) 1e-3 ; O3 = O + O2";
    // Each O2 that is split makes two O3.
    expectClose((await finalValues(cycle, START)).O3, 2 * 1e-11 * 0.2095e9 * 100, 1e-4);
  });

  it("is not counted in both the rate and the equation without a word", async () => {
    const twice = "1) 6.0e-34*O2*M ; A + O2 + M = B";
    expect(messagesOf(await loaded(twice))).toContain("the rate and the equation both have O2");
  });
});

it("warns of more of a species than there is air", async () => {
  const result = await runOf("1) 0.4 ; A = #2 A", `${START}initial: { A: 1 ppb }`, { rtol: 1e-4 });
  expect(messagesOf(result)).toContain("A reached far more than all the air");
});

it.each([
  ["1/2O2", "#0.5 O2"],
  ["0,5CO", "#0.5 CO"],
  ["OH,HO2", "only '+' between species"],
])("says how to write %s", async (product, hint) => {
  expect(messagesOf(await loaded(`1) 1e-2 ; A = ${product}`))).toContain(hint);
});

it("gives no light to a molecule of several channels by its bare name", async () => {
  const scenario = `${START}initial: { O3: 1 ppb }\nphotolysis: { zenith: 0 deg }`;
  await expect(runOf("1) PF=O3 ; O3 + hv = O1D + O2", scenario)).rejects.toThrow(
    "photolysis rate O3",
  );
});

it("says so if KPP's sun never rose, and not if only a tagged copy was 0", async () => {
  const kpp = "#DEFVAR\nA = IGNORE; B = IGNORE;\n#EQUATIONS\nA + hv = B : 1e-3*SUN;";
  expect(messagesOf(await runOf({ "m.kpp": kpp }, `${START}initial: { A: 1 ppb }`))).toContain(
    "SUN was 0",
  );
  const tagged = "1) 1e-2 ; V = A\n2) 1e-13 ; A + V = B\n3) 1e-13 ; A + B = C\n.TAG A";
  expect(messagesOf(await runOf(tagged, `${START}initial: { V: 1 ppb }`))).toBe("");
});
