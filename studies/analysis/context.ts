// One mechanism of a study, with the scenario in its names: where members are prepared and run.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { programOf } from "../../compiler/library.js";
import type { Program } from "../../compiler/read.js";
import { buildRunnable } from "../../drivers/aerosol/select.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { prepareBox } from "../../drivers/box/run.js";
import type { DiagnosticCode } from "../../io/catalogue.js";
import { setCoefficients } from "../../drivers/scenario-coefficients.js";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import type { Model } from "../../runtime/model.js";
import type { Path } from "../../scenario/context.js";
import type { Scenario } from "../../scenario/read.js";
import { valueIn } from "../../scenario/schema/yaml.js";
import { applyChanges, validateChanged, type ScenarioChange } from "../file/changes.js";
import { translateContent, createTranslation, type Translation } from "../file/names.js";
import type { Study } from "../file/study.js";
import { ModelCache } from "./model-cache.js";

export class StudyContext {
  readonly program: Program;
  readonly label: string;
  readonly models = new ModelCache();
  /** What the runs that were prepared here have to say, each once. */
  readonly warnings = new Map<string, Diagnostic>();
  /** The mechanism's name for one that the study or its scenario uses. */
  readonly own: Translation;
  private readonly changes: ScenarioChange[];
  private readonly kept = new Map<string, unknown>();

  constructor(
    readonly study: Study,
    readonly index: number,
  ) {
    const { data } = study;
    const entry = data.mechanisms?.[index];
    const keys = typeof entry === "object" ? entry : undefined;
    const written = programOf(study.mechanisms[index]);
    this.label = keys?.label ?? written.mechanism.name;
    this.own = entry ? createTranslation(written.mechanism, keys?.names ?? {}) : (name) => name;
    const changesOf = (set: object | null | undefined, path: Path): ScenarioChange[] =>
      Object.entries(set ?? {}).map(([key, value]: [string, unknown]) => ({
        key,
        value,
        span: this.span([...path, key]),
      }));
    this.changes = [
      ...changesOf(data.set, ["set"]),
      ...changesOf(keys?.set, ["mechanisms", index, "set"]),
    ];
    this.program = written.mechanism.coefficients?.length
      ? setCoefficients(written, this.scenarioWith())
      : written;
  }

  span(path: Path, part?: "key" | "value"): Span {
    // One text may stand for a list of one.
    const isAlone = typeof valueIn(this.study.content, path.slice(0, -1)) === "string";
    return this.study.locate(isAlone ? path.slice(0, -1) : path, part);
  }

  /** Stops with an error at a place in the study file. */
  refuse(code: DiagnosticCode, message: string, path: Path, hint?: string): never {
    return new Diagnostics().abort(code, message, this.span(path), { hint });
  }

  /** What members share, such as a base run, is computed once for each thread. */
  once<T>(key: string, compute: () => T): T {
    if (!this.kept.has(key)) this.kept.set(key, compute());
    return this.kept.get(key) as T;
  }

  /** The study's own changes come first. All are written in the scenario's names. */
  scenarioWith(changes: readonly ScenarioChange[] = []): Scenario {
    const { scenario, data } = this.study;
    const all = [...this.changes, ...changes];
    if (!scenario.data) {
      if (all.length === 0) return scenario;
      new Diagnostics().abort("unsupported", "only a YAML scenario can be changed", all[0].span);
    }
    const { content, locate } = applyChanges(scenario, all);
    const onClash = (path: readonly string[], name: string): never =>
      new Diagnostics().abort(
        "invalid-scenario",
        `in ${this.label}, this is a second amount of ${name}`,
        locate(path, "key"),
        { hint: "give it as a mixture of one part" },
      );
    return validateChanged(scenario, {
      content: data.mechanisms ? translateContent(content, this.own, onClash) : content,
      locate,
    });
  }

  async prepare(
    changes: readonly ScenarioChange[] = [],
    {
      flows = false,
      mechanism = this.program.mechanism,
    }: { flows?: boolean; mechanism?: Mechanism } = {},
  ): Promise<PreparedBox> {
    const scenario = this.scenarioWith(changes);
    const { grid, solver } = scenario.data ?? {};
    if (grid)
      this.refuse("unsupported", "on a grid, a study can have only `controls`", ["scenario"]);
    if (solver?.isHybrid)
      new Diagnostics().abort(
        "invalid-scenario",
        "the method ieh needs a grid",
        scenario.locate(["solver", "method"]),
      );
    const prepared = await prepareBox({ ...this.program, mechanism }, scenario, { flows });
    this.warn(prepared.diagnostics.sorted());
    return prepared;
  }

  warn(diagnostics: readonly Diagnostic[]): void {
    for (const each of diagnostics) this.warnings.set(JSON.stringify(each), each);
  }

  /** Boxes that differ only in their conditions share one model. */
  compile({ program, scenario }: PreparedBox): Promise<Model> {
    return this.models.get(program, scenario.data?.aerosol, () =>
      buildRunnable(program, scenario, "wasm"),
    );
  }
}
