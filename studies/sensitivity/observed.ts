// A scenario's observations, in the terms of a measure.
import type { PreparedBox } from "../../drivers/box/prepared.js";
import type { Concentration } from "../../io/units/quantities.js";
import { isOneSubstance } from "../../runtime/readout.js";
import { unitSize } from "../../runtime/units.js";
import type { Path } from "../../scenario/context.js";
import { valueAt } from "../../scenario/series/signal.js";
import type { StudyContext } from "../analysis/context.js";
import type { Measure } from "../analysis/measure.js";

export interface ObservedValue {
  readonly time: number;
  readonly value: number;
}

/** Those that lie within the run, in the measure's unit. A difference has none. */
export function readObserved(
  context: StudyContext,
  box: PreparedBox,
  measure: Measure,
  path: Path,
): ObservedValue[] {
  const { observations, times } = box.setup;
  const [[first], ...others] = measure.readouts;
  const all =
    observations.get(measure.name) ?? (others.length === 0 ? observations.get(first) : []);
  return (measure.isRise ? [] : (all ?? []))
    .filter(({ time }) => time >= times[0] && time <= times.at(-1)!)
    .map(({ time, value }) => ({
      time,
      value: inUnitOf(context, box, measure, value, time, path),
    }));
}

export function inUnitOf(
  context: StudyContext,
  { setup }: PreparedBox,
  { name, terms, unit }: Measure,
  amount: Concentration,
  time: number,
  path: Path,
): number {
  if (amount.unit === unit) return amount.value;
  const info = isOneSubstance(terms) ? terms[0][0] : { name };
  const air = valueAt(setup.air, time);
  const ratio = (unitSize(amount.unit, info, air) ?? NaN) / (unitSize(unit, info, air) ?? NaN);
  if (Number.isNaN(ratio))
    context.refuse(
      "missing-property",
      `${name} cannot be turned from ${amount.unit} into ${unit}`,
      path,
    );
  return amount.value * ratio;
}
