// The formulas of the piecewise parabolic method, each for a row of species at once. They are
// WebAssembly, with two species in each value and no branch, which is several times as fast as a loop
// in JavaScript. Equations are those of Colella and Woodward (1984).
import loadWabt from "wabt";

/** Where a row begins, in bytes. */
type RowOffset = number;

/** Each sets the row `to`, all `bytes` of it. */
export interface RowFormulas {
  /** A cell's limited slope (1.7, 1.8). */
  slope(
    bytes: number,
    to: RowOffset,
    before: RowOffset,
    own: RowOffset,
    after: RowOffset,
    behind: number,
    ahead: number,
  ): void;
  /** The value at the face after a cell (1.6). */
  edge(
    bytes: number,
    to: RowOffset,
    own: RowOffset,
    after: RowOffset,
    slope: RowOffset,
    nextSlope: RowOffset,
    jump: number,
    onSlope: number,
    onNext: number,
  ): void;
  /**
   * The mean of a cell's monotone parabola (1.10) over the `share` of it that lies at the `near` edge (1.12).
   * `onRise` and `onLastRise` give the sum of both edges, less twice the mean, for the parabola through three cells.
   */
  carried(
    bytes: number,
    to: RowOffset,
    own: RowOffset,
    receiver: RowOffset,
    upwind: RowOffset,
    near: RowOffset,
    far: RowOffset,
    share: number,
    onRise: number,
    onLastRise: number,
  ): void;
  /** A cell's mean, after shares of its air have come in at one face and gone out at the other. */
  update(
    bytes: number,
    to: RowOffset,
    own: RowOffset,
    entering: RowOffset,
    leaving: RowOffset,
    inShare: number,
    outShare: number,
  ): void;
}

/** A negative result smaller than this share of the cell's mean is a rounding error, and becomes 0. */
const ROUNDING = 1e-14;

/**
 * The edges of 1.6 are centred, so they damp nothing as the Courant number nears 0, and a steady plume would ring.
 * On even cells their curvature falls short of the three-cell parabola's by δ⁴c / 12. Adding this share of that,
 * δ⁴c / 30, gives the upwind edge of the fifth order, (2 c₋₂ − 13 c₋₁ + 47 c₀ + 27 c₁ − 3 c₂) / 60.
 */
const UPWIND_BIAS = 0.4;
/**
 * The bias takes an edge no farther towards the next cell's mean than 1.6 can on even cells. If it reached that mean,
 * what leaves a cell would not depend on what is in it, and nothing would bring the cell to its steady state.
 */
const MAX_EDGE_SHARE = 5 / 6;

const binary =
  (name: string) =>
  (a: string, b: string): string =>
    `(f64x2.${name} ${a} ${b})`;
const [add, sub, mul, min, max] = ["add", "sub", "mul", "pmin", "pmax"].map(binary);
const constant = (value: number | "-0"): string => `(v128.const f64x2 ${value} ${value})`;
const ZERO = constant(0);
const ONE = constant(1);
const twice = (a: string): string => add(a, a);
const signOf = (a: string): string => `(v128.and ${a} ${constant("-0")})`;
const timesSign = (a: string, sign: string): string => `(v128.xor ${a} ${sign})`;
/** The one nearest to zero if all have the same sign, and else zero. */
const minmod = (...all: string[]): string => max(all.reduce(min), min(all.reduce(max), ZERO));

/** `body` is given the values of the rows and the weights, and may name what it uses twice. */
function rowFunction(
  name: keyof RowFormulas,
  [rows, weights]: [number, number],
  body: (values: string[], named: (value: string) => string) => string,
): string {
  const lines: string[] = [];
  const named = (value: string): string =>
    `(local.get $v${lines.push(`(local.set $v${lines.length} ${value})`) - 1})`;
  const at = (row: number): string => `(i32.add (local.get ${row}) (local.get 0))`;
  const splats = Array.from({ length: weights }, (_, index) =>
    named(`(f64x2.splat (local.get ${2 + rows + index}))`),
  );
  const result = body(
    [
      ...Array.from({ length: rows }, (_, index) => named(`(v128.load ${at(2 + index)})`)),
      ...splats,
    ],
    named,
  );
  return `(func (export "${name}") (param ${"i32 ".repeat(2 + rows)} ${"f64 ".repeat(weights)})
    ${lines.map((_, index) => `(local $v${index} v128)`).join(" ")} ${lines.slice(0, weights).join(" ")}
    (loop $pairs
      (local.set 0 (i32.sub (local.get 0) (i32.const 16)))
      ${lines.slice(weights).join(" ")}
      (v128.store ${at(1)} ${result})
      (br_if $pairs (local.get 0))))`;
}

const FUNCTIONS = [
  rowFunction("slope", [3, 2], ([before, own, after, behind, ahead], named) => {
    const rise = named(sub(own, before));
    const nextRise = named(sub(after, own));
    return minmod(
      ...[add(mul(behind, rise), mul(ahead, nextRise)), twice(rise), twice(nextRise)].map(named),
    );
  }),
  rowFunction("edge", [4, 3], ([own, after, slope, nextSlope, jump, onSlope, onNext]) =>
    add(own, add(mul(jump, sub(after, own)), sub(mul(onSlope, slope), mul(onNext, nextSlope)))),
  ),
  rowFunction("carried", [5, 3], (values, named) => {
    // A profile that falls towards the receiver is mirrored, so that each limiter is a plain bound.
    const sign = named(signOf(sub(values[1], values[0])));
    const [own, receiver, upwind, near, far] = values
      .slice(0, 5)
      .map((value) => named(timesSign(value, sign)));
    const [share, onRise, onLastRise] = values.slice(5);
    const rise = named(sub(receiver, own));
    const lastRise = named(sub(own, upwind));
    const centredNear = named(sub(near, own));
    const centredFar = named(sub(own, far));
    const roughness = sub(
      sub(mul(onRise, rise), mul(onLastRise, lastRise)),
      sub(centredNear, centredFar),
    );
    const bias = named(mul(constant(UPWIND_BIAS), roughness));
    const farthest = max(centredNear, mul(constant(MAX_EDGE_SHARE), rise));
    const toNear = named(max(min(add(centredNear, bias), farthest), ZERO));
    const fromFar = named(max(min(sub(centredFar, bias), lastRise), ZERO));
    const up = named(min(toNear, twice(fromFar)));
    const down = min(fromFar, twice(toNear));
    const mean = add(own, mul(sub(ONE, share), sub(up, mul(share, sub(up, down)))));
    // Only rounding could take it past the receiver's mean.
    return timesSign(min(mean, receiver), sign);
  }),
  rowFunction("update", [3, 2], ([own, entering, leaving, inShare, outShare], named) => {
    // As a change, so that a uniform mixing ratio stays so to the bit.
    const next = named(
      add(own, sub(mul(inShare, sub(entering, own)), mul(outShare, sub(leaving, own)))),
    );
    return `(v128.bitselect ${next} ${max(next, ZERO)} (f64x2.lt ${next} ${mul(own, constant(-ROUNDING))}))`;
  }),
];

let compiled: Promise<WebAssembly.Module> | undefined;

export async function instantiateFormulas(memory: WebAssembly.Memory): Promise<RowFormulas> {
  compiled ??= loadWabt().then((assembler) => {
    const source = `(module (import "rows" "memory" (memory 0)) ${FUNCTIONS.join("\n")})`;
    return WebAssembly.compile(
      new Uint8Array(assembler.parseWat("rows.wat", source, { simd: true }).toBinary({}).buffer),
    );
  });
  return new WebAssembly.Instance(await compiled, { rows: { memory } })
    .exports as unknown as RowFormulas;
}
