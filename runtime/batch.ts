import type { ConditionFeed } from "./conditions.js";
import { explainFailure, createFailure, describeSmallStep, type FailureEvent } from "./failure.js";
import { Lane } from "./lane.js";
import { CONTROL, type Kernel, type Model } from "./model.js";
import type { StepperSettings } from "./options.js";
import type { Failure, Result } from "./result.js";
import type { StageRecorder, StageTimeUpdate, Stepper } from "./stepper.js";

/** The host's cells: species s of cell c is `values[c × cellStride + s × speciesStride]`. */
export interface HostCells {
  readonly values: Float64Array | Float32Array;
  readonly cellStride: number;
  readonly speciesStride: number;
  readonly stepSizes?: Float64Array;
  readonly sources?: Float64Array;
  readonly observer?: StepObserver;
  /** The cells to advance: from the first, up to but without the second. */
  readonly range: readonly [number, number];
}

/** All that is needed, beside its starting state, to take a step again. Times are in seconds. */
export interface TakenStep {
  readonly cell: number;
  readonly time: number;
  readonly size: number;
  readonly timeIncrement: number;
}

export interface StepObserver {
  readonly stages?: StageRecorder;
  /** Called before the steps of all lanes are judged. It may raise their errors. */
  attempted?(): void;
  /** The lane's `current` is still the start of the step. */
  accepted(lane: number, step: TakenStep): void;
}

const MAX_STEP_IF_VARYING = 900;

/**
 * One call's work: every cell goes from `start` to `start + duration`. Each lane steps its own cell
 * and takes the next one when it is done, so no cell waits for, or depends on, another.
 */
export class Batch {
  private readonly kernel: Kernel;
  private readonly lanes: Lane[];
  private readonly maxStep: number;
  /** By lane: the size of the step being tried, and the time difference for ∂f/∂t. */
  private readonly steps: Float64Array;
  private readonly timeIncrements: Float64Array;
  private readonly failures: Failure[] = [];
  private readonly clipped = new Map<string, number>();
  private nextCell: number;
  private attempts = 0;
  private rejected = 0;

  constructor(
    private readonly model: Model,
    private readonly settings: StepperSettings,
    private readonly stepper: Stepper,
    private readonly conditions: ConditionFeed,
    private readonly host: HostCells,
    private readonly start: number,
    private readonly duration: number,
  ) {
    this.kernel = model.kernel;
    this.nextCell = host.range[0];
    this.lanes = Array.from({ length: this.kernel.lanes }, (_, index) => new Lane(index));
    this.steps = new Float64Array(this.lanes.length).fill(1);
    this.timeIncrements = this.steps.slice();
    this.maxStep = settings.maxStep ?? (conditions.varies ? MAX_STEP_IF_VARYING : Infinity);
  }

  run(): Result {
    const { kernel, lanes, settings, stepper } = this;
    kernel.updateFixed();
    for (const lane of lanes) {
      kernel.memory[this.control(lane, CONTROL.relativeTolerance)] = settings.rtol;
      settings.atol.forEach((atol, species) => {
        kernel.memory[this.at(lane, kernel.layout.absoluteTolerance + species)] = atol;
      });
      this.loadNextCell(lane);
    }
    while (lanes.some(isBusy)) this.step();
    const { attempts: steps, rejected } = this;
    return {
      status: this.failures.length > 0 ? "failed" : "ok",
      work: {
        steps,
        rejected,
        evaluations: steps * stepper.evaluations,
        solves: steps * stepper.solves,
      },
      failures: this.failures.sort((a, b) => a.cell - b.cell),
      clipped: Object.fromEntries(this.clipped),
    };
  }

  private step(): void {
    const { kernel, lanes, conditions } = this;
    for (const lane of lanes) if (isBusy(lane)) this.chooseStep(lane);
    if (!conditions.varies) conditions.updateCoefficients();
    const { observer } = this.host;
    this.stepper.attempt(this.steps, this.timeIncrements, this.updateStageTime, observer?.stages);
    observer?.attempted?.();
    for (const lane of lanes) {
      kernel.memory[this.control(lane, CONTROL.accepted)] =
        isBusy(lane) && this.acceptOrReject(lane) ? 1 : 0;
    }
    kernel.commit();
    for (const lane of lanes) if (isBusy(lane) && this.finishCell(lane)) this.loadNextCell(lane);
  }

  private readonly updateStageTime: StageTimeUpdate = (delays, fraction) => {
    for (const { index, cell, elapsed } of this.lanes) {
      if (cell >= 0)
        this.conditions.moveTo(index, cell, this.start + elapsed + fraction * delays[index]);
    }
    this.conditions.updateCoefficients();
  };

  private chooseStep({ index, step, elapsed }: Lane): void {
    // Equal steps to the end: as many as with a short last one, but each is more accurate.
    const remaining = this.duration - elapsed;
    const h = remaining / Math.max(1, Math.ceil(remaining / Math.min(step, this.maxStep)));
    this.steps[index] = h;
    if (!this.conditions.varies) return;
    // Balances the truncation error, about δ/h, against the rounding of the time, about εt/δ.
    const time = this.start + elapsed;
    const spacing = Number.EPSILON * (Math.abs(time) + h);
    this.timeIncrements[index] = time + Math.max(Math.sqrt(spacing * h), 2 * spacing) - time;
  }

  private acceptOrReject(lane: Lane): boolean {
    const { memory, layout } = this.kernel;
    const taken = this.steps[lane.index];
    const mean = memory[this.control(lane, CONTROL.error)] / (layout.controlled || 1);
    const error = this.crossesPole(lane) ? Infinity : Math.sqrt(mean);
    this.attempts++;
    if (!lane.acceptOrReject(taken, error, this.settings.tableau.order)) {
      this.rejected++;
      return false;
    }
    this.host.observer?.accepted(lane.index, {
      cell: lane.cell,
      time: this.start + lane.elapsed,
      size: taken,
      timeIncrement: this.timeIncrements[lane.index],
    });
    lane.elapsed = taken < this.duration - lane.elapsed ? lane.elapsed + taken : this.duration;
    if (this.settings.clip && memory[this.control(lane, CONTROL.lowest)] < 0) this.clip(lane);
    return true;
  }

  /**
   * A Rosenbrock step can pass through infinity with a tiny error estimate, as for y′ = y², and come
   * out on the other side. The signs are a negative concentration and a negative determinant.
   */
  private crossesPole(lane: Lane): boolean {
    const { memory, lanes, layout } = this.kernel;
    if (!(memory[this.control(lane, CONTROL.lowest)] < 0)) return false;
    let isNegative = false;
    const end = this.at(lane, layout.pivot + layout.unknowns);
    for (let at = this.at(lane, layout.pivot); at < end; at += lanes)
      if (memory[at] < 0) isNegative = !isNegative;
    if (!isNegative) return false;
    const isBelowZero = (array: number, species: number): boolean =>
      memory[this.at(lane, array + species)] < -this.settings.atol[species];
    for (let species = 0; species < layout.controlled; species++) {
      if (isBelowZero(layout.current, species) !== isBelowZero(layout.state, species)) return true;
    }
    return false;
  }

  private clip(lane: Lane): void {
    const { memory, layout } = this.kernel;
    for (let species = 0; species < layout.controlled; species++) {
      const at = this.at(lane, layout.state + species);
      if (memory[at] >= 0) continue;
      lane.clipped.set(species, (lane.clipped.get(species) ?? 0) - memory[at]);
      memory[at] = 0;
    }
  }

  /** Stores or fails the lane's cell if it has come to an end, and tells whether it has. */
  private finishCell(lane: Lane): boolean {
    const fault = this.conditions.faults[lane.index];
    if (fault) this.failures.push(createFailure(this.failureEvent(lane, "invalid-input", fault)));
    else if (lane.elapsed >= this.duration) this.storeCell(lane);
    else if (lane.isStepTooSmall) this.fail(lane, "step-too-small", describeSmallStep(lane.step));
    else if (lane.attempts >= this.settings.maxSteps) {
      this.fail(lane, "too-many-steps", `it needs more than ${this.settings.maxSteps} steps`);
    } else return false;
    return true;
  }

  private loadNextCell(lane: Lane): void {
    while (this.nextCell < this.host.range[1]) {
      const cell = this.nextCell++;
      const remembered = this.host.stepSizes?.[cell] ?? 0;
      lane.start(cell, remembered > 0 ? remembered : this.settings.firstStep);
      if (this.load(lane) && this.duration > 0) return;
    }
    lane.cell = -1;
  }

  /** Copies a cell into its lane, unless its input is faulty. */
  private load(lane: Lane): boolean {
    const { memory, lanes, layout } = this.kernel;
    const { values, cellStride, speciesStride, sources } = this.host;
    const { species } = this.model;
    const refuse = (cause: string, name?: string): false => {
      this.failures.push(createFailure(this.failureEvent(lane, "invalid-input", cause), name));
      return false;
    };
    const current = this.at(lane, layout.current);
    const state = this.at(lane, layout.state);
    const source = this.at(lane, this.stepper.sources);
    const first = lane.cell * cellStride;
    for (let index = 0, count = species.length; index < count; index++) {
      const from = first + index * speciesStride;
      const value = values[from];
      if (sources) memory[source + index * lanes] = sources[from];
      if (!Number.isFinite(value))
        return refuse(`${species[index].name} is ${value}`, species[index].name);
      memory[current + index * lanes] = value;
      memory[state + index * lanes] = value;
    }
    this.conditions.faults[lane.index] = undefined;
    this.conditions.feed(lane.index, lane.cell, this.start);
    const fault = this.conditions.faults[lane.index];
    return fault === undefined || refuse(fault);
  }

  private storeCell(lane: Lane): void {
    const { memory, lanes, layout } = this.kernel;
    const { values, cellStride, speciesStride, stepSizes } = this.host;
    const { species } = this.model;
    const count = species.length;
    const current = this.at(lane, layout.current);
    for (let index = 0; index < count; index++) {
      if (!Number.isFinite(memory[current + index * lanes])) {
        return this.fail(lane, "overflow", "a concentration is no longer a finite number");
      }
    }
    for (let index = 0, first = lane.cell * cellStride; index < count; index++)
      values[first + index * speciesStride] = memory[current + index * lanes];
    if (stepSizes) stepSizes[lane.cell] = lane.step;
    for (const [index, amount] of lane.clipped) {
      const { name } = species[index];
      this.clipped.set(name, (this.clipped.get(name) ?? 0) + amount);
    }
  }

  private fail(lane: Lane, reason: Failure["reason"], cause: string): void {
    const { values, cellStride, speciesStride } = this.host;
    const negative = this.model.species.find(
      (_, index) =>
        index < this.kernel.layout.controlled &&
        values[lane.cell * cellStride + index * speciesStride] < -this.settings.atol[index],
    );
    const aside = negative ? `; note that ${negative.name} was negative at the start` : "";
    this.updateStageTime(this.steps, 0);
    this.kernel.reactionRates();
    this.kernel.tendencies();
    this.failures.push(
      explainFailure(this.model, lane.index, this.failureEvent(lane, reason, cause + aside)),
    );
  }

  private failureEvent(
    { cell, elapsed }: Lane,
    reason: Failure["reason"],
    cause: string,
  ): FailureEvent {
    return { cell, time: this.start + elapsed, reason, cause };
  }

  private at({ index }: Lane, slot: number): number {
    return slot * this.kernel.lanes + index;
  }

  private control(lane: Lane, slot: number): number {
    return this.at(lane, this.kernel.layout.control + slot);
  }
}

function isBusy({ cell }: Lane): boolean {
  return cell >= 0;
}
