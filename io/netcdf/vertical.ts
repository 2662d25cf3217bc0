// A variable's vertical coordinate (CF section 4.3), and whether a height is one above the ground.
import { parseUnit } from "../units/parse.js";
import { listCoordinates, refuseAttribute } from "./conventions.js";
import { findAxisRole } from "./orientation.js";
import { hasRecords } from "./times.js";
import { textAttribute, type NetcdfFile, type NetcdfVariable } from "./types.js";

export interface VerticalCoordinate {
  readonly variable: NetcdfVariable;
  /** A `height` is above the ground. An `altitude` is any other length, such as one above the sea. */
  readonly kind: "height" | "altitude" | "pressure" | "parametric";
  /** The size of its unit; for a length in metres, and for a pressure in pascal. */
  readonly factor: number;
}

const OTHER_DATUM = /altitude|geopotential|sea_level|geoid|ellipsoid|^depth/;
/** For files with no standard names, such as CAM's: "Geopotential Height (above sea level)". */
const OTHER_DATUM_IN_WORDS = /geopotential|sea[ _-]level|\b(a?msl|asl)\b/i;
const GROUND = /above[ _](the |local )?(ground|surface|terrain)|\bagl\b/i;

/** The attribute which says that a length is not measured upwards from the ground. */
function findOtherDatum(variable: NetcdfVariable): string | undefined {
  if (textAttribute(variable, "positive")?.toLowerCase() === "down") return "positive";
  const [attribute, pattern] = variable.attributes.has("standard_name")
    ? ["standard_name", OTHER_DATUM]
    : ["long_name", OTHER_DATUM_IN_WORDS];
  const text = textAttribute(variable, attribute) ?? "";
  return pattern.test(text) && !GROUND.test(text) ? attribute : undefined;
}

export function checkAboveGround(file: NetcdfFile, variable: NetcdfVariable): void {
  const attribute = findOtherDatum(variable);
  if (attribute)
    refuseAttribute(
      file,
      variable,
      attribute,
      "only heights above the ground, and pressures, can be matched to the grid's layers",
    );
}

function classify(variable: NetcdfVariable): VerticalCoordinate | undefined {
  const { base, factor = 1 } = parseUnit(textAttribute(variable, "units") ?? "") ?? {};
  const standard = textAttribute(variable, "standard_name") ?? "";
  if (variable.attributes.has("formula_terms") || standard.endsWith("_coordinate"))
    return { variable, kind: "parametric", factor };
  if (base === "Pa") return { variable, kind: "pressure", factor };
  if (base !== "m") return undefined;
  return { variable, kind: findOtherDatum(variable) ? "altitude" : "height", factor };
}

/** That of its levels' dimension, or one that `coordinates` names. A formula counts before any other. */
export function findVerticalCoordinate(
  file: NetcdfFile,
  variable: NetcdfVariable,
): VerticalCoordinate | undefined {
  const first = Number(hasRecords(file, variable));
  const levels = variable.dimensions.slice(first).at(-3);
  const isOneLevel = (variable.shape.slice(first).at(-3) ?? 1) === 1;
  const found = listCoordinates(file, variable)
    .filter(
      (each) =>
        each.dimensions.every((name) => variable.dimensions.includes(name)) &&
        (each.shape.length > 0 || isOneLevel) &&
        (findAxisRole(file, each.name) === "z" ||
          each.name === levels ||
          each.attributes.has("formula_terms")),
    )
    .flatMap((each) => classify(each) ?? []);
  return found.find(({ kind }) => kind === "parametric") ?? found.at(0);
}
