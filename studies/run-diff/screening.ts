// Finds the changes that are too weak to need a run of their own, from one adjoint for each indicator.
import { buildModel } from "../../compiler/backends.js";
import { findJumps } from "../../compiler/check/jumps.js";
import type { Switch } from "../../compiler/diff/hybrid.js";
import { AIR, concentration, number, quotient } from "../../compiler/ir/expression.js";
import { replaceLeaves } from "../../compiler/ir/rewrite.js";
import type { Program } from "../../compiler/read.js";
import { sweepBackward } from "../../drivers/box/sensitivity/sweeps.js";
import { Trajectory } from "../../drivers/box/sensitivity/trajectory.js";
import { addProcessReactions } from "../../drivers/process-reactions.js";
import type { SolverOptions } from "../../runtime/options.js";
import type { Scenario } from "../../scenario/read.js";
import type { Setup } from "../../scenario/setup.js";
import { sumOf } from "../analysis/statistics.js";
import { findUncoveredMethods } from "../sensitivity/coverage.js";
import { observerOf } from "../sensitivity/observers.js";
import { findIndicators, sampleTimes, type IndicatorChanges } from "./indicators.js";

/** The adjoints cost some 30 runs. They save more only in an explicit mechanism, most of which is minor in any one run. */
const MIN_SWITCHES = 100;
const MIN_SPECIES = 400;
/** A rate that changes by no more than this factor cannot have much more effect than its slope says. */
const MAX_RATE_RATIO = 2;

/**
 * The effects that the first order gives to within the solver's tolerance, which is all that the difference
 * of two runs could give. Where sensitivities do not cover the run, there are none.
 */
export async function screenSwitches(
  hybrid: Program,
  stated: Setup,
  scenario: Scenario,
  solver: SolverOptions & { readonly rtol: number },
  switches: readonly Switch[],
): Promise<Map<Switch, IndicatorChanges>> {
  const isLarge = switches.length >= MIN_SWITCHES && hybrid.mechanism.species.length >= MIN_SPECIES;
  if (!isLarge || findUncoveredMethods(scenario).length > 0) return new Map();
  const span = scenario.locate([]);
  const { mechanism: withProcesses, setup } = addProcessReactions(hybrid.mechanism, stated, span);

  // Each switch becomes a species that stays at 0, so that it has a sensitivity as an initial amount.
  const names = new Set(switches.map(({ name }) => name));
  const switched = replaceLeaves(withProcesses, (leaf) =>
    leaf.kind === "input" && names.has(leaf.name) ? concentration(leaf.name) : undefined,
  );
  const indicators = findIndicators(
    switched,
    switched.species.map(({ name }) => name),
  );
  const reactions = [...switched.reactions];
  const series = indicators.map(({ members }) =>
    members.map((name) => {
      const observer = observerOf(name, quotient(number(1e9), AIR), span);
      return reactions.push({ ...observer, inAllPhases: true }) - 1;
    }),
  );
  const species = [
    ...switched.species,
    ...Array.from(names, (name) => ({ name, constant: false, span })),
  ];
  const mechanism = { ...switched, species, reactions };
  if (findJumps(mechanism).length > 0) return new Map();

  const model = await buildModel({ ...hybrid, mechanism }, "wasm", "brief", true);
  const times = sampleTimes(setup);
  const run = new Trajectory({ model, setup: { ...setup, times }, solver, series });
  if (run.result.status !== "ok") return new Map();
  const weights = times.map(
    (_, row) => (row === 0 || row === times.length - 1 ? 0.5 : 1) / (times.length - 1),
  );
  const places = new Map(model.species.map(({ name }, place) => [name, place]));
  const slopes = sweepBackward(
    run,
    series.map((_, index) => weights.map((weight, row) => ({ series: index, row, weight }))),
    switches.map(({ name }) => ({ initial: [[places.get(name)!, 1]], rates: [], yields: [] })),
  );
  const tolerances = run.values.map(
    (values) => solver.rtol * Math.abs(sumOf(values.map((value, row) => value * weights[row]))),
  );
  return new Map(
    switches.flatMap((each, at) => {
      const isWeak = slopes.every(
        (all, index) => Math.abs(all[at]) <= (isMild(each) ? tolerances[index] : 0),
      );
      const shifts = Object.fromEntries(
        indicators.map(({ name }, index) => [name, slopes[index][at]]),
      );
      return isWeak ? [[each, shifts] as const] : [];
    }),
  );
}

/** The only loss of a fast species has no slope, and yet taking it away changes everything. */
function isMild({ difference: { change } }: Switch): boolean {
  return Math.abs(Math.log(change?.rateRatio ?? 0)) <= Math.log(MAX_RATE_RATIO);
}
