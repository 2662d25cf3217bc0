import { CONTROL, type Model } from "./model.js";
import type { Failure } from "./result.js";

const MAX_REACTIONS = 5;

const brief = (value: number): string => String(Number(value.toPrecision(4)));

export interface FailureEvent {
  readonly cell: number;
  readonly time: number;
  readonly reason: Failure["reason"];
  /** What went wrong, as a clause. */
  readonly cause: string;
}

export function createFailure({ cause, ...setback }: FailureEvent, species?: string): Failure {
  const message = `cell ${setback.cell} failed at ${Number(setback.time.toPrecision(9))} s: ${cause}`;
  return { ...setback, ...(species === undefined ? {} : { species }), reactions: [], message };
}

/**
 * Names the species behind a failure in `lane`, and its main reactions. The kernel must hold the
 * rates and tendencies at `current`, and the error of the last attempt in `solution`.
 */
export function explainFailure(model: Model, lane: number, event: FailureEvent): Failure {
  const { memory, lanes, layout } = model.kernel;
  const read = (array: number, slot: number): number => memory[(array + slot) * lanes + lane];
  const worst = findWorstSpecies(model, read, event.reason);
  const species = model.species[worst].name;
  const size = (value: number): number => (Number.isNaN(value) ? Infinity : Math.abs(value));
  const reactions = model.reactions
    .flatMap(({ label, equation, changes }, index) =>
      changes
        .filter(([name]) => name === species)
        .map(([, netYield]) => ({
          label,
          equation,
          tendency: netYield * read(layout.rate, index),
        })),
    )
    .filter(({ tendency }) => tendency !== 0)
    .sort((a, b) => Math.sign(size(b.tendency) - size(a.tendency)) || 0)
    .slice(0, MAX_REACTIONS);
  const failure = createFailure(event, species);
  const lines = [
    failure.message,
    `The worst species is ${species}, at ${read(layout.current, worst).toExponential(3)} molecules/cm³.` +
      (reactions.length > 0 ? " Its main reactions, in molecules/cm³/s:" : ""),
    ...reactions.map(
      ({ label, equation, tendency }) =>
        `  ${tendency.toExponential(3).padStart(11)}  ${label}) ${equation}`,
    ),
  ];
  return { ...failure, reactions, message: lines.join("\n") };
}

export function describeSmallStep(step: number): string {
  return `the step size fell to ${brief(step)} s`;
}

/** The one with the largest error or, where errors say nothing, the one that changes fastest. */
function findWorstSpecies(
  { kernel: { layout }, species }: Model,
  read: (array: number, slot: number) => number,
  reason: Failure["reason"],
): number {
  const overflowed = species.findIndex((_, index) => !Number.isFinite(read(layout.current, index)));
  if (overflowed >= 0) return overflowed;
  const relative = read(layout.control, CONTROL.relativeTolerance);
  const scaled = (array: number): number[] =>
    Array.from({ length: layout.controlled || species.length }, (_, index) => {
      const scale =
        read(layout.absoluteTolerance, index) + relative * Math.abs(read(layout.current, index));
      const ratio = Math.abs(read(array, index)) / scale;
      return Number.isNaN(ratio) ? Infinity : ratio;
    });
  const errors = scaled(layout.solution);
  const errorsTell =
    errors.every(Number.isFinite) &&
    (reason === "too-many-steps" || errors.some((error) => error > 1));
  const scores = errorsTell ? errors : scaled(layout.tendency);
  return scores.reduce((best, score, index) => (score > scores[best] ? index : best), 0);
}
