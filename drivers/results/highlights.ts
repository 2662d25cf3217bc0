// What the summary and the report of a run show first.
import { usualName } from "../../compiler/ir/synonyms.js";
import type { RunResult } from "./result.js";

export interface ResultSeries {
  readonly name: string;
  readonly values: readonly number[];
}

export const HEADLINE = ["O3", "NO", "NO2", "OH", "HO2", "HCHO", "PAN", "HNO3"];

const BULK = ["M", "N2", "O2", "H2O"];

export function rangeOf(values: readonly number[]): [low: number, high: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The gases that change: those observed, the usual ones, then those that change most. */
export function leadingSpecies({ species, observations, conditions }: RunResult): ResultSeries[] {
  // A constant number density has a mixing ratio that follows the air, and so does the reverse.
  const air = conditions.get("air")?.values ?? [];
  const followsAir = (values: readonly number[]): boolean =>
    [1, -1].some((power) =>
      values.every(
        (value, row) => Math.abs((value / values[0]) * (air[row] / air[0]) ** power - 1) < 1e-9,
      ),
    );
  return Array.from(species, ([name, values]) => {
    const [low, high] = rangeOf(values);
    const usual = HEADLINE.indexOf(usualName(name));
    const rank = (usual < 0 ? HEADLINE.length : usual) - (observations.has(name) ? 100 : 0);
    return { name, values, change: high - low, rank };
  })
    .filter(
      ({ name, values, change }) =>
        observations.has(name) ||
        (change > 0 &&
          !/^(particle|pathway|wall):/.test(name) &&
          !BULK.includes(usualName(name)) &&
          !followsAir(values)),
    )
    .sort((a, b) => a.rank - b.rank || b.change - a.change);
}

export const byPeak = (a: ResultSeries, b: ResultSeries): number =>
  rangeOf(b.values)[1] - rangeOf(a.values)[1];

/** The particle mass of each species that condenses, in µg m⁻³, the largest first. */
export function particleMasses({ particles }: RunResult): ResultSeries[] {
  return Array.from(particles, ([name, values]) => ({ name, values }))
    .filter(({ name, values }) => name !== "total" && values.some((mass) => mass > 0))
    .sort(byPeak);
}

function sumOf(parts: readonly ResultSeries[]): number[] {
  return parts[0].values.map((_, row) => parts.reduce((sum, { values }) => sum + values[row], 0));
}

/** Adds up the products of one pathway: SV_1 and SV_2 make SV_*. */
export function byPathway(masses: readonly ResultSeries[]): ResultSeries[] {
  const groups = new Map<string, ResultSeries[]>();
  for (const mass of masses) {
    const name = mass.name.replace(/_\d+$/, "_*");
    groups.set(name, [...(groups.get(name) ?? []), mass]);
  }
  return Array.from(groups, ([name, parts]) =>
    parts.length > 1 ? { name, values: sumOf(parts) } : parts[0],
  ).sort(byPeak);
}
