// Runs a box for a few series.
import type { PreparedBox } from "../../drivers/box/run.js";
import { PARTICLE } from "../../runtime/readout.js";
import type { Path } from "../../scenario/context.js";
import { timesEvery } from "./analysis.js";
import type { StudyContext } from "./context.js";
import { resolveSeriesName, seriesNamesOf } from "./measure.js";

export const unitOf = (name: string): "ppb" | "ug/m3" =>
  name.startsWith(PARTICLE) ? "ug/m3" : "ppb";

/** In seconds: peaks and means need more rows than a scenario may ask for. */
const MAX_OUTPUT_STEP = 600;
const MAX_ROWS = 20000;

export function boxSeriesName(
  context: StudyContext,
  prepared: PreparedBox,
  written: string,
  path: Path,
): string {
  return resolveSeriesName(context, seriesNamesOf(prepared), written, path);
}

/** `names` are those of the model. Gases are in ppb, and particles in µg m⁻³. */
export async function runBoxSeries(
  context: StudyContext,
  prepared: PreparedBox,
  names: readonly string[],
): Promise<{ start?: string; times: readonly number[]; series: (readonly number[])[] }> {
  const { setup } = prepared;
  const step = Math.max(MAX_OUTPUT_STEP, (setup.times.at(-1)! - setup.times[0]) / MAX_ROWS);
  const times = setup.times[1] - setup.times[0] > step ? timesEvery(step, setup) : setup.times;
  const { species, particles, start } = await context.run(
    { ...prepared, setup: { ...setup, times } },
    { units: "ppb" },
  );
  return {
    start,
    times,
    series: names.map(
      (name) =>
        (unitOf(name) === "ppb" ? species.get(name) : particles.get(name.slice(PARTICLE.length)))!,
    ),
  };
}
