// The scenario's `aerosol` section.
import { z } from "zod";
import { quantity, scaled, type Quantity } from "../../io/units/quantity.js";
import { either, section, varying } from "./shapes.js";
import * as quantities from "../../io/units/quantities.js";

const METHODS = ["equilibrium", "yield", "fixed", "dynamic"] as const;

const mass = varying(quantities.massConcentration);
const positive = z.number("expected a number").positive("this must be positive");
const probability = z
  .number("expected a number")
  .nonnegative("this cannot be negative")
  .max(1, "this cannot exceed 1");
const flag = z.boolean("expected true or false");

/** In the first of its units. */
function measure(name: string, example: string, units: Record<string, number>): Quantity<number> {
  const check = (value: number): string | false => value <= 0 && "must be positive";
  return quantity({ name, example, units: scaled(units), check });
}

const observedCarbonSchema = section({
  organicCarbon: mass.describe("The mean of each day."),
  fineParticles: mass.describe("Spreads each day's carbon over its hours.").optional(),
  massPerCarbon: positive.describe("OM/OC; 1 by default.").optional(),
});

const particles = section({
  number: measure("a number concentration", "9700 /cm3", { "/cm3 cm-3 1/cm3": 1, "/m3 m-3": 1e-6 }),
  diameter: measure("a diameter", "0.1 um", { cm: 1, um: 1e-4, nm: 1e-7 }),
  spread: positive
    .min(1, "a geometric standard deviation is at least 1")
    .max(4, "this cannot exceed 4")
    .optional(),
  sections: z
    .int("expected a whole number")
    .min(1, "at least 1")
    .max(200, "at most 200")
    .optional(),
  accommodation: probability.positive("this must be positive").optional(),
  density: measure("a density", "1.5 g/cm3", { "g/cm3": 1, "kg/m3": 1e-3 }).optional(),
  surfaceTension: measure("a surface tension", "25 dyn/cm", {
    "dyn/cm mN/m": 1,
    "N/m": 1e3,
  }).optional(),
  nucleation: flag.optional(),
});

const walls = section({
  area: measure("an area for each volume", "2 m2/m3", { "/cm cm2/cm3": 1, "m2/m3 /m m-1": 0.01 }),
  transfer: measure("a velocity", "1 m/min", {
    "cm/s": 1,
    "m/s": 100,
    "m/min": 100 / 60,
  }).optional(),
  accommodation: probability.optional(),
  affinity: positive
    .describe("The wall's partitioning coefficient over the particles'.")
    .optional(),
  monolayer: quantities.massConcentration.optional(),
  particleLoss: quantities.frequency.describe("Of particles of 0.1 um.").optional(),
});

export const aerosolSchema = section({
  method: z.enum(METHODS, `expected one of ${METHODS.join(", ")}`).optional(),
  primary: mass.optional(),
  primaryMolarMass: quantities.molarMass.optional(),
  absorbingMass: mass.describe("Primary and secondary together.").optional(),
  observed: observedCarbonSchema.optional(),
  monolayer: quantities.massConcentration.describe("What bare particles adsorb into.").optional(),
  activity: z.enum(["ideal", "unifac"], "expected ideal or unifac").optional(),
  oligomers: either(
    flag,
    section({
      rate: quantities.frequency.optional(),
      molarMass: quantities.molarMass.optional(),
      massPerCarbon: positive.min(1, "OM/OC is at least 1").optional(),
    }),
  ).optional(),
  particles: particles.optional(),
  walls: walls.optional(),
});

export type AerosolData = z.output<typeof aerosolSchema>;
