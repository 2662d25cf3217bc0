// Runs the generated models, as a program of that time did.
import { createBox, createCells } from "mechc/runtime";
import typescript from "./ts/index.js";
import webAssembly from "./wasm/index.js";

const results = [typescript, webAssembly].map((model) => {
  const conditions = { temperature: 280, pressure: 9e4, photolysis: { A: 1e-3 } };
  const box = createBox(model, { ...conditions, rtol: 1e-10 });
  box.set("A", 1e12);
  box.set("D", 1e12);
  box.advance(1000);
  // @ts-expect-error The model is typed by its own species.
  void (() => box.get("F"));

  const cells = createCells(model, { method: "rodas3", rtol: 1e-9 });
  const size = cells.species.length;
  const concentrations = new Float64Array(5 * size).fill(1e12);
  cells.advance({ ...conditions, concentrations, duration: 1000 });
  return {
    A: box.get("A"),
    B: box.get("B"),
    D: box.get("D"),
    lastCell: concentrations[4 * size + cells.indexOf("D")],
  };
});
console.log(JSON.stringify(results));
