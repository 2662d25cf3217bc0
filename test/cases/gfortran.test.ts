import { describe, expect, it } from "vitest";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { INTRINSIC_NAMES } from "../../compiler/lower/kpp/fortran/intrinsics/call.js";
import { CONSTRUCTS } from "../../grammar/fortran/parse.js";
import { SIMPLE_STATEMENTS } from "../../grammar/fortran/statements.js";
import { hasCompiler } from "../support/c.js";
import {
  modelFiles,
  OFFSET,
  runGfortran,
  valuesFromGfortran,
  valuesFromKernel,
  valuesFromMechc,
} from "../support/fortran/compare.js";
import { generateProgram } from "../support/fortran/programs.js";
import { inline } from "../support/kpp.js";
import { irOf, kpp } from "../support/sources.js";

// Set FORTRAN_PROGRAMS and SEED for a longer search.
const COUNT = Number(process.env.FORTRAN_PROGRAMS ?? 30);
const FIRST = Number(process.env.SEED ?? 1);
const BATCH = 30;

const batches = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, at) => FIRST + at * BATCH);

describe.runIf(hasCompiler("gfortran"))("generated Fortran programs", () => {
  it.each(batches)("give gfortran's values from seed %i on", async (first) => {
    const programs = Array.from({ length: BATCH }, (_, at) => generateProgram(first + at));
    const expected = valuesFromGfortran(programs);
    const differences = programs.flatMap((program, at) => {
      const { values, errors } = valuesFromMechc(program);
      const agrees = values?.every((value, index) => Math.abs(value - expected[at][index]) < 1e-10);
      return agrees ? [] : `seed ${program.seed}: ${errors[0] ?? `${values}, not ${expected[at]}`}`;
    });
    expect(differences).toEqual([]);

    for (const [at, target] of ["ts", "wasm", "c"].entries()) {
      const values = await valuesFromKernel(modelFiles(programs[at]), target);
      values.forEach((value, index) =>
        expect(value, `seed ${first + at}`).toBeCloseTo(expected[at][index], 9),
      );
    }
  });
});

describe.runIf(hasCompiler("gfortran"))("intrinsic functions of a varying value", () => {
  const WIDE = [1e-200, 1e-9, 0.003, 0.4999, 0.5, 0.99, 1, 1.4999, 1.5, 2.5, 7, 19.9, 25, 280];
  const both = (points) => [...points, ...points.map((x) => -x)];
  const UNIT = both([1e-200, 1e-9, 0.003, 0.2, 0.5, 0.99, 1 - 1e-12]);
  const CASES = [
    ...["SINH", "COSH", "TANH", "ASINH", "ATAN", "TAN", "ERF", "ERFC", "AINT", "ANINT", "NINT"].map(
      (name) => [`${name}(x)`, both(WIDE)],
    ),
    ...["FLOOR(x)", "CEILING(x)", "MOD(x, 0.1)", "MODULO(x, -0.7)", "MOD(7., x + 1e-3)"].map(
      (call) => [call, both(WIDE)],
    ),
    ...["ATAN2(x, -1.)", "ATAN2(0., x)", "ATAN2(x, 0.)"].map((call) => [call, both(WIDE)]),
    ...["ASIN(x)", "ACOS(x)", "ATANH(x)"].map((call) => [call, UNIT]),
    ["ACOSH(x)", [1, 1 + 1e-12, 1.1, 3, 1e200]],
    ["NINT(x)", both([0.49999999999999994, 1.5, 2.5])],
  ];

  it("are within 2e-14 of gfortran's", async () => {
    const calls = CASES.flatMap(([call, points]) => points.map((x) => [call, x]));
    const lines = calls.map(
      ([call, x]) => `x = ${x.toExponential()}; PRINT '(ES26.17E3)', DBLE(${call})`,
    );
    const expected = runGfortran({ "main.f90": [...lines, "END"].join("\n") });

    const names = CASES.map((_, at) => `S${at}`);
    const equations = CASES.map(([call], at) => `PROD = S${at} : ${call};`).join("\n");
    const mechanism = await irOf(
      kpp(names.join(" "), equations, inline("F90_GLOBAL", "REAL(dp) x")),
    );
    const reactions = CASES.flatMap(([, points], at) => points.map(() => mechanism.reactions[at]));
    calls.forEach(([call, x], at) => {
      const value = evaluatorFor(mechanism, { temperature: 1, air: 1, given: () => x })(
        reactions[at].rate,
      );
      const error = Math.abs(value - expected[at]);
      expect(error, `${call} at ${x}`).toBeLessThanOrEqual(2e-14 * Math.abs(expected[at]));
    });
  });
});

it("has generated programs that use every statement and intrinsic function that is read", () => {
  const programs = Array.from({ length: 100 }, (_, seed) => generateProgram(seed));
  const words = new Set(
    programs.flatMap((each) => Object.values(modelFiles(each)).join().toUpperCase().match(/\w+/g)),
  );
  const unused = [...SIMPLE_STATEMENTS.keys(), ...CONSTRUCTS, ...INTRINSIC_NAMES].filter(
    (word) => !words.has(word),
  );
  const refused = "ALLOCATABLE ASSOCIATE BLOCK COMPLEX ENUM EQUIVALENCE FORALL POINTER";
  const notForGfortran = "CEIL FABS KPP_REAL POW";
  expect(unused.sort()).toEqual(`${refused} ${notForGfortran}`.split(" ").sort());
});

it("raises integers to a varying power exactly in a kernel", async () => {
  const rate = `${OFFSET} + 3**NINT(TEMP/20)/3 + 7**NINT(TEMP/100)/7`;
  const values = await valuesFromKernel(kpp("A", `PROD = A : ${rate};`), "wasm");
  expect(values.map(Math.round)).toEqual([3 ** 10 + 7, 3 ** 12 + 49, 3 ** 13 + 49, 3 ** 14 + 49]);
});
