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

/** The number density of water vapour in a law. The model says what stands for it. */
export const WATER: Expression = { kind: "concentration", name: "H2O" };

const O2_FRACTION = number(0.2095);

/** A (300/T)^B exp(C/T). Both B and C have the opposite sign to those of KPP's ARR laws. */
const arr = (a: Expression, b: Expression, c = ZERO): Expression =>
  arrhenius(a, negative(c), negative(b));
const ac = (a: Expression, c: Expression): Expression => arr(a, ZERO, c);

const plusOne = (x: Expression): Expression => sum([ONE, x]);
const oneMinus = (fraction: Expression): Expression => plusOne(negative(fraction));
const branchingRatio = (part: Expression, other: Expression): Expression =>
  quotient(part, sum([part, other]));
const nonNegative = (x: Expression): Expression => apply("max", x, ZERO);
const exp = (factor: number, x: Expression): Expression => apply("exp", product(number(factor), x));
const linear = (d: Expression, e: Expression): Expression => sum([d, product(TEMPERATURE, e)]);
const tunnelling = (c: Expression): Expression =>
  apply("exp", quotient(c, apply("power", TEMPERATURE, number(3))));
const falloff = (k0: Expression, kInfinity: Expression, f: Expression, width = ONE): Expression =>
  apply("falloff", k0, kInfinity, f, width, AIR);

/** The share of an isoprene hydroxyl adduct that isomerises, times its prompt OH yield C. */
const isomerised = ([, , c, d, e, f, g]: Expression[]): Expression =>
  product(c, branchingRatio(product(ac(d, e), tunnelling(number(1e8))), ac(f, g)));

/** RO2 + NO for n heavy atoms, after Wennberg et al. (2018): the nitrate's share is A/(A + Z). */
const wennberg = (branch: (a: Expression, z: Expression) => Expression): Signature =>
  signature("A B Z n X Y", (a, b, z, n, x, y) => {
    const high = arrhenius(number(0.43), ZERO, number(-8), number(298));
    const nitrate = falloff(product(number(2e-22), exp(1, n)), high, number(0.41));
    return nonNegative(product(ac(a, b), linear(x, negative(y)), branch(nitrate, z)));
  });

/** The ratio of alkyl nitrate to alkoxy radical for n carbon atoms, in Carter and Atkinson's form. */
const nitrateRatio = (n: Expression): Expression =>
  falloff(product(number(1.94e-22), exp(0.97, n)), arr(number(0.826), number(8.1)), number(0.411));

/** max(0, 1 - a exp(-T/scale)): the first channel of OH with glycolaldehyde or hydroxyacetone. */
const firstChannelFraction = (a: number, scale: number): Expression =>
  nonNegative(oneMinus(product(number(a), exp(-1 / scale, TEMPERATURE))));
const GLYCOLALDEHYDE = firstChannelFraction(11.0729, 73);
const HYDROXYACETONE = firstChannelFraction(23.7, 60);

const METHYL_NITRATE_YIELD = 3e-4;

const LAWS: Record<string, Signature> = {
  GCARR: signature("A B C", arr),
  GCARR_AB: signature("A B", arr),
  GCARR_AC: signature("A C", ac),
  GCARR_ABC: signature("A B C", arr),
  ARRPLUS_ADE: signature("A D E", (a, d, e) => nonNegative(product(a, linear(d, e)))),
  ARRPLUS_ABDE: signature("A B D E", (a, b, d, e) =>
    nonNegative(product(arrhenius(a, b), linear(d, e))),
  ),
  TUNPLUS_ABCDE: signature("A B C D E", (a, b, c, d, e) =>
    nonNegative(product(ac(a, b), tunnelling(c), linear(d, e))),
  ),

  GCJPLPR_AA: signature("A1 A2 F", falloff),
  GCJPLPR_ABA: signature("A1 B1 A2 F", (a1, b1, a2, f) => falloff(arr(a1, b1), a2, f)),
  GCJPLPR_ABAB: signature("A1 B1 A2 B2 F", (a1, b1, a2, b2, f) =>
    falloff(arr(a1, b1), arr(a2, b2), f),
  ),
  GCJPLPR_ABCABC: signature("A1 B1 C1 A2 B2 C2 F", (a1, b1, c1, a2, b2, c2, f) =>
    falloff(arr(a1, b1, c1), arr(a2, b2, c2), f),
  ),
  // The reverse of a falloff, by its equilibrium constant.
  GCJPLEQ_ACABAB: signature("A0 C0 A1 B1 A2 B2 F", (a0, c0, a1, b1, a2, b2, f) =>
    quotient(falloff(arr(a1, b1), arr(a2, b2), f), ac(a0, c0)),
  ),
  // The dissociation that follows chemical activation.
  GCJPLAC_ABABAC: signature("A1 B1 A2 B2 A3 C3 F", (a1, b1, a2, b2, a3, c3, f) =>
    product(ac(a3, c3), oneMinus(quotient(falloff(arr(a1, b1), arr(a2, b2), f), arr(a2, b2)))),
  ),
  // Here the suffixes mean the reverse: b is in exp(b/T), and c in (T/300)^c.
  GC_PAN_ABAB: signature("A0 B0 A1 B1 F", (a0, b0, a1, b1, f) =>
    falloff(ac(a0, b0), ac(a1, b1), f, iupacWidth(f)),
  ),
  GC_PAN_ACAC: signature("A0 C0 A1 C1 F", (a0, c0, a1, c1, f) =>
    falloff(arrhenius(a0, ZERO, c0), arrhenius(a1, ZERO, c1), f, iupacWidth(f)),
  ),

  GC_ISO1: signature("A B C D E F G", (...all) =>
    product(ac(all[0], all[1]), oneMinus(isomerised(all))),
  ),
  GC_ISO2: signature("A B C D E F G", (...all) => product(ac(all[0], all[1]), isomerised(all))),
  GC_EPO_A: signature("A E m", (a, e, m) => quotient(ac(a, e), plusOne(product(m, AIR)))),
  GC_NIT: wennberg(branchingRatio),
  GC_ALK: wennberg((nitrate, z) => branchingRatio(z, nitrate)),

  GC_HO2HO2_ACAC: signature("A0 C0 A1 C1", (a0, c0, a1, c1) =>
    product(
      apply("linearInAir", ac(a0, c0), ac(a1, c1), AIR),
      plusOne(product(ac(number(1.4e-21), number(2200)), WATER)),
    ),
  ),
  GC_TBRANCH_1_ACAC: signature("A0 C0 A1 C1", (a0, c0, a1, c1) =>
    quotient(ac(a0, c0), plusOne(ac(a1, c1))),
  ),
  GC_RO2HO2_ACA: signature("A C n", (a, c, n) => product(ac(a, c), oneMinus(exp(-0.245, n)))),
  GC_DMSOH_ACAC: signature("A0 C0 A1 C1", (a0, c0, a1, c1) =>
    quotient(product(ac(a0, c0), AIR, O2_FRACTION), plusOne(product(ac(a1, c1), O2_FRACTION))),
  ),
  GC_GLYXNO3_AC: signature("A C", (a, c) => {
    const oxygen = product(O2_FRACTION, AIR);
    return product(ac(a, c), branchingRatio(sum([oxygen, number(3.5e18)]), oxygen));
  }),
  GC_GLYCOH_A_A: signature("A", (a) => product(a, GLYCOLALDEHYDE)),
  GC_GLYCOH_B_A: signature("A", (a) => product(a, oneMinus(GLYCOLALDEHYDE))),
  GC_HACOH_A_AC: signature("A C", (a, c) => product(ac(a, c), HYDROXYACETONE)),
  GC_HACOH_B_AC: signature("A C", (a, c) => product(ac(a, c), oneMinus(HYDROXYACETONE))),
  GC_RO2NO_A1_AC: signature("A C", (a, c) => product(ac(a, c), number(METHYL_NITRATE_YIELD))),
  GC_RO2NO_B1_AC: signature("A C", (a, c) => product(ac(a, c), number(1 - METHYL_NITRATE_YIELD))),
  GC_RO2NO_A2_ACA: signature("A C n", (a, c, n) =>
    product(ac(a, c), branchingRatio(nitrateRatio(n), ONE)),
  ),
  GC_RO2NO_B2_ACA: signature("A C n", (a, c, n) =>
    product(ac(a, c), branchingRatio(ONE, nitrateRatio(n))),
  ),
};

/** The gas-phase laws of GEOS-Chem 14 (KPP/fullchem in github.com/geoschem/geos-chem). */
export const GEOS_CHEM_LAWS: Record<string, Signature[]> = Object.fromEntries(
  Object.entries(LAWS).map(([name, law]) => [name, [law]]),
);
