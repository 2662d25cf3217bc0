import {
  AIR,
  apply,
  number,
  ONE,
  product,
  quotient,
  sum,
  TEMPERATURE,
  type Expression,
} from "../../ir/expression.js";
import { arrhenius, iupacWidth } from "../../ir/laws.js";

/** The mole fractions that the MCM's own programs give to oxygen and nitrogen. */
export const MCM_AIR = { O2: 0.2095, N2: 0.7809 } as const;

/** Gives the number density of a gas that a coefficient needs. */
export type GasConcentration = (name: "O2" | "H2O") => Expression;

/** A exp(-E/T) (T/300)^n */
const k = (a: number, e = 0, n = 0): Expression => arrhenius(number(a), number(e), number(n));

function falloff(
  k0: Expression,
  kInfinity: Expression,
  broadening: number | Expression,
): Expression {
  const f = typeof broadening === "number" ? number(broadening) : broadening;
  return apply("falloff", k0, kInfinity, f, iupacWidth(f), AIR);
}

/** The generic rate coefficients of the Master Chemical Mechanism v3.3.1 (mcm.york.ac.uk). */
export const MCM_COEFFICIENTS: ReadonlyMap<string, (gas: GasConcentration) => Expression> = new Map(
  Object.entries({
    KRO2NO: () => k(2.7e-12, -360),
    KRO2HO2: () => k(2.91e-13, -1300),
    KRO2NO3: () => k(2.3e-12),
    KAPHO2: () => k(5.2e-13, -980),
    KAPNO: () => k(7.5e-12, -290),
    KNO3AL: () => k(1.44e-12, 1862),
    KDEC: () => k(1e6),
    KROPRIM: () => k(2.5e-14, 300),
    KROSEC: () => k(2.5e-14, 300),
    KCH3O2: () => k(1.03e-13, -365),
    K298CH3O2: () => k(3.5e-13),
    K14ISOM1: () => k(3e7, 5300),
    KFPAN: () => falloff(k(3.28e-28, 0, -6.87), k(1.125e-11, 0, -1.105), 0.3),
    KBPAN: () => falloff(k(1.1e-5, 10100), k(1.9e17, 14100), 0.3),
    KBPPN: () => falloff(k(1.7e-3, 11280), k(8.3e16, 13940), 0.36),
    KMT01: () => falloff(k(1e-31, 0, -1.6), k(5e-11, 0, -0.3), 0.85),
    KMT02: () => falloff(k(1.3e-31, 0, -1.5), k(2.3e-11, 0, 0.24), 0.6),
    KMT03: () => falloff(k(3.6e-30, 0, -4.1), k(1.9e-12, 0, 0.2), 0.35),
    KMT04: () => falloff(k(1.3e-3, 11000, -3.5), k(9.7e14, 11080, 0.1), 0.35),
    KMT05: () => apply("linearInAir", k(1.44e-13), k(1.44e-13 / 4.2e19), AIR),
    KMT06: (gas: GasConcentration) => sum([ONE, product(k(1.4e-21, -2200), gas("H2O"))]),
    KMT07: () => falloff(k(7.4e-31, 0, -2.4), k(3.3e-11, 0, -0.3), 0.81),
    KMT08: () => falloff(k(3.2e-30, 0, -4.5), k(3e-11), 0.41),
    KMT09: () => falloff(k(1.4e-31, 0, -3.1), k(4e-12), 0.4),
    KMT10: () => falloff(k(4.1e-5, 10650), k(6e15, 11170), 0.4),
    KMT11: () => apply("saturating", k(2.4e-14, -460), k(2.7e-17, -2199), k(6.5e-34, -1335), AIR),
    KMT12: () => falloff(k(2.5e-31, 0, -2.6), k(2e-12), 0.53),
    KMT13: () => falloff(k(2.5e-30, 0, -5.5), k(1.8e-11), 0.36),
    KMT14: () => falloff(k(9e-5, 9690), k(1.1e16, 10560), 0.36),
    KMT15: () => falloff(k(8.6e-29, 0, -3.1), k(9e-12, 0, -0.85), 0.48),
    KMT16: () => falloff(k(8e-27, 0, -3.5), k(3e-11, 0, -1), 0.5),
    KMT17: () => {
      const f = sum([k(0.17, 51), apply("exp", quotient(TEMPERATURE, number(-204)))]);
      return falloff(k(5e-30, 0, -1.5), k(1e-12), f);
    },
    KMT18: (gas: GasConcentration) =>
      quotient(
        product(k(9.5e-39, -5270), gas("O2")),
        sum([ONE, product(k(7.5e-29, -5610), gas("O2"))]),
      ),
  }),
);
