import { probeValue } from "../../../compiler/ir/probe-value.js";
import { CONTROL } from "../../../runtime/model.js";
import type { Replay } from "../../../runtime/sensitivity/replay.js";
import type { LaneView } from "./events.js";

/** The probe's error may be this many times the tolerance. */
const TOLERANCE_FACTOR = 10;

/** In [−1, 1), and the same on every run. */
const randomWeight = (key: string): number => 2 * (probeValue(key) - 1);

/**
 * One tangent in which all rates and initial amounts change by random shares, under error control
 * beside the run. Without it, a run in its steady state would take steps far too long for its
 * sensitivities. It stands for all tangents and adjoints (Cao and Petzold 2004, SIAM J. Sci.
 * Comput. 26, 359), so that every one of them can use the same steps. It lives in the first lane.
 */
export class ProbeTangent {
  readonly view: LaneView;
  /** Whether the last step that the run itself could take had a derivative. */
  isFinite = true;

  constructor(
    private readonly replay: Replay,
    initial: ArrayLike<number>,
  ) {
    const { memory, lanes, layout } = replay.kernel;
    const first = replay.linearised.before * lanes;
    this.view = { values: memory, first, stride: lanes };
    for (let species = 0; species < initial.length; species++)
      memory[first + species * lanes] = initial[species] * randomWeight(`${species} initial`);
    for (let reaction = 0; reaction < layout.reactions; reaction++)
      memory[(layout.derivatives.byRate + reaction) * lanes] = randomWeight(`${reaction} rate`);
  }

  /** Raises the error of the step just tried to that of its tangent. */
  judgeStep(): void {
    const { kernel, linearised } = this.replay;
    const { memory, lanes, layout } = kernel;
    const error = (layout.control + CONTROL.error) * lanes;
    if (!(memory[error] <= (layout.controlled || 1))) return;
    linearised.sweepTangent();
    linearised.estimateTangentError();
    const rtol = memory[(layout.control + CONTROL.relativeTolerance) * lanes];
    const read = (array: number, species: number): number =>
      Math.abs(memory[(array + species) * lanes]);
    let sum = 0;
    for (let at = 0; at < layout.controlled; at++) {
      const size = Math.max(
        read(layout.current, at),
        read(layout.state, at),
        read(linearised.before, at),
        read(linearised.after, at),
      );
      const ratio = read(layout.solution, at) / (read(layout.absoluteTolerance, at) + rtol * size);
      sum += ratio * ratio;
    }
    this.isFinite = Number.isFinite(sum);
    memory[error] = Math.max(memory[error], sum / TOLERANCE_FACTOR ** 2);
  }

  keepStep(): void {
    const { kernel, linearised } = this.replay;
    kernel.copy(linearised.before, linearised.after);
  }
}
