import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildModel } from "../../compiler/backends.js";
import { load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { createCells } from "../support/c.js";
import { expectClose } from "../support/numbers.js";
import { ALL_BACK_ENDS, BACK_ENDS, kpp, modelFor, modelOf } from "../support/sources.js";

const STANDARD = { temperature: 298, pressure: 101325 };
const DECAY = "1) 1e-3 ;A = B";

/** Advances the listed members of a family of different urban cells, and returns each one's state. */
function advanceUrban(model, members: number[], { varying = false, ...options } = {}) {
  const cells = createCells(model, options);
  const size = cells.species.length;
  const concentrations = new Float64Array(size * members.length);
  members.forEach((member, cell) => {
    const amounts = { NO: 1 + 7 * member, NO2: 9, O3: 30, HCHO: 4, ISOPRENE: member % 3, ALK4: 20 };
    for (const [name, ppb] of Object.entries(amounts))
      concentrations[cell * size + cells.indexOf(name)] = ppb * 2.5e10;
  });
  const light = (scale) => {
    const steady = members.map((member) => (scale * (member % 4)) / 3);
    return varying ? (time, cell) => steady[cell] * (1 + time / 3600) : steady;
  };
  const result = cells.advance({
    concentrations,
    duration: 900,
    temperature: members.map((member) => 275 + 3 * member),
    pressure: 95000,
    photolysis: Object.fromEntries(
      model.photolysis.map(({ name }) => [name, light(name === "NO2" ? 8e-3 : 1e-5)]),
    ),
  });
  expect(result.status).toBe("ok");
  return members.map((_, cell) =>
    Object.fromEntries(
      cells.species.map((name, index) => [name, concentrations[cell * size + index]]),
    ),
  );
}

describe.each(ALL_BACK_ENDS)("%s, %s", (target, form) => {
  it("gives a cell the same bits alone, in any batch and in any lane", async () => {
    const model = await modelFor(programOf(await load("s99soa")), target, form);
    const members = fc.array(fc.nat(11), { minLength: 2, maxLength: 11 });
    const options = fc.record({
      varying: fc.boolean(),
      clip: fc.boolean(),
      method: fc.constantFrom("ros3", "rodas3"),
    });
    fc.assert(
      fc.property(members, options, (batch, settings) => {
        const alone = batch.map((member) => advanceUrban(model, [member], settings)[0]);
        expect(advanceUrban(model, batch, settings)).toEqual(alone);
      }),
      { numRuns: 12 },
    );
  });
});

describe.each(BACK_ENDS)("%s, %s", (target, form) => {
  it("leaves every other species' bits alone when counters are added", async () => {
    const program = programOf(await load("s99soa"));
    const { species, reactions } = program.mechanism;
    const counted = {
      ...program.mechanism,
      species: [
        ...reactions.map(({ label, span }) => ({ name: `N${label}.`, constant: false, span })),
        ...species,
      ],
      reactions: reactions.map((each) => ({
        ...each,
        products: [{ name: `N${each.label}.`, yield: 1 }, ...each.products],
      })),
    };
    const [plain] = advanceUrban(await buildModel(program, target, form), [5]);
    const [withCounters] = advanceUrban(
      await buildModel({ ...program, mechanism: counted }, target, form),
      [5],
    );
    expect(withCounters).toMatchObject(plain);
    expectClose(withCounters["NA4OH."], 20 * 2.5e10 - plain.ALK4, 1e-11);
  });

  it("isolates a cell that blows up, and says where, when and why", async () => {
    // A' = A² has a pole at t = 1/A(0). Rodas3 solves it exactly, and so sees no error in passing it.
    const model = await modelOf(
      kpp("A B", "<boom> 2A = 3A : 1.0; <calm> B = PROD : 0.1;"),
      target,
      form,
    );
    for (const method of ["rodas3", "rodas4"]) {
      const concentrations = Float64Array.of(0.1, 1, 0.5, 1, 0.2, 1);
      const cells = createCells(model, { method, rtol: 1e-6, atol: 1e-9 });
      const { status, failures } = cells.advance({
        ...STANDARD,
        concentrations,
        start: 100,
        duration: 4,
      });
      expect(status).toBe("failed");
      expect(failures).toMatchObject([{ cell: 1, species: "A", reactions: [{ label: "boom" }] }]);
      expectClose(failures[0].time, 102, 1e-5);
      expect(failures[0].message).toMatch(
        /^cell 1 failed at 10.* s: the step size .*\n.* is A, .*\n.*boom\) A \+ A = 3 A/,
      );
      expect([...concentrations.subarray(2, 4)]).toEqual([0.5, 1]);
      expectClose(concentrations[0], 1 / 6, 1e-5);
      expectClose(concentrations[4], 1, 1e-5);
    }
  });
});

it("gives the same bits on both back ends", async () => {
  const program = programOf(await load("s99soa"));
  const ts = await buildModel(program, "ts");
  const wasm = await buildModel(program, "wasm");
  expect(advanceUrban(wasm, [1, 2, 3])).toEqual(advanceUrban(ts, [1, 2, 3]));
});

it("takes either layout, and single precision", async () => {
  const cells = createCells(await modelOf(DECAY), { rtol: 1e-9, atol: 1e-9 });
  const concentrations = Float32Array.of(1, 2, 3, 0, 0, 0);
  cells.advance({ ...STANDARD, concentrations, layout: "species-major", duration: 1000 });
  [1, 2, 3].forEach((amount, cell) => {
    expectClose(concentrations[cell], amount / Math.E, 1e-7);
    expectClose(concentrations[3 + cell], amount * (1 - 1 / Math.E), 1e-7);
  });
});

it("counts its work, and saves some with remembered step sizes", async () => {
  const cells = createCells(await modelOf(DECAY));
  const step = {
    ...STANDARD,
    concentrations: Float64Array.of(1e9, 0),
    duration: 10,
    stepSizes: new Float64Array(1),
  };
  // From 1e-5 s, sixfold each time: the ninth step ends the call.
  expect(cells.advance(step).work).toEqual({ steps: 9, rejected: 0, evaluations: 27, solves: 36 });
  expect(cells.advance(step).work.steps).toBe(1);
});

it("clips only when asked, and accounts for all that it adds", async () => {
  const model = await modelOf("1) 1.0 ;A = #-1 B + #-2 XC\n2) 0 ;B =");
  const run = (clip) => {
    const concentrations = Float64Array.of(100, 30, 0);
    const { clipped } = createCells(model, { clip, atol: 1e-3 }).advance({
      ...STANDARD,
      concentrations,
      duration: 50,
    });
    return { clipped, b: concentrations[1], xc: concentrations[2] };
  };
  expect(run(false)).toEqual({
    clipped: {},
    b: expect.closeTo(-70, 3),
    xc: expect.closeTo(-200, 3),
  });
  expect(run(true)).toMatchObject({
    clipped: { B: expect.closeTo(70, 3) },
    b: expect.closeTo(0, 3),
    xc: expect.closeTo(-200, 3),
  });
});

it("fails the cells whose input is faulty, and advances the others", async () => {
  const concentrations = Float64Array.of(NaN, 0, 1e9, 0, 1e9, 0, 1e9, 0);
  const { failures } = createCells(await modelOf("1) PF=J ;A + HV = B")).advance({
    concentrations,
    duration: 100,
    pressure: 1e5,
    temperature: [298, -1, 298, 298],
    photolysis: { J: (time, cell) => (cell === 2 && time > 50 ? NaN : 1e-3) },
  });
  expect(
    failures.map(({ cell, reason, message }) => [cell, reason, message.split(": ")[1]]),
  ).toEqual([
    [0, "invalid-input", "A is NaN"],
    [1, "invalid-input", "temperature is -1"],
    [2, "invalid-input", "photolysis J is NaN"],
  ]);
  expectClose(concentrations[6], 1e9 * Math.exp(-0.1), 1e-3);
});

it("points to a negative start when a cell fails", async () => {
  const cells = createCells(await modelOf("1) 1.0 ;A + A = B"), { atol: 1e-6 });
  const { failures } = cells.advance({
    ...STANDARD,
    concentrations: Float64Array.of(-1, 0),
    duration: 10,
  });
  expect(failures[0].message).toContain("A was negative at the start");
});

it("stops at the limit on steps, and at an overflow", async () => {
  const step = () => ({ ...STANDARD, concentrations: Float64Array.of(1e300, 0), duration: 1e4 });
  const limited = createCells(await modelOf(DECAY), { maxSteps: 3 }).advance(step());
  expect(limited.failures).toMatchObject([{ reason: "too-many-steps", species: "A" }]);
  const overflowing = createCells(await modelOf("1) 1e-3 ;A = #1e30 B")).advance(step());
  expect(overflowing.failures).toMatchObject([{ reason: "overflow", species: "B" }]);
});

it("refuses calls that cannot be right", async () => {
  const model = await modelOf("1) PF=J1 ;A + HV = B\n2) PF=J2 ;B + HV = A");
  const step = {
    ...STANDARD,
    concentrations: new Float64Array(4),
    duration: 1,
    photolysis: { J1: 0, J2: 0 },
  };
  const advance = (changes) => () => createCells(model).advance({ ...step, ...changes });
  expect(advance({ photolysis: {} })).toThrow("No value is given for photolysis J1, photolysis J2");
  expect(advance({ photolysis: { J3: 0 } })).toThrow("no photolysis rate J3");
  expect(advance({ temperature: [298] })).toThrow("temperature has 1 values for 2 cells");
  expect(advance({ concentrations: new Float64Array(3) })).toThrow("no whole number of cells");
  expect(advance({ air: 2.5e19 })).toThrow("either");
  expect(advance({ duration: -1 })).toThrow("not negative");
  expect(advance({ temperature: advance({}) })).toThrow("its own model");
  expect(() => createCells(model, { rtol: 0 })).toThrow("rtol");
  expect(() => createCells(model, { speciesAtol: { A: 0 } })).toThrow("atol of A");
  expect(() => createCells({ ...model, version: 99 })).toThrow("version");
});
