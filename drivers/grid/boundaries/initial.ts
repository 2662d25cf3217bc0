// The air at the start: the scenario's, or that of another run.
import type { SpeciesInfo } from "../../../runtime/model.js";
import { valueAt } from "../../../scenario/series/signal.js";
import { startingAmount } from "../../../scenario/setup.js";
import { recordsAt } from "../inputs/fields.js";
import { FileFieldReader } from "../inputs/file-field.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { Planner } from "../planner.js";
import { matchSpeciesVariables } from "./species-variables.js";

/** The mixing ratio with which the scenario itself starts a species. */
export function initialRatio({ setup }: Planner, info: SpeciesInfo): number {
  return startingAmount(setup, info) / valueAt(setup.air, setup.first);
}

/** Checks the file now, and gives what fills the state of every cell. */
export async function planInitialState(
  planner: Planner,
  readAir: StartingAirReader,
): Promise<(state: Float64Array) => Promise<void>> {
  const { grid, files, domain, species, amounts, setup } = planner;
  const { nx, ny, nz } = domain.mesh;
  const keys = ["grid", "initial", "file"];
  const points = Array.from({ length: nx * ny }, (_, column) => domain.centreOf(column));
  const variables = grid.initial
    ? await matchSpeciesVariables(planner, readAir, "initial", points)
    : [];
  const fileFields = await files.at(keys, () =>
    variables.map(({ species: place, track, options }) => ({
      place,
      field: planner.describeField(track, options, [setup.first, setup.first]),
    })),
  );
  const uniform = species.map((name, at) =>
    fileFields.some(({ place }) => place === at)
      ? 0
      : initialRatio(planner, amounts.species.get(name)!),
  );
  return (state) =>
    files.at(keys, async () => {
      for (let cell = 0; cell < nx * ny * nz; cell++) state.set(uniform, cell * species.length);
      const reader = new FileFieldReader(planner.files.opened);
      for (const { place, field } of fileFields) {
        const [before, after] = field.times;
        const share = field.times.length > 1 ? (setup.first - before) / (after - before) : 0;
        for (const record of recordsAt(field, setup.first)) {
          (await reader.read(field, record)).forEach((ratio, at) => {
            const cell = (at % (nx * ny)) * nz + Math.floor(at / (nx * ny));
            state[cell * species.length + place] += ratio * (record === 0 ? 1 - share : share);
          });
        }
      }
    });
}
