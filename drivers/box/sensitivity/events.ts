// The derivative of an event, such as an injection, and its transpose.
import type { BoxEvent } from "../../../scenario/processes.js";
import type { AppliedEvent } from "../time-loop.js";

/** Species s of one lane is `values[first + s × stride]`. */
export interface LaneView {
  readonly values: Float64Array;
  readonly first: number;
  readonly stride: number;
}

/** Amounts in molecules cm⁻³, by the model's species. */
export type SpeciesChanges = readonly (readonly [species: number, change: number])[];

export function addTo({ values, first, stride }: LaneView, changes: SpeciesChanges): void {
  for (const [species, change] of changes) values[first + species * stride] += change;
}

export function dotWith({ values, first, stride }: LaneView, changes: SpeciesChanges): number {
  return changes.reduce(
    (sum, [species, change]) => sum + change * values[first + species * stride],
    0,
  );
}

interface LinearisedChange {
  readonly species: number;
  readonly kept: number;
  readonly after: number;
  /** Of a family's member: its weight over the family's sum before the event. Otherwise 0. */
  readonly share: number;
}

/** δafter = kept δbefore − after Σ share δbefore. The second term scales a family back to its sum. */
export class LinearisedEvent {
  readonly cause: BoxEvent;
  private readonly changes: LinearisedChange[];

  constructor({ changes, cause }: AppliedEvent, indexOf: (species: string) => number) {
    this.cause = cause;
    const weights = new Map(cause.restores);
    const weightOf = (species: string): number => weights.get(species) ?? 0;
    const total = changes.reduce((sum, { species, before }) => sum + weightOf(species) * before, 0);
    this.changes = changes.map(({ species, kept, after }) => ({
      species: indexOf(species),
      kept,
      after,
      share: weightOf(species) && weightOf(species) / total,
    }));
  }

  repeat(state: Float64Array): void {
    for (const { species, after } of this.changes) state[species] = after;
  }

  applyToTangent(view: LaneView): void {
    this.multiply(view, "share", "after");
  }

  applyToAdjoint(view: LaneView): void {
    this.multiply(view, "after", "share");
  }

  private multiply(
    { values, first, stride }: LaneView,
    inner: "share" | "after",
    outer: "share" | "after",
  ): void {
    let sum = 0;
    for (const change of this.changes)
      sum += change[inner] * values[first + change.species * stride];
    for (const change of this.changes) {
      const at = first + change.species * stride;
      values[at] = change.kept * values[at] - change[outer] * sum;
    }
  }
}
