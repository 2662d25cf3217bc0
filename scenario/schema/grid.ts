// The scenario's `grid` section.
import { z } from "zod";
import { quantity, scaled, type Quantity } from "../../io/units/quantity.js";
import { oneOrMore, either, named, section, text, varying } from "./shapes.js";
import * as quantities from "../../io/units/quantities.js";

/** A plain number in the unit whose factor is 1. It may be negative only if `signed`. */
function scalarQuantity(
  name: string,
  example: string,
  units: Record<string, number>,
  signed = false,
): Quantity<number> {
  const check = (value: number): string | false => !signed && value < 0 && "cannot be negative";
  return quantity({ name, example, units: scaled(units), check });
}

const LENGTHS = { m: 1, km: 1000 };
const SPEEDS = { "m/s": 1, "cm/s": 0.01, "km/h": 1 / 3.6 };

const coordinate = scalarQuantity("a distance", "-12 km", LENGTHS, true);
const level = scalarQuantity("a height", "80 m", LENGTHS);
const speed = scalarQuantity("a speed", "3 m/s", SPEEDS);
const direction = scalarQuantity("a direction", "180 deg", { deg: 1 }, true);
const diffusivity = scalarQuantity("a diffusivity", "10 m2/s", { "m2/s": 1, "cm2/s": 1e-4 });
const mass = varying(quantities.massConcentration);

const flag = z.boolean("expected true or false");
const count = z.int("expected a whole number").min(1, "this must be at least 1");
const share = z.number("expected a number").nonnegative("this cannot be negative");
const moment = z.union([z.string(), z.number()], "expected a time, such as 2 h or 06:00");
const files = oneOrMore(z.string(), "the path of a NetCDF file");
const someFiles = files.unwrap();
const variable = text("the name of a variable");
const names = oneOrMore(z.string(), "a name");

const pair = <T extends z.ZodType>(end: T): z.ZodOptional<z.ZodTuple<[T, T], null>> =>
  z.tuple([end, end], "expected two values, such as [-10 km, 10 km]").optional();

const cellRange = z
  .tuple([count, count], "expected the first and the last, counted from 1, such as [3, 12]")
  .optional();

const positionKeys = {
  x: coordinate.optional(),
  y: coordinate.optional(),
  latitude: quantities.latitude.optional(),
  longitude: quantities.longitude.optional(),
};
const position = section(positionKeys);

const region = section({
  x: pair(coordinate),
  y: pair(coordinate),
  latitude: pair(quantities.latitude),
  longitude: pair(quantities.longitude),
  centre: position.optional(),
  radius: quantities.height.optional(),
  file: files,
  variable: variable.describe("A mask: the share of each cell, from 0 to 1.").optional(),
});

const speciation = named(
  either(text("a species, compound or mixture").nullable(), z.record(z.string(), share)),
  "What each variable of the file is; null to leave it out.",
);
const units = named(
  text("a unit, such as kg/kg"),
  "The units of variables, in place of the file's.",
);

const levels = section({
  height: variable.describe("Above the ground.").optional(),
  pressure: variable.optional(),
  a: variable.describe("For hybrid levels, where p = a + b × surfacePressure.").optional(),
  b: variable.optional(),
  surfacePressure: variable.optional(),
  referencePressure: variable.describe("Multiplies a, if that is no pressure.").optional(),
}).refine(
  (given) =>
    /^(height|pressure|(a )?b surfacePressure|a b referencePressure surfacePressure)$/.test(
      Object.keys(given).sort().join(" "),
    ),
  "levels need height, or pressure, or a, b and surfacePressure",
);

const outerAir = section({ file: someFiles, speciation, units, levels: levels.optional() });

const source = section({
  sector: text("a name").describe("For scale factors; by default the source's name.").optional(),
  region: text("the name of a region").optional(),
  at: position.optional(),
  height: level.optional(),
  plumeHeight: quantities.height.describe("Emissions are spread evenly up to this.").optional(),
  emit: named(varying(quantities.release), "Species, compounds or mixtures."),
  profile: varying(quantities.factor).optional(),
  from: moment.optional(),
  until: moment.optional(),
  file: files,
  stacks: text("the path of SMOKE's stack groups").optional(),
  between: z.enum(["linear", "steps"], "expected linear or steps").optional(),
  speciation,
  units,
});

export const WEATHER_FIELDS = [
  "eastWind",
  "northWind",
  "temperature",
  "pressure",
  "water",
  "layerTop",
  "mixingHeight",
  "diffusivity",
  "frictionVelocity",
  "convectiveVelocity",
  "heatFlux",
  "latentHeatFlux",
  "inverseObukhovLength",
  "cloudWater",
  "urbanFraction",
  "lightFactor",
] as const;

export type WeatherField = (typeof WEATHER_FIELDS)[number];

const weatherVariables = Object.fromEntries(
  WEATHER_FIELDS.map((key) => [key, variable.optional()]),
);

export const gridSchema = section({
  columns: count.optional(),
  rows: count.optional(),
  cellSize: quantities.height.optional(),
  origin: section({ x: coordinate, y: coordinate }).describe("The south-west corner.").optional(),
  window: section({
    columns: cellRange,
    rows: cellRange,
    margin: count.describe("Cells to leave out along every side.").optional(),
  })
    .describe("The part of the meteorology's grid to run.")
    .optional(),
  layers: z
    .array(quantities.height, "expected the heights of the layers' tops")
    .min(1, "expected a height")
    .optional(),
  meteorology: section({
    file: someFiles,
    variables: section(
      weatherVariables as Record<WeatherField, z.ZodOptional<z.ZodString>>,
    ).optional(),
  }).optional(),
  wind: section({ speed: varying(speed), from: varying(direction) }).optional(),
  seaBreeze: section({
    coast: position,
    from: direction.describe("Where the sea lies."),
    speed: varying(scalarQuantity("a speed", "3 m/s", SPEEDS, true)).describe("Negative offshore."),
    depth: quantities.height,
    reach: quantities.height,
  }).optional(),
  lapseRate: scalarQuantity(
    "a lapse rate",
    "6.5 K/km",
    { "K/m": 1, "K/km": 1e-3 },
    true,
  ).optional(),
  diffusivity: varying(diffusivity).optional(),
  mixingScheme: z
    .enum(["acm2", "troen-mahrt"], "expected acm2 or troen-mahrt")
    .describe("By default acm2, if the meteorology has what it needs.")
    .optional(),
  horizontalDiffusivity: z
    .union(
      [z.literal("smagorinsky"), diffusivity],
      "expected smagorinsky, or a diffusivity such as 500 m2/s, which cannot be negative",
    )
    .describe("A value, or `smagorinsky` for one from the wind's deformation. None by default.")
    .optional(),
  leastDiffusivity: diffusivity.optional(),
  frictionVelocity: varying(speed).optional(),
  convectiveVelocity: varying(speed).optional(),
  step: quantities.duration.describe("The longest; 10 min by default.").optional(),
  transport: either(
    flag,
    section({
      advection: flag.optional(),
      mixing: flag.optional(),
      courant: z
        .number("expected a number")
        .positive("this must be positive")
        .max(1, "this cannot exceed 1")
        .optional(),
      except: names.describe("Species that stay in their cells, or `radicals`."),
    }),
  ).optional(),
  chemistry: flag.optional(),
  steadyLight: flag
    .describe("Holds light and inputs at their values in the middle of each step.")
    .optional(),
  initial: outerAir.optional(),
  boundaries: outerAir.optional(),
  deposition: section({
    file: someFiles,
    variables: z.record(
      z.string(),
      variable,
      "expected species with the variables of their velocities",
    ),
  }).optional(),
  regions: named(region, "Parts of the grid, for sources and scale factors."),
  sources: named(source, "Area, point and fire emissions, and files of them."),
  scale: named(
    section({
      factor: quantities.factor,
      sector: names,
      species: names,
      region: text("the name of a region").optional(),
    }),
    "Factors on emissions. Where several apply, they multiply.",
  ),
  monitors: named(
    section({
      ...positionKeys,
      organicCarbon: mass.describe("The mean of each day.").optional(),
      fineParticles: mass.optional(),
    }),
    "Measurements from which the absorbing mass is kriged.",
  ),
  massPerCarbon: z.number("expected a number").positive("this must be positive").optional(),
  sites: named(position, "Places whose series are kept."),
  output: section({
    species: names,
    means: names.describe("Species whose mean over each output interval is kept."),
    eightHourMaximum: names.describe("Species whose highest 8-hour mean of each day is kept."),
    layers: count.describe("How many, from the ground.").optional(),
    precision: z.enum(["single", "double"], "expected single or double").optional(),
  }).optional(),
});

export type GridData = z.output<typeof gridSchema>;
export type LevelsData = z.output<typeof levels>;
export type PositionData = z.output<typeof position>;
export type RegionData = z.output<typeof region>;
export type SourceData = z.output<typeof source>;
