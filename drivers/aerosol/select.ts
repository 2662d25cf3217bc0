// Applies the aerosol method that a scenario selects.
import { buildModel } from "../../compiler/backends.js";
import { ONE } from "../../compiler/ir/expression.js";
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import type { Target } from "../../compiler/names.js";
import type { Program } from "../../compiler/read.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { absorbs, type Model } from "../../runtime/model.js";
import type { Scenario } from "../../scenario/read.js";
import type { AerosolData } from "../../scenario/schema/aerosol.js";
import { withChamber } from "./chamber/reactions.js";
import { createChamber } from "./chamber/sections.js";
import { withOligomers } from "./oligomers.js";
import { condensedShare, withPathwayYields } from "./pathways.js";
import type { AerosolPlan } from "./recorder.js";

type AerosolKey = keyof AerosolData;

const PHASE_KEYS: AerosolKey[] = [
  "primary",
  "primaryMolarMass",
  "absorbingMass",
  "observed",
  "monolayer",
];

/** The keys that mean something to each method. */
const KEYS: Record<NonNullable<AerosolData["method"]>, AerosolKey[]> = {
  equilibrium: [...PHASE_KEYS, "activity", "oligomers"],
  yield: PHASE_KEYS,
  fixed: [],
  dynamic: ["primary", "primaryMolarMass", "particles", "walls"],
};

/** Of condensed species in the sections of the dynamic method. */
const MAX_AMOUNTS = 20_000;

export function applyAerosolMethod(
  program: Program,
  scenario: Scenario,
  diagnostics: Diagnostics,
): Program {
  const aerosol = scenario.data?.aerosol;
  if (!aerosol) return program;
  if (program.mechanism.species.some(absorbs))
    return {
      ...program,
      mechanism: applyMethod(program.mechanism, aerosol, scenario, diagnostics),
    };
  const message = `${program.mechanism.name} has no condensable organic species`;
  diagnostics.report("unused-input", message, scenario.locate(["aerosol"], "key"));
  return program;
}

function applyMethod(
  mechanism: Mechanism,
  aerosol: AerosolData,
  scenario: Scenario,
  diagnostics: Diagnostics,
): Mechanism {
  const { locate } = scenario;
  const { method = "equilibrium", oligomers } = aerosol;
  for (const key of Object.keys(aerosol) as AerosolKey[]) {
    if (key === "method" || KEYS[method].includes(key)) continue;
    const others = Object.entries(KEYS).flatMap(([name, keys]) => (keys.includes(key) ? name : []));
    diagnostics.report(
      "invalid-scenario",
      `the method ${method} has no use for '${key}'`,
      locate(["aerosol", key], "key"),
      { hint: `it goes with method: ${others.join(" or ")}` },
    );
  }
  if (aerosol.observed && aerosol.absorbingMass !== undefined) {
    const message = "give the absorbing mass or the observed carbon, but not both";
    diagnostics.report("invalid-scenario", message, locate(["aerosol", "observed"], "key"));
  }
  switch (method) {
    case "yield":
      checkAbsorbingMass(scenario, diagnostics);
      return withPathwayYields(mechanism, condensedShare);
    case "fixed":
      return withPathwayYields(mechanism, () => ONE);
    case "dynamic": {
      const span = locate(["aerosol", "method"]);
      const particles =
        aerosol.particles ??
        diagnostics.abort("missing-input", "the dynamic method needs seed particles", span, {
          hint: "add particles: { number: 9700 /cm3, diameter: 0.1 um }",
        });
      const chamber = createChamber(mechanism, particles);
      const amounts = chamber.vapours.length * (chamber.seeds.length + chamber.nuclei.length);
      if (amounts > MAX_AMOUNTS) {
        const message = `${chamber.vapours.length} species in every section make more than ${MAX_AMOUNTS} amounts`;
        diagnostics.abort("limit-exceeded", message, span, { hint: "use fewer sections" });
      }
      return withChamber(mechanism, chamber, aerosol.walls, span);
    }
    case "equilibrium": {
      if (!oligomers) return mechanism;
      const span = locate(["aerosol", "oligomers"], "key");
      return withOligomers(mechanism, oligomers === true ? {} : oligomers, span, diagnostics);
    }
  }
}

function checkAbsorbingMass({ data, locate }: Scenario, diagnostics: Diagnostics): void {
  const { aerosol = {}, inputs, grid } = data!;
  const { primary, absorbingMass, observed, monolayer } = aerosol;
  const masses = [primary, absorbingMass, observed, monolayer, inputs?.POA, inputs?.ABSORBING_MASS];
  if (masses.some((mass) => mass !== undefined) || Object.keys(grid?.monitors ?? {}).length > 0)
    return;
  diagnostics.report(
    "missing-input",
    "a yield needs a mass to absorb into",
    locate(["aerosol", "method"]),
    {
      hint: `give absorbingMass, or ${grid ? "grid.monitors" : "the observed carbon"}`,
    },
  );
}

/** For a box. `program` is what `withAerosol` made of `written`. Undefined if nothing condenses. */
export function planAerosolOutput(
  written: Program,
  program: Program,
  { data }: Scenario,
): AerosolPlan | undefined {
  const { method = "equilibrium", particles } = data?.aerosol ?? {};
  const { mechanism } = method === "equilibrium" ? program : written;
  const organics = mechanism.species.filter(absorbs);
  if (!mechanism.species.some(({ volatility }) => volatility)) return undefined;
  return {
    method,
    organics,
    pathways: program.mechanism.species.flatMap(({ role }) =>
      role?.kind === "pathway" ? role.label : [],
    ),
    chamber: particles && organics.length > 0 ? createChamber(mechanism, particles) : undefined,
  };
}

/** The model of a program that `withAerosol` has made. `diagnostics` are told what stays ideal. */
export async function buildRunnable(
  program: Program,
  { data, locate }: Scenario,
  target: Target,
  diagnostics = new Diagnostics(),
): Promise<Model> {
  const use = data?.grid ? "lasting" : "brief";
  if (data?.aerosol?.activity !== "unifac") return buildModel(program, target, use);
  const mechanism = { ...program.mechanism, isNonIdeal: true };
  const model = await buildModel({ ...program, mechanism }, target, use);
  const names = model.species.filter(absorbs).map(({ name }) => name);
  const { createUnifac: unifacFor } = await import("./unifac.js");
  const span = locate(["aerosol", "activity"]);
  return { ...model, activity: await unifacFor(mechanism, names, span, diagnostics) };
}
