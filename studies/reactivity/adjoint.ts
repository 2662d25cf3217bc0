// The gains from any number of compounds, as the derivatives by their additions, from one adjoint.
import { buildModel } from "../../compiler/backends.js";
import type { Reaction } from "../../compiler/ir/mechanism.js";
import { sweepBackward, type Direction } from "../../drivers/box/sensitivity/sweeps.js";
import { valueAt } from "../../scenario/series/signal.js";
import type { StudyContext } from "../analysis/context.js";
import { volumeWeight } from "../analysis/integrated-rates.js";
import type { Measure } from "../analysis/measure.js";
import { refuseUncovered } from "../sensitivity/coverage.js";
import { recordRun } from "../sensitivity/linearise.js";
import { addObservers } from "../sensitivity/observers.js";
import type { Increments } from "./increment.js";

/** No mechanism has a blank in a name. */
const SUPPLY_INPUT = "supply of additions";

/** For each compound, the measure's gain at `time` for one whole supply, as amount × weight. */
export async function differentiateByAdditions(
  context: StudyContext,
  { base, inflow, additions }: Increments,
  measure: Measure,
  time: number,
  compounds: readonly string[],
): Promise<number[]> {
  refuseUncovered(context, base, [], [measure]);
  const { mechanism, series } = addObservers(base, [measure], false);
  // It emits nothing. Each compound is a change of its yields.
  const source: Reaction = {
    label: SUPPLY_INPUT,
    role: { kind: "process", process: "emission", input: SUPPLY_INPUT },
    reactants: [],
    products: [],
    rate: { kind: "input", name: SUPPLY_INPUT, unit: "" },
    photolytic: false,
    span: base.scenario.locate(["mechanism"]),
  };
  const reactions = [...mechanism.reactions, source];
  const program = { ...base.program, mechanism: { ...mechanism, reactions } };
  const model = await buildModel(program, "wasm", "brief", true);

  const places = new Map(model.species.map(({ name }, place) => [name, place]));
  const directions = compounds.map((name): Direction => {
    const parts = additions
      .get(name)!
      .parts.map(([part, moles]) => [places.get(part)!, moles] as const);
    return {
      from: inflow.injection,
      initial: parts.map(([place, moles]) => [place, moles * inflow.initial]),
      rates: [],
      yields: parts.map(([place, moles]) => [reactions.length - 1, place, moles]),
    };
  });
  const setup = {
    ...base.setup,
    inputs: { ...base.setup.inputs, [SUPPLY_INPUT]: inflow.emission },
  };
  const times = setup.times.filter((each) => each <= time);
  // A ppt of each, also of those that are only emitted.
  const trace = 1e-12 * valueAt(setup.air, times[0]);
  const amounts = directions.flatMap(({ initial }) =>
    initial.map(([place]) => [place, trace] as const),
  );
  const run = recordRun({ box: { ...base, program, setup }, model, series }, times, {
    from: inflow.injection,
    amounts,
  });

  const weight = volumeWeight(base.stated);
  const termAt = (row: number, sign: number): { series: number; row: number; weight: number } => ({
    series: 0,
    row,
    weight: (sign * valueAt(weight, times[row]) * valueAt(setup.air, times[row])) / 1e9,
  });
  const gain = [termAt(times.length - 1, 1), ...(measure.isRise ? [termAt(0, -1)] : [])];
  return sweepBackward(run, [gain], directions)[0];
}
