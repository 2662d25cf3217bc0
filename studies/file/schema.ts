import { z } from "zod";
import { either, named, section, text } from "../../scenario/schema/shapes.js";
import * as quantities from "../../io/units/quantities.js";

const STUDY_VERSION = 1;

const number = z.number("expected a number");
const positive = number.positive("this must be positive");
const notNegative = number.nonnegative("this cannot be negative");
const whole = number.int("expected a whole number");
const factor = number.min(1, "an uncertainty factor is at least 1");
const choice = <const T extends readonly [string, ...string[]]>(
  ...values: T
): z.ZodEnum<{ [K in T[number]]: K }> => z.enum(values, `expected ${values.join(" or ")}`);
const list = <T extends z.ZodType>(item: T, what: string): z.ZodArray<T> =>
  z.array(item, `expected a list of ${what}`).min(1, "this list is empty");
/** One text stands for a list of one. */
const texts = (what: string): z.ZodType<string[], string | string[]> =>
  z.preprocess(
    (given: string | string[]) => (typeof given === "string" ? [given] : given),
    list(text("a name"), what),
  );

const paths = texts("keys of the scenario, such as initial.NO");
const set = named(z.unknown(), "New values for keys of the scenario; null removes one.");
const step = quantities.duration.prefault("10 min");
const at = z.union([z.string(), z.number()], "expected peak, end or a time").default("peak");
const dominant = named(
  text("a reactant"),
  "For a reaction, the reactant that is credited with it.",
);

const attribution = section({
  species: texts("species").default(["O3"]),
  at,
  step,
  dominant,
  aerosol: choice("parent", "oxidant").default("parent"),
});

const reactivity = section({
  compounds: texts("species, compounds or mixtures"),
  like: text("a name under the scenario's initial or emissions").optional(),
  measure: text("a species, a family, or a difference such as O3 - NO").default("O3"),
  at,
  step,
  dominant,
  increment: positive.max(0.5, "this must be at most 0.5").default(1e-4),
  maximise: section({
    scale: paths,
    of: text("a species, compound or mixture").optional(),
    from: positive.default(0.25),
    to: positive.default(4),
  }).optional(),
  reference: section({
    name: text("whose values these are"),
    basis: choice("mole", "carbon", "mass"),
    values: z.record(z.string(), number, "expected names with values"),
  }).optional(),
});

const budgets = section({ step });

/** In ppb for a gas, and in µg m⁻³ for particles. */
const level = quantities.concentration.transform(({ value, unit }, context) => {
  const size = ({ ppm: 1e3, ppb: 1, ppt: 1e-3, "ug/m3": 1 } as Record<string, number>)[unit];
  if (size) return { value: value * size, unit: unit === "ug/m3" ? unit : "ppb" };
  context.issues.push({ code: "custom", message: "expected ppm, ppb, ppt or ug/m3", input: value });
  return z.NEVER;
});

const controls = section({
  vary: z.record(
    z.string(),
    section({
      scale: paths.optional(),
      by: list(notNegative, "factors").optional(),
      set: paths.optional(),
      to: list(z.unknown(), "values").optional(),
    }),
    "expected names, each with `scale` and `by`, or `set` and `to`",
  ),
  species: text("a species or a family").default("O3"),
  threshold: level.optional(),
  designValues: named(
    z.preprocess(
      (given: unknown) => (Array.isArray(given) ? (given as unknown[]) : [given]),
      list(level, "annual values"),
    ),
    "For each site its baseline, or the annual values whose mean that is.",
  ),
  block: section({
    size: whole
      .positive("this must be positive")
      .refine((size) => size % 2 === 1, "a block around a site has an odd size")
      .default(7),
    take: choice("mean", "max").default("mean"),
  }).prefault({}),
});

const monteCarlo = section({
  samples: whole.min(3, "this must be at least 3"),
  seed: whole.default(1),
  species: texts("species").default(["O3"]),
  uncertainty: named(factor, "For a reaction, the factor that is one standard deviation."),
  default: factor.optional(),
});

export const ANALYSES = ["attribution", "reactivity", "budgets", "controls", "monteCarlo"] as const;

/** A key with nothing under it asks for the defaults. */
const analysis = <T extends z.ZodType>(settings: T): z.ZodOptional<z.ZodType<z.output<T>>> =>
  z.preprocess((given) => given ?? {}, settings).optional();

export const studySchema = section({
  version: z
    .literal(STUDY_VERSION, `this mechc reads studies of version ${STUDY_VERSION}`)
    .optional(),
  title: text("a title").optional(),
  scenario: text("the name or path of a scenario"),
  set,
  mechanisms: list(
    either(
      text("the name or path of a mechanism"),
      section({
        mechanism: text("the name or path of a mechanism"),
        label: text("a label").optional(),
        names: named(text("a species").nullable(), "Its species for those of the scenario."),
        set,
      }),
    ),
    "mechanisms",
  ).optional(),
  radicals: named(notNegative, "How many radicals a species counts as."),
  attribution: analysis(attribution),
  reactivity: analysis(reactivity),
  budgets: analysis(budgets),
  controls: analysis(controls),
  monteCarlo: analysis(monteCarlo),
});

export type StudyData = z.output<typeof studySchema>;
export type AnalysisName = (typeof ANALYSES)[number];
export type AnalysisSettings<Name extends AnalysisName> = NonNullable<StudyData[Name]>;

/** The keys of each analysis, as a study file has them. */
export interface AnalysisOptions {
  readonly attribution: z.input<typeof attribution>;
  readonly reactivity: z.input<typeof reactivity>;
  readonly budgets: z.input<typeof budgets>;
  readonly controls: z.input<typeof controls>;
  readonly monteCarlo: z.input<typeof monteCarlo>;
}
