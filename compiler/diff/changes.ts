import { STANDARD_PRESSURE } from "../../runtime/model.js";
import { ONLY_IN_A, type Comparison, type Pairing, type RenamedMechanism } from "./comparison.js";
import { POINTS, createRateProbe, type Probe } from "./probes.js";
import type { ComparedChannel } from "./compared-mechanism.js";
import type { ChangedReaction } from "./types.js";

export interface Tolerances {
  readonly tolerance: number;
  readonly yieldTolerance: number;
}

export type ReactionChange = Omit<ChangedReaction, "a" | "b">;

const CURVE_TEMPERATURES = Array.from({ length: 11 }, (_, step) => 220 + 10 * step);

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Measures how the two sides of each pairing differ. */
export class ChangeFinder {
  /** The counters that count differently in some pairing. */
  readonly changedCounters = new Set<string>();
  private curveProbes: Probe[][] | undefined;

  constructor(
    private readonly comparison: Comparison,
    private readonly tolerances: Tolerances,
  ) {}

  /** Undefined if they agree within the tolerances. */
  compare(pairing: Pairing): ReactionChange | undefined {
    const { a, b, basis } = pairing;
    const ksA = this.rates(this.comparison.a, a, basis);
    const ksB = this.rates(this.comparison.b, b, basis);
    const ratios = POINTS.map((_, point) => {
      const x = total(ksA[point]);
      const y = total(ksB[point]);
      return x === y ? 1 : y / x;
    });
    const rateChanged =
      basis === "none" ||
      ratios.some((ratio) => !(Math.abs(ratio - 1) <= this.tolerances.tolerance + 1e-12));
    const yields = this.changedYields(pairing, ksA, ksB);
    if (!rateChanged && yields.length === 0) return undefined;

    const isKnown = basis !== "none" && ratios.every(Number.isFinite);
    // Away from the reference, light and inputs with no data are arbitrary: that shows a change, but not its size.
    const sample = basis === "values" && a[0].forcings.length > 0 ? ratios.slice(0, 1) : ratios;
    const rateSize = basis === "none" ? 0 : Math.min(10, Math.abs(Math.log(ratios[0])) || 0);
    const data =
      a[0].forcings.length + b[0].forcings.length > 0 &&
      rateChanged &&
      ([dataOf(a, this.comparison.a), dataOf(b, this.comparison.b)] as const);
    return {
      rateRatio: isKnown ? ratios[0] : null,
      ratioRange: isKnown ? [Math.min(...sample), Math.max(...sample)] : null,
      rateChanged,
      ...(data ? { data } : {}),
      yields,
      size: Math.max(rateSize, total(yields.map((each) => Math.abs(each.a - each.b))) / 2),
      ...(a[0].kind === "thermal" ? { curve: this.curve(pairing) } : {}),
    };
  }

  /** By point, then by channel. */
  private rates(
    view: RenamedMechanism,
    channels: readonly ComparedChannel[],
    basis: Pairing["basis"],
  ): number[][] {
    return POINTS.map((_, point) => channels.map(view.probe(point, basis === "fits")));
  }

  /** Each at the reference or, if it only differs elsewhere, at the first point where it does. */
  private changedYields(
    { a, b }: Pairing,
    ksA: number[][],
    ksB: number[][],
  ): ReactionChange["yields"] {
    const { comparison } = this;
    const changed = new Map<string, ReactionChange["yields"][number]>();
    for (let point = 0; point < (a.length + b.length > 2 ? POINTS.length : 1); point++) {
      const x = comparison.a.yields(a, ksA[point]);
      const y = comparison.b.yields(b, ksB[point]);
      for (const name of [...x.keys(), ...y.keys()]) {
        const before = x.get(name) ?? 0;
        const after = y.get(name) ?? 0;
        if (
          Math.abs(before - after) <= this.tolerances.yieldTolerance + 1e-12 ||
          comparison.ignored.has(name) ||
          changed.has(name)
        )
          continue;
        if (comparison.counters.has(name)) this.changedCounters.add(name);
        else changed.set(name, { species: name.replace(ONLY_IN_A, ""), a: before, b: after });
      }
    }
    return [...changed.values()].sort((x, y) => Math.abs(y.a - y.b) - Math.abs(x.a - x.b));
  }

  private curve(pairing: Pairing): ReactionChange["curve"] {
    this.curveProbes ??= [this.comparison.a, this.comparison.b].map(({ side, shared }) =>
      CURVE_TEMPERATURES.map((temperature) =>
        createRateProbe(
          side,
          { temperature, pressure: STANDARD_PRESSURE, zenith: 0 },
          { shared, useFits: false },
        ),
      ),
    );
    const [a, b] = [pairing.a, pairing.b].map((channels, which) =>
      this.curveProbes![which].map((probe) => total(channels.map(probe))),
    );
    return { temperatures: CURVE_TEMPERATURES, a, b };
  }
}

/** Such as "0.5 × ACET-06". */
function dataOf(channels: readonly ComparedChannel[], view: RenamedMechanism): string {
  const factors = new Map<string, number>();
  for (const channel of channels) {
    const source = channel.forcings.map(({ name }) => name).join(", ") || "a constant";
    factors.set(source, (factors.get(source) ?? 0) + view.probe(0, false)(channel));
  }
  return Array.from(factors, ([source, factor]) =>
    Math.abs(factor - 1) < 1e-9 ? source : `${Number(factor.toPrecision(4))} × ${source}`,
  ).join(" + ");
}
