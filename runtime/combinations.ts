import { CONTROL, type Kernel } from "./model.js";

/** A term of a linear combination: `weight` × h to the `power`. */
export interface WeightedVector {
  readonly vector: number;
  readonly weight: number;
  readonly power: -1 | 0 | 1;
}

/** target = source + up to three vectors, whose weights stand in `control` from `weights`. */
export interface LinearCombination {
  readonly target: number;
  readonly source: number;
  readonly weights: number;
  readonly vectors: readonly number[];
}

/** The sums of vectors in a step. They are planned once, and get their weights for each step size. */
export class Combiner {
  /** Of every term, in the order of their slots. */
  private readonly weights: number[] = [];
  private readonly powers: number[] = [];

  constructor(private readonly kernel: Kernel) {}

  plan(target: number, source: number, all: readonly WeightedVector[]): LinearCombination[] {
    const terms = all.filter(({ weight }) => weight !== 0);
    const passes: LinearCombination[] = [];
    for (let from = source; terms.length > 0 || from !== target; from = target) {
      const taken = terms.splice(0, 3);
      const weights = CONTROL.firstWeight + this.weights.length;
      this.weights.push(...taken.map(({ weight }) => weight));
      this.powers.push(...taken.map(({ power }) => power));
      passes.push({ target, source: from, weights, vectors: taken.map(({ vector }) => vector) });
    }
    return passes;
  }

  /** All combiners of a kernel share the slots, so each sets its weights before it runs. */
  setWeights(steps: Float64Array): void {
    const { memory, lanes, layout } = this.kernel;
    const { weights, powers } = this;
    for (let lane = 0; lane < lanes; lane++) {
      const h = steps[lane];
      const inverse = 1 / h;
      let at = (layout.control + CONTROL.firstWeight) * lanes + lane;
      for (let term = 0; term < weights.length; term++, at += lanes)
        memory[at] = weights[term] * (powers[term] === 0 ? 1 : powers[term] > 0 ? h : inverse);
    }
  }

  run(passes: readonly LinearCombination[]): void {
    const { kernel } = this;
    for (const { target, source, weights, vectors: v } of passes) {
      if (v.length === 0) kernel.copy(target, source);
      else if (v.length === 1) kernel.combine1(target, source, weights, v[0]);
      else if (v.length === 2) kernel.combine2(target, source, weights, v[0], v[1]);
      else kernel.combine3(target, source, weights, v[0], v[1], v[2]);
    }
  }
}
