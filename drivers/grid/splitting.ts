// The operators of a step, as jobs for the threads: the columns' own processes, and the passes of advection.
import type { FailedCell } from "./chemistry/failed-cell.js";
import type { GridPlan, Instant, Period } from "./plan.js";
import { groupsAround, passesCovered, type AdvectionPass, type ColumnGroup } from "./substeps.js";
import type { Job, JobReport } from "./threads/job.js";

/** The instant at a time that counts in steps from the start of one. */
export type StepClock = (steps: number) => Instant;

/** The period between two times on a step's clock. */
export function periodOn(clock: StepClock, from: number, to: number): Period {
  return { start: clock(from), middle: clock((from + to) / 2), end: clock(to) };
}

export class SplitOperators {
  constructor(
    private readonly plan: GridPlan,
    /** In seconds: no step of the run is longer. */
    private readonly longestStep: number,
    private readonly perform: (job: Job) => Promise<JobReport[]>,
  ) {}

  /** In seconds: the longest sweep that the winds allow at all of `instants`. */
  async longestSweepAt(instants: readonly Instant[]): Promise<number> {
    if (!this.plan.transport.advection) return Infinity;
    let longest = Infinity;
    for (const instant of instants) {
      await this.setWinds(instant);
      for (const { maxSweepDuration } of await this.perform({ kind: "limit", instant }))
        longest = Math.min(longest, maxSweepDuration);
    }
    return longest;
  }

  /** Emission, mixing, deposition and chemistry. Gives the first cell that cannot be advanced. */
  async advanceColumns(
    clock: StepClock,
    groups: readonly ColumnGroup[],
  ): Promise<FailedCell | undefined> {
    const kind = this.plan.chemistry ? "chemistry" : "mixing";
    for (const { from, to, columns } of groups) {
      const reports = await this.perform({ kind, period: periodOn(clock, from, to), columns });
      const failedCells = reports.flatMap((report) => report.failedCell ?? []);
      if (failedCells.length > 0) return failedCells.sort((a, b) => a.cell - b.cell)[0];
    }
    return undefined;
  }

  /**
   * The advection of one step, and between its passes the columns that have substeps. It also sets the coupling
   * frequencies for the next step.
   */
  async transport(
    clock: StepClock,
    passes: readonly AdvectionPass[],
    substeps: Uint8Array,
  ): Promise<FailedCell | undefined> {
    const { advection } = this.plan.transport;
    for (const [index, pass] of passes.entries()) {
      const groups = index > 0 ? groupsAround(pass.from, substeps, substeps) : [];
      const failedCell = await this.advanceColumns(clock, groups);
      if (failedCell) return failedCell;
      const winds = clock(pass.windsAt);
      if (advection && pass.windsAt !== passes[index - 1]?.windsAt) await this.setWinds(winds);
      if (advection && index === 0) await this.setCouplingFrequencies(winds);
      for (const job of this.jobsOf(pass, substeps, clock, winds)) await this.perform(job);
    }
    return undefined;
  }

  /** Advection and then horizontal diffusion along x and y, or all in reverse, with the vertical wind around them. */
  private jobsOf(
    pass: AdvectionPass,
    substeps: Uint8Array,
    clock: StepClock,
    instant: Instant,
  ): Job[] {
    const { mesh, transport, horizontalDiffusivity } = this.plan;
    const duration = clock(pass.to).time - clock(pass.from).time;
    const alongBothAxes = (kind: "sweep" | "diffusion"): Job[] =>
      ([0, 1] as const).map((axis) => {
        const covered = passesCovered(pass, axis, substeps, mesh);
        const durations = Float64Array.from(covered, (passes) => passes * duration);
        return { kind, axis, instant, durations };
      });
    const horizontal = [
      ...(transport.advection ? alongBothAxes("sweep") : []),
      ...(horizontalDiffusivity ? alongBothAxes("diffusion") : []),
    ];
    const vertical = (isBeforeSweeps: boolean): Job[] =>
      pass.vertical
        .filter((group) => group.isBeforeSweeps === isBeforeSweeps)
        .map(({ from, to, columns }) => {
          const sweepsAhead = isBeforeSweeps ? clock(to).time - clock(pass.from).time : 0;
          return { kind: "vertical", period: periodOn(clock, from, to), columns, sweepsAhead };
        });
    return [
      ...vertical(true),
      ...(pass.isReversed ? horizontal.toReversed() : horizontal),
      ...vertical(false),
    ];
  }

  private async setWinds(instant: Instant): Promise<void> {
    await this.perform({ kind: "weather", instant });
    await this.perform({ kind: "fluxes", instant });
  }

  private async setCouplingFrequencies(instant: Instant): Promise<void> {
    const peaks = (await this.perform({ kind: "peaks", instant }))
      .map((report) => report.peaks!)
      .reduce((all, own) => all.map((peak, at) => Math.max(peak, own[at])));
    await this.perform({ kind: "coupling", instant, peaks, longestStep: this.longestStep });
  }
}
