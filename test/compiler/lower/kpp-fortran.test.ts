import { describe, expect, it } from "vitest";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { readMechanism } from "../../../compiler/read.js";
import { fuzzDialect } from "../../support/fuzz.js";
import { expectClose } from "../../support/numbers.js";
import {
  codesOf,
  diagnosticsOf,
  inMemory,
  irOf,
  kpp,
  modelOf,
  ratesOf,
} from "../../support/sources.js";

const inline = (blocks) =>
  Object.entries(blocks)
    .map(([purpose, body]) => `#INLINE F90_${purpose}\n${body}\n#ENDINLINE\n`)
    .join("");
const source = (rate, blocks) => kpp("A B", `A = B : ${rate};`, inline(blocks));
const kOf = async (text, temperature = 280) => (await ratesOf(text, { temperature }))[0].k;
const messagesOf = (text) =>
  diagnosticsOf(text)
    .filter(({ severity }) => severity === "error")
    .map(({ message }) => message);
const fn = (body, name = "f") =>
  `REAL(dp) FUNCTION ${name}(x)\nREAL(dp) :: x\n${body}\nEND FUNCTION`;

describe("statements", () => {
  it.each([
    ["INTEGER :: i, n\n i = 7; n = 2\n K = i/n + (-i)/n + 10*(i/2.)", 35],
    ["INTEGER i\n i = 2.9\n K = i", 2],
    ["n = 7\n K = n/2", 3.5],
    ["K = 1 + 1_dp/2_dp + 10**(-3)", 1],
    ["INTEGER n\n PARAMETER (n = 3)\n K = REAL(n, KIND=dp)/2 + MAX(n, 1)/2 + 1.0_wp", 3.5],
    ["REAL*8, DIMENSION(0:2) :: v = (/ 1., 2., 4. /)\n K = v(0) + 10*v(2) + SIZE(v)", 44],
    ["DOUBLE PRECISION w(2,2)\n DATA w /1., 2*5., -3./\n K = w(2,1) + w(2,2)", 2],
    ["REAL v(3)\n v = 1\n v(2:3) = [2., 3.]*TEMP\n K = SUM(v(:))", 1401],
    ["K = 0\n DO i = 9, 1, -2\n IF (i == 7) CYCLE\n IF (i < 3) EXIT\n K = K + i\n END DO", 17],
    ["K = 0\n DO i = 1, 0\n K = 5\n ENDDO\n K = K + i", 1],
    ["K = 1\n IF (1.EQ.1.AND..NOT.(2.LT.1)) K = 2", 2],
    ["K = 4*ATAN(1.) + MOD(7, 4) + NINT(2.5)", Math.PI + 6],
    ["K = 1 + &  ! a note\n\n ! more\n  & 2\n PRINT *, 'K! = ', K", 3],
    ["s%v(2) = 3\n s%w = 2\n K = s%v(2)*S % W", 6],
    ["if = 2; end = 3; real = 4\n K = if*end*real", 24],
  ])("%j", async (RCONST, expected) => expectClose(await kOf(source("K", { RCONST })), expected));

  it.each([
    [
      "IF (TEMP < 250) THEN\n K = 1\n ELSE IF (TEMP <= 280) THEN\n K = 2\n ELSE\n K = 3\n END IF",
      [1, 2, 3],
    ],
    ["K = 1\n IF (TEMP == 280) K = K + 1", [1, 2, 1]],
    ["K = 1\n IF (((TEMP > 290) .OR. (TEMP+1)*2 < 500) .AND. TEMP /= 0) K = 5", [5, 1, 5]],
    ["LOGICAL warm\n warm = TEMP >= 280\n K = MERGE(2., 1., warm)", [1, 2, 2]],
    [
      "K = 1; L = 1\n IF (TEMP > 250) THEN\n L = 2\n IF (TEMP > 290) K = 3*L\n ENDIF\n K = K + L",
      [2, 3, 8],
    ],
  ])("keeps the branches of %j", async (RCONST, expected) => {
    const text = source("K", { RCONST });
    expect(await Promise.all([240, 280, 300].map((t) => kOf(text, t)))).toEqual(expected);
  });

  it("lets the laws see a temperature that RCONST sets", async () => {
    expectClose(await kOf(source("ARR_ab(1., 300.)", { RCONST: "TEMP = 150" })), Math.exp(-2));
  });

  it("runs loops and conditions in INIT", async () => {
    const INIT =
      "DO i = 1, NVAR\n RTOL(i) = 1e-3\n END DO\n TEMP = 250\n IF (TEMP < 260) C(ind_A) = 7";
    expect((await irOf(source("1.", { INIT }))).species[0].initial.value).toBe(7);
  });
});

describe("procedures", () => {
  it.each([
    ["f(2.)", fn("f = x*TEMP"), 560],
    ["f(2.) + TEMP", fn("REAL temp\n temp = 1\n f = x*temp"), 282],
    ["g(7, 2)", "PURE FUNCTION g(a, b) RESULT(r)\n INTEGER a, b\n REAL r\n r = a/b\n END", 3],
    ["g()/2", "INTEGER FUNCTION g()\n g = 7.9\n END FUNCTION g", 3],
    ["f(TEMP) + f(100.)", fn("f = 1\n IF (x > 200) RETURN\n f = 10"), 11],
    ["f(g(3.))", `${fn("f = g(x) + 1")}\n${fn("g = 2*x", "g")}`, 13],
    ["g(TEMP) + TEMP", "REAL FUNCTION g(x)\n REAL, VALUE :: x\n x = 1\n g = x\n END", 281],
    ["ARR2(3.)", fn("ARR2 = x", "ARR2"), 3],
    [
      "f(2.)",
      `${fn("f = g((/ 1., x /))")}\nREAL FUNCTION g(v)\n REAL v(:)\n g = SUM(v**2)*SIZE(v)\n END`,
      10,
    ],
  ])("%s from %j", async (rate, RATES, expected) =>
    expect(await kOf(source(rate, { RATES }))).toBe(expected),
  );

  it("copies a subroutine's results back", async () => {
    const UTIL =
      "SUBROUTINE s(x, y, v)\n REAL x, y, v(2)\n y = 2*x\n v(2) = 3\n G = 5\n END SUBROUTINE";
    const RCONST = "w(1) = 1\n CALL s(TEMP, K, w)";
    expect(
      await kOf(source("K + w(1) + w(2) + G", { GLOBAL: "REAL K, G, w(2)", UTIL, RCONST })),
    ).toBe(569);
  });

  it("keeps concentrations live through arguments", async () => {
    const RATES = "REAL FUNCTION g(v, i)\n REAL v(:)\n INTEGER i\n g = v(i)*v(ind_A)\n END";
    const mechanism = await irOf(source("g(C, ind_B)", { RATES }));
    const given = ({ name }) => ({ A: 2, B: 3 })[name];
    expect(
      evaluatorFor(mechanism, { temperature: 1, air: 1, given })(mechanism.reactions[0].rate),
    ).toBe(6);
  });

  it("keeps a value that doubles at each step small", async () => {
    const text = source("f(TEMP/280)", {
      RATES: fn("f = x\n DO i = 1, 2000\n f = (f + f)/2\n END DO"),
    });
    expect(await kOf(text)).toBe(1);
    expect((await irOf(text)).definitions.length).toBeLessThan(500);
    await modelOf(text, "ts");
  });

  it.each([
    [
      "calls",
      Array.from({ length: 40 }, (_, n) => fn(`f${n} = f${n + 1}(x) + f${n + 1}(x)`, `f${n}`)).join(
        "\n",
      ) + `\n${fn("f40 = x", "f40")}`,
    ],
    [
      "a chain",
      Array.from({ length: 500 }, (_, n) => fn(`f${n} = f${n + 1}(x)`, `f${n}`)).join("\n"),
    ],
    ["a loop", fn("DO i = 1, 2000000000\n END DO", "f0")],
    ["an array", fn("REAL v(2000000000)\n v = 0\n f0 = SUM(v)", "f0")],
    ["blocks", fn("IF (x > 0) THEN\n".repeat(5000), "f0")],
  ])("refuses %s without end", (_, RATES) => {
    expect(codesOf(source("f0(TEMP)", { RATES }))).toContain("limit-exceeded");
  });
});

describe("what is not understood", () => {
  const FAULTS = [
    ["f = f(x)", "f calls itself"],
    ["10 f = 1\n IF (x < 0) GOTO 10", "GOTO in this place is not supported"],
    [
      "f = 1\n ASSOCIATE (y => f)\n y = 2\n END ASSOCIATE",
      "the construct ASSOCIATE is not supported",
    ],
    ["DO WHILE (x > 1)\n END DO", "a loop whose length varies without a limit is not supported"],
    ["DO i = 1, x\n END DO", "a bound of DO that is not a constant whole number is not supported"],
    ["f = 1\n IF (x > 1) STOP", "the statement STOP is not supported"],
    ["REAL v(2)\n v = 1\n f = v(3)", "the subscript 3 lies outside the bounds 1:2 of v"],
    [
      "REAL v(2)\n v = 1\n v(2*x) = 2\n f = v(1)",
      "a subscript that is not a constant whole number is not supported",
    ],
    ["INTEGER i\n i = 2.5e19\n f = i", "25000000000000000000 does not fit in an integer"],
    ["INTEGER i\n i = 100000\n f = i*i", "i*i is too large for an integer"],
    ["COMPLEX z\n z = -4\n f = ABS(SQRT(z))", "a complex number is not supported"],
    [
      "REAL a, b\n EQUIVALENCE (a, b)\n a = 1; b = 2; f = a",
      "the statement EQUIVALENCE is not supported",
    ],
    ["REAL, POINTER :: p\n p => x\n f = p", "a pointer is not supported"],
    [
      "REAL, ALLOCATABLE :: v(:)\n v = [1., 2.]\n f = v(1)",
      "using all of v, whose bounds are not known, is not supported",
    ],
    ["CHARACTER(4) s\n s = 'ab'\n f = LEN_TRIM(s(1:1))", "a substring is not supported"],
    [
      "CHARACTER(4) s\n s = 'ab'\n WRITE (s, '(I3)') 100\n f = LEN_TRIM(s)",
      "a value that PRINT or WRITE sets is not supported",
    ],
    [
      "REAL :: n = 0\n n = n + 1\n f = n",
      "carrying n from one refresh of the rates to the next is not supported",
    ],
    ["IF (x > 1) f = 1", "f is used before it has a value"],
    ["f = 1 +* 2", "expected a number, a name or '(', but found '*'"],
    ["f = GAMMA(x)", "the intrinsic function GAMMA is not supported"],
    ["f = 1\n#ifdef WET\n f = 2\n#endif", "the statement #ifdef is not supported"],
    ["f = 1\n IF (x > 1) THEN", "this has no END IF"],
  ];

  it.each(FAULTS)("is an error where a rate reaches %j", (body, message) => {
    expect(messagesOf(source("f(TEMP)", { RATES: fn(body) }))).toEqual([message]);
  });

  it("blocks nothing where no rate reaches it", async () => {
    const RATES = FAULTS.map(([body], n) => fn(body, `f${n}`)).join("\n");
    const RCONST = "spare = f1(2.) + nosuch\n label = 'text'\n IF (.FALSE.) CALL nosuch\n K = 2";
    expect(diagnosticsOf(source("K", { RATES, RCONST }))).toEqual([]);
  });

  it.each([
    [
      { RCONST: "K = 1\n CALL adjust" },
      "there is no subroutine adjust, and it could change any rate",
    ],
    [{ RCONST: "K = 1\n READ (5, *) K" }, "the statement READ is not supported"],
    [
      { RCONST: "K = 1\n C(ind_A) = 0" },
      "setting the variable species A in RCONST is not supported",
    ],
    [{ RCONST: 'K = 1\n INCLUDE "more.inc"' }, "cannot find the included file 'more.inc'"],
    [
      { INIT: "K = 1", RCONST: "K = 2*K" },
      "carrying K from one refresh of the rates to the next is not supported",
    ],
    [
      { GLOBAL: "REAL K, L\n EQUIVALENCE (K, L)", RCONST: "K = 1; L = 2" },
      "the statement EQUIVALENCE is not supported",
    ],
    [
      {
        GLOBAL: "REAL K",
        RATES: fn("f = 1\n IF (x > 1) STOP\n K = 5"),
        RCONST: "K = 1; spare = f(TEMP)",
      },
      "the statement STOP is not supported",
    ],
    [
      {
        GLOBAL: "REAL K\n COMMON /b/ K",
        UTIL: "SUBROUTINE s\n INTEGER n\n COMMON /b/ n\n n = 1\n END",
        RCONST: "K = 1; CALL s",
      },
      "COMMON /B/ with other types or sizes than it has elsewhere is not supported",
    ],
    [
      { GLOBAL: "REAL :: K, v(2) = 1", RCONST: "K = v(2); v(2) = v(1) + TEMP" },
      "carrying v from one refresh of the rates to the next is not supported",
    ],
    [{ INIT: "K = 1; TEND = 2*DAYS" }, "DAYS has no value"],
  ])("is an error in %j", (blocks, message) =>
    expect(messagesOf(source("K", blocks))).toEqual([message]),
  );
});

describe("companion modules", () => {
  const files = {
    "model.kpp": source("K + slow(2.)", { RCONST_USE: "USE Laws", RCONST: "CALL refresh()" }),
    "laws.F90": `MODULE laws
      USE model_Global, ONLY: TEMP
      USE numbers, ONLY: scale => ten
      IMPLICIT NONE
      REAL, PRIVATE, PARAMETER :: M = 3
      TYPE state
        REAL :: K
      END TYPE
      REAL :: K
    CONTAINS
      SUBROUTINE refresh()
        K = scale*TEMP
      END SUBROUTINE
      ${fn("slow = M*x", "slow")}
    END MODULE laws`,
    "site_numbers.f90": "module numbers\n real, parameter :: ten = 10, TEMP = 1\n end module",
  };

  it("reads the modules that USE names, and counts them among the sources", async () => {
    expect(await kOf(files)).toBe(2806);
    const { name, host } = inMemory(files);
    expect(readMechanism(name, { host }).program.sources.map(({ path }) => path)).toEqual(
      Object.keys(files),
    );
  });

  it("keeps private names to their module", async () => {
    const model = files["model.kpp"].replace("K + slow(2.)", "M");
    expect(await kOf({ ...files, "model.kpp": model })).toBeGreaterThan(2e19);
  });

  it("points into the module", () => {
    const broken = { ...files, "laws.F90": files["laws.F90"].replace("scale*TEMP", "scale*TMEP") };
    expect(diagnosticsOf(broken)).toMatchObject([
      { file: "laws.F90", line: 12, hint: "did you mean TEMP?" },
    ]);
  });
});

it("survives mutations of inline Fortran", () =>
  fuzzDialect(
    "kpp",
    kpp(
      "A B",
      "A = B : f(K, 2)*J(4)*KDEC + w(2) + s%v(1);\nB = A : TROE(1e-31,2.,1e-11,0.,TEMP,M)*RO2;",
      `#FLUX on\n#FAMILIES PB : 2B + A;\n${inline({
        GLOBAL: "INTEGER, PARAMETER :: n = 2\nREAL(dp) :: w(n), K, zenith\nDATA w /1., 2./",
        INIT: "H2O = .01*M; C(ind_A) = 1",
        RATES: `FUNCTION f(x, i) RESULT(y)
INTEGER i
y = SUM(w(1:i))
IF (x > 1 .AND. (i == 2)) THEN
RETURN
ELSE IF (.NOT. x < 0) THEN
y = y/i
END IF
DO l = 1, n
y = y + &
 w(l)
END DO
END FUNCTION
SUBROUTINE set(z)
z = MAX(TEMP, H2O)
END`,
        RCONST: "USE constants\nCALL set(K)\nRO2 = C(ind_A) + C(ind_B)\nJ(4) = 2*COS(zenith)**.2",
      })}`,
    ),
  ));
