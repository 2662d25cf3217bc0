import { workerData } from "piscina";
import type { Job } from "./job.js";
import { GridWorker, type WorkerSetup } from "./worker.js";

export default GridWorker.create(workerData as WorkerSetup).then(
  (worker) => (job: Job) => worker.run(job),
);
