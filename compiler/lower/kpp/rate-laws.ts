import {
  AIR,
  apply,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  TEMPERATURE,
  ZERO,
  type Expression,
} from "../../ir/expression.js";
import { arrhenius, iupacWidth } from "../../ir/laws.js";
import { signature, type Signature } from "../expression.js";

/** The air density of KPP's own laws, 10⁶ CFACTOR, as distinct from that which a host gives. */
export const KPP_AIR: Expression = { ...AIR };

/** A exp(-B/T) (T/300)^C at a given temperature. */
const arrheniusAt =
  (t: Expression) =>
  (a: Expression, b = ZERO, c = ZERO): Expression =>
    arrhenius(a, b, c, number(300), t);

/** The falloff of k0 (T0/T)^n and k∞ (T0/T)^m, the form of the JPL and IUPAC evaluations. */
function threeBody(
  [k0, n, kInfinity, m]: Expression[],
  { f = number(0.6), width = ONE, t = TEMPERATURE, t0 = number(300), air = AIR },
): Expression {
  const limit = (a: Expression, power: Expression): Expression =>
    arrhenius(a, ZERO, negative(power), t0, t);
  return apply("falloff", limit(k0, n), limit(kInfinity, m), f, width, air);
}

/** A law of KPP, and WRF-Chem's form of it, which takes the temperature and air density as well. */
function pressureDependent(
  parameters: string,
  build: (a: ReturnType<typeof arrheniusAt>, air: Expression, operands: Expression[]) => Expression,
): Signature[] {
  return [
    signature(parameters, (...operands) => build(arrheniusAt(TEMPERATURE), KPP_AIR, operands)),
    signature(`${parameters} T air`, (...operands) =>
      build(arrheniusAt(operands.at(-2)!), operands.at(-1)!, operands),
    ),
  ];
}

/** The rate laws of KPP 3.5 and 2 (util/UserRateLaws) and of WRF-Chem (WRFUserRateLaws.f90). */
export const KPP_LAWS: Record<string, Signature[]> = {
  ARR_ABC: [signature("A B C", arrhenius)],
  ARR_AB: [signature("A B", arrhenius)],
  ARR_AC: [signature("A C", (a, c) => arrhenius(a, ZERO, c))],
  ARR: [
    signature("A B C", arrhenius),
    signature("A B C T", (a, b, c, t) => arrheniusAt(t)(a, b, c)),
  ],
  // KPP 2's is A exp(+B/T). That of WRF-Chem and PALM, which takes T, is A exp(-B/T).
  ARR2: [
    signature("A B", (a, b) => arrhenius(a, negative(b))),
    signature("A B T", (a, b, t) => arrheniusAt(t)(a, b)),
  ],
  EP2: pressureDependent("A0 B0 A2 B2 A3 B3", (a, air, [a0, b0, a2, b2, a3, b3]) =>
    apply("saturating", a(a0, b0), a(a2, b2), a(a3, b3), air),
  ),
  EP3: pressureDependent("A1 B1 A2 B2", (a, air, [a1, b1, a2, b2]) =>
    apply("linearInAir", a(a1, b1), a(a2, b2), air),
  ),
  FALL: pressureDependent("A0 B0 C0 A1 B1 C1 F", (a, air, [a0, b0, c0, a1, b1, c1, f]) =>
    apply("falloff", a(a0, b0, c0), a(a1, b1, c1), f, ONE, air),
  ),
  F2: [
    signature("A0 B0 C0 A1 B1 C1 F N T air", (a0, b0, c0, a1, b1, c1, f, width, t, air) =>
      apply("falloff", arrheniusAt(t)(a0, b0, c0), arrheniusAt(t)(a1, b1, c1), f, width, air),
    ),
  ],
  K3RD_JPL: [
    signature("air k0 n kinf m F", (air, ...rest) => threeBody(rest, { air, f: rest[4] })),
  ],
  K3RD_IUPAC: [
    signature("air k0 n kinf m F", (air, ...rest) =>
      threeBody(rest, { air, f: rest[4], width: iupacWidth(rest[4]) }),
    ),
  ],
  // KPP 2's forms of those two, which take the temperature.
  K_3RD: [
    signature("T air k0 n kinf m F", (t, air, ...rest) => threeBody(rest, { t, air, f: rest[4] })),
  ],
  K_3RD_IUPAC: [
    signature("T air k0 n kinf m F", (t, air, ...rest) =>
      threeBody(rest, { t, air, f: rest[4], width: iupacWidth(rest[4]) }),
    ),
  ],
  // k298 exp(B (1/T − 1/298.15)), with KPP's own rounding of 1/298.15.
  K_ARR: [
    signature("k298 B T", (k, b, t) =>
      arrheniusAt(t)(product(k, apply("exp", product(b, number(-3.354e-3)))), negative(b)),
    ),
  ],
  TROE: [
    signature("k0 n kinf m T air", (...rest) => threeBody(rest, { t: rest[4], air: rest[5] })),
  ],
  TROEE: [
    signature("A B k0 n kinf m T air", (a, b, ...rest) =>
      product(arrheniusAt(rest[4])(a, b), threeBody(rest, { t: rest[4], air: rest[5] })),
    ),
  ],
  THERMAL_T2: [signature("C D T", (c, d, t) => arrhenius(c, d, number(2), ONE, t))],
};

/**
 * JPL's chemical activation: the association, a falloff with T0 = 298 K, and the dissociation,
 * A exp(-B/T) (1 - association / k∞). `operands` are k0, n, k∞, m, A and B.
 */
function activation(operands: Expression[], air: Expression, t = TEMPERATURE): Expression[] {
  const [, , kInfinity, m, a, b] = operands;
  const t0 = number(298);
  const association = threeBody(operands, { air, t, t0 });
  const high = arrhenius(kInfinity, ZERO, negative(m), t0, t);
  return [
    association,
    product(arrheniusAt(t)(a, b), sum([ONE, negative(quotient(association, high))])),
  ];
}

/** The laws whose value is an array, with one signature for each element: ASSOC and DISSOC. */
export const ARRAY_LAWS: Record<string, Signature[]> = {
  K3RD_JPL_ACTIVATION: [0, 1].map((element) =>
    signature("air k0 n kinf m A B", (air, ...rest) => activation(rest, air)[element]),
  ),
  K_3RD_JPL_ACTIVATION: [0, 1].map((element) =>
    signature("T air k0 n kinf m A B", (t, air, ...rest) => activation(rest, air, t)[element]),
  ),
};
