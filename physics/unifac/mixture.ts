// Original UNIFAC: Fredenslund, Jones and Prausnitz, AIChE J. 21, 1086 (1975).
import { INTERACTIONS, MAIN_GROUPS } from "./interactions.js";
import { SUBGROUPS, type Fragments } from "./subgroups.js";

const GROUPS = MAIN_GROUPS.length;
const ENERGIES = Object.values(INTERACTIONS).flat();

/** A molecule's volume r and surface q, and the part of that surface in each of its main groups. */
interface UnifacComponent {
  readonly volume: number;
  readonly surface: number;
  readonly groups: readonly number[];
  readonly surfaces: readonly number[];
}

function createComponent(fragments: Fragments): UnifacComponent {
  const parts = new Map<number, number>();
  let volume = 0;
  let surface = 0;
  for (const [name, count] of Object.entries(fragments)) {
    const [main, r, q] = SUBGROUPS[name as keyof Fragments];
    const group = MAIN_GROUPS.indexOf(main);
    volume += count * r;
    surface += count * q;
    parts.set(group, (parts.get(group) ?? 0) + count * q);
  }
  return { volume, surface, groups: [...parts.keys()], surfaces: [...parts.values()] };
}

/** A liquid of solutes and one solvent. A solute without fragments stands outside it. */
export class UnifacMixture {
  private readonly solutes: readonly (UnifacComponent | undefined)[];
  private readonly solvent: UnifacComponent;
  /** The main groups that occur at all. */
  private readonly present: readonly number[];
  private temperature = NaN;
  /** Ψ(m, n) = exp(−a(m, n) / T) */
  private readonly psi = new Float64Array(GROUPS * GROUPS);
  /** Σ ν ln Γ of each solute as a pure liquid. */
  private readonly pure: Float64Array;
  private readonly theta = new Float64Array(GROUPS);
  private readonly sums = new Float64Array(GROUPS);
  /** ln Γ / Q, which the subgroups of a main group share. */
  private readonly residuals = new Float64Array(GROUPS);

  constructor(solutes: readonly (Fragments | undefined)[], solvent: Fragments) {
    this.solutes = solutes.map((each) => each && createComponent(each));
    this.solvent = createComponent(solvent);
    const groups = [this.solvent, ...this.solutes].flatMap((each) => each?.groups ?? []);
    this.present = [...new Set(groups)].sort((a, b) => a - b);
    this.pure = new Float64Array(solutes.length);
  }

  /** The pairs of its main groups with no published energy, for which 0 is taken. */
  get unknownPairs(): string[] {
    return this.present.flatMap((m) =>
      this.present
        .filter((n) => n > m && Number.isNaN(ENERGIES[m * GROUPS + n]))
        .map((n) => `${MAIN_GROUPS[m]}/${MAIN_GROUPS[n]}`),
    );
  }

  /** Writes each solute's activity coefficient. It allocates nothing. */
  activities(
    amounts: Float64Array,
    solventAmount: number,
    temperature: number,
    coefficients: Float64Array,
  ): void {
    if (temperature !== this.temperature) this.setTemperature(temperature);
    const { solutes, theta } = this;
    let moles = 0;
    let volume = 0;
    let surface = 0;
    theta.fill(0);
    for (let index = -1; index < solutes.length; index++) {
      const component = index < 0 ? this.solvent : solutes[index];
      const amount = index < 0 ? solventAmount : amounts[index];
      if (!component || !(amount > 0)) continue;
      moles += amount;
      volume += amount * component.volume;
      surface += amount * component.surface;
      const { groups, surfaces } = component;
      for (let at = 0; at < groups.length; at++) theta[groups[at]] += amount * surfaces[at];
    }
    // Below the least normal double, the shares of the surface would lose their digits.
    if (!(moles > 1e-300)) return void coefficients.fill(1, 0, solutes.length);
    for (let group = 0; group < GROUPS; group++) theta[group] /= surface;
    this.findResiduals(this.present);

    for (let index = 0; index < solutes.length; index++) {
      const solute = solutes[index];
      if (!solute) {
        coefficients[index] = 1;
        continue;
      }
      // The combinatorial part is 1 − V + ln V − 5q (1 − V/F + ln V/F).
      const v = solute.volume * (moles / volume);
      const ratio = v / (solute.surface * (moles / surface));
      let exponent = 1 - v - 5 * solute.surface * (1 - ratio + Math.log(ratio)) - this.pure[index];
      const { groups, surfaces } = solute;
      for (let at = 0; at < groups.length; at++)
        exponent += surfaces[at] * this.residuals[groups[at]];
      coefficients[index] = v * Math.exp(exponent);
    }
  }

  private setTemperature(temperature: number): void {
    const { solutes, psi, theta, pure, residuals } = this;
    this.temperature = temperature;
    for (let at = 0; at < psi.length; at++) psi[at] = Math.exp(-(ENERGIES[at] || 0) / temperature);
    for (let index = 0; index < solutes.length; index++) {
      const solute = solutes[index];
      if (!solute) continue;
      const { groups, surfaces, surface } = solute;
      for (let at = 0; at < groups.length; at++) theta[groups[at]] = surfaces[at] / surface;
      this.findResiduals(groups);
      pure[index] = 0;
      for (let at = 0; at < groups.length; at++)
        pure[index] += surfaces[at] * residuals[groups[at]];
    }
  }

  /** ln Γ(k) / Q(k) = 1 − ln S(k) − Σ θ(m) Ψ(k, m) / S(m), with S(k) = Σ θ(m) Ψ(m, k). */
  private findResiduals(groups: readonly number[]): void {
    const { psi, theta, sums, residuals } = this;
    for (let i = 0; i < groups.length; i++) {
      let sum = 0;
      for (let j = 0; j < groups.length; j++)
        sum += theta[groups[j]] * psi[groups[j] * GROUPS + groups[i]];
      sums[groups[i]] = sum;
    }
    for (let i = 0; i < groups.length; i++) {
      let residual = 1 - Math.log(sums[groups[i]]);
      for (let j = 0; j < groups.length; j++)
        residual -= (theta[groups[j]] * psi[groups[i] * GROUPS + groups[j]]) / sums[groups[j]];
      residuals[groups[i]] = residual;
    }
  }
}
