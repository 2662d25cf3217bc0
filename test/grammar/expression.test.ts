import fc from "fast-check";
import { expect, it } from "vitest";
import { parseNumber } from "../../io/number.js";
import { kpp, ratesOf } from "../support/sources.js";

it("reads every double back from its text, in each spelling", () => {
  fc.assert(
    fc.property(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.constantFrom("e", "E", "d", "D"),
      (value, letter) => {
        expect(parseNumber(value.toExponential().replace("e", letter)) + 0).toBe(value + 0);
      },
    ),
  );
  expect(["8.3-11", "1e", "0x10", "", "1,5", "Infinity"].map(parseNumber)).toEqual(
    Array(6).fill(undefined),
  );
});

it("agrees with JavaScript on the precedence of random arithmetic", async () => {
  const { sum } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("1.5", "2.25", "0.75", "3.5"),
      tie("sum").map((text) => `(${text})`),
    ),
    power: fc
      .tuple(tie("atom"), fc.constantFrom("", "**2.0", "**-1.0"))
      .map((parts) => parts.join("")),
    sum: fc
      .tuple(
        tie("power"),
        fc.array(fc.tuple(fc.constantFrom(" + ", " - ", "*", "/"), tie("power")), { maxLength: 3 }),
      )
      .map((parts) => parts.flat(2).join("")),
  }));
  await fc.assert(
    fc.asyncProperty(sum, async (text) => {
      const expected = Math.abs(new Function(`return ${text}`)());
      fc.pre(Number.isFinite(expected));
      expect((await ratesOf(kpp("A", `A = PROD : ABS(${text});`)))[0].k).toBe(expected);
    }),
  );
});
