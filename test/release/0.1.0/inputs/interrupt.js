// `node interrupt.js SCENARIO CHECKPOINT [OUTPUT]` stops a grid two thirds of the way.
import { load } from "mechc";
import { runGrid } from "mechc/grid";
import { readScenario } from "mechc/runtime/io";

const [name, checkpoint, output] = process.argv.slice(2);
const scenario = await readScenario(name);
const stop = new Error("interrupted");
await runGrid(await load(scenario.mechanism), scenario, {
  output,
  checkpoint,
  checkpointEvery: 0,
  onProgress(done) {
    if (done > 2 / 3) throw stop;
  },
}).catch((error) => {
  if (error !== stop) throw error;
});
