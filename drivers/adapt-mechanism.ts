// What a scenario changes in its mechanism, before anything else is matched to it.
import type { Mechanism } from "../compiler/ir/mechanism.js";
import { usualName } from "../compiler/ir/synonyms.js";
import type { Program } from "../compiler/read.js";
import type { Diagnostics } from "../io/diagnostic.js";
import { didYouMean } from "../io/suggest.js";
import { successorsIn } from "../scenario/model-description.js";
import type { Scenario } from "../scenario/read.js";
import { applyAerosolMethod } from "./aerosol/select.js";
import { settleAssumedAir } from "./assumed-air.js";
import { setCoefficients } from "./scenario-coefficients.js";

/** The box, the grid and the comparison of two mechanisms all begin here. */
export function adaptMechanism(
  written: Program,
  scenario: Scenario,
  diagnostics: Diagnostics,
): Program {
  const program = setCoefficients(written, scenario);
  const withAir = settleAssumedAir(program.mechanism, scenario, diagnostics);
  const mechanism = integrateConstants(withAir, scenario, diagnostics);
  return applyAerosolMethod({ ...program, mechanism }, scenario, diagnostics);
}

/** Makes variable the species under `integrate`. One that is variable already stays as it is. */
function integrateConstants(
  mechanism: Mechanism,
  { data, locate }: Scenario,
  diagnostics: Diagnostics,
): Mechanism {
  const names = data?.integrate ?? [];
  if (names.length === 0) return mechanism;
  const species = new Map(mechanism.species.map((each) => [each.name, each]));
  const successors = successorsIn(mechanism);
  names.forEach((name, index) => {
    const span = locate(["integrate", index]);
    const found = species.get(name);
    if (successors.has(name)) return;
    if (!found) {
      const hint = didYouMean(name, species.keys());
      diagnostics.report("unknown-species", `${mechanism.name} has no species ${name}`, span, {
        hint,
      });
    } else if (usualName(name) === "M") {
      diagnostics.report(
        "invalid-scenario",
        `${name} is the air itself, which follows T and p`,
        span,
      );
    } else if (found.constant && !found.initial && !Object.hasOwn(data?.initial ?? {}, name)) {
      diagnostics.report("missing-input", `${name} has no amount to start from`, span, {
        hint: "give it under initial",
      });
    } else species.set(name, { ...found, constant: false });
  });
  return { ...mechanism, species: [...species.values()] };
}
