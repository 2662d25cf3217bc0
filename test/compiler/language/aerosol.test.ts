import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createBox } from "../../support/c.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues } from "../../support/runs.js";
import { ALL_BACK_ENDS, errorsOf, modelOf, ratesOf } from "../../support/sources.js";

const MASS = { units: "ug/m3" };
const equilibrium = (condense, initial, more = "") =>
  finalValues(
    `1) 0 ;X =\n.CONDENSE\n${condense}`,
    `time: { duration: 1 s }\ninitial: { ${initial} }\n${more}`,
    MASS,
  );

describe("equilibrium", () => {
  it("forms nothing below the threshold, and keeps the gas saturated above it", async () => {
    expect(await equilibrium("A MW=150 KOM=0.1", "A: 9.99 ug/m3")).toMatchObject({
      "particle:total": 0,
    });
    const above = await equilibrium("A MW=150 KOM=0.1", "A: 10.01 ug/m3");
    expectClose(above.A, 10, 1e-12);
    expectClose(above["particle:A"], 0.01, 1e-9);
  });

  it.each([
    [0, [5.1683, 3.8843, 1.0], 10.0525],
    [7, [5.3465, 5.4691, 1.0002], 11.8158],
  ])(
    "gives Raoult's law at %i µg/m³ of primary aerosol (check values for Nopmongcol 2005, Table B.1)",
    async (primary, expected, total) => {
      const end = await equilibrium(
        "CG1 MW=150 CSTAR=0.023 TREF=281.5 DH=156250\nCG2 MW=150 CSTAR=0.674 TREF=281.5 DH=156250\nCG4 MW=180 CSTAR=0.008 TREF=281.5",
        "CG1: 5.6406 ug/m3, CG2: 14.2855 ug/m3, CG4: 1.0006 ug/m3",
        `aerosol: { primary: ${primary} ug/m3 }`,
      );
      const found = [
        ...["CG1", "CG2", "CG4"].map((name) => end[`particle:${name}`]),
        end["particle:total"],
      ];
      [...expected, total].forEach((value, index) =>
        expect(Math.abs(found[index] - value)).toBeLessThan(2e-4),
      );
    },
  );

  it("follows temperature: K(298)/K(308) is 2.457 for 17 kcal/mol (Russell 2003, equation 4.1)", async () => {
    const end = await equilibrium(
      "A MW=150 KOM=0.1 TREF=308 DH=71128",
      "A: 1e-6 ug/m3",
      "temperature: 298 K\naerosol: { primary: 10 ug/m3 }",
    );
    expectClose(end["particle:A"] / end.A, 2.457, 2e-4);
  });

  it("takes a vapour pressure", async () => {
    // 1e-4 Pa of a gas of 200 g/mol is 8.0679 µg/m³ at 298.15 K.
    expectClose((await equilibrium("A MW=200 PVAP=1e-4", "A: 50 ug/m3")).A, 8.0679, 1e-5);
  });

  it("satisfies each species' own law and conserves its mass, in any mix of the two forms", async () => {
    const decades = (low, high) =>
      fc.integer({ min: 10 * low, max: 10 * high }).map((n) => 10 ** (n / 10));
    const species = fc.record({
      isOdum: fc.boolean(),
      mass: fc.integer({ min: 80, max: 400 }),
      saturation: decades(-3, 3),
      total: decades(-2, 2),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(species, { minLength: 1, maxLength: 6 }),
        fc.oneof(fc.constant(0), decades(-3, 1)),
        async (list, primary) => {
          const lines = list.map(
            ({ isOdum, mass, saturation }, n) =>
              `S${n} MW=${mass} ${isOdum ? `KOM=${1 / saturation}` : `CSTAR=${saturation}`}`,
          );
          const box = createBox(await modelOf(`1) 0 ;X =\n.CONDENSE\n${lines.join("\n")}`, "ts"), {
            inputs: { POA: primary, POA_MW: 250 },
          });
          list.forEach(({ total }, n) => box.set(`S${n}`, total, "ug/m3"));
          const particle = list.map((_, n) => box.get(`particle:S${n}`, "ug/m3"));
          const phaseMass = particle.reduce((a, b) => a + b, primary);
          const moles = particle.reduce((sum, each, n) => sum + each / list[n].mass, primary / 250);
          list.forEach(({ isOdum, mass, saturation, total }, n) => {
            const gas = box.get(`S${n}`, "ug/m3");
            expectClose(gas + particle[n], total, 1e-13);
            if (phaseMass > 0)
              expectClose(
                gas,
                saturation * (isOdum ? particle[n] / phaseMass : particle[n] / mass / moles),
                1e-9,
              );
            else expect(gas).toBeLessThanOrEqual(saturation * 5);
          });
        },
      ),
    );
  });
});

describe.each(ALL_BACK_ENDS)("a condensable that reacts (%s, %s)", (target, form) => {
  it.each(["KOM=0.1", "CSTAR=10"])("does so only in the gas, with %s", async (volatility) => {
    // The gas stays at 10 while particles last, so 50 falls linearly to 10 in 4000 s, and then decays.
    const box = createBox(
      await modelOf(`1) 1e-3 ;A =\n.CONDENSE\nA MW=150 ${volatility}`, target, form),
      { rtol: 1e-9 },
    );
    box.set("A", 50, "ug/m3");
    box.advance(3000);
    expectClose(box.get("particle:A", "ug/m3"), 10, 1e-8);
    box.advance(2000);
    expectClose(box.get("A", "ug/m3"), 10 / Math.E, 1e-6);
  });

  it("keeps the method's order, which only an exact Jacobian does", async () => {
    const model = await modelOf(
      "1) 1.0 ;A = B\n2) 0.5 ;B =\n.CONDENSE\nA MW=150 KOM=0.1\nB MW=300 CSTAR=4\nC MW=90 CSTAR=1",
      target,
      form,
    );
    const endWith = (steps) => {
      const box = createBox(model, {
        method: "rodas3",
        atol: 1e30,
        firstStep: 2 / steps,
        maxStep: 2 / steps,
        inputs: { POA: 2 },
      });
      for (const name of ["A", "C"]) box.set(name, 20, "ug/m3");
      box.advance(2);
      return box.get("B");
    };
    const [coarse, middle, fine] = [64, 128, 256].map(endWith);
    expect(Math.abs(Math.log2((coarse - middle) / (middle - fine)) - 3)).toBeLessThan(0.15);
  });
});

const PINENE =
  ".SPECIES\nAPIN C10H16\nRO2 MW=100\n.RXN\nA) 1e-16 ;APIN + O3 = X\nB) 1e-16 ;APIN + RO2 =\n.CONDENSE\nSV MW=68.119 KOM=1\n";

it.each([
  ["mass\nA) #0.1 SV", 0, 0.2],
  ["mole\nA) #0.1 SV", 0, 0.1],
  ["mass\nB) #0.68119 SV OF=RO2", 1, 1],
])("adds yields by %j", async (lines, index, expected) => {
  expectClose((await ratesOf(`${PINENE}.YIELD BASIS=${lines}`))[index].products.SV, expected);
});

it("takes a gas up at γ v A / 4", async () => {
  const source =
    "1) 0 ;SO2 =\n.SPECIES\nSO2 MW=64.06\n.UPTAKE\nSO2 = SULF-HET ON=smoke GAMMA=0.02 * 149/TEMP";
  const end = await finalValues(
    source,
    "time: { duration: 1 h }\ntemperature: 298 K\ninputs: { smoke: 160 um2/cm3 }\ninitial: { SO2: 1 ppb }",
  );
  const speed = Math.sqrt((8 * 8.314462618 * 298) / (Math.PI * 0.06406));
  expectClose(end["SULF-HET"], 1 - Math.exp(-0.25 * 0.01 * speed * 1.6e-4 * 3600), 1e-8);
});

it.each([
  [".YIELD BASIS=mass\nB) #0.1 SV", "10:1 invalid-edit (write OF= and one of APIN and RO2)"],
  [".YIELD\nA) #0.1 SV", "9:1 syntax (write BASIS=mass, BASIS=mole or BASIS=ug/m3/ppm)"],
  [
    ".YIELD BASIS=mass\nA) #0.1 X",
    "10:9 missing-property (give it a formula or MW= under .SPECIES)",
  ],
  ["S2 MW=100 KOM=1 CSTAR=1", "9:1 syntax"],
  ["S2 MW=100 KOM=1 DH=71.1", "9:1 invalid-value (for kJ/mol, write 71.1e3)"],
  ["S2 MW=100 KOM=1 TERF=300", "9:17 syntax (did you mean TREF?)"],
  [".UPTAKE\nAPIN = ON=dust GAMMA=2", "10:22 invalid-value"],
])("%j", (lines, expected) => expect(errorsOf(PINENE + lines)).toEqual([expected]));
