// A rate law as a chemist would write it, for the comments of generated code.
import { basename, dirname } from "node:path";
import { isShipped } from "../../io/shipped.js";
import { locate, type Span } from "../../io/source.js";
import { createPrinter, type Printer } from "../convert/print.js";
import { isNumber, memoised, type Expression, type Operation } from "../ir/expression.js";
import type { Mechanism } from "../ir/mechanism.js";

/** The nodes of the largest formula that is written out. */
const MAX_NODES = 100;

const CONDITIONS = { temperature: "T", air: "M", time: "t" };

/** Without the noise that a conversion of units leaves in the last digits. */
function printNumber(value: number): string {
  const rounded = Number(value.toPrecision(10));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

function printLaw({ operator, operands }: Operation, print: Printer): string | undefined {
  const withNames = (law: string, ...names: string[]): string =>
    `${law}(${names.map((name, at) => `${name} = ${print(operands[at])}`).join(", ")})`;
  const isAirDensity = print(operands.at(-1)!) === "M";
  const air = isAirDensity ? [] : ["M"];
  if (operator === "falloff") return withNames("Troe", "k0", "kinf", "F", "N", ...air);
  if (operator === "linearInAir") return withNames("K1+K2M", "k1", "k2", ...air);
  if (operator === "saturating") return withNames("K0+K3M", "k0", "k2", "k3", ...air);
  if (operator !== "arrhenius") return undefined;
  const [a, e, n, t0, t] = operands.map((each) =>
    each.kind === "operation" ? `(${print(each)})` : print(each),
  );
  const exponent = e.startsWith("-") ? e.slice(1) : `-${e}`;
  const factors = [
    a,
    ...(isNumber(operands[1], 0) ? [] : [`exp(${exponent}/${t})`]),
    ...(isNumber(operands[2], 0) ? [] : [`(${t}/${t0})^${n}`]),
  ];
  return factors.join(" ");
}

/** Gives such as "R8 (base.rxn:41): 1.8e-12 exp(-1370/T)". A k that reactions share is written out for each. */
export function createLawPrinter({
  definitions,
}: Mechanism): (name: string, value: Expression, span: Span) => string {
  const sharedConstants = new Map(
    definitions.flatMap(({ name, value, rateConstantOf }) =>
      rateConstantOf === undefined ? [] : [[name, value] as const],
    ),
  );
  const writeOut: (expression: Expression) => Expression = memoised((expression) => {
    if (expression.kind === "operation")
      return { ...expression, operands: expression.operands.map(writeOut) };
    const value = expression.kind === "definition" && sharedConstants.get(expression.name);
    return value ? writeOut(value) : expression;
  });
  const countNodes: (expression: Expression) => number = memoised((expression) =>
    expression.kind === "operation"
      ? expression.operands.reduce((total, each) => total + countNodes(each), 1)
      : 1,
  );
  const print = createPrinter({
    power: "^",
    number: printNumber,
    leaf(leaf) {
      if (leaf.kind === "condition") return CONDITIONS[leaf.name];
      if (leaf.kind === "photolysis") return `j(${leaf.name})`;
      return leaf.kind === "concentration" ? `[${leaf.name}]` : leaf.name;
    },
    call: printLaw,
  });
  return (name, value, span) => {
    const { file, line } = locate(span);
    const law = writeOut(value);
    const formula = countNodes(law) > MAX_NODES ? "a long formula" : print(law);
    // Shipped files share names such as base.rxn. A user's folder stays out, so that the code is the same anywhere.
    const folder = isShipped(file) ? `${basename(dirname(file))}/` : "";
    return `${name} (${folder}${basename(file)}:${line}): ${formula}`;
  };
}
