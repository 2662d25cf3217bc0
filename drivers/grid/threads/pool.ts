// The threads of a run. With one, the work is done on this thread.
import { setImmediate } from "node:timers/promises";
import { workerPath } from "../../../io/shipped.js";
import { Engine, type Brief, type Job, type Report } from "./worker.js";

export interface Crew {
  /** Resolves when every piece of the job is done, with the report of each thread. */
  run(job: Job): Promise<Report[]>;
  /** An engine on this thread, for reading the state. */
  local(): Promise<Engine>;
  dismiss(): Promise<void>;
}

export async function hire(brief: Brief, threads: number): Promise<Crew> {
  let engine: Promise<Engine> | undefined;
  const local = (): Promise<Engine> => (engine ??= Engine.create(brief));
  if (threads === 1) {
    const run = async (job: Job): Promise<Report[]> => {
      // Lets timers and signals through.
      await setImmediate();
      Atomics.store(brief.counter, 0, 0);
      return [await (await local()).run(job)];
    };
    return { run, local, dismiss: () => Promise.resolve() };
  }
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Job, Report>({
    filename: workerPath("grid"),
    minThreads: threads,
    maxThreads: threads,
    workerData: brief,
  });
  // A thread that dies while it starts has no task to reject.
  let death: Error | undefined;
  pool.on("error", (error: Error) => (death ??= error));
  return {
    run(job) {
      if (death) return Promise.reject(death);
      Atomics.store(brief.counter, 0, 0);
      return Promise.all(Array.from({ length: threads }, () => pool.run(job)));
    },
    local,
    dismiss: () => pool.destroy(),
  };
}
