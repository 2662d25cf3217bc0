// Nothing is accepted and then ignored. Each entry of the parsers' own lists has a verdict here: it
// changes the mechanism, or is reported, or cannot change a result for the reason given.
import { describe, expect, it } from "vitest";
import { INLINE_LANGUAGES, INLINE_PURPOSES } from "../../../compiler/lower/kpp/inline.js";
import { readMechanism } from "../../../compiler/read.js";
import { CONSTRUCTS } from "../../../grammar/fortran/parse.js";
import { SIMPLE_STATEMENTS } from "../../../grammar/fortran/statements.js";
import {
  BARE_COMMANDS,
  SECTION_NAMES,
  UNSUPPORTED_DIRECTIVES,
  WORD_COMMANDS,
} from "../../../grammar/kpp/tokens.js";
import { findingsOf, firstRate, inline, withRate } from "../../support/kpp.js";
import { inMemory, kpp } from "../../support/sources.js";

function read(text) {
  const { name, host } = inMemory({ "m.kpp": text, "more.def": "#INITVALUES A = 7;" });
  const { program, diagnostics } = readMechanism(name, { host });
  const plain = (key, value) =>
    key === "span" ? undefined : value instanceof Map ? [...value] : value;
  return { mechanism: JSON.stringify(program?.mechanism, plain), diagnostics };
}

function verdictOn(base, text) {
  const [before, after] = [base, text].map(read);
  const known = new Set(before.diagnostics.map(({ message }) => message));
  if (after.diagnostics.some(({ message }) => !known.has(message))) return "reported";
  return after.mechanism === before.mechanism ? "none" : "effect";
}

describe("KPP's directives", () => {
  const BASE =
    kpp("A B", "A + F = B : 1.; B = A : K;", "#DEFFIX F = IGNORE;\n") +
    inline("F90_RCONST", "K = 1") +
    inline("C_RCONST", "K = 2;");

  const effect = (text) => [text, "effect"];
  const reported = (text) => [text, "reported"];
  /** They choose the form of KPP's generated code, or how it solves the same equations. */
  const generated = (text) => [text, "none"];
  /** They choose what KPP prints or checks. mechc gives every species, and checks every atom. */
  const printed = (text) => [text, "none"];

  const VERDICTS = {
    ATOMS: [effect("Q; #DEFVAR X = Q; #EQUATIONS X = A : 1.;")],
    AUTOREDUCE: [generated("on")],
    CHECK: [printed("N;"), reported("Nosuch;")],
    CHECKALL: [printed("")],
    DECLARE: [generated("value")],
    DEFFIX: [effect("X; #EQUATIONS X = A : 1.;"), reported("X;")],
    DEFRAD: [effect("X; #EQUATIONS X = A : 1.;")],
    DEFVAR: [effect("X; #EQUATIONS X = A : 1.;"), reported("X;")],
    DOUBLE: [generated("on"), reported("off")],
    DRIVER: [generated("general"), generated("none"), reported("./my_driver")],
    // The index of a species in no reaction is 0 here in any case.
    DUMMYINDEX: [generated("on")],
    EQNTAGS: [generated("on")],
    EQUATIONS: [
      effect("A = B : 3.;"),
      reported("A = B + hv : 3.;"),
      reported("A + PROD = B : 3.;"),
    ],
    FAMILIES: [effect("PB : B;"), reported("PF : F;")],
    FLUX: [effect("on")],
    FUNCTION: [generated("split")],
    GRAPH: [printed("stoic")],
    HESSIAN: [generated("off")],
    INCLUDE: [effect("more.def")],
    INITIALIZE: [reported("A;")],
    INITVALUES: [effect("A = 1;")],
    INTEGRATOR: [generated("radau5"), reported("gillespie")],
    INTFILE: [generated("rosenbrock"), reported("tau_leap")],
    JACOBIAN: [generated("full")],
    LANGUAGE: [effect("C"), reported("Fortran95")],
    LOOKAT: [printed("A;"), reported("Nosuch;")],
    LOOKATALL: [printed("")],
    LUMP: [reported("A : B;")],
    MEX: [generated("off")],
    MINVERSION: [generated("3.2.0"), reported("3.10.0")],
    MODEL: [effect("more")],
    MONITOR: [printed("A;"), reported("Nosuch;")],
    REORDER: [generated("off")],
    RUN: [reported("script")],
    SETFIX: [effect("A;")],
    SETRAD: [effect("F;")],
    SETVAR: [effect("F;")],
    SPARSEDATA: [generated("on")],
    STOCHASTIC: [generated("off"), reported("on")],
    STOICMAT: [generated("off")],
    // Only a driver with a grid moves species.
    TRANSPORT: [generated("A;")],
    TRANSPORTALL: [generated("")],
    UPPERCASEF90: [generated("on")],
    USE: [effect("C")],
    USES: [reported("file")],
    WRFCONFORM: [effect("#EQUATIONS A = B : rh;")],
    WRITE_ATM: [printed("")],
    WRITE_MAT: [printed("")],
    WRITE_OPT: [printed("")],
    WRITE_SPC: [printed("")],
    XGRID: [generated("1"), reported("5")],
    YGRID: [reported("5")],
    ZGRID: [reported("5")],
  };

  it.each([...SECTION_NAMES, ...WORD_COMMANDS, ...BARE_COMMANDS, ...UNSUPPORTED_DIRECTIVES])(
    "#%s",
    (name) => {
      expect(VERDICTS).toHaveProperty(name);
      for (const [text, verdict] of VERDICTS[name]) {
        expect([text, verdictOn(BASE, `${BASE}#${name} ${text}\n`)]).toEqual([text, verdict]);
      }
    },
  );
});

describe("inline blocks", () => {
  const pairs = INLINE_LANGUAGES.flatMap((language) =>
    INLINE_PURPOSES.map((purpose) => [language, purpose]),
  );
  const NAMES = { F90: "Fortran90", F77: "Fortran77", C: "C", MATLAB: "Matlab" };

  it.each(pairs)("%s_%s has its effect or is reported", (language, purpose) => {
    const base = withRate("KDEC", `#LANGUAGE ${NAMES[language]}\n`);
    const isRun = purpose === "INIT" || purpose === "RCONST";
    const code = isRun
      ? "KDEC = 5;"
      : language.startsWith("F")
        ? "REAL :: KDEC = 5"
        : "double KDEC = 5;";
    const isRead = isRun || language.startsWith("F") || purpose === "GLOBAL";
    expect(verdictOn(base, base + inline(`${language}_${purpose}`, `      ${code}`))).toBe(
      isRead ? "effect" : "reported",
    );
  });

  it.each([
    [inline("F90_RCONSTS", "K = 1"), "4 ignored-text"],
    [`#LANGUAGE Fortran90\n${inline("C_INIT", "TEMP = 250;")}`, "5 ignored-text"],
    [inline("F90_INIT", "A = 40"), "5 ignored-text"],
    [inline("F90_INIT", "TEMPERATURE = 250"), "5 ignored-text"],
    [inline("F90_INIT", "RTOL(:) = 1e-3"), "5 ignored-text"],
    [inline("F90_GLOBAL", "#define K 2"), "5 ignored-text"],
    [inline("F90_GLOBAL", "INTERFACE ASSIGNMENT(=)\nEND INTERFACE"), "5 ignored-text"],
    [inline("F90_GLOBAL", "K = 2"), "5 syntax"],
    [inline("C_INIT", "temp = 250;"), "5 kpp-differs"],
  ])("reports %j", (rest, finding) => expect(findingsOf(withRate("1.", rest))).toEqual([finding]));
});

describe("Fortran's statements", () => {
  const OTHERS = `REAL FUNCTION abs(x)
    abs = 9
  END FUNCTION
  SUBROUTINE set(x)
    x = 2
  END SUBROUTINE`;

  /** Each is the body of f(x, y), called as f(K) with K = 1.5, and the value of f + K, or REFUSED. */
  const REFUSED = undefined;
  const typed = (type, value) => [`${type} v\n v = 2.5\n f = v`, 1.5 + value];
  /** It says what a program may do, and does nothing itself. */
  const permits = (text) => [`${text}\n f = 1`, 2.5];

  const VERDICTS = {
    ALLOCATABLE: ["REAL v(:)\n ALLOCATABLE v\n v = [1.]\n f = v(1)", REFUSED],
    CALL: ["CALL set(f)", 3.5],
    CHARACTER: ["CHARACTER(2) v\n v = 'abc'\n f = LEN_TRIM(v)", 3.5],
    CLASS: ["TYPE t\n INTEGER n\n END TYPE\n CLASS(t) v\n v%n = 2.5\n f = v%n", 3.5],
    COMMON: ["REAL v\n COMMON /shared/ v\n v = 2\n f = 0", 21.5],
    COMPLEX: ["COMPLEX v\n v = 1\n f = v", REFUSED],
    CONTAINS: ["f = g()\n CONTAINS\n REAL FUNCTION g()\n g = 2*x\n END FUNCTION", 4.5],
    CONTIGUOUS: permits("CONTIGUOUS y"),
    CONTINUE: permits("CONTINUE"),
    CYCLE: ["f = 0\n DO i = 1, 3\n IF (i == 2) CYCLE\n f = f + i\n END DO", 5.5],
    DATA: ["DATA v /2./\n f = v", 3.5],
    DIMENSION: ["DIMENSION v(3)\n f = SIZE(v)", 4.5],
    DOUBLE: typed("DOUBLE PRECISION", 2.5),
    DOUBLEPRECISION: typed("DOUBLEPRECISION", 2.5),
    EQUIVALENCE: ["EQUIVALENCE (v, w)\n v = 1\n w = 2\n f = v", REFUSED],
    EXIT: ["f = 0\n DO i = 1, 3\n IF (i == 2) EXIT\n f = f + i\n END DO", 2.5],
    EXTERNAL: ["EXTERNAL exp\n f = exp(1.)", REFUSED],
    FLOAT: typed("FLOAT", 2.5),
    FLUSH: permits("FLUSH (6)"),
    FORMAT: permits("10 FORMAT (I3)"),
    GO: ["f = 1\n GO TO 10\n f = 2\n 10 CONTINUE", 2.5],
    GOTO: ["f = 1\n GOTO 10\n f = 2\n 10 CONTINUE", 2.5],
    IMPLICIT: ["IMPLICIT INTEGER (V)\n v = 2.5\n f = v", 3.5],
    INT: typed("INT", 2),
    INTEGER: typed("INTEGER", 2),
    INTENT: permits("INTENT(IN) x"),
    INTRINSIC: ["INTRINSIC abs\n f = abs(-1.)", 2.5],
    KPP_REAL: typed("KPP_REAL", 2.5),
    LOGICAL: ["LOGICAL v\n v = x > 1\n f = MERGE(1, 2, v)", 2.5],
    NAMELIST: permits("NAMELIST /list/ x"),
    OPTIONAL: ["OPTIONAL x\n f = MERGE(1, 2, PRESENT(y))", 3.5],
    PARAMETER: ["PARAMETER (v = 2.)\n f = v", 3.5],
    POINTER: ["POINTER v\n v => x\n f = v", REFUSED],
    PRINT: ["INTEGER i\n i = 1\n PRINT *, (i, i = 1, 3)\n f = i", REFUSED],
    PRIVATE: ["USE other\n f = hidden", REFUSED],
    PROTECTED: permits("PROTECTED v"),
    PUBLIC: ["USE other\n f = shown", 3.5],
    REAL: typed("REAL", 2.5),
    RETURN: ["f = 1\n RETURN\n f = 2", 2.5],
    SAVE: ["SAVE v\n IF (x > 1) v = 2\n f = v\n IF (x > 1) f = f + f(0.)", 5.5],
    SEQUENCE: permits("TYPE t\n SEQUENCE\n END TYPE"),
    TARGET: permits("TARGET x"),
    TYPE: ["TYPE t\n INTEGER :: n = 2\n END TYPE\n TYPE(t) v\n f = v%n", 3.5],
    USE: ["USE other, v => shown\n f = v", 3.5],
    VALUE: ["VALUE x\n x = 7\n f = 1", 2.5],
    VOLATILE: permits("VOLATILE x"),
    WRITE: ["INTEGER i\n i = 1\n WRITE (*, *, IOSTAT=i) x\n f = i", REFUSED],

    ASSOCIATE: ["f = 1\n ASSOCIATE (v => f)\n v = 2\n END ASSOCIATE", REFUSED],
    BLOCK: ["f = 1\n BLOCK\n REAL f\n f = 2\n END BLOCK", REFUSED],
    DO: ["f = 0\n DO WHILE (f < 2)\n f = f + 1\n END DO", 3.5],
    ENUM: ["ENUM, BIND(C)\n ENUMERATOR :: v = 2\n END ENUM\n f = 1", REFUSED],
    FORALL: ["REAL v(2)\n v = 1\n FORALL (i = 1:2)\n v(i) = i\n END FORALL\n f = v(2)", REFUSED],
    FUNCTION: ["f = abs(1.)", 10.5],
    IF: ["IF (x < 1) THEN\n f = 1\n ELSE\n f = 2\n END IF", 3.5],
    INTERFACE: ["INTERFACE exp\n MODULE PROCEDURE abs\n END INTERFACE\n f = exp(1.)", REFUSED],
    MODULE: ["MODULE inner\n END MODULE\n f = 1", REFUSED],
    SELECT: ["SELECT CASE (INT(x))\n CASE (1)\n f = 2\n CASE DEFAULT\n f = 3\n END SELECT", 3.5],
    SUBROUTINE: ["CALL set(x)\n f = 0", 2],
    WHERE: ["REAL v(2)\n v = [1., 2.]\n WHERE (v > 1) v = 5\n f = SUM(v)", 7.5],
  };

  const filesFor = (body) => ({
    "m.kpp": withRate(
      "F1 + K + 10*S",
      inline("F90_GLOBAL", "REAL K, S, F1\n COMMON /shared/ S") +
        inline("F90_RCONST", "K = 1.5; S = 0; F1 = f(K)") +
        inline(
          "F90_RATES",
          `RECURSIVE FUNCTION f(x, y)\n REAL x\n REAL, OPTIONAL :: y\n ${body}\n END FUNCTION\n${OTHERS}`,
        ),
    ),
    "other.f90":
      "MODULE other\n PRIVATE\n PUBLIC shown\n REAL :: hidden = 1, shown = 2\n END MODULE",
  });

  it.each([...SIMPLE_STATEMENTS.keys(), ...CONSTRUCTS])("%s", async (keyword) => {
    expect(VERDICTS).toHaveProperty(keyword);
    const [body, value] = VERDICTS[keyword];
    if (value !== REFUSED) expect(await firstRate(filesFor(body))).toBe(value);
    else expect(findingsOf(filesFor(body))).toEqual([expect.stringMatching(/unsupported|unknown/)]);
  });

  it("gives COMMON its values from BLOCK DATA", async () => {
    const code =
      "BLOCK DATA start\n COMMON /b/ v, n\n DATA v, n /2.5, 3.5/\n END\n FUNCTION f()\n INTEGER m\n REAL w\n COMMON /b/ w, m\n f = w + m\n END";
    expect(await firstRate(withRate("f()", inline("F90_RATES", code)))).toBe(5.5);
  });
});
