// Random Fortran expressions that are valid and finite for any values of their variables.

/** Mulberry32, with the choices that the generators make. */
export function createRandom(seed: number) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const between = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  const pick = (list) => list[between(0, list.length - 1)];
  return {
    between,
    pick,
    chance: (probability = 0.5) => next() < probability,
    /** Calls one of the functions. */
    oneOf: (...makers) => pick(makers.flat().filter(Boolean))(),
  };
}

export type Random = ReturnType<typeof createRandom>;

/** The variables that have values. The lists of scalars hold any designators. */
export interface Names {
  reals: string[];
  integers: string[];
  logicals: string[];
  texts: string[];
  /** Real arrays of rank 1. `suffix` follows the subscript, as in s(2)%x. */
  vectors: { name: string; lower: number; size: number; suffix?: string; isOpen?: boolean }[];
  /** Real, with 2 × 3 elements. */
  matrices: { name: string; lower: [number, number] }[];
  /** Each gives a call of a pure real function, from a maker of real arguments. */
  functions: ((real: () => string) => string)[];
  elementals: string[];
}

const UNBOUNDED =
  "SIN DSIN COS DCOS ATAN DATAN TANH DTANH ERF DERF ERFC DERFC ASINH DASINH ABS DABS";
const OF_SMALL = "EXP DEXP SINH DSINH COSH DCOSH TAN DTAN ASIN DASIN ACOS DACOS ATANH DATANH";
const OF_LARGE = "LOG ALOG DLOG ALOG10 LOG10 DLOG10 SQRT DSQRT ACOSH DACOSH";
const RELATIONS = "< <= > >= .LT. .le. .GT. .GE.";
export const TEXTS = ["'oh'", '"o3"', "'no3 '", "'it''s'", "' no'", "'OH'"];

export function createExpressions(random: Random, names: Names) {
  const { between, pick, chance, oneOf } = random;
  const word = (list: string) => pick(list.split(" "));
  const signed = (value: number) => (value < 0 ? `(${value})` : String(value));

  /** With four digits, so that no sum of them lies on the edge of a comparison or a rounding. */
  const realLiteral = () =>
    `${between(0, 3)}.${between(100, 999)}7${pick(["", "d0", "E0", "_dp", "e-1_8", "D+00"])}`;

  function subscript({ lower, size }, depth: number) {
    if (depth <= 0 || chance(0.8)) return String(between(lower, lower + size - 1));
    return `${lower} + MODULO(${integer(depth - 1)}, ${size})`;
  }

  function section(length: number, vectors = names.vectors) {
    const {
      name,
      lower,
      size,
      suffix = "",
      isOpen,
    } = pick(vectors.filter((each) => each.size >= length));
    if (size === length && !isOpen && chance()) return name + pick(["", "(:)"]) + suffix;
    const stride = pick([1, 1, -1, 2, -2].filter((each) => Math.abs(each) * (length - 1) < size));
    const reach = Math.abs(stride) * (length - 1);
    const low = between(lower, lower + size - 1 - reach);
    const [first, last] = stride > 0 ? [low, low + reach] : [low + reach, low];
    const from = stride > 0 && first === lower && chance() ? "" : first;
    const to = stride > 0 && last === lower + size - 1 && !isOpen && chance() ? "" : last;
    return `${name}(${from}:${to}${stride === 1 ? "" : `:${stride}`})${suffix}`;
  }

  function matrix(depth: number) {
    return oneOf(
      names.matrices.map(
        ({ name }) =>
          () =>
            name,
      ),
      () => `RESHAPE(${vector(6, depth - 1)}, ${pick(["(/ 2, 3 /)", "SHAPE=[2, 3]"])})`,
      () => `TRANSPOSE(RESHAPE(${vector(6, depth - 1)}, [3, 2]))`,
    );
  }

  function vector(length: number, depth: number): string {
    const list = (count, make) => Array.from({ length: count }, make).join(", ");
    const inner = () => vector(length, depth - 1);
    const fits = names.vectors.some(({ size }) => size >= length);
    const plain = [fits && (() => section(length)), () => `(/ ${list(length, () => real(0))} /)`];
    if (depth <= 0) return oneOf(plain);
    return oneOf(
      plain,
      () => `[REAL(dp) :: ${list(length, () => (chance() ? real(depth - 1) : integer(0)))}]`,
      () => `(/ (${realLiteral()}*jj + jj/2, jj = ${2 * length - 1}, 0, -2) /)`,
      length > 1 && (() => `[${vector(length - 1, depth - 1)}, ${real(0)}]`),
      () => `(${inner()} ${word("+ - *")} ${chance() ? inner() : real(depth - 1)})`,
      () => `${word("SIN ABS TANH")}(${inner()})`,
      () => `MERGE(${inner()}, ${real(0)}, ${mask(length, depth - 1)})`,
      names.elementals.map((name) => () => `${name}(${inner()}, ${chance() ? inner() : real(0)})`),
      names.vectors
        .filter(({ isOpen }) => !isOpen)
        .map(
          (each) => () =>
            `${each.name}([${list(length, () => subscript(each, 0))}])${each.suffix ?? ""}`,
        ),
      length === 2 && (() => `MATMUL(${matrix(depth)}, ${vector(3, 0)})`),
      length === 3 && (() => `MATMUL(${vector(2, 0)}, ${matrix(depth)})`),
      length === 2 && (() => `${word("SUM MAXVAL MINVAL")}(${matrix(depth)}, DIM=2)`),
      length === 3 && (() => `${word("SUM PRODUCT")}(${matrix(depth)}, 1)`),
      length === 3 &&
        names.matrices.map(
          ({ name, lower }) =>
            () =>
              `${name}(${lower[0] + between(0, 1)}, :)`,
        ),
    );
  }

  const mask = (length: number, depth: number) =>
    `${vector(length, depth)} ${word(RELATIONS)} ${realLiteral()}`;

  function real(depth: number): string {
    const leaves = [
      realLiteral,
      () => pick(names.reals),
      () => pick(names.reals),
      names.vectors.map(
        (each) => () => `${each.name}(${subscript(each, depth)})${each.suffix ?? ""}`,
      ),
      names.matrices.map(
        ({ name, lower }) =>
          () =>
            `${name}(${lower[0] + between(0, 1)}, ${lower[1] + between(0, 2)})`,
      ),
    ];
    if (depth <= 0 || chance(0.15)) return oneOf(...leaves);
    const x = () => real(depth - 1);
    const n = () => integer(depth - 1);
    const positive = () => `(ABS(${x()}) + 1.2345)`;
    const length = between(2, 4);
    const v = () => vector(length, depth - 1);
    return oneOf(
      () => `(${x()} ${word("+ - *")} ${x()} ${word("+ - *")} ${x()})`,
      () => `(${n()}/${between(2, 4)}*${x()} - ${x()}*${n()}/${between(2, 4)})`,
      () => `(-${x()}**2 + ${x()}/${positive()}/${positive()})`,
      () => `(${positive()}**${pick(["0.37", "(-2)", "-1.3*2", "2**0.5", "SIN(1.1)"])})`,
      () => `${word(UNBOUNDED)}(${x()})`,
      () => `${word(OF_SMALL)}(0.9*SIN(${x()}))`,
      () => `${word(OF_LARGE)}(${positive()})`,
      () => `${word("ATAN2 DATAN2 ATAN HYPOT")}(${x()} + 0.01234, ${x()})`,
      () => `${word("MIN MAX DMIN1 DMAX1 AMIN1 AMAX1 DPROD DIM DDIM")}(${x()}, ${x()})`,
      () => `${word("MIN MAX")}(${x()}, ${x()}, ${x()})`,
      () => `${word("SIGN DSIGN")}(${x()}, ${x()} + 0.01234)`,
      () =>
        `${word("MOD AMOD DMOD MODULO")}(${x()} + 0.01234, ${pick(["", "-"])}${chance() ? positive() : "0.7311"})`,
      () => `${word("AINT ANINT DINT DNINT")}(${x()} + 0.01234)`,
      () =>
        pick([
          `REAL(${n()}, dp)`,
          `REAL(${n()}, KIND=8)`,
          `DBLE(${n()})`,
          `DFLOAT(${n()})`,
          `FLOAT(${n()})`,
        ]),
      () => `MERGE(${x()}, ${pick(["", "FSOURCE="])}${x()}, MASK=${logical(depth - 1)})`,
      () => `${word("SUM PRODUCT MAXVAL MINVAL")}(${v()})`,
      () => `${word("SUM PRODUCT")}(${v()}, ${pick(["", "MASK="])}${mask(length, 0)})`,
      () => `${word("AMIN0 AMAX0")}(${n()}, ${n()})*SNGL(${x()})`,
      () => `DOT_PRODUCT(${v()}, ${v()})`,
      () => pick(["(LOG(HUGE(1d0))/700)", "(TINY(1.0_4)*1d38)", "(EPSILON(1.0_dp)*1d16)"]),
      names.functions.map((call) => () => call(x)),
    );
  }

  function integer(depth: number): string {
    if (depth <= 0 || chance(0.15))
      return chance(0.3) ? signed(between(-9, 9)) : pick(names.integers);
    const n = () => integer(depth - 1);
    const nonZero = () => (chance() ? signed(pick([-3, -2, 2, 3, 5])) : `(ABS(${n()}) + 1)`);
    const closed = names.vectors.filter(({ isOpen }) => !isOpen);
    return oneOf(
      () => `MOD(${n()} ${word("+ - *")} ${n()}, 23)`,
      () => `(${n()}/${nonZero()})`,
      () => `(${n()}*3/2 - (-${n()})/4)`,
      () => `(MOD(${n()}, 3)**2 + ${pick(["2", "(-1)", "1"])}**MOD(${n()}, 3))`,
      () => `${word("MOD MODULO")}(${n()}, ${nonZero()})`,
      () => `${word("MIN MAX MIN0 MAX0 DIM IDIM SIGN ISIGN")}(${n()}, ${n()})`,
      () => `${word("ABS IABS")}(${n()})`,
      () =>
        `${word("INT IFIX IDINT NINT IDNINT FLOOR CEILING")}(9.1*SIN(${real(depth - 1)} + 0.01234))`,
      () => `MERGE(${n()}, ${n()}, ${logical(depth - 1)})`,
      () => `${word("MIN1 MAX1")}(${realLiteral()}, 5.1*COS(${real(depth - 1)}))`,
      () => `COUNT(${mask(3, depth - 1)})`,
      () => `${word("MAXLOC MINLOC")}(${vector(3, 0)}, 1)`,
      closed.map(
        ({ name }) =>
          () =>
            `${word("SIZE LBOUND UBOUND")}(${name}, ${pick(["", "DIM="])}1)`,
      ),
      names.matrices.map(
        ({ name }) =>
          () =>
            pick([
              `SIZE(${name})`,
              `UBOUND(${name}, 2)`,
              `SUM(SHAPE(${name}))`,
              `SUM(LBOUND(${name}))`,
            ]),
      ),
      () =>
        pick([
          "KIND(1d0)",
          "PRECISION(1d0)",
          "SELECTED_REAL_KIND(12, 300)",
          "SELECTED_INT_KIND(4)",
          "INT(7_8/2_8)",
          "(HUGE(1)/10**9)",
        ]),
      () => pick([`LEN(${text()})`, `LEN_TRIM(${text()})`, `INDEX(${text()}, 'o')`]),
    );
  }

  const text = () =>
    oneOf(
      () => pick([...TEXTS, ...names.texts]),
      () => `${word("TRIM ADJUSTL")}(${pick([...TEXTS, ...names.texts])})//${pick(TEXTS)}`,
    );

  function logical(depth: number): string {
    const comparisons = [
      () => `${real(depth - 1)} ${word(RELATIONS)} ${real(depth - 1)} + 0.01234`,
      () => `${integer(depth - 1)}${word(`${RELATIONS} == /= .EQ. .NE.`)}${integer(depth - 1)}`,
      names.logicals.map((name) => () => name),
    ];
    if (depth <= 0) return oneOf(...comparisons);
    const operand = () => `${pick(["", "", ".NOT. "])}${oneOf(...comparisons)}`;
    const operator = () => word(".AND. .OR. .and. .EQV. .NEQV.");
    return oneOf(
      ...comparisons,
      () => `${operand()} ${operator()} ${operand()} ${operator()} ${operand()}`,
      () => `.NOT. (${logical(depth - 1)}) ${operator()} ${word(".TRUE. .false.")}`,
      () => `${word("ANY ALL")}(${mask(3, depth - 1)})`,
      () => `${text()} ${word("== /= < >=")} ${text()}`,
    );
  }

  return { real, integer, logical, vector, matrix, mask, section, text, realLiteral };
}
