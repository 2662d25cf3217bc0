import type { Setup } from "../../scenario/setup.js";
import type { StudyContext } from "./context.js";

/**
 * One kind of question, asked of one mechanism. Tasks and outputs are plain JSON, and an output
 * depends on its task alone, so that tasks can run anywhere and in any order.
 */
export interface Analysis<Settings, Task, Output, Result> {
  /** Checks the settings against the scenario and the mechanism, so that faults show before any run. */
  plan(context: StudyContext, settings: Settings): Promise<Task[]>;
  /** For a message about a run that failed. */
  describe(task: Task, settings: Settings): string;
  run(context: StudyContext, settings: Settings, task: Task): Promise<Output>;
  combine(settings: Settings, tasks: readonly Task[], outputs: readonly Output[]): Result;
}

/** For an analysis that is one run. */
export function single<Settings, Result>(
  check: (context: StudyContext, settings: Settings) => Promise<unknown>,
  run: (context: StudyContext, settings: Settings) => Promise<Result>,
): Analysis<Settings, null, Result, Result> {
  return {
    plan: (context, settings) => check(context, settings).then(() => [null]),
    describe: () => "its run",
    run,
    combine: (_settings, _tasks, [output]) => output,
  };
}

/** From `from` to the end of the run at every multiple of `step` after its start, and at both ends. */
export function timesEvery(step: number, { times }: Setup, from = times[0]): number[] {
  const start = times[0];
  const end = times.at(-1)!;
  const first = Math.floor((from - start) / step + 1e-9) + 1;
  const last = Math.ceil((end - start) / step - 1e-9) - 1;
  const within = Array.from({ length: last - first + 1 }, (_, at) => start + (first + at) * step);
  return [from, ...within, end];
}
