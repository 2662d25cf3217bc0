// The absorbing mass of Russell (2003, section 5.5): daily organic carbon and hourly fine particles,
// each kriged from its own monitors.
import { krigingMatrix } from "../../../physics/kriging.js";
import { withDailyMeans } from "../../../scenario/observed-carbon.js";
import { readSignal } from "../../../scenario/series/series.js";
import { combine, type Signal } from "../../../scenario/series/signal.js";
import type { AbsorbingMass, KrigedField } from "../plan.js";
import type { Planner } from "../planner.js";
import { ABSORBING_MASS } from "./conditions.js";

const KEYS = ["grid", "monitors"];

export async function planAbsorbingMass(planner: Planner): Promise<AbsorbingMass | undefined> {
  const { grid, context, files, domain } = planner;
  const cell = domain.cellSize;
  const monitors = Object.entries(grid.monitors ?? {}).map(
    ([name, { organicCarbon, fineParticles, ...position }]) => {
      const keys = [...KEYS, name];
      if ((organicCarbon ?? fineParticles) === undefined)
        files.refuse("a monitor needs organicCarbon or fineParticles", keys);
      const [i, j] = planner.resolvePoint(position, keys);
      return {
        name,
        keys,
        organicCarbon,
        fineParticles,
        point: [i * cell[0], j * cell[1]] as const,
      };
    },
  );
  if (monitors.length === 0) {
    if (grid.massPerCarbon !== undefined)
      files.refuse("massPerCarbon goes with monitors", ["grid", "massPerCarbon"]);
    return undefined;
  }
  if (!context.model.inputs.some(({ name }) => name === ABSORBING_MASS))
    files.refuse("nothing in this run condenses into an absorbing mass", KEYS);

  type Monitor = (typeof monitors)[number];
  const kriged = async (
    among: readonly Monitor[],
    signals: readonly Signal[],
  ): Promise<KrigedField> => {
    const points = among.map(({ point }) => point);
    among.forEach(({ point: [x, y], keys }, at) => {
      const duplicate = among
        .slice(0, at)
        .find(({ point: [u, v] }) => Math.hypot(x - u, y - v) < 1);
      if (duplicate)
        files.refuse(`this monitor lies where ${duplicate.name} does, and measures the same`, keys);
    });
    const coefficients = (await krigingMatrix(points)).map((row) =>
      planner.scalar(
        combine(signals, (...values) =>
          row.reduce((sum, weight, at) => sum + weight * values[at], 0),
        ),
      ),
    );
    return { points, coefficients };
  };

  const carbon = monitors.filter(({ organicCarbon }) => organicCarbon !== undefined);
  if (carbon.length === 0) files.refuse("no monitor has organicCarbon", KEYS);
  const { massPerCarbon = 1 } = grid;
  const organic = await kriged(
    carbon,
    carbon.map(({ organicCarbon, keys }) =>
      combine(
        [readSignal(context, organicCarbon!, [...keys, "organicCarbon"])],
        (mass) => mass * massPerCarbon,
      ),
    ),
  );
  const withFineParticles = monitors.filter(({ fineParticles }) => fineParticles !== undefined);
  if (withFineParticles.length === 0) return { cell, organic };
  const both = withFineParticles.map(({ fineParticles, keys }) =>
    withDailyMeans(context, fineParticles!, [...keys, "fineParticles"]),
  );
  return {
    cell,
    organic,
    fine: [
      await kriged(
        withFineParticles,
        both.map(({ hourly }) => hourly),
      ),
      await kriged(
        withFineParticles,
        both.map(({ daily }) => daily),
      ),
    ],
  };
}
