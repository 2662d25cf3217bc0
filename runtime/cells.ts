import { Batch, type HostCells, type StepObserver } from "./batch.js";
import { ConditionFeed, type Conditions } from "./conditions.js";
import { MODEL_VERSION, type Kernel, type Model } from "./model.js";
import { resolveOptions, type SolverOptions, type SpeciesOf } from "./options.js";
import { withPartitioning } from "./partition.js";
import type { Result } from "./result.js";
import { Stepper } from "./stepper.js";

/** One time step of a host model. */
export interface CellStep<M extends Model = Model> extends Conditions<M> {
  /** In molecules cm⁻³, for every cell and every variable species. Advanced in place. */
  readonly concentrations: Float64Array | Float32Array;
  /**
   * With "cell-major", the default, a cell's species lie side by side. With "species-major" a
   * species' cells do, as in the Fortran array conc(ncells, nspecies).
   */
  readonly layout?: "cell-major" | "species-major";
  /** In seconds. */
  readonly duration: number;
  /** The time at which the step begins, in seconds; 0 by default. */
  readonly start?: number;
  /** One for each cell, zero at first. Keeps step sizes from call to call, which saves work. */
  readonly stepSizes?: Float64Array;
  /** @internal Constant terms that are added to the tendencies, laid out as `concentrations`. */
  readonly sources?: Float64Array;
  /** @internal */
  readonly observer?: StepObserver;
  /** @internal Only the cells from the first up to, but without, the second are advanced. */
  readonly range?: readonly [number, number];
}

export interface Cells<M extends Model = Model> {
  /** The variable species, in the order of a cell's concentrations. */
  readonly species: readonly SpeciesOf<M>[];
  indexOf(species: SpeciesOf<M>): number;
  /** A cell's result depends on no other cell, nor on its place among them. */
  advance(step: CellStep<M>): Result;
}

/** All solvers of a model share its kernel's memory, so only one may run at a time. */
const running = new WeakSet<Kernel>();

/** A solver for many cells that a host model holds in its own arrays. */
export function createCells<M extends Model>(model: M, options: SolverOptions<M> = {}): Cells<M> {
  if (model.version !== MODEL_VERSION) {
    throw new TypeError(
      `This runtime takes models of version ${MODEL_VERSION}, not ${model.version}`,
    );
  }
  const kernel = withPartitioning(model);
  const runnable = { ...model, kernel };
  const settings = resolveOptions(model, options);
  const steppers: Stepper[] = [];
  const species = model.species.map(({ name }) => name);
  const indices = new Map(species.map((name, index) => [name, index]));
  return {
    species,
    indexOf(name) {
      const index = indices.get(name);
      if (index === undefined) throw new RangeError(`The model has no variable species ${name}`);
      return index;
    },
    advance(step) {
      const { start = 0, duration } = step;
      if (!(duration >= 0) || !Number.isFinite(start + duration)) {
        throw new RangeError(
          "The start and the duration must be finite, and the duration not negative",
        );
      }
      const host = hostCells(step, species.length);
      const feed = new ConditionFeed(model, step, host.count);
      if (running.has(model.kernel))
        throw new Error("A condition's function cannot advance its own model");
      running.add(model.kernel);
      try {
        const hasSources = host.sources !== undefined;
        const stepper = (steppers[Number(feed.varies) + 2 * Number(hasSources)] ??= new Stepper(
          kernel,
          settings.tableau,
          feed.varies,
          hasSources,
        ));
        return new Batch(runnable, settings, stepper, feed, host, start, duration).run();
      } finally {
        running.delete(model.kernel);
      }
    },
  };
}

/** Checks the sizes of a step's arrays, and tells where each cell lies in them. */
export function hostCells(step: CellStep, speciesCount: number): HostCells & { count: number } {
  const { concentrations: values, layout = "cell-major", stepSizes, sources, observer } = step;
  const count = values.length === 0 ? 0 : values.length / speciesCount;
  if (!Number.isInteger(count)) {
    throw new RangeError(
      `${values.length} concentrations are no whole number of cells of ${speciesCount} species`,
    );
  }
  if (stepSizes && count > 0 && stepSizes.length !== count) {
    throw new RangeError(`stepSizes has ${stepSizes.length} values for ${count} cells`);
  }
  if (layout !== "cell-major" && layout !== "species-major")
    throw new RangeError('The layout must be "cell-major" or "species-major"');
  const cellStride = layout === "cell-major" ? speciesCount : 1;
  const speciesStride = layout === "cell-major" ? 1 : count;
  const range = step.range ?? [0, count];
  return { values, count, cellStride, speciesStride, stepSizes, sources, observer, range };
}
