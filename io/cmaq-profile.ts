// CMAQ's vertical profiles of initial and boundary values, as if they were a NetCDF file. Up to version
// 5.2 they are text on sigma levels; from 5.3 they are CSV, with heights.
import { DRY_AIR_GAS_CONSTANT, GRAVITY } from "../physics/air.js";
import { DataError, type NetcdfFile, type NetcdfVariable } from "./netcdf/types.js";
import type { Source } from "./source.js";

/** The last dimension of a profile's species. It has the `PROFILE_SIDES`, or one profile for all. */
export const PROFILE_DIMENSION = "SIDE";
export const PROFILE_SIDES = ["north", "east", "south", "west"] as const;

interface ProfileRow {
  readonly unit: string;
  /** For each side, by layer. */
  readonly sides: number[][];
}

/** The profile's pressures at σ = 1 and σ = 0, in pascal. */
const SURFACE_PRESSURE = 1e5;
const TOP_PRESSURE = 1e4;
/** The standard atmosphere, in K, K/m and m. */
const SURFACE_TEMPERATURE = 288.15;
const LAPSE_RATE = 0.0065;
const TROPOPAUSE = 11_000;

/** The older format has no units. Its aerosol is by mass, number or surface, and its gases are in ppmV. */
const AEROSOL = /^(A\w{2,}[IJK]|ASEAS|ASEACAT|ACORS|ASOIL|(NUM|SRF)(ATKN|ACC|COR))$/;
const CSV_HEADING = /^\s*"?VNAME"? *[,;\t]/im;
const SIGMA_HEADING = /^[ \t]*\d+[ \t,]+\d+[ \t,]+1\.0*([ \t,]+\d?\.\d*)+[ \t]*$/m;

/** In metres, in the standard atmosphere. */
function heightOfSigma(sigma: number): number {
  const ratio = (TOP_PRESSURE + sigma * (SURFACE_PRESSURE - TOP_PRESSURE)) / SURFACE_PRESSURE;
  const exponent = (DRY_AIR_GAS_CONSTANT * LAPSE_RATE) / GRAVITY;
  const height = (SURFACE_TEMPERATURE / LAPSE_RATE) * (1 - ratio ** exponent);
  if (height <= TROPOPAUSE) return height;
  const coldest = SURFACE_TEMPERATURE - LAPSE_RATE * TROPOPAUSE;
  const atTropopause = (coldest / SURFACE_TEMPERATURE) ** (1 / exponent);
  return TROPOPAUSE + ((DRY_AIR_GAS_CONSTANT * coldest) / GRAVITY) * Math.log(atTropopause / ratio);
}

/** Undefined for a text that is no profile. */
export function readCmaqProfile({ path, text }: Source): NetcdfFile | undefined {
  const isCsv = CSV_HEADING.test(text);
  const lines = text.split("\n");
  const heading = lines.findIndex((line) => (isCsv ? CSV_HEADING : SIGMA_HEADING).test(line));
  if (heading < 0) return undefined;
  const refuse = (line: number, cause: string): never => {
    throw new DataError(`line ${line + 1} of ${path}: ${cause}`);
  };
  const delimiter = isCsv ? /[,;\t]/.exec(lines[heading].trim())![0] : /[\s,]+/;
  const wordsOf = (line: number): string[] =>
    lines[line]
      .replace(/["']([^"']*)["']/g, (_, quoted: string) => `${quoted.trim()} `)
      .replace(/[\s,;]+$/, "")
      .trim()
      .split(delimiter)
      .map((word) => word.trim());
  const head = wordsOf(heading);
  const layers = isCsv ? head.length - 2 : Number(head[0]);
  const sigmas = head.slice(2).map(Number);
  if (
    !isCsv &&
    (sigmas.length !== layers + 1 || sigmas.some((sigma, at) => sigma >= sigmas[at - 1]))
  )
    refuse(heading, `expected ${layers + 1} sigma levels that fall from 1`);

  const rows = new Map<string, ProfileRow>();
  let side: number | undefined;
  for (let line = heading + 1; line < lines.length; line++) {
    const [name, ...rest] = wordsOf(line);
    // The line after the sigma levels has a date, which CMAQ does not use.
    if (name === "" || name.startsWith("#") || (!isCsv && line === heading + 1 && /^\d/.test(name)))
      continue;
    const named = PROFILE_SIDES.findIndex((each) => each === name.toLowerCase());
    if (named >= 0 && rest.length === 0) {
      side = named;
      continue;
    }
    const unit = isCsv ? (rest.shift() ?? "") : AEROSOL.test(name) ? "ug m-3" : "ppmV";
    const values = rest.map((word) => Number(word.replace(/d/i, "e").replace(",", ".") || NaN));
    if (values.length !== layers || !values.every(Number.isFinite))
      refuse(line, `expected ${layers} numbers for ${name}`);
    if (!rows.has(name)) rows.set(name, { unit, sides: [] });
    if (rows.get(name)!.sides.at(side ?? 0)) refuse(line, `${name} is listed twice`);
    rows.get(name)!.sides[side ?? 0] = values;
  }
  if (!isCsv && rows.size !== Number(head[1]))
    refuse(heading, `this announces ${head[1]} species, but there are ${rows.size}`);

  const height = isCsv
    ? rows.get("ZH")
    : {
        unit: "m",
        sides: [
          sigmas
            .slice(1)
            .map((sigma, at) => (heightOfSigma(sigma) + heightOfSigma(sigmas[at])) / 2),
        ],
      };
  if (!height) return refuse(heading, "there is no row ZH with the heights of the layers");
  for (const name of ["ZH", "ZF", "PRES"]) rows.delete(name);
  return describeAsFile(path, height, rows, side === undefined ? 1 : PROFILE_SIDES.length);
}

function describeAsFile(
  path: string,
  height: ProfileRow,
  rows: ReadonlyMap<string, ProfileRow>,
  sideCount: number,
): NetcdfFile {
  const [heights] = height.sides;
  const z: NetcdfVariable = {
    name: "z",
    dimensions: ["z"],
    shape: [heights.length],
    attributes: new Map([["units", height.unit]]),
    read: () => Float64Array.from(heights),
  };
  const species = Array.from(rows, ([name, { unit, sides }]): NetcdfVariable => {
    const lacking = PROFILE_SIDES.slice(0, sideCount).find((_, side) => !sides.at(side));
    if (lacking) throw new DataError(`${path} has no profile of ${name} for the ${lacking} side`);
    return {
      name,
      dimensions: ["z", "y", PROFILE_DIMENSION],
      shape: [heights.length, 1, sideCount],
      attributes: new Map([["units", unit]]),
      read: () =>
        Float64Array.from(heights.flatMap((_, layer) => sides.map((side) => side[layer]))),
    };
  });
  return {
    path,
    attributes: new Map(),
    variables: new Map([z, ...species].map((each) => [each.name, each])),
  };
}
