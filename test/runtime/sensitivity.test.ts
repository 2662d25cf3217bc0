import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildModel } from "../../compiler/backends.js";
import { compile } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { createCells } from "../../runtime/index.js";
import { METHODS } from "../../runtime/methods.js";
import { createSensitivityCells } from "../../runtime/sensitivity/index.js";
import { randomMechanism, randomState } from "../support/random-mechanism.js";
import { BACK_ENDS, kpp, loadText } from "../support/sources.js";

const AIR = { temperature: 300, air: 1 };
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
const waves = (length, phase) => Float64Array.from({ length }, (_, at) => Math.sin(phase + 2 * at));

const modelOf = async (text, target = "wasm", form?) =>
  buildModel(programOf(await loadText(text)), target, form, true);

describe.each(BACK_ENDS)("on %s, %s", (target, form) => {
  // A = A0 / (1 + 2 k A0 s), where s is the integral of T / 300 over time.
  it.each(Object.keys(METHODS))(
    "%s differentiates a self-reaction in warming air",
    async (method) => {
      const model = await modelOf(kpp("A B", "A + A = B : 0.7*TEMP/300;"), target, form);
      const cells = createSensitivityCells(model, { method, rtol: 1e-8, atol: 1e-12 });
      const starts = [1.5, 0.2, 4];
      const step = () => ({
        concentrations: Float64Array.from(starts.flatMap((a) => [a, 0])),
        temperature: (time) => 300 + 150 * time,
        air: 1,
        duration: 2,
      });
      const byStart = { concentrations: Float64Array.of(1, 0, 1, 0, 1, 0) };
      const byRate = { concentrations: new Float64Array(6), rates: Float64Array.of(1, 1, 1) };
      cells.advanceTangents(step(), [byStart, byRate]);
      const ofB = { concentrations: Float64Array.of(0, 1, 0, 1, 0, 1), rates: new Float64Array(3) };
      cells.advanceAdjoints(step(), [ofB]);
      starts.forEach((a, cell) => {
        const x = 2 * 0.7 * a * 3;
        expect(byStart.concentrations[2 * cell]).toBeCloseTo(1 / (1 + x) ** 2, 6);
        expect(byRate.concentrations[2 * cell]).toBeCloseTo((-a * x) / (1 + x) ** 2, 6);
        expect(ofB.concentrations[2 * cell]).toBeCloseTo((1 - 1 / (1 + x) ** 2) / 2, 6);
        expect(ofB.rates[cell]).toBeCloseTo((a * x) / (1 + x) ** 2 / 2, 6);
      });
    },
  );

  it("differentiates the very step of a random mechanism, in both directions", async () => {
    const sound = randomMechanism.filter(({ text }) => !text.includes("AINT"));
    const property = fc.asyncProperty(sound, randomState, async ({ text }, state) => {
      const model = await modelOf(text.replaceAll(/ : /g, " : TEMP/300*"), target, form);
      const start = Float64Array.from(model.species, ({ name }) => state[name]);
      // One step of a fixed size, so that differences see the same step.
      const options = { method: "rodas4", rtol: 0.9, atol: 1e9, firstStep: 1 };
      const step = (concentrations) => ({
        concentrations,
        temperature: (time) => 300 + 1e5 * time,
        air: 1,
        duration: 1e-3,
      });
      const cells = createSensitivityCells(model, options);
      const direction = waves(start.length, 1);
      const rates = waves(model.reactions.length, 2);
      const weights = waves(start.length, 3);

      const alone = { concentrations: direction.slice() };
      const both = { concentrations: direction.slice(), rates };
      const adjoint = { concentrations: weights.slice(), rates: rates.map(() => 0) };
      const { work } = cells.advanceTangents(step(start.slice()), [alone, both]);
      fc.pre(work.steps === 1);
      cells.advanceAdjoints(step(start.slice()), [adjoint]);
      expect(dot(adjoint.concentrations, direction) + dot(adjoint.rates, rates)).toBeCloseTo(
        dot(weights, both.concentrations),
        12,
      );

      const [up, down] = [1e-4, -1e-4].map((shift) => {
        const moved = start.map((value, at) => value + shift * direction[at]);
        createCells(model, options).advance(step(moved));
        return moved;
      });
      alone.concentrations.forEach((value, at) =>
        expect(value).toBeCloseTo((up[at] - down[at]) / 2e-4, 5),
      );
    });
    await fc.assert(property, { numRuns: 12 });
  });
});

describe("a host's derivatives", () => {
  const DECAY = kpp("A B", "A = B : 2.0*TEMP/300;\nB = PROD : 0.5;");

  it("follow the layout, leave the result as it is, and skip a cell that fails", async () => {
    const model = await modelOf(DECAY);
    const count = 70;
    const temperature = Array.from({ length: count }, (_, cell) =>
      cell === 40 ? NaN : 200 + cell,
    );
    const step = () => ({
      ...AIR,
      temperature,
      concentrations: new Float64Array(2 * count).fill(1),
      layout: "species-major",
      duration: 1,
    });
    const options = { rtol: 1e-8, atol: 1e-12 };
    const plain = step();
    const { work } = createCells(model, options).advance(plain);
    const own = step();
    const adjoint = {
      concentrations: new Float64Array(2 * count).fill(1, 0, count),
      rates: new Float64Array(2 * count).fill(10),
    };
    const result = createSensitivityCells(model, options).advanceAdjoints(own, [adjoint]);
    expect(own.concentrations).toEqual(plain.concentrations);
    expect(result).toMatchObject({ status: "failed", work, failures: [{ cell: 40 }] });
    temperature.forEach((kelvin, cell) => {
      const k = cell === 40 ? 0 : kelvin / 150;
      expect(adjoint.concentrations[cell]).toBeCloseTo(Math.exp(-k), 7);
      expect(adjoint.rates[cell]).toBeCloseTo(10 - k * Math.exp(-k), 7);
      expect(adjoint.rates[count + cell]).toBe(10);
    });
  });

  it("are refused where they would be wrong", async () => {
    const plain = await compile(await loadText(DECAY));
    expect(() => createSensitivityCells(plain)).toThrow("compile it with the option");
    const model = await compile(await loadText(DECAY), { sensitivities: true });
    expect(() => createSensitivityCells(model, { clip: true })).toThrow("Clipping");
    const step = { ...AIR, concentrations: Float64Array.of(1, 0), duration: 1 };
    const advance = (tangent) => () =>
      createSensitivityCells(model).advanceTangents(step, [tangent]);
    expect(advance({ concentrations: new Float64Array(3) })).toThrow("3 values for 1 cells of 2");
    expect(advance({ concentrations: Float64Array.of(NaN, 0) })).toThrow("finite");
    await expect(modelOf(kpp("A B", "<R7> A = B : AINT(C(ind_B));"))).rejects.toThrow(/rounds.*R7/);
  });
});
