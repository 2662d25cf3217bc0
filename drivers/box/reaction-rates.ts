import { ConditionFeed, type Conditions } from "../../runtime/conditions.js";
import type { Model } from "../../runtime/model.js";
import { withPartitioning } from "../../runtime/partition.js";

/** The rate of each reaction in one cell, in molecules cm⁻³ s⁻¹. */
export function computeReactionRates(
  model: Model,
  concentrations: Float64Array,
  conditions: Conditions,
  time: number,
): number[] {
  const kernel = withPartitioning(model);
  const { memory, lanes, layout } = kernel;
  const feed = new ConditionFeed(model, conditions, 1);
  concentrations.forEach((value, place) => (memory[(layout.state + place) * lanes] = value));
  kernel.updateFixed();
  feed.feed(0, 0, time);
  feed.updateCoefficients();
  kernel.reactionRates();
  return model.reactions.map((_, index) => memory[(layout.rate + index) * lanes]);
}
