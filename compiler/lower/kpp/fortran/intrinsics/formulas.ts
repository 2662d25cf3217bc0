// The mathematical functions that the IR lacks, composed of those that it has. Each is within a
// few units in the last place over its whole range, so none is a difference of nearly equal terms.
import type { Primitive } from "../../../../ir/expression.js";
import { choose, compute, isLess, literal, type Scalar } from "../value.js";
import type { IntrinsicCall } from "./signature.js";

type Term = Scalar | number;
type Formula = (x: Scalar, call: IntrinsicCall) => Scalar;

const scalar = (term: Term): Scalar => (typeof term === "number" ? literal(term) : term);
const operation =
  (operator: Primitive) =>
  (...terms: Term[]): Scalar =>
    compute(operator, terms.map(scalar));

const add = operation("add");
const negate = operation("negate");
const times = operation("multiply");
const over = operation("divide");
const abs = operation("abs");
const exp = operation("exp");
const log = operation("log");
const sqrt = operation("sqrt");
const atan = operation("atan");
const trunc = operation("trunc");
const minus = (a: Term, b: Term): Scalar => add(a, negate(b));
const ifLess = (a: Term, b: Term, then: Term, otherwise: Term): Scalar =>
  choose(isLess(scalar(a), scalar(b)), scalar(then), scalar(otherwise));

/** Σ coefficient(n) xⁿ for n below `count`, by Horner's rule. */
function series(
  x: Scalar,
  count: number,
  coefficient: (n: number) => number,
  call: IntrinsicCall,
): Scalar {
  let result = scalar(coefficient(count - 1));
  for (let n = count - 2; n >= 0; n--) result = call.shorten(add(coefficient(n), times(x, result)));
  return result;
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** An odd function, from its values for x ≥ 0. */
const odd =
  (ofMagnitude: Formula): Formula =>
  (x, call) => {
    const value = call.share(ofMagnitude(call.share(abs(x)), call));
    return ifLess(x, 0, negate(value), value);
  };

/** The magnitude of `size` with the sign of `x`. A real −0 counts as negative, and 1/x shows it. */
export function copySign(size: Scalar, x: Scalar): Scalar {
  const magnitude = abs(size);
  const zero = literal(0, x.type);
  const isNegative =
    x.constant !== undefined && x.type === "real" ? isLess(over(1, x), zero) : isLess(x, zero);
  return choose(isNegative, negate(magnitude), magnitude);
}

export const floor: Formula = (x, call) => {
  const whole = call.share(trunc(x));
  return ifLess(x, whole, minus(whole, 1), whole);
};

export const ceiling: Formula = (x, call) => {
  const whole = call.share(trunc(x));
  return ifLess(whole, x, add(whole, 1), whole);
};

/** Halves round away from zero. x − trunc(x) is exact, which x + 0.5 is not. */
export const round: Formula = (x, call) => {
  const whole = call.share(trunc(x));
  return add(whole, trunc(times(2, minus(x, whole))));
};

/**
 * a − trunc(a/p) p, exact as C's fmod is while |a/p| < 2²⁶. p is split into halves whose products
 * with the quotient are exact (Dekker 1971, doi:10.1007/BF01397083). Where a/p rounds up to a whole
 * number, the remainder comes out with the wrong sign, and is mended.
 */
export function remainder(a: Scalar, p: Scalar, call: IntrinsicCall): Scalar {
  if (a.constant !== undefined && p.constant !== undefined) return literal(a.constant % p.constant);
  const quotient = call.share(trunc(over(a, p)));
  if (a.type === "integer" && p.type === "integer") return minus(a, times(quotient, p));
  const scaled = call.share(times(p, 2 ** 27 + 1));
  const high = call.share(minus(scaled, minus(scaled, p)));
  const rest = call.share(
    minus(minus(a, times(quotient, high)), times(quotient, call.share(minus(p, high)))),
  );
  return ifLess(times(rest, copySign(scalar(1), a)), 0, add(rest, copySign(p, a)), rest);
}

/** The remainder with the sign of p. */
export function modulo(a: Scalar, p: Scalar, call: IntrinsicCall): Scalar {
  const rest = call.share(remainder(a, p, call));
  return ifLess(times(rest, copySign(scalar(1), p)), 0, add(rest, p), rest);
}

export const asin: Formula = (x) => atan(over(x, sqrt(times(minus(1, x), add(1, x)))));

export const acos: Formula = (x) => times(2, atan(sqrt(over(minus(1, x), add(1, x)))));

export function atan2(y: Scalar, x: Scalar, call: IntrinsicCall): Scalar {
  const angle = call.share(atan(abs(over(y, x))));
  return copySign(ifLess(x, 0, minus(Math.PI, angle), angle), y);
}

export const cosh: Formula = (x) => over(add(exp(x), exp(negate(x))), 2);

/** Its Taylor series below 1, where the exponentials would cancel. */
export const sinh: Formula = (x, call) => {
  const taylor = times(
    x,
    series(call.share(times(x, x)), 10, (n) => 1 / factorial(2 * n + 1), call),
  );
  return ifLess(abs(x), 1, taylor, over(minus(exp(x), exp(negate(x))), 2));
};

/** From 20 on it is 1 to the last digit, and the quotient would overflow further out. */
export const tanh = odd((x, call) => ifLess(x, 20, over(sinh(x, call), cosh(x, call)), 1));

/** log(1 + x) = 2 atanh(s) = 2 Σ s^(2n+1)/(2n+1), with s = x/(2 + x), for 0 ≤ x < 1/2. */
const log1p: Formula = (term, call) => {
  const x = call.share(term);
  const s = call.share(over(x, add(2, x)));
  const taylor = times(
    times(2, s),
    series(call.share(times(s, s)), 13, (n) => 1 / (2 * n + 1), call),
  );
  return ifLess(x, 0.5, taylor, log(add(1, x)));
};

/** Above this, x² + 1 is x² to the last digit, and the square may overflow. */
const LARGE = 1e9;

export const asinh = odd((x, call) => {
  const near = log1p(add(x, over(times(x, x), add(1, sqrt(add(1, times(x, x)))))), call);
  return ifLess(x, LARGE, near, add(log(x), Math.LN2));
});

export const acosh: Formula = (x, call) => {
  const near = log1p(add(minus(x, 1), times(sqrt(minus(x, 1)), sqrt(add(x, 1)))), call);
  return ifLess(x, LARGE, near, add(log(x), Math.LN2));
};

export const atanh = odd((x, call) => over(log1p(over(times(2, x), minus(1, x)), call), 2));

/** Where the series for erf gives way to the continued fraction for erfc. */
const ERF_SWITCH = 1.5;

/** erf x = 2/√π exp(−x²) Σ 2ⁿ x^(2n+1) / (1·3⋯(2n+1)), whose terms are all of one sign. */
const erfBySeries: Formula = (x, call) => {
  const square = call.share(times(x, x));
  const coefficient = (n: number): number =>
    n === 0 ? 2 / Math.sqrt(Math.PI) : (2 * coefficient(n - 1)) / (2 * n + 1);
  return times(times(x, exp(negate(square))), series(square, 26, coefficient, call));
};

/** erfc x = exp(−x²)/√π / (x + (1/2)/(x + (2/2)/(x + (3/2)/(x + …)))), for x > 0. */
const erfcByFraction: Formula = (x, call) => {
  let denominator = x;
  for (let n = 90; n >= 1; n--) denominator = call.shorten(add(x, over(n / 2, denominator)));
  return over(exp(negate(times(x, x))), times(Math.sqrt(Math.PI), denominator));
};

export const erf = odd((x, call) =>
  ifLess(x, ERF_SWITCH, erfBySeries(x, call), minus(1, erfcByFraction(x, call))),
);

export const erfc: Formula = (x, call) => {
  const size = call.share(abs(x));
  const tail = call.share(erfcByFraction(size, call));
  return ifLess(
    size,
    ERF_SWITCH,
    minus(1, erfBySeries(x, call)),
    ifLess(x, 0, minus(2, tail), tail),
  );
};
