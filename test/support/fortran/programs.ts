// Seeded Fortran programs. Each is a function f(t) whose value depends on all its variables.
import { createExpressions, createRandom, TEXTS, type Names, type Random } from "./expressions.js";
import { createStatements } from "./statements.js";

/** Where the program stands in a KPP model. */
export type ProgramForm = "module" | "F90" | "F77";

export interface FortranProgram {
  seed: number;
  form: ProgramForm;
  name: string;
  /** What goes before CONTAINS, or in a GLOBAL block. Fortran 77 has none. */
  declarations: string[];
  subprograms: string[];
}

const noNames = (): Names => ({
  reals: [],
  integers: [],
  logicals: [],
  texts: [],
  vectors: [],
  matrices: [],
  functions: [],
  elementals: [],
});

const joinNames = (...all: Partial<Names>[]): Names =>
  Object.fromEntries(
    Object.keys(noNames()).map((key) => [key, all.flatMap((each) => each[key] ?? [])]),
  ) as never;

const elementsOf = ({ vectors }: Partial<Names>) =>
  (vectors ?? []).flatMap(({ name, lower, size, suffix = "" }) =>
    Array.from({ length: size }, (_, at) => `${name}(${lower + at})${suffix}`),
  );

/** Statements that set `result` to a weighted sum of every variable. */
function checksum(result: string, names: Names): string[] {
  const terms = [
    ...names.reals,
    ...names.integers,
    ...elementsOf(names),
    ...names.logicals.map((name) => `MERGE(1, 0, ${name})`),
    ...names.matrices.map(({ name }) => `SUM(${name}*RESHAPE([1, 2, 3, 4, 5, 6], [2, 3]))`),
  ];
  return [`${result} = (${terms.map((term, at) => `${1 + at / 16}d0*${term}`).join(" + ")})/16`];
}

/** The local variables of a subprogram, typed explicitly or by their first letters. */
function createLocals(random: Random, seedValue: string) {
  const { between, pick, chance } = random;
  const lower = between(-2, 2);
  const style = pick(["explicit", "implicit", "reversed"]);
  const [x, i] = style === "reversed" ? ["k", "h"] : ["x", "i"];
  const array = `${x}v(${lower}:${lower + 5})`;
  const matrix = `${x}m(0:1, -1:1)`;
  const real = () =>
    pick(["REAL(dp)", "REAL*8", "DOUBLE PRECISION", "DOUBLEPRECISION", "REAL(KIND=dp)", "REAL"]);
  const implicit = {
    explicit: ["IMPLICIT NONE"],
    implicit: [
      pick([
        `IMPLICIT ${real()} (A-H,O-Z), INTEGER (I-N)`,
        "IMPLICIT INTEGER*4 (I-N), REAL(8) (A-H, O-Z)",
      ]),
    ],
    reversed: [`IMPLICIT ${real()} (A-G, K, O-Z)`, "IMPLICIT INTEGER (H-J, L-N)"],
  }[style];
  const declarations =
    style === "explicit"
      ? [
          `${real()} :: x1, x2, ${matrix}`,
          `${real()}, DIMENSION(${lower}:${lower + 5}), TARGET :: xv`,
          "INTEGER i1, i2, jj, n1, n2, n3",
        ]
      : [`DIMENSION ${array}, ${matrix}`];
  const names = joinNames({
    reals: [`${x}1`, `${x}2`],
    integers: [`${i}1`, `${i}2`],
    logicals: ["flag"],
    vectors: [{ name: `${x}v`, lower, size: 6 }],
    matrices: [{ name: `${x}m`, lower: [0, -1] }],
  });
  const start = [
    `${x}1 = SIN(${seedValue}); ${x}2 = ${between(1, 9)}/2`,
    `${i}1 = 9.1*COS(${seedValue})`,
    `${i}2 = ${between(-9, 9)}.7`,
    `flag = ${chance() ? `${x}1 > 0.1` : ".TRUE."}`,
    `${x}v = (/ (0.3137*jj - ${x}1, jj = 1, 6) /)`,
    `${x}m = RESHAPE(${x}v(${lower + 5}:${lower}:-1), SHAPE(${x}m))`,
  ];
  const saved = pick([
    [],
    [],
    ["SAVE"],
    [`SAVE ${x}1, ${x}v`],
    [`VOLATILE ${x}2`],
    [`NAMELIST /list/ ${x}1`],
  ]);
  // Nothing can declare dp before an IMPLICIT statement, unless a module does.
  return {
    implicit: implicit.map((line) => line.replace("dp", "8")),
    declarations: [...declarations, "LOGICAL flag", ...saved],
    names,
    start,
  };
}

/** Constants, from PARAMETER, initial values and DATA. */
function createConstants(random: Random) {
  const { pick, between } = random;
  const { realLiteral } = createExpressions(random, noNames());
  const [a, b, c] = [1, 2, 3].map(realLiteral);
  const declarations = [
    ...pick([["INTEGER, PARAMETER :: nt = 9/2"], ["INTEGER nt", "PARAMETER (nt = 4.6)"]]),
    ...pick([
      [`REAL(dp) :: table(0:nt-1) = (/ ${a}, ${b}, ${c}, ${a} /)`],
      [`REAL(dp), PARAMETER :: table(0:*) = [${a}, ${b}, -${c}, ${b}]`],
      ["REAL(dp) table(0:3)", `DATA table /${a}, 2*${b}, -${c}/`],
      ["REAL(dp) table(0:3)", `DATA table(3) /${a}/, (table(jj), jj = 2, 0, -1) /${b}, 2*${c}/`],
      ["REAL(dp) table(0:3)", `DATA table /nt*${a}/`],
    ]),
    pick(
      [
        `CHARACTER(LEN=${between(2, 5)}) :: label`,
        `CHARACTER label*${between(2, 5)}`,
        "CHARACTER*3 label",
        "CHARACTER(*), PARAMETER :: label",
      ].map((each) =>
        each.includes("::") ? `${each} = ${pick(TEXTS)}` : `${each}; DATA label /${pick(TEXTS)}/`,
      ),
    ),
  ];
  return {
    declarations,
    names: { integers: ["nt"], texts: ["label"], vectors: [{ name: "table", lower: 0, size: 4 }] },
  };
}

/** One COMMON block of six reals and an integer, cut into variables in several ways. */
function createCommon(random: Random, block: string) {
  const [reals, names] = random.pick([
    ["ca(6)", { vectors: [{ name: "ca", lower: 1, size: 6 }] }],
    ["ca(0:5)", { vectors: [{ name: "ca", lower: 0, size: 6 }] }],
    ["cb, ca(4), cc", { reals: ["cb", "cc"], vectors: [{ name: "ca", lower: 1, size: 4 }] }],
    ["cm(2, 3)", { matrices: [{ name: "cm", lower: [1, 1] }] }],
  ]);
  return {
    declarations: [
      `REAL(dp) ${reals}`,
      "INTEGER nc",
      `COMMON /${block}/ ${reals.replace(/\(.*?\)/g, "")} /${block}n/ nc`,
    ],
    names: joinNames(names, { integers: ["nc"] }),
  };
}

/** A subroutine that takes its arguments in a random one of Fortran's ways, and the calls of it. */
function createSubroutine(random: Random, name: string, form: ProgramForm, shared) {
  const { between, pick, chance } = random;
  const hasInterface = form !== "F77";
  const lower = between(-1, 2);
  const shapes = [
    `(${lower}:${lower + 2})`,
    `(${lower}:*)`,
    `(${lower}:nv + ${lower - 1})`.replace("+ -", "- "),
  ];
  const shape = pick(hasInterface ? [...shapes, `(${lower}:)`, `(${lower}:)`] : shapes);
  const locals = createLocals(random, "y + v(" + lower + ")");
  const common = createCommon(random, shared.block);
  const dummies = {
    reals: ["y"],
    integers: ["m"],
    vectors: [{ name: "v", lower, size: 3, isOpen: shape.includes("*") }],
  };
  const writable = joinNames(locals.names, dummies, common.names, shared.writable);
  const readable = joinNames(writable, shared.readable, { integers: ["nv"] });
  const ending = [...checksum("z", joinNames(locals.names)), "z = SIN(z)"];
  const body = createStatements(random, { readable, writable, extras: [], ending });
  const lines = [
    `SUBROUTINE ${name}(y, m, v, nv, z${hasInterface ? ", extra" : ""})`,
    ...locals.implicit,
    ...shared.kinds,
    "INTEGER, INTENT(IN) :: nv",
    `REAL(dp) y, z, v${shape}`,
    hasInterface && chance(0.3) ? "INTEGER, VALUE :: m" : "INTEGER m",
    "INTENT(OUT) z",
    ...(hasInterface
      ? pick([["REAL(dp), OPTIONAL :: extra"], ["REAL(dp) extra", "OPTIONAL extra"]])
      : []),
    ...(shape.endsWith(":)") && chance(0.3) ? ["CONTIGUOUS v"] : []),
    ...locals.declarations,
    ...common.declarations,
    ...locals.start,
    ...(hasInterface ? ["IF (PRESENT(extra)) y = y + extra"] : []),
    ...body(3),
    ...ending,
    pick([`END SUBROUTINE ${name}`, "END SUBROUTINE"]),
  ];
  const call = (caller: Names) => (e) => {
    const [array] = caller.vectors;
    const isElement = !shape.endsWith(":)") && chance(0.4);
    const v = isElement
      ? `${array.name}(${array.lower + between(0, 3)})`
      : e.section(3, caller.vectors);
    const y = pick([caller.reals[0], `(${caller.reals[0]})`, `0.5*${caller.reals[0]}`]);
    const [m, z] = [pick(caller.integers), caller.reals[1]].map(String);
    const rest = hasInterface
      ? pick([`3, ${z}`, `3, ${z}, 0.25d0`, `z=${z}, nv=3`, `3, EXTRA=1.5d0, z=${z}`])
      : `3, ${z}`;
    return [`CALL ${name}(${y}, ${m}, ${v}, ${rest})`];
  };
  return { lines, call };
}

/** Derived types, shared variables and the functions that need an interface. */
function createModuleParts(random: Random, id: string) {
  const { between, pick } = random;
  const scalar = (reals: string[]) =>
    createExpressions(random, joinNames({ reals, integers: ["2"] })).real(2);
  const declarations = [
    `TYPE inner${id}`,
    "SEQUENCE",
    `INTEGER :: n = ${between(1, 9)}.5`,
    `REAL(dp) :: u(0:2) = ${pick(["0.7171", "[0.1313, 1.2121, -0.5353]"])}`,
    "END TYPE",
    `TYPE :: outer${id}`,
    "REAL(dp) :: x",
    `TYPE(inner${id}) :: part`,
    `END TYPE outer${id}`,
    `REAL(dp), PUBLIC :: g${id}, gv${id}(3)`,
    `INTEGER, PROTECTED :: ng${id} = ${between(2, 9)}`,
  ];
  const subprograms = [
    `ELEMENTAL REAL(dp) FUNCTION each${id}(a, b)`,
    "REAL(dp), INTENT(IN) :: a, b",
    "INTEGER :: jj",
    `each${id} = SIN(${scalar(["a", "b"])})`,
    "END FUNCTION",
    `PURE RECURSIVE FUNCTION power${id}(a, n) RESULT(r)`,
    "REAL(dp), INTENT(IN) :: a",
    "INTEGER, INTENT(IN) :: n",
    "REAL(dp) :: r",
    "r = 1",
    `IF (n > 0) r = SIN(a)*power${id}(a + 1, n - 1) + n/2`,
    "END FUNCTION",
    `PURE FUNCTION reversed${id}(v) RESULT(r)`,
    "REAL(dp), INTENT(IN) :: v(0:)",
    "REAL(dp) :: r(SIZE(v))",
    "r = v(UBOUND(v, 1):0:-1)",
    "END FUNCTION",
    `PURE REAL(dp) FUNCTION apply${id}(fun, a)`,
    "INTERFACE",
    "PURE DOUBLE PRECISION FUNCTION fun(a, n)",
    "DOUBLE PRECISION, INTENT(IN) :: a",
    "INTEGER, INTENT(IN) :: n",
    "END FUNCTION",
    "END INTERFACE",
    "REAL(dp), INTENT(IN) :: a",
    `apply${id} = fun(a, 2)`,
    "END FUNCTION",
    `SUBROUTINE turn${id}(from, to)`,
    `${pick(["TYPE", "CLASS"])}(outer${id}), INTENT(IN) :: from`,
    `TYPE(outer${id}), INTENT(OUT) :: to`,
    "to%x = from%part%n/2 + SIN(from%x)",
    "to%part%u(1:2) = from%part%u(0:1)",
    "END SUBROUTINE",
  ];
  const functions = [
    (x) => `each${id}(b=${x()}, a=${x()})`,
    (x) => `power${id}(${x()}, ${between(0, 3)})`,
    (x) => `apply${id}(power${id}, ${x()})`,
    (x) => `DOT_PRODUCT(reversed${id}([${x()}, ${x()}]), [1, 2])`,
  ];
  return {
    declarations,
    subprograms,
    writable: { reals: [`g${id}`], vectors: [{ name: `gv${id}`, lower: 1, size: 3 }] },
    readable: { integers: [`ng${id}`], functions, elementals: [`each${id}`] },
    locals: [`TYPE(outer${id}) :: s, ss(3)`],
    localNames: {
      reals: ["s%x", "ss(2)%part%u(1)"],
      integers: ["s%part%n", "ss(3)%part%n"],
      vectors: [
        { name: "s%part%u", lower: 0, size: 3 },
        { name: "ss", lower: 1, size: 3, suffix: "%x" },
        { name: "ss", lower: 1, size: 3, suffix: "%part%u(2)" },
      ],
    },
    start: [
      `g${id} = COS(t); gv${id} = 1`,
      `s = outer${id}(SIN(t), inner${id}(u=[1.1, 2.2, 3.3]))`,
      `ss = outer${id}(0.5151, inner${id}())`,
    ],
    extras: [
      () => [
        pick([
          "ss(1) = s",
          "s = ss(3)",
          "ss(2:3) = ss(1:2)",
          "s%part = ss(2)%part",
          "ss%part%n = 2.9",
        ]),
      ],
      () => [`CALL turn${id}(${pick(["s, ss(2)", "ss(1), s"])})`],
    ],
  };
}

export function generateProgram(seed: number): FortranProgram {
  const random = createRandom(seed);
  const form = (["module", "F90", "F77"] as const)[seed % 3];
  const id = String(seed);
  const name = `f${id}`;
  const parts = form === "F77" ? undefined : createModuleParts(random, id);
  const kinds = form === "F77" ? ["INTEGER, PARAMETER :: dp = KIND(1d0)"] : [];
  const shared = {
    block: `b${id}`,
    kinds,
    writable: parts?.writable ?? {},
    readable: parts?.readable ?? {},
  };
  const subroutines = ["p", "q"].map((letter) =>
    createSubroutine(random, letter + id, form, shared),
  );

  const locals = createLocals(random, "t");
  const constants = createConstants(random);
  const common = createCommon(random, shared.block);
  const writable = joinNames(locals.names, common.names, shared.writable, parts?.localNames ?? {});
  const own = { functions: [(x) => `scaled(${x()}, ${random.between(1, 7)})`] };
  const readable = joinNames(writable, constants.names, shared.readable, own);
  const ending = checksum(name, writable);
  const [x1, x2] = locals.names.reals;
  const extras = [
    ...subroutines.map(({ call }) => call(locals.names)),
    ...(parts?.extras ?? []),
    () => ["CALL nudge"],
  ];
  const lines = [
    `FUNCTION ${name}(t)`,
    ...locals.implicit,
    ...kinds,
    `REAL(dp) ${name}, t, scaled, sa`,
    "INTEGER ns",
    ...locals.declarations,
    ...constants.declarations,
    ...common.declarations,
    ...(parts?.locals ?? []),
    random.pick(["INTRINSIC COS", form === "F77" ? `EXTERNAL p${id}` : "INTRINSIC :: SIN"]),
    `scaled(sa, ns) = ns/2*COS(sa) + ${x2}`,
    ...locals.start,
    ...[
      ...common.names.reals,
      ...common.names.vectors.concat(common.names.matrices as never).map((each) => each.name),
    ].map((each) => `${each} = 0.4343`),
    "nc = 3",
    ...(parts?.start ?? []),
    ...createStatements(random, { readable, writable, extras, ending })(7, 3),
    ...ending,
    "9000 FORMAT (1X, F8.3)",
    "CONTAINS",
    "SUBROUTINE nudge",
    `${x1} = SIN(${x1} + ${x2})`,
    "END SUBROUTINE",
    "END FUNCTION",
  ];
  const subprograms = [
    ...lines,
    ...subroutines.flatMap((each) => each.lines),
    ...(parts?.subprograms ?? []),
  ];
  return { seed, form, name, declarations: parts?.declarations ?? [], subprograms };
}

/** Breaks statements into lines, with comments between some. */
export function layOut(statements: string[], isFixedForm: boolean): string {
  const lines = statements.flatMap((statement, at) => {
    const [, label = "", code] = /^(\d+ )?(.*)/.exec(statement)!;
    const pieces = [""];
    // A line may end at any blank outside quotes.
    for (const word of code.match(/(?:'[^']*'|"[^"]*"|[^ ])+ ?/g)!) {
      if (pieces.at(-1)!.length + word.length > 60 && pieces.at(-1)) pieces.push("");
      pieces[pieces.length - 1] += word;
    }
    const parts = isFixedForm ? pieces.flatMap(splitLongWord) : pieces;
    return parts.flatMap((piece, index) => {
      const isLast = index === parts.length - 1;
      const comment =
        (at + index) % 7 === 0 ? [isFixedForm ? "C a comment" : "! a comment & more"] : [];
      if (!isFixedForm)
        return [`${index === 0 ? label : pickMark(at)}${piece}${isLast ? "" : "&"}`, ...comment];
      const line = (index === 0 ? label.padEnd(6) : `     ${"&+1"[at % 3]}`) + piece;
      return [at % 2 === 0 && !isLast ? `${line.padEnd(72)}&` : line, ...comment];
    });
  });
  return lines.join("\n");
}

const pickMark = (at: number) => (at % 2 === 0 ? "  & " : "  ");

/** Cuts after opening parentheses, so that no piece passes column 72. */
function splitLongWord(piece: string): string[] {
  const cut = piece.trimEnd().length > 66 ? piece.slice(0, 60).search(/\((?!\/)[^(]*$/) + 1 : 0;
  return cut > 0
    ? [piece.slice(0, cut), ...splitLongWord(piece.slice(cut))]
    : [piece.slice(0, Math.max(66, piece.trimEnd().length))];
}
