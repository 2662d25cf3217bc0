// Who made what: every species assigned to the precursors that caused it, and their productivity.
import { equationOf } from "../../compiler/ir/mechanism.js";
import { isHelper } from "../../compiler/ir/roles.js";
import { AVOGADRO } from "../../runtime/model.js";
import { readRadicals } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { followSupply } from "../analysis/fate.js";
import { integrateRates, type IntegratedRates } from "../analysis/integrated-rates.js";
import {
  coefficientsOf,
  dot,
  createRowFinder,
  sizeOfUnit,
  readTraceableMeasure,
  mergeFor,
  type Measure,
} from "../analysis/measure.js";
import type { MergedMechanism } from "../analysis/merged-mechanism.js";
import { netReactions, radicalEffects, netExtent } from "../analysis/radical-flows.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import { withTimeStep, type SteppedBox } from "../analysis/time-steps.js";
import { chooseDominantReactants } from "./dominant.js";
import type { AttributionSettings } from "./schema.js";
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
  box,
  air,
  shown,
}: IntegratedRates): [AttributionResult["inputUnit"], number] {
  return box.setup.height ? ["mmol/m2", AVOGADRO / 1e9] : ["ppb", air[shown[0]] / 1e9];
}

/** Collects each source's part of a measure at each time, as amount × weight for a gas. */
export function createCollector(
  measure: Measure,
  integrated: IntegratedRates,
  count: number,
): { parts: number[][]; onRow: (row: number, stocks: readonly Float64Array[]) => void } {
  const parts = Array.from({ length: count }, (): number[] => []);
  const atStart = new Float64Array(count);
  const coefficients = coefficientsOf(measure, integrated);
  const onRow = (row: number, stocks: readonly Float64Array[]): void => {
    stocks.forEach((stock, source) => {
      const part = dot(coefficients[row], stock) * integrated.weights[row];
      if (measure.isRise && row === integrated.shown[0]) atStart[source] = part;
      parts[source].push(part - atStart[source]);
    });
  };
  return { parts, onRow };
}

interface PreparedAttribution {
  readonly box: SteppedBox;
  readonly measures: readonly Measure[];
  readonly merged: MergedMechanism;
  readonly dominants: readonly (string | undefined)[];
  readonly findRow: ReturnType<typeof createRowFinder>;
}

export async function prepareAttribution(
  context: StudyContext,
  settings: AttributionSettings,
): Promise<PreparedAttribution> {
  const box = withTimeStep(context, await context.prepare([], { flows: true }), settings.step, [
    ...PATH,
    "step",
  ]);
  const measures = settings.species.map((name, at) =>
    readTraceableMeasure(context, box, name, [...PATH, "species", at]),
  );
  const merged = mergeFor(box, measures);
  return {
    box,
    measures,
    merged,
    dominants: chooseDominantReactants(context, box, merged, settings, PATH),
    findRow: createRowFinder(context, box, settings.at, [...PATH, "at"]),
  };
}

export async function computeAttribution(
  context: StudyContext,
  settings: AttributionSettings,
): Promise<AttributionResult> {
  const { box, measures, merged, dominants, findRow } = await prepareAttribution(context, settings);
  const integrated = await integrateRates(context, box, merged);
  const { times, shown, weights, air, places } = integrated;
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
      const substances = [...places].filter(([, place]) => !isHelper(integrated.species[place]));
      species = Object.fromEntries(
        substances.map(([name, place]) => [
          name,
          stocks.map((stock) => (stock[place] * 1e9) / air[row]),
        ]),
      );
    },
    onExtents(step, source, extents) {
      const weight = Math.sqrt(weights[step] * integrated.steps[step].end.weight);
      const nets = makers.map((channel) => netExtent(channel, extents));
      for (const { yields, parts } of made)
        parts[source].push(
          parts[source][step] +
            weight * sumOf(nets.map(([index, extent]) => yields[index] * extent)),
        );
    },
  });

  const [inputUnit, inputSize] = inputUnitOf(integrated);
  const supplies = sources.map((name, source) => {
    const fate =
      source > 0 && places.has(name) ? followSupply(integrated, places.get(name)!) : undefined;
    const carbon = (source > 0 && merged.species.get(name)!.composition?.atoms.get("C")) || NaN;
    return { name, carbon, input: fate?.input[row] ?? NaN, reacted: fate?.reacted[row] ?? NaN };
  });
  const targetOf = (
    name: string,
    unit: Measure["unit"],
    parts: number[][],
  ): AttributionResult["targets"][number] => {
    const bySource = parts.map((values) =>
      shown.map((at) => values[at] / weights[at] / sizeOfUnit({ unit }, integrated, at)),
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
    time_s: box.shownTimes,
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
      return isChoice && !reaction.role
        ? [{ label: reaction.label, equation: equationOf(reaction), reactant: reactant! }]
        : [];
    }),
  };
}
