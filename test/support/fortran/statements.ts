// Random Fortran statements. Every value stays small, and every loop ends.
import { createExpressions, type Names, type Random } from "./expressions.js";

export interface Workspace {
  /** What may be read, and the part of it that may be set. */
  readable: Names;
  writable: Names;
  /** Each gives statements that are particular to the subprogram, such as calls. */
  extras: ((expressions: ReturnType<typeof createExpressions>) => string[])[];
  /** The statements that come before a RETURN. */
  ending: string[];
}

/** Uses the integers n1, n2 and n3 as counters. */
export function createStatements(
  random: Random,
  { readable, writable, extras, ending }: Workspace,
) {
  const { between, pick, chance, oneOf } = random;
  let labels = 0;
  const label = () => String((labels += 10));

  function simple(names: Names): string[] {
    const e = createExpressions(random, names);
    const length = between(2, 3);
    const bounded = (value: string) => `3*${pick(["SIN", "TANH"])}(0.4*${value})`;
    return [
      oneOf(
        () => `${pick(writable.reals)} = ${bounded(e.real(2))}`,
        () => `${pick(writable.reals)} = ${bounded(e.real(3))}`,
        () => `${pick(writable.reals)} = ${e.integer(2)}/3`,
        () => `${pick(writable.integers)} = MOD(${e.integer(3)}, 13)`,
        () => `${pick(writable.integers)} = 7.1*SIN(${e.real(2)} + 0.01234)`,
        () => `${pick(writable.logicals)} = ${e.logical(2)}`,
        () => `${e.section(length, writable.vectors)} = ${bounded(e.vector(length, 2))}`,
        () =>
          `${e.section(length, writable.vectors)} = ${chance() ? e.section(length) : e.real(0)}`,
        writable.matrices.map(
          ({ name }) =>
            () =>
              `${name} = ${bounded(e.matrix(1))}`,
        ),
        () =>
          `WHERE (${e.mask(length, 1)}) ${e.section(length, writable.vectors)} = ${e.vector(length, 0)}`,
        () =>
          pick([
            "CONTINUE",
            `WRITE (0, '(A)', ADVANCE='NO') ''`,
            "IF (.FALSE.) PRINT *, 'a ! b', 1",
            "FLUSH (0)",
          ]),
      ),
    ];
  }

  function loop(depth: number, names: Names, loops: string[]): string[] {
    const e = createExpressions(random, names);
    const counter = `n${depth}`;
    const name = `loop${label()}`;
    const inner = { ...names, integers: [...names.integers, counter] };
    const body = () => block(depth - 1, inner, [...loops, name]);
    const range = pick(["1, 3", "4, 1, -2", "0, 5, 3", "2, 1", "-1, 0"]);
    const after = [`${pick(writable.integers)} = ${counter}`];
    const end = label();
    return oneOf(
      () => [`${name}: DO ${counter} = ${range}`, ...body(), `END DO ${name}`, ...after],
      () => [
        `DO ${end}${pick(["", ","])} ${counter} = ${range}`,
        ...block(depth - 1, inner, loops),
        `${end} CONTINUE`,
        ...after,
      ],
      () => [
        `${counter} = 0`,
        `${name}: DO WHILE (${counter} < 2)`,
        `${counter} = ${counter} + 1`,
        ...block(depth - 1, inner, []),
        `IF (${e.logical(1)}) EXIT`,
        `ENDDO ${name}`,
        ...after,
      ],
      () => [
        `${counter} = 0`,
        "DO",
        `${counter} = ${counter} + 1`,
        `IF (${counter} > 2 .OR. (${e.logical(1)})) EXIT`,
        ...simple(inner),
        "END DO",
        ...after,
      ],
    );
  }

  function statement(depth: number, names: Names, loops: string[]): string[] {
    const e = createExpressions(random, names);
    if (depth <= 0 || chance(0.35))
      return chance(0.3) && extras.length > 0 ? pick(extras)(e) : simple(names);
    const body = () => block(depth - 1, names, loops);
    const maybe = (lines: () => string[]) => (chance() ? lines() : []);
    const target = () => `${e.section(3, writable.vectors)} = ${e.vector(3, 0)}`;
    const next = label();
    return oneOf(
      () => [`IF (${e.logical(2)}) ${simple(names)[0].replace(/^IF \(.FALSE.\).*/, "CONTINUE")}`],
      () => [
        `IF (${e.logical(2)}) THEN`,
        ...body(),
        ...maybe(() => [`${pick(["ELSE IF", "ELSEIF"])} (${e.logical(1)}) THEN`, ...body()]),
        ...maybe(() => ["ELSE", ...body()]),
        pick(["END IF", "ENDIF"]),
      ],
      () => [
        `SELECT CASE (${e.integer(2)})`,
        ...maybe(() => ["CASE (:-2)", ...body()]),
        ...maybe(() => ["CASE DEFAULT", ...body()]),
        "CASE (0, 2:3)",
        ...body(),
        ...maybe(() => ["CASE (5:)", ...body()]),
        "END SELECT",
      ],
      () => [
        `SELECT CASE (${e.text()})`,
        "CASE ('oh', 'no3')",
        ...body(),
        "CASE DEFAULT",
        ...body(),
        "ENDSELECT",
      ],
      () => [
        `WHERE (${e.mask(3, 1)})`,
        target(),
        ...maybe(() => [`ELSEWHERE (${e.mask(3, 0)})`, target()]),
        ...maybe(() => ["ELSE WHERE", target(), target()]),
        "END WHERE",
      ],
      () => loop(depth, names, loops),
      () => loop(depth, names, loops),
      () => [
        `IF (${e.logical(1)}) ${pick(["GOTO", "GO TO"])} ${next}`,
        ...body(),
        `${next} CONTINUE`,
      ],
      () => [`IF (${e.logical(1)}) THEN`, ...simple(names), ...ending, "RETURN", "END IF"],
      loops.map((name) => () => [`IF (${e.logical(1)}) ${pick(["EXIT", "CYCLE"])} ${name}`]),
    );
  }

  function block(depth: number, names: Names, loops: string[], count = between(1, 2)): string[] {
    return Array.from({ length: count }, () => statement(depth, names, loops)).flat();
  }

  return (count: number, depth = 2) => block(depth, readable, [], count);
}
