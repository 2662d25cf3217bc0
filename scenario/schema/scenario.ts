import { z } from "zod";
import { METHODS, type Method } from "../../runtime/methods.js";
import { MIN_RTOL } from "../../runtime/options.js";
import { UNITS } from "../../runtime/units.js";
import { aerosolSchema } from "./aerosol.js";
import { gridSchema } from "./grid.js";
import { photolysisSchema } from "./photolysis.js";
import { either, named, section, text, tableKeys, varying } from "./shapes.js";
import * as quantities from "../../io/units/quantities.js";

const SCENARIO_VERSION = 1;

const methods = [...(Object.keys(METHODS) as [Method, ...Method[]]), "ieh"] as const;
const positiveNumber = z.number("expected a number").positive("this must be positive");

const share = z.number("expected a number").nonnegative("this cannot be negative");
const flag = z.boolean("expected true or false");
const concentration = varying(quantities.concentration);
const emission = varying(quantities.emission);
const frequency = varying(quantities.frequency);

export const scenarioSchema = section({
  version: z
    .literal(SCENARIO_VERSION, `this mechc reads scenarios of version ${SCENARIO_VERSION}`)
    .describe("The version of the scenario format; 1 if absent.")
    .optional(),
  mechanism: z
    .string("expected the name or path of a mechanism")
    .describe("A shipped mechanism, or a path relative to this file."),
  description: text("what the scenario is").describe("Shown in a grid's report.").optional(),
  driver: z.enum(["box", "grid"], "expected box or grid").describe("box if absent.").optional(),
  grid: gridSchema.optional(),
  time: section({
    start: text("a date and time with its zone, such as 2000-08-25 06:00 -05:00").optional(),
    duration: quantities.duration,
    output: quantities.duration.optional(),
    spinUp: quantities.duration.optional(),
  }),
  place: section({
    latitude: varying(quantities.latitude),
    longitude: varying(quantities.longitude),
  }).optional(),
  temperature: varying(quantities.temperature).optional(),
  pressure: varying(quantities.pressure).optional(),
  expansion: flag
    .describe("Whether the air keeps its mixing ratios as its density changes.")
    .optional(),
  water: concentration.optional(),
  humidity: varying(quantities.humidity).optional(),
  photolysis: photolysisSchema.optional(),
  inputs: named(varying(quantities.inputValue), "What a host model would supply."),
  mixtures: named(
    section({
      basis: z.enum(["mole", "mass", "carbon"], "expected mole, mass or carbon").optional(),
      parts: named(share, "Species, compounds or mixtures, with their amounts."),
      file: text("the path of a table").optional(),
    }),
    "Each name can stand wherever an amount is given.",
  ),
  families: named(
    either(
      z.array(text("a species"), "expected a list of species"),
      z.record(z.string(), z.number("expected a number")),
    ),
    "Sums of species: a list, or names with weights.",
  ),
  initial: named(
    quantities.concentration,
    "Concentrations at the start; also of constant species.",
  ),
  integrate: z
    .array(text("a species"), "expected a list of species")
    .describe("Constant species that this run integrates like any other.")
    .optional(),
  emissions: named(emission, "Rates, or fluxes into the mixed layer."),
  deposition: named(varying(quantities.loss), "Velocities, or first-order losses."),
  dilution: frequency.optional(),
  background: named(concentration, "The air that dilutes."),
  mixingHeight: varying(quantities.height).optional(),
  aloft: named(concentration, "The air above the mixed layer."),
  walls: section({
    sources: named(emission, "What a chamber's walls give off."),
    sinks: named(frequency, "First-order losses to the walls."),
  }).optional(),
  injections: z
    .array(
      section({
        at: z.union([z.string(), z.number()], "expected a time, such as 2 h"),
        add: named(quantities.concentration, "Added at that instant."),
        set: named(quantities.concentration, "Replace what is there."),
      }),
      "expected a list of injections",
    )
    .nullish(),
  constraints: named(concentration, "Species and families that are held at these values."),
  observations: section({
    ...tableKeys,
    file: text("the path of a table"),
    columns: named(text("a species").nullable(), "What a heading means; null to leave it out."),
    follow: z.array(text("a species"), "expected a list of species").optional(),
  }).optional(),
  aerosol: aerosolSchema.optional(),
  output: section({
    units: z.enum(UNITS, `expected one of ${UNITS.join(", ")}`).optional(),
    changes: z
      .array(text("a species, a family or a difference"), "expected a list, such as [O3 - NO]")
      .describe("Each is also shown less its value at the start.")
      .optional(),
    flows: flag.describe("The rate and the counter of every reaction and process.").optional(),
  }).optional(),
  solver: section({
    method: z.enum(methods, `expected one of ${methods.join(", ")}`).optional(),
    rtol: positiveNumber
      .min(MIN_RTOL, `this must be at least ${MIN_RTOL}`)
      .lt(1, "this must be below 1")
      .optional(),
    atol: positiveNumber.describe("In molecules/cm3.").optional(),
    clip: flag.optional(),
  })
    // The hybrid is the grid's way to use a Rosenbrock method, and not one of them.
    .transform(({ method, ...rest }): typeof rest & { method?: Method; isHybrid?: boolean } =>
      method === "ieh" ? { ...rest, isHybrid: true } : { ...rest, method },
    )
    .optional(),
});

export type ScenarioData = z.output<typeof scenarioSchema>;

/** The JSON Schema of scenario files, for editors. It also ships as mechc/scenario.schema.json. */
export function scenarioJsonSchema(): object {
  return { title: "mechc scenario", ...z.toJSONSchema(scenarioSchema, { io: "input" }) };
}
