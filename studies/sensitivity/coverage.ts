// What sensitivities do not cover. Rates that jump are refused when the model is compiled.
import { reachedByRates } from "../../compiler/ir/mechanism.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { Diagnostics } from "../../io/diagnostic.js";
import type { Scenario } from "../../scenario/read.js";
import type { StudyContext } from "../analysis/context.js";
import type { Measure } from "../analysis/measure.js";
import type { Parameter } from "./parameters.js";

export function refuseUncovered(
  context: StudyContext,
  box: PreparedBox,
  parameters: readonly Parameter[],
  measures: readonly Measure[],
): void {
  const diagnostics = new Diagnostics();
  for (const { what, path } of findUncoveredMethods(box.scenario))
    diagnostics.report(
      "unsupported",
      `sensitivities do not cover ${what}`,
      box.scenario.locate(path),
    );
  diagnostics.throwIfErrors();
  refuseFrozen(context, box, parameters);

  const measured = new Set(measures.flatMap(({ terms }) => terms.map(([{ name }]) => name)));
  const budget = box.mechanism.species.find(
    ({ name, role }) => measured.has(name) && role?.kind === "counter" && role.isBudget,
  );
  const ofYield = parameters.find(({ kind }) => kind === "yield");
  if (budget && ofYield)
    context.refuse(
      "unsupported",
      `sensitivities to yields do not cover ${budget.name}, a counter of LOSS or PRODUCTION`,
      ofYield.path,
      "give the yield a name under .LET, and ask for that value",
    );
}

/** Each with the key of the scenario that selects it. */
export function findUncoveredMethods({ data }: Scenario): { what: string; path: string[] }[] {
  const { solver, aerosol } = data ?? {};
  return [
    { isUsed: solver?.clip, what: "clipping", path: ["solver", "clip"] },
    {
      isUsed: aerosol?.activity === "unifac",
      what: "UNIFAC's activity coefficients",
      path: ["aerosol", "activity"],
    },
    {
      isUsed: aerosol?.method === "dynamic",
      what: "the dynamic method of aerosol",
      path: ["aerosol", "method"],
    },
  ].filter(({ isUsed }) => isUsed);
}

/** .INS INIT has computed its values before the run, so no derivative passes through it. */
function refuseFrozen(
  context: StudyContext,
  { description: { mechanism } }: PreparedBox,
  parameters: readonly Parameter[],
): void {
  for (const { definition, span } of mechanism.startup ?? []) {
    const rate = { kind: "definition", name: definition } as const;
    const reaction = { label: "", reactants: [], products: [], rate, photolytic: false, span };
    const { definitions, leaves } = reachedByRates({ ...mechanism, reactions: [reaction] });
    const read = new Set([
      ...definitions.slice(0, -1).map(({ name }) => `definition ${name}`),
      ...leaves.map((leaf) => (leaf.kind === "number" ? "" : `${leaf.kind} ${leaf.name}`)),
    ]);
    const found = parameters.find(
      ({ species = [], leaves: own = [] }) =>
        species.some((name) => read.has(`concentration ${name}`)) ||
        own.some(({ kind, name }) => read.has(`${kind} ${name}`)),
    );
    if (found)
      context.refuse(
        "unsupported",
        `sensitivities do not cover ${found.name}, from which .INS INIT computes ${definition}`,
        found.path,
        "list the other parameters by name",
      );
  }
}
