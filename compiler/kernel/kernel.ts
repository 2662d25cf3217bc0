import { CONDITION, CONTROL, MAX_STAGES } from "../../runtime/model.js";
import { DEPENDS_ON } from "../ir/dependence.js";
import type { Mechanism } from "../ir/mechanism.js";
import { deriveDerivatives, type Derivatives } from "./derivatives/module.js";
import { planSystem, type KernelPlan } from "./plan.js";
import type { ArrayName, KernelModule, KernelProgram } from "./program.js";
import { deriveSystem, type System, type SystemOptions } from "./system.js";
import { tabledForm } from "./tabled.js";
import { unrolledForm } from "./unrolled.js";
import type { Variables } from "./variables.js";
import { paddedSize, vectorProcedures } from "./vectors.js";

/**
 * The largest `KernelPlan.size` to unroll. SAPRC-99 has about 3,500, and MCM isoprene 29,000. Straight code
 * takes longer to compile, which a model that will advance many cells can afford.
 */
const MAX_UNROLLED_SIZE = { brief: 12_000, lasting: 60_000 } as const;

/** A form, or the use from which one follows. */
export type FormChoice = "unrolled" | "tabled" | keyof typeof MAX_UNROLLED_SIZE;

/** Derives the numeric program of a mechanism. */
export function buildKernel(
  mechanism: Mechanism,
  variables: Variables,
  choice: FormChoice = "brief",
  options: SystemOptions = {},
): KernelProgram {
  const system = deriveSystem(mechanism, variables, options);
  const plan = planSystem(system);
  const unroll = plan.size <= { ...MAX_UNROLLED_SIZE, unrolled: Infinity, tabled: -1 }[choice];
  const form = unroll ? unrolledForm(plan) : tabledForm(plan);
  const { blocks } = system.coefficients;
  const modules: KernelModule[] = [
    {
      name: "rates",
      purpose:
        "Rate coefficients, reaction rates and tendencies. Laws are in molecule, cm³, s and K.",
      procedures: [
        {
          name: "updateFixed",
          purpose: "The coefficients that never change.",
          blocks: blocks[DEPENDS_ON.nothing],
        },
        {
          name: "updateThermal",
          purpose: "The coefficients that follow the air. Constant reactants are multiplied in.",
          blocks: blocks[DEPENDS_ON.air],
        },
        {
          name: "updateForced",
          purpose: "The coefficients that follow light, inputs or time.",
          blocks: blocks[DEPENDS_ON.forcing],
        },
        {
          name: "reactionRates",
          purpose: "The rate of every reaction, in molecules cm⁻³ s⁻¹.",
          blocks: [...blocks[DEPENDS_ON.state], ...form.reactionRates],
        },
        {
          name: "tendencies",
          purpose: "Production less loss of every species.",
          blocks: form.tendencies,
        },
      ],
    },
    {
      name: "jacobian",
      purpose: "The exact, sparse Jacobian.",
      procedures: [
        {
          name: "jacobian",
          purpose:
            "The derivatives of the rates, and from them J[A, B], that of A's tendency by B.",
          blocks: form.jacobian,
        },
      ],
    },
    {
      name: "solver",
      purpose: "The linear algebra of a Rosenbrock step.",
      procedures: [
        {
          name: "factorise",
          purpose: "Factorises shift × I − J in place, into −L, −U and the reciprocal pivots.",
          blocks: form.factorise,
        },
        { name: "solve", purpose: "Solves for `solution` in place.", blocks: form.solve },
        ...vectorProcedures(system.speciesCount, system.controlled),
      ],
    },
  ];
  const derivatives = options.sensitivities ? deriveDerivatives(system, plan, unroll) : undefined;
  if (derivatives) modules.push(derivatives.module);
  return { ...layOut(system, plan, variables, form.sharedSlots, derivatives), modules };
}

function layOut(
  system: System,
  plan: KernelPlan,
  variables: Variables,
  sharedSlots = 0,
  derivatives?: Derivatives,
): Omit<KernelProgram, "modules"> {
  const { constants, photolysis, inputs } = variables;
  const unknowns = system.unknowns.length;
  const vectorSize = paddedSize(unknowns);
  const known = {
    conditions: CONDITION.firstConstant + constants.length + photolysis.length + inputs.length,
    // Each stage has two sums over earlier stages, and so has the end of the step.
    control: CONTROL.firstWeight + MAX_STAGES * (MAX_STAGES + 2),
    current: vectorSize,
    state: vectorSize,
    absoluteTolerance: vectorSize,
    tendency: vectorSize,
    solution: vectorSize,
    pivot: vectorSize,
    stages: MAX_STAGES * vectorSize,
    drift: vectorSize,
    zeros: vectorSize,
    savedRate: plan.rates.length,
    rate: plan.rates.length,
  };
  const own = {
    k: system.coefficients.slots,
    shared: sharedSlots,
    partial: plan.partials.length,
    matrix: plan.jacobian.length,
    row: vectorSize,
  };
  let slots = 0;
  const arrays = {} as Record<ArrayName, { start: number; size: number }>;
  for (const [name, size] of Object.entries({
    ...known,
    ...own,
    ...derivatives?.known,
    ...derivatives?.own,
  })) {
    arrays[name as ArrayName] = { start: slots, size };
    slots += size;
  }
  arrays.memory = { start: 0, size: slots };
  const startsOf = (sizes: object): Record<string, number> =>
    Object.fromEntries(Object.keys(sizes).map((name) => [name, arrays[name as ArrayName].start]));
  const layout = {
    ...startsOf(known),
    vectorSize,
    controlled: system.controlled,
    unknowns,
    reactions: plan.rates.length,
    partitions: variables.partitions,
    ...(derivatives && {
      derivatives: {
        ...startsOf(derivatives.known),
        matrix: arrays.matrix.start,
        ...derivatives.sizes,
      },
    }),
  } as KernelProgram["layout"];
  return { slots, arrays, layout };
}
