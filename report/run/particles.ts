// What the page shows of a run's aerosol.
import {
  byPeak,
  particleMasses,
  rangeOf,
  type ResultSeries,
} from "../../drivers/results/highlights.js";
import type { AerosolResult, RunResult } from "../../drivers/results/result.js";
import { absorbs, type SpeciesInfo } from "../../runtime/model.js";
import { saturationAt } from "../../runtime/partition.js";
import type { Chart } from "../chart.js";
import type { ReportedModel, NamedSeries } from "./types.js";

/** Curves over one axis of their own. */
export interface Figure {
  readonly title: string;
  readonly unit: string;
  readonly x: Chart["x"];
  readonly curves: readonly NamedSeries[];
}

export interface ParticleData {
  /** In µg m⁻³, the largest first. */
  readonly species: readonly NamedSeries[];
  readonly pathways: readonly NamedSeries[];
  /** Whether the pathways are what has formed so far, and not what is there. */
  readonly isCumulative: boolean;
  /** Over time, from the row `first` on. */
  readonly series: readonly (NamedSeries & { readonly unit: string; readonly first: number })[];
  readonly figures: readonly Figure[];
}

const MAX_CURVES = 8;

const named = ({ name, values }: ResultSeries): NamedSeries => ({
  name,
  values: Float64Array.from(values),
});

const steps = (count: number, from: number, to: number): number[] =>
  Array.from({ length: count + 1 }, (_, step) => from + ((to - from) * step) / count);

export function particleData(result: RunResult, model: ReportedModel): ParticleData {
  const { aerosol } = result;
  const equations = new Map(model.reactions.map(({ label, equation }) => [label, equation]));
  const title = (label: string): string =>
    equations.has(label) ? `${label}) ${equations.get(label)!.replace(/ *=.*/, "")}` : label;
  const pathways = Array.from(aerosol?.pathways ?? [], ([name, values]) => ({ name, values }))
    .filter(({ values }) => values.some((mass) => mass > 0))
    .sort(byPeak);
  const labels = pathways.map(({ name }) => name);
  const series = [
    ["Absorbing mass", "µg m⁻³", aerosol?.absorbingMass ?? []] as const,
    ...Array.from(aerosol?.ratios ?? [], ([name, values]) => [name, "", values] as const),
  ].map(([name, unit, values]) => {
    const first = values.lastIndexOf(null!) + 1;
    return { ...named({ name, values: values.slice(first) as number[] }), unit, first };
  });
  return {
    species: particleMasses(result).map(named),
    pathways: pathways.map(({ name, values }) => named({ name: title(name), values })),
    isCumulative: aerosol?.method === "yield" || aerosol?.method === "fixed",
    series: series.filter(({ values }) => values.length > 1),
    figures: [
      ...(aerosol && aerosol.method !== "fixed" ? yieldFigure(result, model, labels, title) : []),
      ...(aerosol?.sizes ? sizeFigures(aerosol.sizes, result.times) : []),
    ],
  };
}

/** Y = Mo Σ αK / (1 + K Mo), for the mass of each pathway's heaviest reactant. */
function yieldFigure(
  { conditions, aerosol, particles }: RunResult,
  model: ReportedModel,
  labels: readonly string[],
  title: (label: string) => string,
): Figure[] {
  const temperatures = conditions.get("temperature")!.values;
  const kelvin = temperatures.reduce((a, b) => a + b) / temperatures.length;
  const [, peak] = rangeOf(aerosol!.absorbingMass ?? particles.get("total")!);
  const masses = steps(100, 0, Math.max(2 * peak, 1));
  const species = new Map(model.species.map((info) => [info.name, info]));
  const reactions = new Map(model.reactions.map((reaction) => [reaction.label, reaction]));
  const curves = labels.flatMap((label) => {
    const parts = (reactions.get(label)?.changes ?? []).flatMap(([name, moles]) => {
      const info: SpeciesInfo = species.get(name)!;
      return info.molarMass ? { info, mass: moles * info.molarMass } : [];
    });
    const reacted = -Math.min(...parts.map(({ mass }) => mass));
    const products = parts.filter(({ info, mass }) => mass > 0 && absorbs(info));
    if (!(reacted > 0) || products.length === 0) return [];
    const percentAt = (absorbing: number): number =>
      products.reduce((sum, { info, mass }) => {
        const share = absorbing / (absorbing + saturationAt(info.volatility!, kelvin));
        return sum + (100 * share * mass) / reacted;
      }, 0);
    return named({ name: title(label), values: masses.map(percentAt) });
  });
  const figure = {
    title: `Yield at equilibrium, ${kelvin.toFixed(1)} K`,
    unit: "% by mass",
    x: { label: "Absorbing mass (µg m⁻³)", values: masses },
    curves: curves.slice(0, MAX_CURVES),
  };
  return curves.length > 0 ? [figure] : [];
}

/** Each section is drawn as a bell of this standard deviation in log₁₀ D. */
const SMOOTHING = 0.05;

function sizeFigures(
  sizes: NonNullable<AerosolResult["sizes"]>,
  times: readonly number[],
): Figure[] {
  const rows = [...new Set(steps(4, 0, sizes.length - 1).map(Math.round))];
  const logs = rows.flatMap((row) => {
    const { numbers, diameters } = sizes[row];
    const least = 1e-5 * Math.max(...numbers);
    return diameters.filter((_, at) => numbers[at] > least).map(Math.log10);
  });
  if (logs.length === 0) return [];
  const axis = steps(200, Math.min(...logs) - 3 * SMOOTHING, Math.max(...logs) + 3 * SMOOTHING);
  const bell = (distance: number): number =>
    Math.exp(-((distance / SMOOTHING) ** 2) / 2) / (SMOOTHING * Math.sqrt(2 * Math.PI));
  const figure = (title: string, unit: string, weight: (diameter: number) => number): Figure => ({
    title,
    unit,
    x: { label: "Diameter (µm)", values: axis, isLogarithmic: true },
    curves: rows.map((row) => {
      const { numbers, diameters } = sizes[row];
      const at = (log: number): number =>
        diameters.reduce(
          (sum, size, index) => sum + numbers[index] * weight(size) * bell(log - Math.log10(size)),
          0,
        );
      const hours = Number(((times[row] - times[0]) / 3600).toPrecision(3));
      return named({ name: `${hours} h`, values: axis.map(at) });
    }),
  });
  return [
    figure("Number, dN / d log D", "cm⁻³", () => 1),
    figure("Volume, dV / d log D", "µm³ cm⁻³", (diameter) => (Math.PI / 6) * diameter ** 3),
  ];
}
