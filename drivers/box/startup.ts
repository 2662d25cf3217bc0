import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { runStartup } from "../../compiler/startup.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { combine, valueAt } from "../../scenario/series/signal.js";
import { startingAmount, type Setup } from "../../scenario/setup.js";

/** Carries out the mechanism's .INS INIT on the state at which the solver begins. */
export function applyStartup(
  written: Mechanism,
  setup: Setup,
  diagnostics: Diagnostics,
): { mechanism: Mechanism; setup: Setup } {
  if (!written.startup?.length) return { mechanism: written, setup };
  const { first } = setup;
  const air = valueAt(setup.air, first);
  const species = new Map(written.species.map((each) => [each.name, each]));
  const { mechanism, amounts } = runStartup(
    written,
    {
      temperature: valueAt(setup.temperature, first),
      air,
      given: ({ kind, name }) => {
        if (kind === "condition") return first;
        const signal =
          kind === "concentration"
            ? setup.held.get(name)
            : (kind === "input" ? setup.inputs : setup.photolysis)[name];
        if (signal) return valueAt(signal, first);
        const info = kind === "concentration" ? species.get(name) : undefined;
        return info && startingAmount(setup, info);
      },
    },
    diagnostics,
  );

  const initial = new Map(setup.initial);
  const held = new Map(setup.held);
  for (const [name, amount] of amounts) {
    if (species.get(name)!.constant) {
      held.set(
        name,
        combine([setup.air], (density) => (amount * density) / air),
      );
    } else if (!held.has(name)) {
      initial.set(name, amount);
    }
  }
  return { mechanism, setup: { ...setup, initial, held } };
}
