import { expect } from "vitest";
import { load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { prepareBox } from "../../drivers/box/run.js";
import { BoxTimeLoop } from "../../drivers/box/time-loop.js";
import { readScenario } from "../../drivers/results/index.js";
import { Sampler, listReadouts } from "../../runtime/readout.js";
import { createCells, modelInC } from "./c.js";

/** As `mechc run` does it, but with the C library's integrator. */
export async function runInC(path, { unit = "molec/cm3", atol = 1e-3, mechanism, columns } = {}) {
  const scenario = await readScenario(path, { mechanism });
  const { program, setup } = await prepareBox(programOf(await load(scenario.mechanism)), scenario);
  const model = await modelInC(
    program,
    undefined,
    program.mechanism.reactions.length > 1000 ? ["-O1"] : [],
  );
  const sampler = new Sampler(model);
  const names = columns ?? [...listReadouts(model).keys()];
  const rows = [["time_s", ...names]];
  const solver = { method: "rodas4", rtol: 1e-8, atol, maxSteps: 1e7 };
  const loop = new BoxTimeLoop({ model, setup, solver, cells: createCells(model, solver) });
  for (const { time, isOutput, concentrations, conditions } of loop.stops()) {
    if (!isOutput) continue;
    const read = sampler.read(concentrations, conditions, time);
    rows.push([time, ...names.map((name) => read(name, unit))]);
  }
  expect(loop.result.failures).toEqual([]);
  return rows.join("\n");
}
