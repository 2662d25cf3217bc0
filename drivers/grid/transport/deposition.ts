// Dry deposition: the scenario's velocities and frequencies, and fields of velocities.
import type { Path } from "../../../scenario/context.js";
import { readQuantitySignal } from "../../../scenario/series/series.js";
import type { Deposition } from "../plan.js";
import type { Planner } from "../planner.js";

/** In m/s. Nothing deposits faster. */
const MAX_VELOCITY = 10;

export async function planDeposition(planner: Planner): Promise<Deposition[]> {
  const { context, amounts, files, grid, domain } = planner;
  const losses: Deposition[] = [];
  const add = (written: string, keys: Path, loss: Omit<Deposition, "species">): void => {
    for (const name of amounts.resolveSpecies(written, keys)) {
      const species = planner.resolveTransported(name, keys);
      if (losses.some((other) => other.species === species))
        files.refuse(`${name} is under deposition already`, keys);
      if (species !== undefined) losses.push({ species, ...loss });
    }
  };
  for (const [name, given] of Object.entries(context.data.deposition ?? {})) {
    const { signal, like } = readQuantitySignal(context, given, ["deposition", name]);
    add(name, ["deposition", name], {
      rate: planner.scalar(signal),
      isVelocity: like.unit === "m/s",
    });
  }
  if (!grid.deposition) return losses;
  const dataset = await files.open(grid.deposition.file, ["grid", "deposition", "file"]);
  for (const [name, variable] of Object.entries(grid.deposition.variables)) {
    const keys = ["grid", "deposition", "variables", name];
    const track = files.named(dataset, variable, keys);
    const rate = await files.at(keys, () => {
      domain.check(track, [1]);
      return planner.addField(track, keys, {
        factor: track.measure({ "m s-1": "cm/s" }).factor,
        range: [0, MAX_VELOCITY],
      });
    });
    add(name, keys, { rate, isVelocity: true });
  }
  return losses;
}
