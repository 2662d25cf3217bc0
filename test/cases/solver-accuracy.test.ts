import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kppSun } from "../../runtime/index.js";
import { createBox } from "../support/c.js";
import { expectClose } from "../support/numbers.js";
import { ALL_BACK_ENDS, kpp, modelOf } from "../support/sources.js";

const ORDERS = { ros2: 2, ros3: 3, rodas3: 3, rodas4: 4 };
const METHODS = Object.keys(ORDERS);

/** Problems and reference solutions of the Test Set for IVP Solvers (Mazzia and Magherini, Bari). */
const STIFF_PROBLEMS = {
  Robertson: {
    source: kpp("A B C", "A = B : 0.04; 2B = B + C : 3e7; B + C = A + C : 1e4;"),
    start: { A: 1 },
    end: 1e11,
    expected: { A: 0.2083340149701255e-7, B: 0.8333360770334713e-13, C: 0.999999979166505 },
  },
  HIRES: {
    source: kpp(
      "Y1 Y2 Y3 Y4 Y5 Y6 Y7 Y8",
      `PROD = Y1 : 0.0007; Y1 = Y2 : 1.71; Y2 = Y1 : 0.43; Y3 = Y1 : 8.32; Y2 = Y4 : 8.32;
       Y3 = Y4 : 1.71; Y4 = Y3 : 0.43; Y5 = Y3 : 0.035; Y4 = Y6 : 0.69; Y5 = Y6 : 1.71;
       Y6 = Y5 : 0.43; Y6 + Y8 = Y7 : 280; Y7 = Y5 + Y8 : 0.43; Y7 = Y6 + Y8 : 0.69; Y7 = Y8 : 0.69;`,
    ),
    start: { Y1: 1, Y8: 0.0057 },
    end: 321.8122,
    expected: {
      Y1: 0.7371312573325668e-3,
      Y2: 0.1442485726316185e-3,
      Y3: 0.5888729740967575e-4,
      Y4: 0.1175651343283149e-2,
      Y5: 0.2386356198831331e-2,
      Y6: 0.6238968252742796e-2,
      Y7: 0.2849998395185769e-2,
      Y8: 0.2850001604814231e-2,
    },
  },
  Oregonator: {
    source: kpp(
      "X Y Z",
      `Y = X + Y : 77.27; X + Y = Y : 77.27; X = 2X : 77.27; 2X = X : 77.27*8.375e-6;
       Y = PROD : 1/77.27; X + Y = X : 1/77.27; Z = Y + Z : 1/77.27; X = X + Z : 0.161; Z = PROD : 0.161;`,
    ),
    start: { X: 1, Y: 2, Z: 3 },
    end: 360,
    expected: { X: 0.1000814870318523e1, Y: 0.1228178521549917e4, Z: 0.1320554942846706e3 },
  },
};

describe.each(ALL_BACK_ENDS)("%s, %s", (target, form) => {
  it.each(Object.keys(STIFF_PROBLEMS))("solves %s to the published values", async (name) => {
    const { source, start, end, expected } = STIFF_PROBLEMS[name];
    const model = await modelOf(source, target, form);
    for (const method of METHODS) {
      const box = createBox(model, { method, rtol: method === "ros2" ? 1e-7 : 1e-9, atol: 1e-20 });
      for (const [species, amount] of Object.entries(start)) box.set(species, amount);
      expect(box.advance(end).status).toBe("ok");
      for (const [species, value] of Object.entries(expected)) {
        expectClose(
          box.get(species),
          value,
          method === "ros2" ? 1e-5 : 1e-6,
          `${method} ${species}`,
        );
      }
    }
  });

  // A' = g(t) (A - A³) with A(0) = 1/4 gives A = (1 + 15 exp(-2 ∫g))^(-1/2). B = A - 1/4 rides along.
  it.each([
    ["constant", "1.0", (t) => t],
    ["varying", "1 + SIN(2*TIME)", (t) => t + (1 - Math.cos(2 * t)) / 2],
  ])("shows each method's order with a %s rate", async (_, rate, integral) => {
    const source = kpp("A B", `A = 2A + B : ${rate}; 3A = 2A - B : ${rate};`);
    const model = await modelOf(source, target, form);
    for (const method of METHODS) {
      const worstErrors = (step) => {
        const box = createBox(model, { method, atol: 1e9, firstStep: step, maxStep: step });
        box.set("A", 0.25);
        let a = 0;
        let b = 0;
        while (box.time < 4) {
          expect(box.advance(0.25).work.steps).toBe(0.25 / step);
          const exact = (1 + 15 * Math.exp(-2 * integral(box.time))) ** -0.5;
          a = Math.max(a, Math.abs(box.get("A") - exact));
          b = Math.max(b, Math.abs(box.get("B") + 0.25 - exact));
        }
        return [a, b];
      };
      // Small enough for the leading error to rule, and large enough to stay above rounding.
      const step = method === "rodas4" ? 1 / 32 : 1 / 512;
      const coarse = worstErrors(step);
      const fine = worstErrors(step / 2);
      for (const index of [0, 1]) {
        const order = Math.log2(coarse[index] / fine[index]);
        expect(Math.abs(order - ORDERS[method]), `${method}: ${order}`).toBeLessThan(0.15);
      }
    }
  });

  it("keeps linear invariants to rounding, at a loose tolerance and under a moving sun", async () => {
    // Species i weighs i, and every reaction conserves weight.
    const weight = fc.integer({ min: 1, max: 4 });
    const reaction = fc.tuple(
      weight,
      weight,
      fc.integer({ min: -4, max: 1 }),
      fc.constantFrom("", "*SUN", "*C(ind_W1)"),
      fc.boolean(),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(reaction, { minLength: 3 }),
        fc.constantFrom(...METHODS),
        async (reactions, method) => {
          const equations = reactions.map(([a, b, exponent, factor, joins]) => {
            const sides = [`W${a} + W${b}`, `W${a + b}`];
            return `${(joins ? sides : sides.reverse()).join(" = ")} : 1e${exponent}${factor};`;
          });
          const text = kpp(
            "W1 W2 W3 W4 W5 W6 W7 W8",
            `${equations.join("\n")} W2 = 2 W1 : 1e-3*SUN;`,
          );
          const model = await modelOf(text, target, form);
          const box = createBox(model, {
            method,
            rtol: 1e-2,
            atol: 1e-6,
            inputs: { SUN: kppSun },
            start: 2e4,
          });
          const total = () =>
            model.species.reduce((sum, { name }) => sum + Number(name[1]) * box.get(name), 0);
          for (const { name } of model.species) box.set(name, 1);
          const before = total();
          expect(box.advance(600).status).toBe("ok");
          expectClose(total(), before, 1e-11);
        },
      ),
      { numRuns: target === "c" ? 3 : 25 },
    );
  });
});

it("does not step over a whole day", async () => {
  // ∫ SUN dt over a day is 7.5 h × (1 + C(√2)/√2), with the Fresnel integral C(√2) = 0.5288916.
  const model = await modelOf(kpp("X", "PROD = X : SUN;"));
  const box = createBox(model, { inputs: { SUN: kppSun }, rtol: 1e-9 });
  box.advance(86400);
  expectClose(box.get("X"), 27000 * (1 + 0.5288916 / Math.SQRT2), 1e-7);
});

it("follows a temperature that varies in time", async () => {
  const model = await modelOf(kpp("A", "A = PROD : 1e-5*TEMP;"));
  const box = createBox(model, {
    temperature: (time) => 280 + 0.1 * time,
    rtol: 1e-10,
    atol: 1e-15,
  });
  box.set("A", 1);
  box.advance(400);
  expectClose(box.get("A"), Math.exp(-1e-5 * 300 * 400), 1e-9);
});
