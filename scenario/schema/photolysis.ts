// The scenario's `photolysis` section.
import { z } from "zod";
import { named, section, text, varying, oneOrMore } from "./shapes.js";
import * as quantities from "../../io/units/quantities.js";

const moments = oneOrMore(z.union([z.string(), z.number()]), "a time such as 2 h or 06:00");

export const photolysisSchema = section({
  rates: named(
    varying(quantities.frequency),
    "Photolysis rates, by the names that the mechanism uses.",
  ),
  default: quantities.frequency.optional(),
  zenith: varying(quantities.zenith).optional(),
  table: oneOrMore(z.string(), "a CSV file of rates by zenith angle or a shipped mechanism"),
  crossSections: oneOrMore(z.string(), "a file, a folder or a shipped mechanism"),
  sunlight: text("the path of actinic fluxes by zenith angle").optional(),
  lamp: text("the path of a lamp's spectrum").optional(),
  jNO2: varying(quantities.frequency).optional(),
  jNO2Name: text("the mechanism's name for the photolysis rate of NO2").optional(),
  factor: varying(quantities.factor).optional(),
  lights: section({ on: moments, off: moments, every: quantities.duration.optional() }).optional(),
});
