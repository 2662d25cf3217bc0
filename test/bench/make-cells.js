// The cells of the benchmarks.
import { createCells } from "mechc/runtime";
import { conditionsOf } from "./solvers.js";

export const LOOSE = { method: "rodas3", rtol: 1e-3, atol: 1 };

/** Spread evenly by an additive recurrence. A quarter of the cells are in the dark. */
export function makeCells(model, count, spinUp) {
  const spread = (cell, step) => ((cell + 1) * step) % 1;
  const each = (value) => Float64Array.from({ length: count }, (_, cell) => value(cell));
  const noxScale = each((cell) => 0.02 * 100 ** spread(cell, 0.5497004779));
  const cells = {
    count,
    names: model.species.map(({ name }) => name),
    temperature: each((cell) => 270 + 40 * spread(cell, 0.8191725134)),
    sun: each((cell) => Math.max(0, (4 * spread(cell, 0.6710436067) - 1) / 3)),
    initial: Float64Array.from(
      [...noxScale].flatMap((scale) =>
        model.species.map(
          ({ name, initial }) => (initial?.value ?? 0) * (/^NO2?$/.test(name) ? scale : 1),
        ),
      ),
    ),
  };
  if (spinUp) {
    const step = { ...conditionsOf(model, cells), concentrations: cells.initial, duration: spinUp };
    const [failure] = createCells(model, LOOSE).advance(step).failures;
    if (failure) throw new Error(failure.message);
  }
  return cells;
}
