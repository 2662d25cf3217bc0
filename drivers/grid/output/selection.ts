// What a run shows: its species and families, and its sites.
import { didYouMean, listNames } from "../../../io/suggest.js";
import { listReadouts } from "../../../runtime/readout.js";
import { propertyNeededFor, unitSize, type Unit } from "../../../runtime/units.js";
import type { OutputQuantity } from "../plan.js";
import type { Planner } from "../planner.js";
import { selectAverages, type AverageSelection } from "./average-selection.js";

export interface Site {
  readonly name: string;
  /** Its place among all columns. */
  readonly column: number;
}

export interface OutputSelection {
  /** Aerosol is in µg m⁻³ on maps, and in the run's unit at sites, as in a box. */
  readonly mapped: readonly OutputQuantity[];
  readonly atSites: readonly OutputQuantity[];
  readonly sites: readonly Site[];
  readonly layers: number;
  readonly averages?: AverageSelection;
}

export const isAerosol = (name: string): boolean => /^(particle|pathway):/.test(name);

export function selectOutput(planner: Planner, unit: Unit): OutputSelection {
  const { context, grid, files, domain } = planner;
  const { diagnostics, locate } = context;
  const readouts = listReadouts(context.model);
  const all = [...readouts.keys()];
  const varying = all.filter((name) => !planner.amounts.constants.has(name));
  const namedUnder = (key: "species" | "means" | "eightHourMaximum"): string[] =>
    [grid.output?.[key] ?? []].flat().flatMap((name) => {
      const found =
        name.endsWith("*") && !readouts.has(name)
          ? all.filter((each) => each.startsWith(name.slice(0, -1)))
          : all.filter((each) => each === name);
      if (found.length === 0)
        diagnostics.report(
          "unknown-species",
          `${context.model.name} has no species ${name}`,
          locate(["grid", "output", key]),
          { hint: didYouMean(name, all) },
        );
      return found;
    });
  const shown = (names: readonly string[], unitOf: (name: string) => Unit): OutputQuantity[] => {
    const isKnown = (name: string): boolean =>
      readouts.get(name)!.terms.every(([info]) => unitSize(unitOf(name), info, 1) !== undefined);
    const lost = names.filter((name) => !isKnown(name));
    if (lost.length > 0)
      diagnostics.report(
        "left-out",
        `left out of the result, for want of a ${propertyNeededFor(unit)}: ${listNames(lost)}`,
        locate(["mechanism"]),
      );
    return names.filter(isKnown).map((name) => ({ name, unit: unitOf(name) }));
  };
  const sites = Object.entries(grid.sites ?? {}).map(([name, position]): Site => {
    const place = ["grid", "sites", name];
    const column = domain.columnAt(planner.resolvePoint(position, place));
    return {
      name,
      column:
        column ??
        files.refuse(`${name} lies outside the grid`, place, `the grid has ${planner.extent}`),
    };
  });
  const { layers = domain.mesh.nz } = grid.output ?? {};
  if (layers > domain.mesh.nz)
    files.refuse(`the grid has only ${domain.mesh.nz} layers`, ["grid", "output", "layers"]);
  const onMaps = (names: readonly string[]): OutputQuantity[] =>
    shown([...new Set(names)], (name) => (isAerosol(name) ? "ug/m3" : unit));
  const chosen = namedUnder("species");
  const mapped = onMaps(chosen.length > 0 ? chosen : varying);
  const atSites = sites.length > 0 ? shown(all, () => unit) : [];
  const averages = selectAverages(planner, (key) => onMaps(namedUnder(key)), atSites, layers);
  return { mapped, atSites, sites, layers, averages };
}
