import { workerData } from "piscina";
import { Engine, type Brief, type Job } from "./worker.js";

export default Engine.create(workerData as Brief).then((engine) => (job: Job) => engine.run(job));
