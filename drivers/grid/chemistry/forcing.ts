// The constants, light and inputs of a run.
import { readSunlitRates } from "../../../scenario/light/rates.js";
import type { Signal } from "../../../scenario/series/signal.js";
import { planAbsorbingMass } from "./monitors.js";
import type { GridForcing } from "../plan.js";
import type { Planner } from "../planner.js";

export async function planForcing(planner: Planner, isSteady: boolean): Promise<GridForcing> {
  const { setup, context } = planner;
  const each = <T>(
    signals: Iterable<[string, Signal]>,
    of: (signal: Signal, name: string) => T,
  ): Record<string, T> =>
    Object.fromEntries(Array.from(signals, ([name, signal]) => [name, of(signal, name)]));
  const sunlit = readSunlitRates(context);
  const curves = new Map(sunlit.rates.map(({ name, fit, table }) => [name, { fit, table }]));
  return {
    constants: each(setup.held, (amount) => planner.mixingRatio(amount)),
    inputs: each(Object.entries(setup.inputs), (signal) => planner.scalar(signal)),
    photolysis: each(Object.entries(setup.photolysis), (signal, name) =>
      curves.has(name)
        ? { ...planner.scalar(sunlit.factor), curve: curves.get(name) }
        : planner.scalar(signal),
    ),
    isSteady,
    epoch: curves.size > 0 ? context.calendar!.toSeconds() : undefined,
    absorbingMass: await planAbsorbingMass(planner),
  };
}
