import fc from "fast-check";
import { kpp } from "./sources.js";

export const RANDOM_SPECIES = Array.from({ length: 8 }, (_, index) => `S${index}`);

const species = fc.constantFrom(...RANDOM_SPECIES);
const decimal = (least, most) =>
  fc.integer({ min: least * 100, max: most * 100 }).map((n) => n / 100);

/** Factors of a rate, each as KPP text and as a function of the concentrations `y` and two names. */
const FACTORS: [(a, b) => string, (y, a, b) => number][] = [
  [() => "1.0", () => 1],
  [(a) => `C(ind_${a})`, (y, a) => y[a]],
  [() => "TOTAL", (y) => y.S0 + y.S1 + 2 * y.S2],
  [() => "CHAINED", (y) => (y.S0 + y.S1 + 2 * y.S2) * y.S3 + y.S4],
  [(a, b) => `C(ind_${a})/(1+C(ind_${b}))`, (y, a, b) => y[a] / (1 + y[b])],
  [(a, b) => `EXP(-C(ind_${a}))*SQRT(C(ind_${b}))`, (y, a, b) => Math.exp(-y[a]) * Math.sqrt(y[b])],
  [(a, b) => `C(ind_${a})**C(ind_${b})`, (y, a, b) => y[a] ** y[b]],
  [
    (a, b) => `LOG(1+C(ind_${a}))*LOG10(2+C(ind_${b}))`,
    (y, a, b) => Math.log(1 + y[a]) * Math.log10(2 + y[b]),
  ],
  [
    (a, b) => `(2+SIN(C(ind_${a}))*COS(C(ind_${b})))`,
    (y, a, b) => 2 + Math.sin(y[a]) * Math.cos(y[b]),
  ],
  [
    (a, b) => `ATAN(C(ind_${a}))*(4+AINT(-2.5-C(ind_${b})/100))`,
    (y, a, b) => Math.atan(y[a]) * (4 + Math.trunc(-2.5 - y[b] / 100)),
  ],
  [
    (a, b) => `MAX(C(ind_${a}),1.005)*MIN(1.005,C(ind_${b}))`,
    (y, a, b) => Math.max(y[a], 1.005) * Math.min(1.005, y[b]),
  ],
  [(a) => `ABS(1.005-C(ind_${a}))*TEMP/300`, (y, a) => Math.abs(1.005 - y[a])],
];

const reaction = fc.record({
  reactants: fc.array(species, { maxLength: 3 }),
  products: fc.array(fc.tuple(decimal(-1, 2), species), { maxLength: 4 }),
  k: decimal(0.1, 2),
  factor: fc.constantFrom(...FACTORS),
  operands: fc.tuple(species, species),
});

/** Concentrations near 1, by name. */
export const randomState = fc.record(
  Object.fromEntries(RANDOM_SPECIES.map((name) => [name, decimal(0.5, 1.5)])),
);

/** A KPP source with rates that depend on the state, and its tendencies at 300 K, computed directly. */
export const randomMechanism = fc
  .array(reaction, { minLength: 1, maxLength: 30, size: "max" })
  .map((reactions) => {
    const equations = reactions.map(({ reactants, products, k, factor, operands }) => {
      const right = products.map(
        ([amount, name]) => `${amount < 0 ? "-" : "+"} ${Math.abs(amount)} ${name}`,
      );
      return `${reactants.join(" + ") || "PROD"} = PROD ${right.join(" ")} : ${k.toFixed(2)}*${factor[0](...operands)};`;
    });
    const sums =
      "TOTAL = C(ind_S0) + C(ind_S1) + 2*C(ind_S2)\nCHAINED = TOTAL*C(ind_S3) + C(ind_S4)";
    const tendencies = (y) => {
      const total = Object.fromEntries(RANDOM_SPECIES.map((name) => [name, 0]));
      for (const { reactants, products, k, factor, operands } of reactions) {
        const speed = reactants.reduce(
          (value, name) => value * y[name],
          k * factor[1](y, ...operands),
        );
        for (const name of reactants) total[name] -= speed;
        for (const [amount, name] of products) total[name] += amount * speed;
      }
      return total;
    };
    const inline = `#INLINE F90_RCONST\n${sums}\n#ENDINLINE`;
    return { text: kpp(RANDOM_SPECIES.join(" "), equations.join("\n"), inline), tendencies };
  });
