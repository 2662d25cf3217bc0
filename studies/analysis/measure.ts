// What an analysis reads from a run: a species, a family, particles, or a difference such as O3 - NO.
import { groupBy } from "../../compiler/ir/group.js";
import { isCounter } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { taggedSpecies } from "../../compiler/transform/tag.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { readRunTime, readStart } from "../../io/calendar.js";
import { Fault } from "../../io/fault.js";
import { didYouMean } from "../../io/suggest.js";
import { micrograms } from "../../runtime/model.js";
import { PARTICLE, listReadouts, Sampler, type Readout } from "../../runtime/readout.js";
import { splitDifference } from "../../scenario/changes.js";
import type { Path } from "../../scenario/context.js";
import { successorsIn } from "../../scenario/model-description.js";
import type { StudyContext } from "./context.js";
import type { IntegratedRates, NetYields } from "./integrated-rates.js";
import { MergedMechanism } from "./merged-mechanism.js";
import { sumOf, indexOfMax } from "./statistics.js";
import type { SteppedBox } from "./time-steps.js";

export interface Measure extends Readout {
  /** As the study writes it. */
  readonly name: string;
  /** The model's readouts that it is the sum of, each with its sign. */
  readonly readouts: readonly (readonly [name: string, sign: number])[];
  /** A difference counts from its value at the start, as Bowman's rise of O3 - NO does. */
  readonly isRise: boolean;
  readonly unit: "ppb" | "ug/m3";
}

export const unitOf = (name: string): Measure["unit"] =>
  name.startsWith(PARTICLE) ? "ug/m3" : "ppb";

/** The one of `names` that the study means: that of its own spelling, or else its only synonym. */
function findName(
  context: StudyContext,
  written: string,
  names: readonly string[],
): string | undefined {
  const name = context.own(written) ?? written;
  if (names.includes(name)) return name;
  const synonyms = names.filter((each) => usualName(each) === usualName(name));
  return synonyms.length === 1 ? synonyms[0] : undefined;
}

/** The name of a result's series. */
export function resolveSeriesName(
  context: StudyContext,
  names: readonly string[],
  written: string,
  path: Path,
): string {
  return (
    findName(context, written, names) ??
    context.refuse(
      "unknown-species",
      `${context.label} has no species ${written}`,
      path,
      didYouMean(written, names),
    )
  );
}

export function readMeasure(
  context: StudyContext,
  box: PreparedBox,
  name: string,
  path: Path,
): Measure {
  return createMeasureReader(context, box)(name, path);
}

/** For many measures of one box. */
export function createMeasureReader(
  context: StudyContext,
  { description, setup }: PreparedBox,
): (name: string, path: Path) => Measure {
  const all = listReadouts({ ...description.model, families: setup.families });
  // A species that was tagged, or lumped by itself, keeps its name for its gas and for its particles.
  const sums = new Map(Array.from(all.keys(), (each): [string, string[]] => [each, [each]]));
  for (const [whole, parts] of successorsIn(description.mechanism)) {
    for (const phase of ["", PARTICLE])
      if (all.has(phase + parts[0]))
        sums.set(
          phase + whole,
          parts.map((part) => phase + part),
        );
  }
  const names = [...sums.keys()];
  return (name, path) => {
    const sides = splitDifference(name, (each) => findName(context, each, names) !== undefined);
    const readouts = (sides ?? [name]).flatMap((side, at) =>
      sums
        .get(resolveSeriesName(context, names, side, path))!
        .map((each) => [each, at === 0 ? 1 : -1] as const),
    );
    const [phase, otherPhase] = new Set(readouts.map(([each]) => all.get(each)!.phase));
    if (otherPhase)
      context.refuse(
        "invalid-scenario",
        "a difference needs two gases, or two amounts of particles",
        path,
      );
    const terms = readouts.flatMap(([each, sign]) =>
      all.get(each)!.terms.map(([info, weight]) => [info, sign * weight] as const),
    );
    const isRise = sides !== undefined || / [-−] /.test(name);
    return { name, readouts, isRise, terms, phase, unit: phase === "gas" ? "ppb" : "ug/m3" };
  };
}

/** A measure whose sources are to be traced. */
export function readTraceableMeasure(
  context: StudyContext,
  box: PreparedBox,
  name: string,
  path: Path,
): Measure {
  const measure = readMeasure(context, box, name, path);
  const names = new Set(measure.terms.map(([info]) => info.name));
  const fixed = box.description.mechanism.species.find(
    (each) => names.has(each.name) && (each.constant || isCounter(each)),
  );
  if (fixed)
    context.refuse(
      "invalid-scenario",
      `${fixed.name} is a constant or a counter, and has no sources`,
      path,
    );
  return measure;
}

/** The mechanism with its copies merged, except those that one of the measures tells apart. */
export function mergeFor(
  { mechanism }: PreparedBox,
  measures: readonly Measure[],
): MergedMechanism {
  const vapours = new Map(
    mechanism.species.flatMap(({ name, role, copyOf }) => (role ? [[name, copyOf]] : [])),
  );
  const weightIn = ({ terms }: Measure, copy: string): number =>
    sumOf(terms.map(([{ name }, weight]) => ((vapours.get(name) ?? name) === copy ? weight : 0)));
  const apart = [...taggedSpecies(mechanism)].filter(([, copies]) =>
    measures.some((measure) => new Set(copies.map((copy) => weightIn(measure, copy))).size > 1),
  );
  return new MergedMechanism(mechanism, new Set(apart.map(([name]) => name)));
}

/**
 * At each time, what one molecule cm⁻³ of each species adds to the measure: molecules of gas, or
 * µg m⁻³ of particles.
 */
export function coefficientsOf(
  { terms, phase }: Measure,
  integrated: IntegratedRates,
): NetYields[] {
  const { merged, places, model, stops, amounts } = integrated;
  const sampler = terms.some(([{ volatility }]) => volatility) ? new Sampler(model) : undefined;
  // All copies of a species have the same weight, or they would not have been merged.
  const groups = groupBy(terms, ([{ name }]) => merged.nameOf(name)!).map((group) => {
    const copies = [...new Set(group.map(([{ name }]) => name))];
    const [[{ volatility, molarMass }]] = group;
    const weight = sumOf(group.map(([, each]) => each)) / copies.length;
    const size = weight * (phase === "gas" ? 1 : micrograms(molarMass!));
    return {
      place: places.get(merged.nameOf(copies[0])!)!,
      copies,
      size,
      partitions: volatility !== undefined,
    };
  });
  return stops.map(({ concentrations, conditions, time }, row) => {
    const read = sampler?.read(concentrations, conditions, time);
    return groups.map(({ place, copies, size, partitions }) => {
      if (!partitions) return [place, size];
      const inPhase = sumOf(
        copies.map((name) => read!(phase === "gas" ? name : PARTICLE + name, "molec/cm3")),
      );
      return [place, size * (inPhase / amounts[row][place] || 0)];
    });
  });
}

export const dot = (coefficients: NetYields, amounts: Float64Array): number =>
  sumOf(coefficients.map(([place, weight]) => weight * amounts[place]));

/** Of the measure's unit, in what `coefficientsOf` gives. */
export const sizeOfUnit = (
  { unit }: Pick<Measure, "unit">,
  integrated: IntegratedRates,
  row: number,
): number => (unit === "ppb" ? integrated.air[row] / 1e9 : 1);

/** How to find the row that `at` means: that of the measure's peak, the last, or that of a time. */
export function createRowFinder(
  context: StudyContext,
  { setup, shownTimes }: SteppedBox,
  at: string | number,
  path: Path,
): (integrated: IntegratedRates, measure: Measure) => number {
  if (at === "peak")
    return (integrated, measure) => {
      const { shown, amounts } = integrated;
      const coefficients = coefficientsOf(measure, integrated);
      const values = shown.map(
        (row) => dot(coefficients[row], amounts[row]) / sizeOfUnit(measure, integrated, row),
      );
      return shown[indexOfMax(values)];
    };
  const time = at === "end" ? setup.times.at(-1)! : readRunTime(String(at), readStart(setup.start));
  if (time instanceof Fault)
    context.refuse(
      "invalid-scenario",
      time.message,
      path,
      "write peak, end, or a time such as 6 h or 14:00",
    );
  const index = shownTimes.findIndex((each) => Math.abs(each - time) < 1e-6);
  if (index < 0) context.refuse("invalid-scenario", `no step of the run ends at ${at}`, path);
  return ({ shown }) => shown[index];
}
