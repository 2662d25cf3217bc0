// The threads of a run. With one, the work is done on this thread.
import { setImmediate } from "node:timers/promises";
import { workerPath } from "../../../io/shipped.js";
import type { Job, JobReport } from "./job.js";
import { GridWorker, type WorkerSetup } from "./worker.js";

export interface WorkerPool {
  /** Resolves when every task of the job is done, with the report of each thread. */
  run(job: Job): Promise<JobReport[]>;
  /** A worker on this thread, for reading the state. */
  local(): Promise<GridWorker>;
  close(): Promise<void>;
}

export async function startWorkerPool(setup: WorkerSetup, threads: number): Promise<WorkerPool> {
  let worker: Promise<GridWorker> | undefined;
  const local = (): Promise<GridWorker> => (worker ??= GridWorker.create(setup));
  if (threads === 1) {
    const run = async (job: Job): Promise<JobReport[]> => {
      // Lets timers and signals through.
      await setImmediate();
      Atomics.store(setup.nextTask, 0, 0);
      return [await (await local()).run(job)];
    };
    return { run, local, close: () => Promise.resolve() };
  }
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Job, JobReport>({
    filename: workerPath("grid"),
    minThreads: threads,
    maxThreads: threads,
    workerData: setup,
  });
  // A thread that dies while it starts has no task to reject.
  let startupError: Error | undefined;
  pool.on("error", (error: Error) => (startupError ??= error));
  return {
    run(job) {
      if (startupError) return Promise.reject(startupError);
      Atomics.store(setup.nextTask, 0, 0);
      return Promise.all(Array.from({ length: threads }, () => pool.run(job)));
    },
    local,
    close: () => pool.destroy(),
  };
}
