// The air, the times and the starting amounts of a KPP model.
import {
  airDensity,
  BOLTZMANN,
  numberDensity,
  STANDARD_PRESSURE,
  STANDARD_TEMPERATURE,
} from "../../../runtime/model.js";
import { reachedByRates, type Mechanism } from "../../ir/mechanism.js";
import { double, isClose, tidy } from "../numbers.js";
import { isAir } from "../match-laws.js";

export interface Start {
  /** Whether 10⁶ CFACTOR is the air density. */
  readonly unitIsPpm: boolean;
  readonly variables: string[];
  /** The items of #INITVALUES. */
  readonly values: string[];
  /** The statements of the INIT block. */
  readonly code: string[];
}

const literal = (value: number): string => double(value, "d");

export function writeInitialValues(mechanism: Mechanism): Start {
  const { storedRun: run, species } = mechanism;
  const { temperature = STANDARD_TEMPERATURE } = run;
  const air = run.air ?? airDensity(temperature, STANDARD_PRESSURE);
  // A model with a run of its own keeps its unit. Any other is in ppm.
  const ownUnit = run.unitSize ?? (run.end === undefined ? undefined : 1);
  const unit = ownUnit ?? air / 1e6;
  const unitIsPpm = ownUnit === undefined || isClose(1e6 * unit, run.air ?? NaN);
  const hasAir = unitIsPpm || run.air !== undefined || reachedByRates(mechanism).leaves.some(isAir);
  const amounts = species.flatMap(({ name, initial }) =>
    initial ? { name, value: literal(numberDensity(initial, air) / unit) } : [],
  );
  // #INITVALUES rounds CFACTOR to 7 digits, and drops a D exponent from it.
  const isListed = ownUnit !== undefined && Number(unit.toPrecision(7)) === tidy(unit);
  const times = Object.entries({ TSTART: run.start, TEND: run.end, DT: run.outputStep });
  // KPP's drivers never end without a DT.
  if (run.end !== undefined) times[2][1] ??= run.end - (run.start ?? 0) || undefined;
  const fromPressure = hasAir && run.air === undefined;
  const density = fromPressure
    ? [`PRESS = ${literal(STANDARD_PRESSURE)}`, `M = 1.0d-6*PRESS/(${literal(BOLTZMANN)}*TEMP)`]
    : [`M = ${isListed && unitIsPpm ? "1.0d6*CFACTOR" : literal(air)}`];
  return {
    unitIsPpm,
    variables: [...(fromPressure ? ["PRESS"] : []), ...(hasAir ? ["M"] : [])],
    values: isListed
      ? [
          `CFACTOR = ${literal(unit).replace("d", "e")};`,
          ...amounts.map(({ name, value }) => `${name} = ${value};`),
        ]
      : [],
    code: [
      ...times.flatMap(([name, value]) =>
        value === undefined ? [] : `${name} = ${literal(value)}`,
      ),
      `TEMP = ${literal(temperature)}`,
      ...(hasAir ? density : []),
      ...(isListed
        ? []
        : [
            `CFACTOR = ${ownUnit === undefined ? "1.0d-6*M" : literal(unit)}`,
            ...amounts.map(({ name, value }) => `C(ind_${name}) = ${value}*CFACTOR`),
          ]),
    ],
  };
}
