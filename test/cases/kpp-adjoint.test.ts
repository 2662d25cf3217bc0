// KPP's discrete adjoint of SAPRC-99 against ours, with the sides of the benchmark.
import { compile, load } from "mechc";
import { expect, it } from "vitest";
import {
  cAdjoint,
  differenceOf,
  EQUAL_STEPS,
  kppAdjoints,
  nodeAdjoint,
} from "../bench/adjoint-solvers.js";
import { makeCells } from "../bench/make-cells.js";
import { MECHANISMS } from "../bench/mechanisms.js";
import { folderWith } from "../support/cli.js";

const HOME = process.env.KPP_HOME;
if (!HOME) console.warn(`Skipping "gets KPP's adjoint": KPP_HOME is not set`);

it.runIf(HOME)("gets KPP's adjoint of SAPRC-99, from WebAssembly and C", async () => {
  const path = folderWith();
  const { file } = MECHANISMS.saprc99.write(path());
  const mechanism = await load(path(file));
  const model = await compile(mechanism, { target: "wasm", sensitivities: true });
  const { kpp } = kppAdjoints(HOME, path(), file, ["-O0"]);
  const sides = [nodeAdjoint(model), await cAdjoint(mechanism, model, path())];
  const cells = makeCells(model, 16, 3600);

  // On the same steps only rounding differs. It spoils the entries of the two shortest-lived species.
  for (const method of ["rodas3", "rodas4"]) {
    const settings = { ...EQUAL_STEPS, method };
    const theirs = kpp(cells, settings);
    for (const side of sides) {
      const { steps, gradient } = side(cells, settings);
      expect(steps).toBe(theirs.steps);
      const errors = gradient.map(
        (value, at) => Math.abs(value - theirs.gradient[at]) / (Math.abs(value) + 1e-6),
      );
      const isCompared = (_, at) =>
        !["O1D", "BZNO2_O"].includes(cells.names[at % cells.names.length]);
      expect(Math.max(...errors.filter(isCompared))).toBeLessThan(1e-9);
    }
  }

  const tight = { method: "rodas4", rtol: 1e-8, atol: 1e-3 };
  for (const side of sides)
    expect(differenceOf(side(cells, tight), kpp(cells, tight), cells).worst).toBeLessThan(1e-7);
});
