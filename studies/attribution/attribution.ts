// Who made what: every species assigned to the precursors that caused it, and their productivity.
import { equationOf } from "../../compiler/ir/mechanism.js";
import { AVOGADRO } from "../../runtime/model.js";
import { isInternal } from "../../runtime/readout.js";
import { single } from "../analysis/analysis.js";
import { readRadicals } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { fatesIn } from "../analysis/fate.js";
import {
  integrateRates,
  withTimeStep,
  type IntegratedRates,
} from "../analysis/integrated-rates.js";
import {
  coefficientsOf,
  dot,
  readMeasure,
  createRowFinder,
  sizeOfUnit,
  type Measure,
} from "../analysis/measure.js";
import { netReactions, radicalEffects, netExtent } from "../analysis/radical-flows.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import type { AnalysisSettings } from "../file/schema.js";
import { chooseDominantReactants } from "./dominant.js";
import { findSources, traceSources } from "./sources.js";

export interface AttributionResult {
  readonly time_s: readonly number[];
  /** In seconds: when `sources`, each `productivity` and `species` are read. */
  readonly at: number;
  /** Of each source's `input`: a column under a mixing height, and else a mixing ratio. */
  readonly inputUnit: "mmol/m2" | "ppb";
  /** `reacted` is the share of the input. Each is null where it has no meaning or is not known. */
  readonly sources: readonly {
    readonly name: string;
    readonly input: number | null;
    readonly carbon: number | null;
    readonly reacted: number | null;
  }[];
  /** The species asked for, then the radicals made so far. Lists are in the order of `sources`. */
  readonly targets: readonly {
    readonly name: string;
    readonly unit: "ppb" | "ug/m3";
    readonly total: readonly number[];
    readonly bySource: readonly (readonly number[])[];
    /** Moles for a mole of the source's carbon. */
    readonly productivity: readonly (number | null)[];
  }[];
  /** Every species by source, in ppb of gas and particles together. */
  readonly species: Readonly<Record<string, readonly number[]>>;
  /** The most by which the sources miss an amount, relative to what has passed through that species. */
  readonly closure: number;
  /** The choice made for each reaction of several species. */
  readonly dominant: readonly { label: string; equation: string; reactant: string }[];
}

const PATH = ["attribution"];
const NEW_RADICALS = { "new OH": [0], "new HO2 and RO2": [1, 2] };

/** The unit of inputs, and its size as amount × weight. */
function inputUnitOf({
  prepared,
  air,
  origin,
}: IntegratedRates): [AttributionResult["inputUnit"], number] {
  return prepared.setup.height ? ["mmol/m2", AVOGADRO / 1e9] : ["ppb", air[origin] / 1e9];
}

/** Collects each source's part of a measure at each time, as amount × weight for a gas. */
export function createCollector(
  measure: Measure,
  integrated: IntegratedRates,
  count: number,
): { parts: number[][]; onRow: (row: number, stocks: readonly Float64Array[]) => void } {
  const parts = Array.from({ length: count }, (): number[] => []);
  const atStart = new Float64Array(count);
  const onRow = (row: number, stocks: readonly Float64Array[]): void => {
    const coefficients = coefficientsOf(measure, integrated, row);
    stocks.forEach((stock, source) => {
      const part = dot(coefficients, stock) * integrated.weights[row];
      if (measure.isRise && row === integrated.origin) atStart[source] = part;
      parts[source].push(part - atStart[source]);
    });
  };
  return { parts, onRow };
}

async function prepareAttribution(
  context: StudyContext,
  settings: AnalysisSettings<"attribution">,
): Promise<{
  prepared: IntegratedRates["prepared"];
  measures: Measure[];
  dominants: (string | undefined)[];
  findRow: ReturnType<typeof createRowFinder>;
}> {
  const prepared = withTimeStep(
    context,
    await context.prepare([], { flows: true }),
    settings.step,
    [...PATH, "step"],
  );
  return {
    prepared,
    measures: settings.species.map((name, at) =>
      readMeasure(context, prepared, name, [...PATH, "species", at]),
    ),
    dominants: chooseDominantReactants(context, prepared, settings, PATH),
    findRow: createRowFinder(context, prepared, settings.at, [...PATH, "at"]),
  };
}

export const attribution = single(
  prepareAttribution,
  async (context, settings): Promise<AttributionResult> => {
    const { prepared, measures, dominants, findRow } = await prepareAttribution(context, settings);
    const integrated = await integrateRates(context, prepared);
    const { times, origin, weights, air, places } = integrated;
    const sources = findSources(integrated, dominants);
    const row = findRow(integrated, measures[0]);

    const collectors = measures.map((measure) =>
      createCollector(measure, integrated, sources.length),
    );
    const effects = radicalEffects(integrated, readRadicals(context));
    const channels = netReactions(integrated, readRadicals(context)).filter(
      ({ backward }) => backward.length === 0,
    );
    const made = Object.values(NEW_RADICALS).map((classes) => ({
      yields: effects.map((effect) => sumOf(classes.map((at) => effect.made[at]))),
      parts: sources.map(() => [0]),
    }));
    const makers = channels.filter(({ forward }) =>
      made.some(({ yields }) => yields[forward[0]] > 0),
    );
    let species: AttributionResult["species"] = {};
    const closure = traceSources(integrated, dominants, sources, {
      onRow(at, stocks) {
        for (const { onRow } of collectors) onRow(at, stocks);
        if (at !== row) return;
        const shown = [...places].filter(([name]) => !isInternal(name));
        species = Object.fromEntries(
          shown.map(([name, place]) => [
            name,
            stocks.map((stock) => (stock[place] * 1e9) / air[row]),
          ]),
        );
      },
      onExtents(step, source, extents) {
        const weight = Math.sqrt(weights[step] * weights[step + 1]);
        const nets = makers.map((channel) => netExtent(channel, extents));
        for (const { yields, parts } of made)
          parts[source].push(
            parts[source][step] +
              weight * sumOf(nets.map(([index, extent]) => yields[index] * extent)),
          );
      },
    });

    const fateOf = fatesIn(integrated);
    const [inputUnit, inputSize] = inputUnitOf(integrated);
    const all = new Map(prepared.counted!.species.map((each) => [each.name, each]));
    const supplies = sources.map((name, source) => {
      const fate = source > 0 && places.has(name) ? fateOf(places.get(name)!) : undefined;
      const carbon = (source > 0 && all.get(name)!.composition?.atoms.get("C")) || NaN;
      return { name, carbon, input: fate?.input[row] ?? NaN, reacted: fate?.reacted[row] ?? NaN };
    });
    const targetOf = (
      name: string,
      unit: Measure["unit"],
      parts: number[][],
    ): AttributionResult["targets"][number] => {
      const bySource = parts.map((values) =>
        values
          .map((value, at) => value / weights[at] / sizeOfUnit({ unit }, integrated, at))
          .slice(origin),
      );
      return {
        name,
        unit,
        total: bySource[0].map((_, at) => sumOf(bySource.map((values) => values[at]))),
        bySource,
        productivity: supplies.map(({ input, carbon }, source) =>
          unit === "ppb" ? ratioOf(parts[source][row], input * carbon) : null,
        ),
      };
    };
    return {
      time_s: times.slice(origin),
      at: times[row],
      inputUnit,
      sources: supplies.map(({ name, input, carbon, reacted }) => ({
        name,
        input: ratioOf(input, inputSize),
        carbon: ratioOf(carbon, 1),
        reacted: ratioOf(reacted, input),
      })),
      targets: [
        ...measures.map(({ name, unit }, at) => targetOf(name, unit, collectors[at].parts)),
        ...Object.keys(NEW_RADICALS).map((name, at) => targetOf(name, "ppb", made[at].parts)),
      ],
      species,
      closure,
      dominant: integrated.reactions.flatMap((reaction, index) => {
        const reactant = dominants[index];
        const isChoice =
          new Set(reaction.reactants.filter((name) => name === reactant || places.has(name))).size >
          1;
        return isChoice
          ? [{ label: reaction.label, equation: equationOf(reaction), reactant: reactant! }]
          : [];
      }),
    };
  },
);
