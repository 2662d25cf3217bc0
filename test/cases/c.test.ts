import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { prepareBox } from "../../drivers/box/run.js";
import { BoxTimeLoop } from "../../drivers/box/time-loop.js";
import { readScenario } from "../../drivers/results/index.js";
import { Sampler, readoutsOf } from "../../runtime/readout.js";
import { createCells, HAS_C, modelInC } from "../support/c.js";
import { columnsOf, expectTable } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";

/** As `mechc run` does it, but with the C library's integrator. */
async function runInC(path, { unit = "molec/cm3", atol = 1e-3, mechanism, columns } = {}) {
  const scenario = await readScenario(shared(path), { mechanism });
  const { program, setup } = await prepareBox(programOf(await load(scenario.mechanism)), scenario);
  const model = await modelInC(
    program,
    undefined,
    program.mechanism.reactions.length > 1000 ? ["-O1"] : [],
  );
  const sampler = new Sampler(model);
  const names = columns ?? [...readoutsOf(model).keys()];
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

const reference = (name) => readFileSync(shared(`cases/${name}.csv`), "utf8");

describeShared("reference runs in C", () => {
  const each = (cases) => it.runIf(HAS_C).each(cases);

  each(["s99soa-box", "saprc99-box", "saprc07-box"])("matches SciPy's BDF for %s", async (name) => {
    expectTable(await runInC(`cases/${name}.yaml`), reference(name), 1e-5);
  });

  each(["stock/carbon", "stock/saprc99", "stock/small_strato", "legacy/cbm4"])(
    "matches KPP's Radau solution of %s",
    async (model) => {
      expectTable(
        await runInC(`corpus/kpp/${model}.def`),
        reference(`kpp/${model.split("/")[1]}`),
        1e-5,
      );
    },
  );

  each(["legacy/smog"])("matches KPP's Radau solution of %s", async (model) => {
    expectTable(
      await runInC(`corpus/kpp/${model}.def`, { atol: 1e-21 }),
      reference("kpp/smog"),
      1e-5,
      1e-12,
    );
  });

  each(["mcm-full-box"])("matches SciPy's BDF for %s", async (name) => {
    expectTable(await runInC(`cases/${name}.yaml`), reference(name), 1e-4);
  });

  each(["pinene-soa"])("ends %s at 86.9 µg/m³", async (name) => {
    const csv = await runInC(`cases/${name}.yaml`, { unit: "ug/m3", columns: ["particle:total"] });
    expect(columnsOf(csv).get("particle:total").at(-1)).toBeCloseTo(86.9, 1);
  });
});
