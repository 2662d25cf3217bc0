import type { CallReference } from "../../../../../grammar/fortran/syntax.js";
import { failArgumentCount, orderArguments } from "../arguments.js";
import { evaluateKind, type FortranContext } from "../context.js";
import type { FortranValue } from "../value.js";
import { ELEMENTAL_INTRINSICS, OTHER_MEANINGS } from "./elemental.js";
import { INQUIRIES } from "./inquiry.js";
import { TRANSFORMATIONAL_INTRINSICS } from "./transformational.js";

const FUNCTIONS = new Map([...ELEMENTAL_INTRINSICS, ...TRANSFORMATIONAL_INTRINSICS]);

export const INTRINSIC_NAMES: readonly string[] = [...FUNCTIONS.keys(), ...INQUIRIES.keys()];

/** Standard functions that are refused by name. */
const UNSUPPORTED = new Set(
  `ACHAR ADJUSTR AIMAG ALLOCATED ASSOCIATED BESSEL_J0 BESSEL_J1 BESSEL_JN BESSEL_Y0 BESSEL_Y1
  BESSEL_YN BIT_SIZE BTEST CHAR CMPLX CONJG CSHIFT DCMPLX DIGITS EOSHIFT ERFC_SCALED EXPONENT FINDLOC
  FRACTION GAMMA IACHAR IAND IBCLR IBITS IBSET ICHAR IEOR IOR ISHFT ISNAN LOG_GAMMA MAXEXPONENT
  MINEXPONENT NEAREST NORM2 NOT PACK RADIX RANGE REPEAT SCALE SCAN SPACING SPREAD TRANSFER UNPACK
  VERIFY`.split(/\s+/),
);

export function isIntrinsic(name: string): boolean {
  return FUNCTIONS.has(name.toUpperCase()) || INQUIRIES.has(name.toUpperCase());
}

export function isUnsupportedIntrinsic(name: string): boolean {
  return UNSUPPORTED.has(name.toUpperCase());
}

/** The name must pass `isIntrinsic`. */
export function callIntrinsic(call: CallReference, context: FortranContext): FortranValue {
  const { program } = context;
  const { memory, budget, language } = program;
  const { span } = call;
  const isTwoArgumentAtan = /^ATAN$/i.test(call.name) && call.operands.length === 2;
  const name = isTwoArgumentAtan ? "ATAN2" : call.name.toUpperCase();
  const definition =
    OTHER_MEANINGS[language]?.get(name) ?? FUNCTIONS.get(name) ?? INQUIRIES.get(name)!;
  const isLonger =
    "build" in definition && definition.isVariadic && call.operands.length > definition.required;
  const parameters = isLonger ? call.operands.map((_, at) => `a${at + 1}`) : definition.parameters;
  const operands = orderArguments(call, parameters);
  if (operands.slice(0, definition.required).includes(undefined))
    failArgumentCount(call, parameters);
  if ("ask" in definition) return definition.ask(operands, context, span);

  const kind = parameters.at(-1) === "kind" ? operands.pop() : undefined;
  return definition.build(
    operands.map((operand) => operand && program.evaluate(operand, context)),
    {
      name,
      span,
      bytes: kind ? evaluateKind(kind, context) : 4,
      hasKind: kind !== undefined,
      share: (value) => memory.shorten(`${name}_term`, value, span, 1),
      shorten: (value) => memory.shorten(`${name}_term`, value, span),
      spend: (operations) => budget.spend(operations, span),
    },
  );
}
