// Every form of rate, at every order, in files whose numbers are in ppm and minutes. Each is worked out
// here in those units, where the air is 10⁶ ppm, and converted once at the end.
import { describe, it } from "vitest";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { expectClose } from "../../support/numbers.js";
import { irOf, ratesOf } from "../../support/sources.js";

const T = 250;
const AT = { temperature: T, pressure: 5e4 };
const MOLECULES_IN_PPM = AT.pressure / (1.380649e-23 * T) / 1e12;
const M = 1e6;

const inMolecules = (k, order) => k / 60 / MOLECULES_IN_PPM ** (order - 1);
const law = (a, kelvin, power = 0) => a * Math.exp(-kelvin / T) * (T / 300) ** power;

function troe(k0, kInfinity, f, n) {
  const x = (k0 * M) / kInfinity;
  return ((k0 * M) / (1 + x)) * f ** (1 / (1 + (Math.log10(x) / n) ** 2));
}
const saturating = (k0, k2, k3) => k0 + (k3 * M) / (1 + (k3 * M) / k2);

// The terms of each form are of one size, so that an error in any of them shows.
const ARRHENIUS = law(3, 200, -1.5);
const FALLOFF = troe(law(4e-6, 100, -2), law(7, -50, 0.5), 0.45, 1.2);
const LINEAR = law(3, 100) + law(2e-6, -200) * M;
const SATURATING = saturating(law(3, 100), law(5, -200), law(7e-6, 300));

describe.each([1, 2, 3])("with %i reactants", (order) => {
  const reactants = ["A", "B", "C"].slice(0, order).join(" + ");

  it.each([
    ["3 200 -1.5", "", ARRHENIUS],
    ["CONST 3", "", 3],
    ["FALLOFF", "4e-6 100 -2\n7 -50 0.5\n0.45 1.2", FALLOFF],
    ["FALLOFF", "4e-6\n7\n0.45", troe(4e-6, 7, 0.45, 1)],
    ["K1+K2[M]", "3 100\n2e-6 -200", LINEAR],
    ["K0+K3M/1+K3M/K2", "3 100\n5 -200\n7e-6 300", SATURATING],
    ["SAMEK REF", "", 11],
  ])("SAPRC's %s", async (kinetics, lines, k) => {
    const head = ".UNITS=OK\n.UNITS=EA:DEGK\n.RXN\nREF) 11 ;X + Y = Z";
    const [, rate] = await ratesOf(`${head}\n1) ${kinetics} ;${reactants} = D\n${lines}`, AT);
    expectClose(rate.k, inMolecules(k, order), 1e-12);
  });

  it.each([
    ["# 3^-1.5@200", ARRHENIUS],
    ["# 4e-6^-2@100 & 7^0.5@-50 & 0.45 & 1.2", FALLOFF],
    ["# 4e-6 & 7", troe(4e-6, 7, 0.6, 1)],
    ["%1 # 3", 3 * (1 + (0.6 * AT.pressure) / 101325)],
    ["%2 # 3@100 & 5@-200 & 7e-6@300", SATURATING],
    ["%3 # 3@100 & 2e-6@-200 & 5@50", LINEAR + law(5, 50)],
    ["%4 # 3*TEMP/300", (3 * T) / 300],
    ["%4 # 2e-5*O2", 2e-5 * 209500],
    ["# 2*K<REF>", 22],
    ["# 4@100*E<REF>", 11 / law(4, 100)],
    ["# 2?OP", 2 * 11 * 1.85],
  ])("CMAQ's %s", async (kinetics, k) => {
    const source = `SPECIAL =\nOP = K<REF>*C<CH4>;\nEND\nREACTIONS[PPM] =
<REF> X + CH4 = Z # 11;\n<1> ${reactants} = D ${kinetics};\nEND MECH
CONSTANTS\n<C1> ATM_AIR = 1.0E+06\n<C2> ATM_O2 = 0.2095E+06\n<C3> ATM_CH4 = 1.85\nEND CONSTANTS`;
    expectClose((await ratesOf(source, AT))[1].k, inMolecules(k, order), 1e-12);
  });

  it("CMAQ's photolysis and marine rates take what the host supplies", async () => {
    const mechanism = await irOf(
      `REACTIONS[PPM] =\n${reactants} = D # 0.5/<J>;\n${reactants} = D %H # 2e-8 & 3e-8@-2 & 1;\nEND MECH`,
    );
    const conditions = { temperature: T, air: M * MOLECULES_IN_PPM, given: () => 1 };
    const [light, marine] = mechanism.reactions.map(({ rate }) =>
      evaluatorFor(mechanism, conditions)(rate),
    );
    // A photolysis rate is per second, whatever the file's units.
    expectClose(light, inMolecules(0.5 * 60, order), 1e-12);
    expectClose(
      marine,
      inMolecules(2e-8 + 3e-8 * Math.exp((2 * AT.pressure) / 101325), order),
      1e-12,
    );
  });

  it("SAPRC's CONST, given in molecules, is constant in ppm and minutes", async () => {
    const [{ k }] = await ratesOf(`.UNITS=PPM\n.RXN\n1) CONST 2e-12 ;${reactants} = D`, AT);
    // PREP converts it at 300 K and 1 atm.
    expectClose(k, inMolecules(2e-12 * 60 * (7.3395e15 / 300) ** (order - 1), order), 1e-12);
  });
});
