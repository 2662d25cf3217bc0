// The air beyond the sides and the top: the scenario's, or that of another run.
import { sumBySpecies } from "../../../scenario/amounts.js";
import { constantSignal } from "../../../scenario/series/signal.js";
import type { GridPoint } from "../domain/domain.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { GridField, Boundaries } from "../plan.js";
import type { Planner } from "../planner.js";
import { initialRatio } from "./initial.js";
import { matchSpeciesVariables } from "./species-variables.js";

export async function planBoundaries(
  planner: Planner,
  readAir: StartingAirReader,
): Promise<Boundaries> {
  const { context, amounts, grid, files, domain } = planner;
  const [background, aloft] = (["background", "aloft"] as const).map((key) => {
    const portions = amounts.portions(context.data[key], [key]);
    for (const { parts, path } of portions)
      for (const [name] of parts) planner.resolveTransported(name, path);
    return sumBySpecies(portions);
  });
  const transported = planner.species.slice(0, planner.transportedCount);
  const stated = transported.map((name) => {
    if (context.data.background)
      return background.has(name) ? planner.mixingRatio(background.get(name)!) : undefined;
    const ratio = initialRatio(planner, amounts.species.get(name)!);
    return ratio > 0 ? planner.scalar(constantSignal(ratio)) : undefined;
  });
  const none = planner.scalar(constantSignal(0));
  const top = transported.map((name) => {
    if (!context.data.aloft) return undefined;
    return aloft.has(name) ? planner.mixingRatio(aloft.get(name)!) : none;
  });

  const nested: GridField[][] = transported.map(() => []);
  if (grid.boundaries) {
    const { nx, ny } = domain.mesh;
    const along = (count: number, at: (place: number) => GridPoint): GridPoint[] =>
      Array.from({ length: count }, (_, place) => at(place + 0.5));
    const points = [
      along(ny, (j) => [-0.5, j]),
      along(ny, (j) => [nx + 0.5, j]),
      along(nx, (i) => [i, -0.5]),
      along(nx, (i) => [i, ny + 0.5]),
    ].flat();
    const keys = ["grid", "boundaries", "file"];
    const variables = await matchSpeciesVariables(planner, readAir, "boundaries", points);
    await files.at(keys, () => {
      for (const { species, track, options } of variables)
        nested.at(species)?.push(planner.addField(track, keys, options));
    });
  }
  return {
    top,
    sides: nested.map((buffers, at) =>
      buffers.length > 0 || !stated[at] ? buffers : [stated[at]],
    ),
  };
}
