import { analyse } from "../../compiler/diff/diff.js";
import { FROM_B, buildHybrid } from "../../compiler/diff/hybrid.js";
import type { Diff, DiffOptions, DiffReaction } from "../../compiler/diff/types.js";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import type { Program } from "../../compiler/read.js";
import { untag } from "../../compiler/transform/untag.js";
import { adaptMechanism } from "../../drivers/adapt-mechanism.js";
import { setCoefficients } from "../../drivers/scenario-coefficients.js";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { BOX_DEFAULTS } from "../../runtime/box.js";
import type { ModelDescription } from "../../scenario/context.js";
import { describeForScenario } from "../../scenario/model-description.js";
import type { Scenario } from "../../scenario/read.js";
import { setUp, type Setup } from "../../scenario/setup.js";
import {
  runIndicators,
  sampleTimes,
  type TimeCourses,
  type Indicator,
  type IndicatorChanges,
} from "./indicators.js";
import { screenSwitches } from "./screening.js";
import { translateForcings, translateNames, translateIntegrated } from "./translate.js";

export interface EffectOptions extends DiffOptions {
  /** How many of the largest changes to run one by one; 300 by default. The rest go to the remainder. */
  readonly most?: number;
}

/** What one difference does when it is made in A alone. An added reaction has no `a`, a removed one no `b`. */
export interface Effect {
  readonly a: DiffReaction | null;
  readonly b: DiffReaction | null;
  readonly rateRatio: number | null;
  /** Whether only B's rate was taken over, because its products need species that A lacks. */
  readonly rateOnly: boolean;
  readonly shifts: IndicatorChanges;
}

export interface ScenarioDiff extends Diff {
  readonly scenario: {
    readonly file: string;
    /** In seconds: when the courses' `values` are taken. */
    readonly times: readonly number[];
    readonly a: TimeCourses;
    readonly b: TimeCourses;
    /** Ranked by the size of the shift of ozone or, with no ozone, of the first indicator. */
    readonly effects: readonly Effect[];
    /** B less A, less all effects: what the changes of structure do, and the changes together. */
    readonly remainder: IndicatorChanges;
    readonly warnings: readonly Diagnostic[];
  };
}

/** Compares two mechanisms, runs both on one scenario, and ranks the changes by their effect. */
export async function diffRuns(
  first: LoadedMechanism,
  second: LoadedMechanism,
  scenario: Scenario,
  options: EffectOptions = {},
): Promise<ScenarioDiff> {
  const diagnostics = new Diagnostics();
  if (!scenario.data)
    diagnostics.abort(
      "invalid-scenario",
      "two mechanisms need a YAML scenario to be compared on",
      scenario.locate([]),
    );
  // A tag changes no run, but would split the effect of a change among the copies of its reaction.
  const keys = JSON.stringify(scenario.content);
  const untagged = (program: Program): Program => ({
    ...program,
    mechanism: untag(program.mechanism, (copy) => keys.includes(copy)),
  });
  const given = {
    a: setCoefficients(programOf(first), scenario),
    b: setCoefficients(programOf(second), scenario),
  };
  const written = { a: untagged(given.a), b: untagged(given.b) };
  const analysis = analyse(written.a.mechanism, written.b.mechanism, options);
  const hadTags =
    written.a.mechanism !== given.a.mechanism || written.b.mechanism !== given.b.mechanism;
  const programs = {
    a: adaptMechanism(
      written.a,
      translateIntegrated(scenario, analysis.comparison, "a"),
      diagnostics,
    ),
    b: adaptMechanism(
      written.b,
      translateIntegrated(scenario, analysis.comparison, "b"),
      diagnostics,
    ),
  };
  const descriptions = { a: describeForScenario(programs.a), b: describeForScenario(programs.b) };
  const models = { a: descriptions.a.model, b: descriptions.b.model };
  const setUpFor = (which: "a" | "b"): Promise<Setup> => {
    // Both must have the same air, whatever each stores for itself.
    const { temperature, air } = { ...models.b.storedRun, ...models.a.storedRun };
    const model = { ...models[which], storedRun: { ...models[which].storedRun, temperature, air } };
    const translateName = translateNames(analysis.comparison, which, models, diagnostics);
    const description = {
      ...descriptions[which],
      model,
      translateName,
    };
    return setUp(
      description,
      translateForcings(scenario, analysis.comparison, which, models),
      diagnostics,
    );
  };
  const setupA = await setUpFor("a");
  const setupB = await setUpFor("b");
  diagnostics.throwIfErrors();

  const solver = { ...BOX_DEFAULTS, ...scenario.data?.solver };
  const [a] = await runIndicators(programs.a, setupA, scenario, { solver });
  const [b] = await runIndicators(programs.b, setupB, scenario, { solver });
  const { mechanism, switches } = buildHybrid(analysis, options.most ?? 300);
  const hybrid = adaptMechanism(
    { ...written.a, mechanism },
    translateIntegrated(scenario, analysis.comparison, "a"),
    diagnostics,
  );
  const setup = hybridSetup(describeForScenario(hybrid), setupA, setupB);
  const weak = await screenSwitches(hybrid, setup, scenario, solver, switches);
  const strong = switches.filter((each) => !weak.has(each));
  const count = strong.length + 1;
  const inputs = Object.fromEntries(
    strong.map(({ name }, index) => [
      name,
      Array.from({ length: count }, (_, cell) => Number(cell === index + 1)),
    ]),
  );
  const [base, ...variants] = await runIndicators(hybrid, setup, scenario, {
    solver,
    variants: { count, inputs },
  });

  const indicators = (Object.keys(a) as Indicator[]).filter((name) => name in b);
  const shiftsOf = (shift: (name: Indicator) => number): IndicatorChanges =>
    Object.fromEntries(indicators.map((name) => [name, shift(name)]));
  const effects = switches.map((each): Effect => {
    const { difference, rateOnly } = each;
    const variant = variants[strong.indexOf(each)];
    return {
      a: difference.a ?? null,
      b: difference.b ?? null,
      rateRatio: difference.change?.rateRatio ?? null,
      rateOnly,
      shifts: shiftsOf((name) => weak.get(each)?.[name] ?? variant[name]!.mean - base[name]!.mean),
    };
  });
  const sizeOf = ({ shifts }: Effect): number => Math.abs(shifts[indicators[0]] ?? 0);
  return {
    ...(hadTags ? analyse(given.a.mechanism, given.b.mechanism, options) : analysis).diff,
    scenario: {
      file: scenario.file,
      times: sampleTimes(setupA),
      a,
      b,
      effects: effects.sort((x, y) => sizeOf(y) - sizeOf(x)),
      remainder: shiftsOf((name) =>
        effects.reduce((rest, { shifts }) => rest - shifts[name]!, b[name]!.mean - a[name]!.mean),
      ),
      warnings: diagnostics.sorted(),
    },
  };
}

/** A's conditions, and B's for what the hybrid has taken from B. */
function hybridSetup({ model: hybrid }: ModelDescription, a: Setup, b: Setup): Setup {
  const both = <T>(own: Iterable<[string, T]>, other: Iterable<[string, T]>): Map<string, T> =>
    new Map([...own, ...Array.from(other, ([name, value]): [string, T] => [FROM_B + name, value])]);
  const used = <T>(list: readonly { name: string }[], values: Map<string, T>): Record<string, T> =>
    Object.fromEntries(
      list.filter(({ name }) => values.has(name)).map(({ name }) => [name, values.get(name)!]),
    );
  return {
    ...a,
    photolysis: used(
      hybrid.photolysis,
      both(Object.entries(a.photolysis), Object.entries(b.photolysis)),
    ),
    inputs: used(hybrid.inputs, both(Object.entries(a.inputs), Object.entries(b.inputs))),
    held: new Map(
      Object.entries(used([...hybrid.species, ...hybrid.constants], both(a.held, b.held))),
    ),
  };
}
