// Every kind of study, under its key in a study file. A new kind is a folder, and a line here.
export { attribution } from "./attribution/index.js";
export { budgets } from "./budgets/index.js";
export { calibration } from "./calibration/index.js";
export { controls } from "./controls/index.js";
export { monteCarlo } from "./monte-carlo/index.js";
export { reactivity } from "./reactivity/index.js";
export { sensitivity } from "./sensitivity/index.js";
