import type { z } from "zod";
import type { DocumentSection } from "../../io/document/document.js";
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

/** A result of one kind, for one of the study's mechanisms. */
export interface NamedResult<Result> {
  readonly name: string;
  readonly result: Result;
}

/** All that the rest of mechc knows of a kind of study. */
export interface StudyKind<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  /** Results and reports have the kinds in this order. */
  readonly order: number;
  /**
   * 1 if absent. Raise it when tasks or outputs change their form or their meaning: in an older folder
   * of shards, this kind's members are then planned and run again.
   */
  readonly revision?: number;
  /** Of its keys in a study file. */
  readonly schema: Schema;
  readonly analysis: Analysis<z.output<Schema>, unknown, unknown, Result>;
  /** The scenarios that it runs beside the study's own, as the study names them. */
  furtherScenarios?(settings: z.output<Schema>): readonly string[];
  /** The fields that a later mechanism's result gains from a comparison with the first one's. */
  compare?(result: Result, first: Result): object;
  /** Its part of a report. Unless `isComplete`, long tables are cut. */
  sections(results: readonly NamedResult<Result>[], isComplete: boolean): DocumentSection[];
  /** The rows of its CSV file. */
  records(result: Result): readonly object[];
}

/** The sections of each mechanism in turn, under its name if there are several. */
export function sectionsOfEach<Result>(
  sectionsOf: (result: Result, isComplete: boolean) => DocumentSection[],
): StudyKind<z.ZodType, Result>["sections"] {
  return (results, isComplete) =>
    results.flatMap(({ name, result }) =>
      sectionsOf(result, isComplete).map((section) =>
        results.length > 1 ? { ...section, title: `${name}: ${section.title}` } : section,
      ),
    );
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
