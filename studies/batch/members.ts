// A study as a list of members, each of which can run anywhere, and their outputs put together.
import { basename } from "node:path";
import { describeModel } from "../../compiler/emit/describe.js";
import { variablesOf } from "../../compiler/kernel/variables.js";
import type { Diagnostic } from "../../io/diagnostic.js";
import { VERSION } from "../../io/shipped.js";
import { StudyContext } from "../analysis/context.js";
import type { Study } from "../file/study.js";
import { ANALYSES, kindNamed, type AnalysisName, type AnalysisResults } from "../registry.js";
import { RunError } from "../run-error.js";

const RESULT_VERSION = 1;

export interface MechanismResult extends AnalysisResults {
  /** Its label in the study, or its own name. */
  readonly name: string;
  readonly hash: string;
  /** The first mechanism's response factor over this one's, by run of `controls` and then by site. */
  readonly rrfRatios?: readonly (readonly (number | null)[])[];
}

/** Plain JSON, and the same however the members were run. */
export interface StudyResult {
  readonly format: "mechc-study";
  readonly version: number;
  readonly mechcVersion: string;
  readonly title: string;
  /** The keys as written in the study, and in its scenario. */
  readonly study: unknown;
  readonly scenario: { readonly name: string; readonly content?: unknown };
  readonly mechanisms: readonly MechanismResult[];
}

export interface Member {
  readonly mechanism: number;
  readonly analysis: AnalysisName;
  readonly task: unknown;
}

/** What has been through a file or not must not differ, so all goes through JSON. */
const asStored = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** Plans and runs the members of a study in this thread, which keeps their models. */
export class Runner {
  readonly contexts: readonly StudyContext[];

  constructor(readonly study: Study) {
    this.contexts = study.mechanisms.map((_, index) => new StudyContext(study, index));
  }

  /** Of the scenario, as far as it has been prepared here. */
  get warnings(): Diagnostic[] {
    return [...new Map(this.contexts.flatMap(({ warnings }) => [...warnings])).values()];
  }

  async plan(analyses: readonly AnalysisName[] = ANALYSES): Promise<Member[]> {
    const { data } = this.study;
    const members: Member[] = [];
    for (const context of this.contexts) {
      for (const analysis of analyses.filter((name) => data[name])) {
        const tasks = await kindNamed(analysis)
          .analysis.plan(context, data[analysis])
          .catch(failureIn(context, analysis, "its search"));
        for (const task of tasks) members.push({ mechanism: context.index, analysis, task });
      }
    }
    return asStored(members);
  }

  async run({ mechanism, analysis, task }: Member): Promise<unknown> {
    const context = this.contexts[mechanism];
    const kind = kindNamed(analysis).analysis;
    const settings = this.study.data[analysis];
    return asStored(
      await kind
        .run(context, settings, task)
        .catch(failureIn(context, analysis, kind.describe(task, settings))),
    );
  }

  combine(members: readonly Member[], outputs: readonly unknown[]): StudyResult {
    const { data, title, content, scenario } = this.study;
    const results = this.contexts.map(({ index, label, program }): MechanismResult => {
      const parts = ANALYSES.filter((name) => data[name]).map((name) => {
        const isOwn = (_: unknown, at: number): boolean =>
          members[at].mechanism === index && members[at].analysis === name;
        const tasks = members.filter(isOwn).map(({ task }) => task);
        return [
          name,
          kindNamed(name).analysis.combine(data[name], tasks, outputs.filter(isOwn)),
        ] as const;
      });
      const { hash } = describeModel(program, variablesOf(program.mechanism));
      return { name: label, hash, ...Object.fromEntries(parts) };
    });
    const compared = (result: MechanismResult): MechanismResult =>
      ANALYSES.filter((name) => data[name]).reduce(
        (all, name) => ({ ...all, ...kindNamed(name).compare?.(result[name], results[0][name]) }),
        result,
      );
    return asStored({
      format: "mechc-study",
      version: RESULT_VERSION,
      mechcVersion: VERSION,
      title,
      study: content,
      scenario: { name: basename(scenario.file), content: scenario.content },
      mechanisms: results.map((result, index) => (index > 0 ? compared(result) : result)),
    });
  }
}

function failureIn(
  { label }: StudyContext,
  analysis: AnalysisName,
  what: string,
): (error: unknown) => never {
  return (error) => {
    throw error instanceof RunError
      ? new RunError(`${analysis} with ${label}, in ${what}: ${error.message}`)
      : error;
  };
}
