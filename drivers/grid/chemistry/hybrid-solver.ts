// The implicit–explicit hybrid of Russell (2003, Appendix B). The fast species are integrated with the
// slow ones held; then the slow ones take one Euler step, with the rates at the end.
import { createCells, type Cells, type CellStep } from "../../../runtime/cells.js";
import { fieldValue, type Conditions, type Field } from "../../../runtime/conditions.js";
import { CONDITION, initialAmount, type Kernel, type Model } from "../../../runtime/model.js";
import type { SolverOptions } from "../../../runtime/options.js";
import { withPartitioning } from "../../../runtime/partition.js";

/** In both models, each species in steady state is replaced by its gain over its frequency of loss. */
export interface HybridModels {
  /** Its variable species are the fast ones. The slow ones that it needs are constants. */
  readonly fast: Model;
  /** It has every reaction, and after them one for each of `steady`, whose rate is its amount. */
  readonly explicit: Model;
  readonly steady: readonly string[];
}

/** Advances cell-major concentrations of the species of `whole`. */
export function createHybrid(
  whole: Model,
  models: HybridModels,
  options: SolverOptions,
): Pick<Cells, "advance"> {
  const { fast } = models;
  const implicit = createCells(fast, options);
  const explicit = new SlowStep(whole, models);
  const size = whole.species.length;
  const placeOf = placesIn(whole);
  const places = fast.species.map(({ name }) => placeOf.get(name)!);
  const pick = (
    fields: Conditions["inputs"],
    wanted: readonly { name: string }[],
  ): Record<string, Field | undefined> =>
    Object.fromEntries(wanted.map(({ name }) => [name, fields?.[name]]));
  return {
    advance(step) {
      const all = step.concentrations;
      const count = all.length / size;
      const constants = pick(step.constants, fast.constants);
      for (const { name } of fast.constants) {
        const place = placeOf.get(name);
        if (place === undefined) continue;
        const held = (constants[name] = new Float64Array(count));
        for (let cell = 0; cell < count; cell++) held[cell] = Math.max(0, all[cell * size + place]);
      }
      const ofFast = (values: ArrayLike<number>): Float64Array => {
        const picked = new Float64Array(count * places.length);
        for (let cell = 0, to = 0; cell < count; cell++)
          for (const place of places) picked[to++] = values[cell * size + place];
        return picked;
      };
      const concentrations = ofFast(all);
      const result = implicit.advance({
        ...step,
        concentrations,
        sources: step.sources && ofFast(step.sources),
        constants,
        photolysis: pick(step.photolysis, fast.photolysis),
        inputs: pick(step.inputs, fast.inputs),
      });
      const failed = new Set(result.failures.map(({ cell }) => cell));
      const done = Array.from({ length: count }, (_, cell) => cell).filter(
        (cell) => !failed.has(cell),
      );
      for (const cell of done)
        places.forEach(
          (place, at) => (all[cell * size + place] = concentrations[cell * places.length + at]),
        );
      explicit.advance(step, done);
      return result;
    },
  };
}

function placesIn({ species }: Model): Map<string, number> {
  return new Map(species.map(({ name }, place) => [name, place]));
}

class SlowStep {
  private readonly model: Model;
  private readonly kernel: Kernel;
  private readonly size: number;
  /** The places in a cell of the model's species, and of those in steady state. */
  private readonly places: number[];
  private readonly steadyPlaces: number[];
  /** Each slow species, with the reactions that use it up. */
  private readonly slow: { index: number; sinks: { reaction: number; moles: number }[] }[];

  constructor(whole: Model, { fast, explicit, steady }: HybridModels) {
    const placeOf = placesIn(whole);
    const isFast = placesIn(fast);
    this.model = explicit;
    this.kernel = withPartitioning(explicit);
    this.size = whole.species.length;
    this.places = explicit.species.map(({ name }) => placeOf.get(name)!);
    this.steadyPlaces = steady.map((name) => placeOf.get(name)!);
    this.slow = explicit.species.flatMap(({ name }, index) => {
      // One that no rate depends on, such as lost carbon, may rightly turn negative.
      const limited = index < explicit.kernel.layout.controlled ? explicit.reactions : [];
      const sinks = limited.flatMap(({ changes }, reaction) =>
        changes.flatMap(([each, net]) =>
          each === name && net < 0 ? { reaction, moles: -net } : [],
        ),
      );
      return isFast.has(name) ? [] : { index, sinks };
    });
  }

  advance(step: CellStep, cells: readonly number[]): void {
    const { kernel, places, size } = this;
    const { memory, lanes, layout } = kernel;
    const { concentrations: all, duration } = step;
    const firstSteady = layout.rate + this.model.reactions.length - this.steadyPlaces.length;
    kernel.updateFixed();
    for (let next = 0; next < cells.length; next += lanes) {
      const taken = cells.slice(next, next + lanes);
      taken.forEach((cell, lane) => {
        this.loadConditions(step, cell, lane);
        places.forEach(
          (place, at) => (memory[(layout.state + at) * lanes + lane] = all[cell * size + place]),
        );
      });
      kernel.updateThermal();
      kernel.updateForced();
      kernel.reactionRates();
      const gainOf = (cell: number, index: number): number =>
        duration * (step.sources?.[cell * size + places[index]] ?? 0);
      taken.forEach((cell, lane) => this.limit(lane, duration, (index) => gainOf(cell, index)));
      kernel.tendencies();
      taken.forEach((cell, lane) => {
        for (const { index, sinks } of this.slow) {
          const at = cell * size + places[index];
          const present = all[at] + gainOf(cell, index);
          const value = present + duration * memory[(layout.tendency + index) * lanes + lane];
          // The limiter leaves at most a rounding error below zero.
          all[at] = sinks.length > 0 && present >= 0 ? Math.max(0, value) : value;
        }
        this.steadyPlaces.forEach(
          (place, at) => (all[cell * size + place] = memory[(firstSteady + at) * lanes + lane]),
        );
      });
    }
  }

  /** Where a step would use more of a species than there is, its sinks are scaled down together. */
  private limit(lane: number, duration: number, gainOf: (index: number) => number): void {
    const { memory, lanes, layout } = this.kernel;
    for (const { index, sinks } of this.slow) {
      let used = 0;
      for (const { reaction, moles } of sinks)
        used += duration * moles * memory[(layout.rate + reaction) * lanes + lane];
      const present = Math.max(0, memory[(layout.state + index) * lanes + lane] + gainOf(index));
      if (used <= present) continue;
      for (const { reaction } of sinks)
        memory[(layout.rate + reaction) * lanes + lane] *= present / used;
    }
  }

  private loadConditions(step: CellStep, cell: number, lane: number): void {
    const { memory, lanes, layout } = this.kernel;
    const { constants, photolysis, inputs } = this.model;
    const time = (step.start ?? 0) + step.duration;
    const air = fieldValue(step.air!, time, cell);
    const set = (slot: number, field: Field): void => {
      memory[(layout.conditions + slot) * lanes + lane] = fieldValue(field, time, cell);
    };
    set(CONDITION.temperature, step.temperature);
    set(CONDITION.air, air);
    set(CONDITION.time, time);
    let slot: number = CONDITION.firstConstant;
    for (const info of constants)
      set(slot++, step.constants?.[info.name] ?? initialAmount(info, air));
    for (const { name } of photolysis) set(slot++, step.photolysis![name]!);
    for (const { name, fallback } of inputs) set(slot++, step.inputs?.[name] ?? fallback!);
  }
}
