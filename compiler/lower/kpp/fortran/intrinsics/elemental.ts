// Fortran's elemental intrinsic functions, in their generic and their specific spellings.
import { unsupported } from "../../../../../grammar/fortran/syntax.js";
import type { InlineLanguage } from "../../../../../grammar/fortran/tokens.js";
import type { Primitive } from "../../../../ir/expression.js";
import { failWithCause } from "../errors.js";
import { textValue, toInteger } from "../types.js";
import { choose, commonType, compute, literal, reduceBalanced, type Scalar } from "../value.js";
import * as formulas from "./formulas.js";
import { elemental, withSpellings, type Intrinsic, type IntrinsicCall } from "./signature.js";

function toReal(value: Scalar, bytes: number | undefined): Scalar {
  return { expression: value.expression, constant: value.constant, type: "real", bytes };
}

/** A function that the IR has. It stays as it is written, also for a constant. */
const primitive = (operator: Primitive): Intrinsic =>
  elemental("x", ([x]) => toReal(compute(operator, [x]), x.bytes));

/** A function that is composed of primitives. Its result has the type of its arguments. */
function composed(
  parameters: string,
  formula: (operands: Scalar[], call: IntrinsicCall) => Scalar,
  type?: "real",
): Intrinsic {
  return elemental(parameters, (operands, call) => {
    const { expression, constant } = call.shorten(formula(operands.map(call.share), call));
    const common = commonType(operands);
    const result: Scalar = { expression, constant, type: type ?? common.type, bytes: common.bytes };
    return result.type === "integer" ? toInteger(result, result.bytes, call.span) : result;
  });
}

type UnaryFormula = (x: Scalar, call: IntrinsicCall) => Scalar;

const ofReal = (formula: UnaryFormula): Intrinsic =>
  composed("x", ([x], call) => formula(x, call), "real");

const truncated: UnaryFormula = (x) => compute("trunc", [x]);

const roundedToInteger = (formula: UnaryFormula): Intrinsic =>
  elemental("a kind?", ([a], call) => {
    const whole =
      a.type === "integer" ? a : { ...formula(call.share(a), call), type: "integer" as const };
    return toInteger(whole, call.bytes, call.span);
  });

const roundedToReal = (formula: UnaryFormula): Intrinsic =>
  elemental("a kind?", ([a], call) =>
    toReal(call.shorten(formula(call.share(a), call)), call.hasKind ? call.bytes : a.bytes),
  );

/** MIN or MAX. The old spellings AMAX0 and MAX1 give a result of the other type. */
function extreme(operator: "min" | "max", type?: "real" | "integer"): Intrinsic {
  const definition = elemental("a1 a2", (operands, { span }) => {
    const result = reduceBalanced(operands, (a, b) => compute(operator, [a, b]));
    if (type === "integer") return toInteger(result, 4, span);
    return type === "real" ? toReal(result, result.bytes) : result;
  });
  return { ...definition, isVariadic: true };
}

function ofText(parameters: string, build: (texts: string[]) => string | number): Intrinsic {
  return elemental(parameters, (operands, { name, span }) => {
    const error = unsupported(`${name} of what is no constant text`, span);
    const texts = operands.map((each) => each.text ?? failWithCause(each, error));
    const result = build(texts);
    return typeof result === "string" ? textValue(result, span) : literal(result, "integer");
  });
}

const trimmed = (text: string): string => text.replace(/(?<! ) +$/, "");

export const ELEMENTAL_INTRINSICS: readonly [string, Intrinsic][] = [
  ...withSpellings("EXP DEXP", primitive("exp")),
  ...withSpellings("LOG DLOG ALOG", primitive("log")),
  ...withSpellings("LOG10 DLOG10 ALOG10", primitive("log10")),
  ...withSpellings("SQRT DSQRT", primitive("sqrt")),
  ...withSpellings("SIN DSIN", primitive("sin")),
  ...withSpellings("COS DCOS", primitive("cos")),
  ...withSpellings("ATAN DATAN", primitive("atan")),
  ...withSpellings(
    "TAN DTAN",
    ofReal((x) => compute("divide", [compute("sin", [x]), compute("cos", [x])])),
  ),
  ...withSpellings("ASIN DASIN", ofReal(formulas.asin)),
  ...withSpellings("ACOS DACOS", ofReal(formulas.acos)),
  ...withSpellings("SINH DSINH", ofReal(formulas.sinh)),
  ...withSpellings("COSH DCOSH", ofReal(formulas.cosh)),
  ...withSpellings("TANH DTANH", ofReal(formulas.tanh)),
  ...withSpellings("ASINH DASINH", ofReal(formulas.asinh)),
  ...withSpellings("ACOSH DACOSH", ofReal(formulas.acosh)),
  ...withSpellings("ATANH DATANH", ofReal(formulas.atanh)),
  ...withSpellings("ERF DERF", ofReal(formulas.erf)),
  ...withSpellings("ERFC DERFC", ofReal(formulas.erfc)),
  ...withSpellings(
    "ATAN2 DATAN2",
    composed("y x", ([y, x], call) => formulas.atan2(y, x, call), "real"),
  ),
  ...withSpellings(
    "HYPOT",
    composed(
      "x y",
      (sides) =>
        compute("sqrt", [
          compute(
            "add",
            sides.map((x) => compute("multiply", [x, x])),
          ),
        ]),
      "real",
    ),
  ),

  ...withSpellings(
    "ABS IABS DABS",
    elemental("a", (operands) => compute("abs", operands)),
  ),
  ...withSpellings("MIN MIN0 AMIN1 DMIN1", extreme("min")),
  ...withSpellings("MAX MAX0 AMAX1 DMAX1", extreme("max")),
  ["AMIN0", extreme("min", "real")],
  ["AMAX0", extreme("max", "real")],
  ["MIN1", extreme("min", "integer")],
  ["MAX1", extreme("max", "integer")],
  ...withSpellings(
    "SIGN ISIGN DSIGN",
    composed("a b", ([a, b]) => formulas.copySign(a, b)),
  ),
  ...withSpellings(
    "DIM IDIM DDIM",
    composed("x y", ([x, y]) =>
      compute("max", [compute("add", [x, compute("negate", [y])]), literal(0)]),
    ),
  ),
  ...withSpellings(
    "MOD AMOD DMOD",
    composed("a p", ([a, p], call) => formulas.remainder(a, p, call)),
  ),
  ["MODULO", composed("a p", ([a, p], call) => formulas.modulo(a, p, call))],
  ["DPROD", elemental("x y", (operands) => toReal(compute("multiply", operands), 8))],

  ...withSpellings("INT IFIX IDINT", roundedToInteger(truncated)),
  ...withSpellings("NINT IDNINT", roundedToInteger(formulas.round)),
  ["FLOOR", roundedToInteger(formulas.floor)],
  ["CEILING", roundedToInteger(formulas.ceiling)],
  ...withSpellings("AINT DINT", roundedToReal(truncated)),
  ...withSpellings("ANINT DNINT", roundedToReal(formulas.round)),
  ...withSpellings(
    "REAL FLOAT SNGL",
    elemental("a kind?", ([a], { bytes }) => toReal(a, bytes)),
  ),
  ...withSpellings(
    "DBLE DFLOAT",
    elemental("a", ([a]) => toReal(a, 8)),
  ),
  [
    "MERGE",
    elemental("tsource fsource mask", ([then, otherwise, mask]) => choose(mask, then, otherwise)),
  ],

  ["TRIM", ofText("string", ([text]) => trimmed(text))],
  ["ADJUSTL", ofText("string", ([text]) => text.replace(/^ +/, "").padEnd(text.length))],
  ["LEN", ofText("string", ([text]) => text.length)],
  ["LEN_TRIM", ofText("string", ([text]) => trimmed(text).length)],
  ["INDEX", ofText("string substring", ([text, part]) => text.indexOf(part) + 1)],

  // C's
  ["FABS", primitive("abs")],
  ["CEIL", roundedToReal(formulas.ceiling)],
  ["POW", elemental("x y", (operands) => toReal(compute("power", operands), 8))],
];

const REAL_FLOOR = ["FLOOR", roundedToReal(formulas.floor)] as const;

/** The functions that have another meaning in C and Matlab than in Fortran. */
export const OTHER_MEANINGS: Partial<Record<InlineLanguage, ReadonlyMap<string, Intrinsic>>> = {
  C: new Map([REAL_FLOOR]),
  MATLAB: new Map([REAL_FLOOR, ["MOD", new Map(ELEMENTAL_INTRINSICS).get("MODULO")!]]),
};
