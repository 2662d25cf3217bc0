import { expect, it } from "vitest";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { number } from "../../../compiler/ir/expression.js";
import { MCM_AIR, MCM_COEFFICIENTS } from "../../../compiler/lower/mcm/coefficients.js";
import { expectClose } from "../../support/numbers.js";
import { irOf } from "../../support/sources.js";

/** Kelvin and pascal, each with 1 % of water. */
const CONDITIONS = [
  [250, 4e4],
  [305, 1e5],
];

/** The formulas of the complete MCM v3.3.1, evaluated in Python. */
const EXPECTED = {
  KRO2NO: [1.1395879e-11, 8.7896917e-12],
  KRO2HO2: [5.2750222e-11, 2.0653051e-11],
  KRO2NO3: [2.3e-12, 2.3e-12],
  KAPHO2: [2.6208231e-11, 1.2925321e-11],
  KAPNO: [2.39245e-11, 1.9408725e-11],
  KNO3AL: [8.3895215e-16, 3.2138846e-15],
  KDEC: [1.0e6, 1.0e6],
  KROPRIM: [7.5298553e-15, 9.3489989e-15],
  KROSEC: [7.5298553e-15, 9.3489989e-15],
  KCH3O2: [4.4351383e-13, 3.4085266e-13],
  K298CH3O2: [3.5e-13, 3.5e-13],
  K14ISOM1: [1.8624226e-2, 8.5185305e-1],
  KFPAN: [1.1024972e-11, 8.6339625e-12],
  KBPAN: [5.2498187e-8, 1.2492931e-3],
  KBPPN: [4.5657796e-8, 1.0329052e-3],
  KMT01: [1.4516057e-12, 2.1102909e-12],
  KMT02: [1.4123344e-12, 1.9847264e-12],
  KMT03: [1.1987911e-12, 1.2213596e-12],
  KMT04: [3.4391693e-5, 1.0282227e-1],
  KMT05: [1.8373287e-13, 2.2541981e-13],
  KMT06: [2.0763566, 1.4511914],
  KMT07: [8.1080082e-12, 9.2263493e-12],
  KMT08: [1.005226e-11, 9.2852834e-12],
  KMT09: [6.7464024e-13, 7.1026996e-13],
  KMT10: [3.7529789e-5, 1.4102377e-1],
  KMT11: [3.1132823e-13, 1.4391369e-13],
  KMT12: [7.900256e-13, 8.6007242e-13],
  KMT13: [6.4269335e-12, 5.4840123e-12],
  KMT14: [1.5302759e-3, 3.2343149],
  KMT15: [8.9368434e-12, 7.6509694e-12],
  KMT16: [3.3906343e-11, 2.7869377e-11],
  KMT17: [7.7170707e-13, 7.4607027e-13],
  KMT18: [1.6364664e-11, 1.455706e-12],
};

it("has the generic rate coefficients of the MCM", async () => {
  expect(Object.keys(EXPECTED)).toEqual(
    expect.arrayContaining([...MCM_COEFFICIENTS.keys()].filter((name) => name.startsWith("KMT"))),
  );
  const mechanism = await irOf(".RXN\n1) 1.0 ;A = B");
  CONDITIONS.forEach(([temperature, pressure], column) => {
    const air = pressure / (1.380649e-23 * temperature) / 1e6;
    const evaluate = evaluatorFor(mechanism, { temperature, air });
    const gas = (name) => number(air * (name === "O2" ? MCM_AIR.O2 : 0.01));
    for (const [name, values] of Object.entries(EXPECTED))
      expectClose(evaluate(MCM_COEFFICIENTS.get(name)(gas)), values[column], 1e-7, name);
  });
});
