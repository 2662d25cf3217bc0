import {
  constant,
  load,
  local,
  loop,
  minus,
  offset,
  plus,
  set,
  store,
  times,
  variable,
  type Index,
  type Load,
  type Procedure,
  type Statement,
} from "../program.js";
import type { System } from "../system.js";
import { eachSpecies, paddedSize } from "../vectors.js";

/** The parameter that holds the first slot of a stage's record. */
export const RECORD = "record";

/**
 * What the derivative of a stage needs of the step itself. The first stage is taken at the start of
 * the step, so its record also gives the state and the coefficients of the Jacobian.
 */
export class StageRecord {
  /** The slots of `k` that rates and auxiliaries use. They come before the terms that those share. */
  readonly coefficientCount: number;
  readonly size: number;
  private readonly vectorSize: number;
  /** Where k begins. Only the second derivatives of auxiliaries need the vector Kᵢ before it. */
  private readonly firstK: number;

  constructor(private readonly system: System) {
    const { reactions, gradients, curvatures, unknowns } = system;
    this.coefficientCount = paddedSize(
      [...reactions, ...gradients, ...curvatures].reduce(
        (count, { coefficient }) => Math.max(count, coefficient + 1),
        0,
      ),
    );
    this.vectorSize = paddedSize(unknowns.length);
    this.firstK = (curvatures.length > 0 ? 3 : 2) * this.vectorSize;
    this.size = this.firstK + this.coefficientCount + 1;
  }

  /** Yᵢ, at which the stage's rates were computed. */
  state(unknown: Index): Load {
    return this.field(0, unknown);
  }

  /** Kᵢ */
  solution(unknown: Index): Load {
    return this.field(2 * this.vectorSize, unknown);
  }

  /** Kᵢ + γᵢ h ∂/∂t of the unknown. Only an auxiliary has the second part. */
  direction(unknown: Index): Load {
    return this.field(this.vectorSize, unknown);
  }

  k(coefficient: Index): Load {
    return this.field(this.firstK, coefficient);
  }

  /** γᵢ h, or 0 under steady conditions. */
  get timeWeight(): Load {
    return this.field(this.size - 1, 0);
  }

  startState(unknown: Index): Load {
    return load("records", unknown);
  }

  startK(coefficient: Index): Load {
    return load("records", shifted(coefficient, this.firstK));
  }

  procedures(): Procedure[] {
    const { speciesCount, unknowns, curvatures } = this.system;
    const eachCoefficient = (body: (at: Index) => Statement): Statement =>
      eachSpecies(this.coefficientCount, (at) => [body(at)]);
    const eachAuxiliary = (body: (at: Index) => Statement): Statement =>
      loop("i", [speciesCount, unknowns.length], (at) => [body(at)]);
    const scale = local("scale");
    const difference = (later: Load, now: Load): Statement =>
      store(later, times(minus(later, now), scale));

    const later = [
      eachCoefficient((at) => store(load("kDrift", at), load("k", at))),
      eachAuxiliary((at) => store(load("stateDrift", at), load("state", at))),
    ];
    const differences = [
      set("scale", load("timeScale", 0)),
      eachCoefficient((at) => difference(load("kDrift", at), load("k", at))),
      eachAuxiliary((at) => difference(load("stateDrift", at), load("state", at))),
    ];
    const cleared = [
      eachCoefficient((at) => store(load("kDrift", at), constant(0))),
      eachAuxiliary((at) => store(load("stateDrift", at), constant(0))),
    ];
    const stage = [
      set("scale", load("timeScale", 0)),
      store(this.timeWeight, scale),
      eachSpecies(unknowns.length, (at) => [
        store(this.state(at), load("state", at)),
        ...(curvatures.length > 0 ? [store(this.solution(at), load("solution", at))] : []),
        store(this.direction(at), load("solution", at)),
      ]),
      eachAuxiliary((at) =>
        store(this.direction(at), plus(this.direction(at), times(scale, load("stateDrift", at)))),
      ),
      eachCoefficient((at) => store(this.k(at), load("k", at))),
    ];
    return [
      {
        name: "recordLater",
        purpose: "Keeps the coefficients and the auxiliaries of a slightly later time.",
        blocks: [{ statements: later }],
      },
      {
        name: "differenceInTime",
        purpose: "Turns those into derivatives by time.",
        blocks: [{ statements: differences }],
      },
      {
        name: "clearTimeDerivatives",
        purpose: "Sets them to 0, for steady conditions.",
        blocks: [{ statements: cleared }],
      },
      {
        name: "recordStage",
        purpose: "Keeps what the derivative of a stage needs.",
        parameters: [RECORD],
        blocks: [{ statements: stage }],
      },
    ];
  }

  private field(start: number, index: Index): Load {
    return load("memory", offset(variable(RECORD), shifted(index, start)));
  }
}

function shifted(index: Index, by: number): Index {
  return typeof index === "number" ? index + by : offset(index, by);
}
