// All that is known of a cell which the solver could not advance.
import type { CellStep } from "../../../runtime/cells.js";
import { fieldValue, type Conditions, type Field } from "../../../runtime/conditions.js";
import type { Failure } from "../../../runtime/result.js";

/** A cell at the start of the period in which the solver failed. In molecule, cm³, second, kelvin. */
export interface FailedCell {
  readonly cell: number;
  readonly start: number;
  readonly duration: number;
  readonly failure: Failure;
  readonly temperature: number;
  readonly air: number;
  readonly concentrations: Readonly<Record<string, number>>;
  /** What emission and mixing added in a second. */
  readonly sources: Readonly<Record<string, number>>;
  /** Each at the start, the middle and the end. */
  readonly constants: Readonly<Record<string, number[]>>;
  readonly photolysis: Readonly<Record<string, number[]>>;
  readonly inputs: Readonly<Record<string, number[]>>;
}

/** `step` is that of this cell alone, and `species` are in the order of its concentrations. */
export function describeFailedCell(
  cell: number,
  step: CellStep,
  species: readonly string[],
  failure: Failure,
): FailedCell {
  const { start = 0, duration } = step;
  const bySpecies = (values: ArrayLike<number>): Record<string, number> =>
    Object.fromEntries(species.map((name, at) => [name, values[at]]));
  const sampleInTime = (fields: Conditions["inputs"] = {}): Record<string, number[]> =>
    Object.fromEntries(
      Object.entries(fields).map(([name, field]) => [
        name,
        [0, 0.5, 1].map((share) => fieldValue(field as Field, start + share * duration, 0)),
      ]),
    );
  return {
    cell,
    start,
    duration,
    failure,
    temperature: fieldValue(step.temperature, start, 0),
    air: fieldValue(step.air!, start, 0),
    concentrations: bySpecies(step.concentrations),
    sources: bySpecies(step.sources!),
    constants: sampleInTime(step.constants),
    photolysis: sampleInTime(step.photolysis),
    inputs: sampleInTime(step.inputs),
  };
}
