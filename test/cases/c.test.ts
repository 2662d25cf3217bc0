import { readFileSync } from "node:fs";
import { it } from "vitest";
import { runInC } from "../support/c-run.js";
import { HAS_C } from "../support/c.js";
import { expectTable } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";

const reference = (name) => readFileSync(shared(`cases/${name}.csv`), "utf8");

describeShared("reference runs in C", () => {
  const each = (cases) => it.runIf(HAS_C).each(cases);

  each(["s99soa-box", "saprc99-box", "saprc07-box"])("matches SciPy's BDF for %s", async (name) => {
    expectTable(await runInC(shared(`cases/${name}.yaml`)), reference(name), 1e-5);
  });

  each(["stock/carbon", "stock/saprc99", "stock/small_strato", "legacy/cbm4"])(
    "matches KPP's Radau solution of %s",
    async (model) => {
      expectTable(
        await runInC(shared(`corpus/kpp/${model}.def`)),
        reference(`kpp/${model.split("/")[1]}`),
        1e-5,
      );
    },
  );

  each(["legacy/smog"])("matches KPP's Radau solution of %s", async (model) => {
    expectTable(
      await runInC(shared(`corpus/kpp/${model}.def`), { atol: 1e-21 }),
      reference("kpp/smog"),
      1e-5,
      1e-12,
    );
  });

  each(["mcm-full-box"])("matches SciPy's BDF for %s", async (name) => {
    expectTable(await runInC(shared(`cases/${name}.yaml`)), reference(name), 1e-4);
  });
});
