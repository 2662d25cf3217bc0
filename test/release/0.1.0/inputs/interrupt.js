// Stops the grid two thirds of the way, and so leaves a checkpoint.
import { load } from "mechc";
import { runGrid } from "mechc/grid";
import { readScenario } from "mechc/runtime/io";

const stop = new Error("interrupted");
await runGrid(await load("smog.rxn"), await readScenario("grid.yaml"), {
  output: "interrupted.nc",
  checkpoint: "interrupted.ckpt",
  checkpointEvery: 0,
  onProgress(done) {
    if (done > 2 / 3) throw stop;
  },
}).catch((error) => {
  if (error !== stop) throw error;
});
