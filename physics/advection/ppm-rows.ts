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
  /** The mean of a cell's monotone parabola (1.10) over the `share` of it that lies at the `near` edge (1.12). */
  carried(
    bytes: number,
    to: RowOffset,
    own: RowOffset,
    receiver: RowOffset,
    near: RowOffset,
    far: RowOffset,
    share: number,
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

const binary =
  (name: string) =>
  (a: string, b: string): string =>
    `(f64x2.${name} ${a} ${b})`;
const [add, sub, mul, min, max] = ["add", "sub", "mul", "pmin", "pmax"].map(binary);
const constant = (value: number): string => `(v128.const f64x2 ${value} ${value})`;
const ZERO = constant(0);
const ONE = constant(1);
const twice = (a: string): string => add(a, a);
/** The one nearest to zero if all have the same sign, and else zero. */
const minmod = (...all: string[]): string =>
  add(max(all.reduce(min), ZERO), min(all.reduce(max), ZERO));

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
  rowFunction("carried", [4, 1], ([own, receiver, near, far, share], named) => {
    const toNear = named(sub(near, own));
    const fromFar = named(sub(own, far));
    const up = named(minmod(toNear, twice(fromFar)));
    const down = minmod(fromFar, twice(toNear));
    const mean = add(own, mul(sub(ONE, share), sub(up, mul(share, sub(up, down)))));
    // It lies between the two cells' means but for rounding.
    return min(max(mean, min(own, receiver)), max(own, receiver));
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
