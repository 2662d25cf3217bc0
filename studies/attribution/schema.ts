// The keys under `attribution` in a study.
import { z } from "zod";
import { section } from "../../scenario/schema/shapes.js";
import { nameList, atKey, stepKey, dominantKey, choice } from "../analysis/shapes.js";

export const attributionSchema = section({
  species: nameList("species").default(["O3"]),
  at: atKey,
  step: stepKey,
  dominant: dominantKey,
  aerosol: choice("parent", "oxidant").default("parent"),
});

export type AttributionSettings = z.output<typeof attributionSchema>;
