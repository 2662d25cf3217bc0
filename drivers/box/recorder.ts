// Collects a run's rows, in the unit of its result.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { BOLTZMANN, type Model } from "../../runtime/model.js";
import {
  Sampler,
  PARTICLE,
  listReadouts,
  isOneSubstance,
  type Sample,
  type Readout,
} from "../../runtime/readout.js";
import { propertyNeededFor, unitSize } from "../../runtime/units.js";
import { combine, valueAt, type Signal } from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import { CHANGE, type Observed, type RunResult } from "../results/result.js";
import type { Stop } from "./time-loop.js";

export class Recorder {
  private readonly sampler: Sampler;
  private readonly readouts: Map<string, Readout>;
  private readonly times: number[] = [];
  private readonly species = new Map<string, number[]>();
  private readonly particles = new Map<string, number[]>();

  /** `source` describes the mechanism as written, and `model` has what the scenario added to it. */
  constructor(
    source: Omit<Model, "kernel">,
    private readonly model: Model,
    private readonly setup: Setup,
    private readonly unit: RunResult["unit"],
    private readonly span: Span,
    private readonly diagnostics: Diagnostics,
  ) {
    const { families } = setup;
    this.sampler = new Sampler({ ...model, families });
    this.readouts = listReadouts({ ...source, families });
    const leftOut: string[] = [];
    for (const [name, { terms, phase }] of this.readouts) {
      const isKnown =
        unit === "CFACTOR" || terms.every(([info]) => unitSize(unit, info, 1) !== undefined);
      if (isKnown) this.species.set(name, []);
      else leftOut.push(name);
      if (phase === "particle") this.particles.set(name.slice(PARTICLE.length), []);
    }
    if (unit !== "CFACTOR" && leftOut.length > 0)
      diagnostics.report(
        "left-out",
        `left out of the result, for want of a ${propertyNeededFor(unit)}: ${listNames(leftOut)}`,
        span,
      );
  }

  addRow({ time, concentrations, conditions }: Stop): Sample {
    const { unit } = this;
    const read = this.sampler.read(concentrations, conditions, time);
    const { unitSize: own = 1 } = this.model.storedRun;
    this.times.push(time);
    for (const [name, values] of this.species)
      values.push(unit === "CFACTOR" ? read(name, "molec/cm3") / own : read(name, unit));
    for (const [name, values] of this.particles) values.push(read(PARTICLE + name, "ug/m3"));
    return read;
  }

  recorded(): Pick<RunResult, "times" | "species" | "particles" | "conditions" | "observations"> {
    const { times, species, particles, setup } = this;
    const { temperature, air, zenith, height, photolysis } = setup;
    const shown: [string, string, Signal | undefined][] = [
      ["temperature", "K", temperature],
      [
        "pressure",
        "Pa",
        combine([temperature, air], (kelvin, density) => density * 1e6 * BOLTZMANN * kelvin),
      ],
      ["air", "molec/cm3", air],
      ["zenith", "deg", zenith],
      ["mixingHeight", "m", height],
      ...Object.entries(photolysis).map(([name, rate]): [string, string, Signal] => [
        `j:${name}`,
        "/s",
        rate,
      ]),
    ];
    const conditions = new Map(
      shown.flatMap(([name, unit, signal]) =>
        signal
          ? [[name, { unit, values: times.map((time) => valueAt(signal, time)) }] as const]
          : [],
      ),
    );
    for (const name of setup.changes) {
      const values = species.get(name);
      if (values)
        species.set(
          CHANGE + name,
          values.map((value) => value - values[0]),
        );
    }
    return { times, species, particles, conditions, observations: this.observations() };
  }

  /** Those within the run, in the result's unit. */
  private observations(): Map<string, Observed> {
    const { setup, unit, diagnostics } = this;
    const observed = new Map<string, Observed>();
    const leftOut: string[] = [];
    for (const [name, all] of setup.observations) {
      const points = all.filter(
        ({ time }) => time >= setup.times[0] && time <= setup.times.at(-1)!,
      );
      const { terms } = this.readouts.get(name)!;
      const info = isOneSubstance(terms) ? terms[0][0] : { name };
      const values = points.map(({ time, value: { value, unit: from } }) => {
        if (from === unit || unit === "CFACTOR") return value;
        const air = valueAt(setup.air, time);
        return (value * (unitSize(from, info, air) ?? NaN)) / (unitSize(unit, info, air) ?? NaN);
      });
      if (values.some(Number.isNaN)) leftOut.push(name);
      else if (points.length > 0)
        observed.set(name, { times: points.map(({ time }) => time), values });
      else if (all.length > 0)
        diagnostics.report(
          "doubtful-data",
          `no observation of ${name} lies within the run`,
          all[0].span,
        );
    }
    if (leftOut.length > 0)
      diagnostics.report(
        "left-out",
        `the observations of ${listNames(leftOut)} cannot be shown in ${unit}`,
        this.span,
      );
    return observed;
  }
}
