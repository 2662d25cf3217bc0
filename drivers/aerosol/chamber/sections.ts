// The size sections of the dynamic model. Each holds particles of one size and one composition.
import type { Mechanism, Species } from "../../../compiler/ir/mechanism.js";
import { isSemiVolatile } from "../../../compiler/ir/volatility.js";
import { absorbs } from "../../../runtime/model.js";
import type { AerosolData } from "../../../scenario/schema/aerosol.js";
import { condensedCopy } from "../copies.js";
import { moleculeVolume, sphereVolume, type Liquid } from "./physics.js";

export interface SizeSection {
  readonly name: string;
  /** The species that counts its particles, and how many there are in a cm³ at first. */
  readonly count: string;
  readonly initial: number;
  /** The volume of a particle with nothing condensed on it, in cm³; 0 for nuclei. */
  readonly core: number;
  /** For each vapour, the species that is its amount in this section. */
  readonly contents: readonly Species[];
}

export interface Chamber {
  readonly vapours: readonly Species[];
  readonly liquid: Liquid;
  readonly accommodation: number;
  readonly seeds: readonly SizeSection[];
  /** New nuclei gather in the first, and are moved from there to the others. */
  readonly nuclei: readonly SizeSection[];
}

const NUCLEI_SECTIONS = 14;

/** The sections span this many geometric standard deviations either side of the median. */
const REACH = 4;

/** The defaults are those of Bowman (1997), Table 7.3. He gives no spread. */
export function createChamber(
  mechanism: Mechanism,
  particles: NonNullable<AerosolData["particles"]>,
): Chamber {
  const { number, diameter, spread = 1.5, accommodation = 0.2, nucleation = true } = particles;
  const { density = 1.5, surfaceTension = 25 } = particles;
  const vapours = mechanism.species.filter(absorbs);
  const section = (name: string, initial: number, core: number): SizeSection => ({
    name,
    count: `particles in ${name}`,
    initial,
    core,
    contents: vapours.map((vapour) => condensedCopy(vapour, `in ${name}`)),
  });
  const count = spread === 1 ? 1 : (particles.sections ?? 23);
  const deviations = Array.from({ length: count }, (_, at) => REACH * ((2 * at + 1) / count - 1));
  const weights = deviations.map((deviation) => Math.exp(-(deviation ** 2) / 2));
  const total = weights.reduce((a, b) => a + b);
  return {
    vapours,
    accommodation,
    liquid: { density, surfaceTension },
    seeds: deviations.map((deviation, at) =>
      section(
        `section ${at + 1}`,
        (number * weights[at]) / total,
        sphereVolume(diameter * spread ** deviation),
      ),
    ),
    nuclei: Array.from(
      { length: nucleation && vapours.some(isSemiVolatile) ? NUCLEI_SECTIONS + 1 : 0 },
      (_, at) => section(`nuclei ${at}`, 0, 0),
    ),
  };
}

/** Of one of its particles, in cm. */
export function diameterIn(
  { count, core, contents }: SizeSection,
  { liquid }: Chamber,
  amountOf: (species: string) => number,
): number {
  const condensed = contents.reduce(
    (volume, { name, molarMass }) =>
      volume + Math.max(0, amountOf(name)) * moleculeVolume(molarMass!, liquid),
    0,
  );
  return Math.cbrt(
    (core + (amountOf(count) > 0 ? condensed / amountOf(count) : 0)) / sphereVolume(1),
  );
}
