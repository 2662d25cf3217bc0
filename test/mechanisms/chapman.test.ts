import { it } from "vitest";
import { columnsOf, expectClose } from "../support/numbers.js";
import { exampleText, runOn } from "./compare.js";

it("takes chapman to its analytic steady state", async () => {
  const scenario = exampleText("chapman-30km").replace("360 d", "1500 d");
  const columns = columnsOf(await runOn("chapman", scenario));
  const temperature = 227;
  const j1 = 1e-11;
  const j3 = 1e-3;
  const air = (1200 / (1.380649e-23 * temperature)) * 1e-6;
  const oxygen = 0.2095 * air;
  const k2 = 5.68e-34 * (temperature / 300) ** -2.8 * oxygen * air;
  const k4 = 8e-12 * Math.exp(-2060 / temperature);
  // Odd oxygen gives k4 O O3 = j1 O2 = p, and ozone gives k2 O = j3 O3 + p.
  const p = j1 * oxygen;
  const ozone = (Math.sqrt(p * p + (4 * j3 * k2 * p) / k4) - p) / (2 * j3);
  expectClose(columns.get("O3").at(-1), ozone, 1e-7);
  expectClose(columns.get("O").at(-1), p / (k4 * ozone), 1e-7);
});
