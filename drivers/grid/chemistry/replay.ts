// A cell that failed, as a scenario for a box.
import { parse, resolve } from "node:path";
import { stringify } from "yaml";
import { helperNames } from "../../../compiler/ir/roles.js";
import { isShipped } from "../../../io/shipped.js";
import { listNames } from "../../../io/suggest.js";
import { parabolaAt } from "../../../physics/interpolation.js";
import { BOLTZMANN } from "../../../runtime/model.js";
import type { Scenario } from "../../../scenario/read.js";
import type { PreparedGrid } from "../prepare.js";
import type { FailedCell } from "./failed-cell.js";
import { retrySettings } from "./operator.js";

/** Keys of `aerosol` whose values reach the cell as inputs. */
const GIVEN_AS_INPUTS = ["primary", "primaryMolarMass", "absorbingMass", "observed", "monolayer"];
/** The light's parabola becomes this many straight pieces. */
const PIECES = 8;

export function writeReplayScenario(
  { planner, solver }: PreparedGrid,
  scenario: Scenario,
  failedCell: FailedCell,
  where: string,
): string {
  const { duration, temperature, air } = failedCell;
  const series = ([a, b, c]: number[], unit: string): string | object => {
    const text = (value: number): string => `${value} ${unit}`.trim();
    if (a === b && b === c) return text(a);
    const values = Array.from({ length: PIECES + 1 }, (_, piece): [string, string] => {
      const x = piece / PIECES;
      return [`${x * duration} s`, text(parabolaAt(a, b, c, x))];
    });
    return { values: Object.fromEntries(values) };
  };
  const seriesByName = (
    all: FailedCell["inputs"],
    unit: string,
    isWanted: (name: string) => boolean = () => true,
  ): object =>
    Object.fromEntries(
      Object.entries(all).flatMap(([name, values]) =>
        isWanted(name) ? [[name, series(values, unit)]] : [],
      ),
    );
  const helpers = helperNames(planner.context.mechanism);
  const amounts = Object.entries(failedCell.concentrations).filter(([name]) => !helpers.has(name));
  const emissions = Object.entries(failedCell.sources).flatMap(([name, rate]) =>
    rate > 0 && !helpers.has(name) ? [[name, `${rate} molec/cm3/s`] as const] : [],
  );
  const negative = amounts.filter(([, amount]) => amount < 0).map(([name]) => name);
  const { aerosol } = (scenario.content ?? {}) as { aerosol?: object };
  const method = Object.entries(aerosol ?? {}).filter(([key]) => !GIVEN_AS_INPUTS.includes(key));
  const notes = [
    `The cell in ${where} of ${scenario.file}, from ${failedCell.start} s, which the solver could not advance.`,
    ...(negative.length > 0
      ? [`These were negative, and are 0 here: ${listNames(negative, Infinity)}.`]
      : []),
    ...(planner.context.model.usesTime
      ? ["Rates that depend on the time count it from 0 here."]
      : []),
  ];
  const content = {
    version: 1,
    mechanism: isShipped(scenario.mechanism)
      ? parse(scenario.mechanism).name
      : resolve(scenario.mechanism),
    time: { duration: `${duration} s` },
    temperature: `${temperature} K`,
    pressure: `${air * 1e6 * BOLTZMANN * temperature} Pa`,
    photolysis: { rates: seriesByName(failedCell.photolysis, "/s") },
    inputs: seriesByName(failedCell.inputs, ""),
    ...(method.length > 0 && { aerosol: Object.fromEntries(method) }),
    constraints: seriesByName(failedCell.constants, "molec/cm3"),
    initial: Object.fromEntries(
      amounts.map(([name, amount]) => [name, `${Math.max(0, amount)} molec/cm3`]),
    ),
    ...(emissions.length > 0 && { emissions: Object.fromEntries(emissions) }),
    solver: retrySettings(solver),
  };
  return notes.map((note) => `# ${note.replace(/[\r\n]/g, " ")}\n`).join("") + stringify(content);
}
