// Runs of shipped mechanisms on every target, against SciPy's BDF on the sources that they were written
// from. A separate reader made those results, in molecules/cm3; species that never reach 100 are left out.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { runInC } from "../support/c-run.js";
import { HAS_C } from "../support/c.js";
import { mechc } from "../support/cli.js";
import { columnsOf, expectTable } from "../support/numbers.js";
import { reference } from "../support/shared.js";

const expected = (name) => readFileSync(reference(`${name}.csv`), "utf8");

describe.each(["ts", "wasm", "c"])("on the target %s", (target) => {
  const itOnTarget = it.runIf(target !== "c" || HAS_C);

  async function run(name, unit = "molec/cm3", columns?) {
    const path = reference(`${name}.yaml`);
    if (target === "c") return runInC(path, { unit, columns });
    return (await mechc("run", path, "--backend", target, "--rtol", "1e-8", "--units", unit))
      .stdout;
  }

  itOnTarget("saprc99 matches the run of CMAQ's file", async () => {
    expectTable(await run("saprc99-box"), expected("saprc99-box"), 1e-5);
  });

  itOnTarget("s99soa matches the run of Russell's listing, whose XC holds a misprint", async () => {
    const columns = columnsOf(await run("s99soa-box"));
    const counted = columns.get("D_APIN_OH");
    columns.set(
      "XC",
      columns.get("XC").map((amount, row) => amount + 0.25 * counted[row]),
    );
    const rows = counted.map((_, row) => Array.from(columns.values(), (values) => values[row]));
    expectTable([[...columns.keys()], ...rows].join("\n"), expected("s99soa-box"), 1e-5);
  });

  itOnTarget("α-pinene in Bowman's chamber ends at 86.9 µg/m³", async () => {
    const columns = columnsOf(await run("pinene-soa", "ug/m3", ["particle:total"]));
    expect(columns.get("particle:total").at(-1)).toBeCloseTo(86.9, 1);
  });
});
