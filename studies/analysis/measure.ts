// What an analysis reads from a run: a species, a family, particles, or a difference such as O3 - NO.
import { usualName } from "../../compiler/ir/synonyms.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import { readMoment, readStart } from "../../io/calendar.js";
import { Fault } from "../../io/fault.js";
import { didYouMean } from "../../io/suggest.js";
import { micrograms } from "../../runtime/model.js";
import { PARTICLE, readoutsOf, type Readout } from "../../runtime/readout.js";
import type { Path } from "../../scenario/context.js";
import type { StudyContext } from "./context.js";
import type { NetYields, IntegratedRates } from "./integrated-rates.js";
import { indexOfMax, sumOf } from "./statistics.js";

export interface Measure extends Readout {
  /** As the study writes it. */
  readonly name: string;
  /** A difference counts from its value at the start, as Bowman's rise of O3 - NO does. */
  readonly isRise: boolean;
  readonly unit: "ppb" | "ug/m3";
}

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

const readoutsIn = ({ description: description, setup }: PreparedBox): Map<string, Readout> =>
  readoutsOf({ ...description.model, families: setup.families });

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

export const seriesNamesOf = (prepared: PreparedBox): string[] => [...readoutsIn(prepared).keys()];

export function readMeasure(
  context: StudyContext,
  prepared: PreparedBox,
  name: string,
  path: Path,
): Measure {
  const readouts = readoutsIn(prepared);
  const names = [...readouts.keys()];
  const halves = name.includes(" - ") ? name.split(" - ") : name.split("-");
  const isRise = halves.length === 2 && (name.includes(" - ") || !findName(context, name, names));
  const [first, second] = (isRise ? halves : [name]).map((each) =>
    readouts.get(resolveSeriesName(context, names, each.trim(), path))!,
  );
  if (isRise && first.phase !== second.phase)
    context.refuse(
      "invalid-scenario",
      "a difference needs two gases, or two amounts of particles",
      path,
    );
  const terms = [
    ...first.terms,
    ...(isRise ? second.terms : []).map(([info, weight]) => [info, -weight] as const),
  ];
  const { model, counters } = prepared.description;
  const fixed = terms.find(([info]) => model.constants.includes(info) || counters.has(info.name));
  if (fixed)
    context.refuse(
      "invalid-scenario",
      `${fixed[0].name} is a constant or a counter, and has no sources`,
      path,
    );
  return { name, isRise, terms, phase: first.phase, unit: first.phase === "gas" ? "ppb" : "ug/m3" };
}

/** What one molecule cm⁻³ of each species adds to the measure: molecules of gas, or µg m⁻³ of particles. */
export function coefficientsOf(
  { terms, phase }: Measure,
  integrated: IntegratedRates,
  row: number,
): NetYields {
  return terms.map(([{ name, volatility, molarMass }, weight]) => {
    const place = integrated.places.get(name)!;
    const inPhase = integrated.result.species.get(phase === "gas" ? name : PARTICLE + name);
    const share = volatility ? inPhase![row] / integrated.amounts[row][place] || 0 : 1;
    return [place, weight * share * (phase === "gas" ? 1 : micrograms(molarMass!))];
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
  { setup, stated }: PreparedBox,
  at: string | number,
  path: Path,
): (integrated: IntegratedRates, measure: Measure) => number {
  if (at === "peak")
    return (integrated, measure) => {
      const values = integrated.amounts.map(
        (amounts, row) =>
          dot(coefficientsOf(measure, integrated, row), amounts) /
          sizeOfUnit(measure, integrated, row),
      );
      return integrated.origin + indexOfMax(values.slice(integrated.origin));
    };
  const time = at === "end" ? setup.times.at(-1)! : readMoment(String(at), readStart(setup.start));
  if (time instanceof Fault)
    context.refuse(
      "invalid-scenario",
      time.message,
      path,
      "write peak, end, or a time such as 6 h or 14:00",
    );
  const row = setup.times.findIndex(
    (each) => each >= stated.times[0] && Math.abs(each - time) < 1e-6,
  );
  if (row < 0) context.refuse("invalid-scenario", `no step of the run ends at ${at}`, path);
  return () => row;
}
