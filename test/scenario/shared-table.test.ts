import { expect, it, vi } from "vitest";
import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { runScenario } from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { inMemory } from "../support/sources.js";

it("reads a table once, however many series follow it", async () => {
  const { name, host } = inMemory({
    "s.yaml":
      "mechanism: m\ntime: { duration: 1 h }\ntemperature: &t { file: t.csv }\npressure: *t\nemissions: { A: *t }",
    m: ".RXN\n1) 0 ;A = B\n",
    "t.csv": "time (h),temperature (K),pressure (hPa),A (ppb/h)\n0,300,1000,2\n1,300,1000,4\n",
  });
  const read = vi.spyOn(host, "readFile");
  const result = await runScenario(await load("m", { host }), await readScenario(name, { host }));
  expectClose(result.species.get("A").at(-1), 3, 1e-6);
  expect(read.mock.calls.filter(([path]) => path === "t.csv")).toHaveLength(1);
});
