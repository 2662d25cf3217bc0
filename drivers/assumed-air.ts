import type { Mechanism, Species } from "../compiler/ir/mechanism.js";
import type { Diagnostics } from "../io/diagnostic.js";
import type { Scenario } from "../scenario/read.js";

/**
 * An undeclared O2, N2 or H2O is a constant gas of the air. A scenario that gives it as it gives a
 * reactant means a variable species, and so does one that says nothing of water.
 */
export function settleAssumedAir(
  mechanism: Mechanism,
  { data, locate }: Scenario,
  diagnostics: Diagnostics,
): Mechanism {
  if (!data || !mechanism.species.some(({ isAssumedAir }) => isAssumedAir)) return mechanism;
  const givenAsReactant = (name: string): (string | number)[] | undefined => {
    const key = (["initial", "emissions"] as const).find((each) =>
      Object.hasOwn(data[each] ?? {}, name),
    );
    if (key) return [key, name];
    const injection = (data.injections ?? []).findIndex(({ add, set }) =>
      Object.hasOwn({ ...add, ...set }, name),
    );
    return injection >= 0 ? ["injections", injection] : undefined;
  };
  const species = mechanism.species.map((each): Species => {
    const { name, isAssumedAir, initial } = each;
    if (!isAssumedAir || data.integrate?.includes(name)) return each;
    const variable = { ...each, constant: false, initial: undefined, isAssumedAir: undefined };
    const path = givenAsReactant(name);
    if (!path) return initial || (data.water ?? data.humidity) !== undefined ? each : variable;
    const message = `${name} is not declared and is given here, so it is a variable that reactions use up`;
    diagnostics.report("doubtful-name", message, locate(path, "key"), {
      hint: "to hold it, declare it as constant or list it under constraints; to say that this is meant, list it under integrate",
    });
    return variable;
  });
  return { ...mechanism, species };
}
