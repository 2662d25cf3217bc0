// "mechc/runtime/io": scenario files in, result files out. It needs Node.
export type { RunResult } from "./result.js";
export { readScenario, type Scenario, type ScenarioOptions } from "../../scenario/read.js";
export { scenarioJsonSchema } from "../../scenario/schema/scenario.js";
export { toCsv, toJson, toProvenance } from "./write.js";
