import { workerData } from "piscina";
import { GridWorker, type WorkerSetup, type Job } from "./worker.js";

export default GridWorker.create(workerData as WorkerSetup).then(
  (worker) => (job: Job) => worker.run(job),
);
