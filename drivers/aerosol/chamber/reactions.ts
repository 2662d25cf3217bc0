// Writes condensation, nucleation and walls into a mechanism as reactions. Each moves molecules from
// one species to another, so mass is conserved, and the Jacobian is exact.
import {
  apply,
  concentration,
  number,
  ONE,
  product,
  quotient,
  sum,
  ZERO,
  type Expression,
} from "../../../compiler/ir/expression.js";
import type { Definition, Mechanism, Reaction, Species } from "../../../compiler/ir/mechanism.js";
import {
  halfCondensedAt,
  isSemiVolatile,
  PRIMARY,
  PRIMARY_MOLAR_MASS,
} from "../../../compiler/ir/volatility.js";
import type { Span } from "../../../io/source.js";
import { micrograms } from "../../../runtime/model.js";
import { PARTICLE } from "../../../runtime/readout.js";
import type { AerosolData } from "../../../scenario/schema/aerosol.js";
import { asGases, createFamily, condensedCopy } from "../copies.js";
import {
  collectingArea,
  diameterOf,
  kelvinFactor,
  meanSpeed,
  moleculeVolume,
  nucleation,
  wallVelocity,
} from "./physics.js";
import type { Chamber, SizeSection } from "./sections.js";

type Walls = NonNullable<AerosolData["walls"]>;

/** The size of an organic phase, in µg m⁻³ and in µmol m⁻³. */
type Phase = Record<"mass" | "moles", Expression>;

/** Keeps the size of a particle defined where a section has none, in cm⁻³. */
const MIN_NUMBER = 1e-6;

/** In µg m⁻³ for each cm² cm⁻³: the thesis has 0.1 µg m⁻³ on 100 µm² cm⁻³. */
const MONOLAYER = 1e5;

/** In cm: the size at which a measured loss of particles holds. */
const MEASURED_DIAMETER = 1e-5;

const notNegative = (value: Expression): Expression => apply("max", value, ZERO);

const totalOf = (contents: readonly Species[], weight: (molarMass: number) => number): Expression =>
  notNegative(
    sum(
      contents.map(({ name, molarMass }) =>
        product(number(weight(molarMass!)), concentration(name)),
      ),
    ),
  );

export function withChamber(
  mechanism: Mechanism,
  chamber: Chamber,
  walls: Walls | undefined,
  span: Span,
): Mechanism {
  const { vapours, seeds, nuclei } = chamber;
  const writer = new ChamberWriter(chamber, span);
  const sections = [...seeds, ...nuclei];
  const diameters = sections.map((section) => writer.addSection(section));
  if (nuclei.length > 0) writer.addNucleation(nuclei[0]);
  const onWalls = walls ? writer.addWalls(walls, sections, diameters) : [];
  const families = vapours.flatMap(({ name }, at) => [
    createFamily(
      PARTICLE + name,
      sections.map(({ contents }) => contents[at]),
    ),
    ...(walls
      ? [
          createFamily(
            `wall:${name}`,
            onWalls.map((contents) => contents[at]),
          ),
        ]
      : []),
  ]);
  return {
    ...mechanism,
    species: [...asGases(mechanism), ...writer.species],
    definitions: [...mechanism.definitions, ...writer.definitions],
    reactions: [...mechanism.reactions, ...writer.reactions],
    families: [...(mechanism.families ?? []), ...families],
  };
}

class ChamberWriter {
  readonly species: Species[] = [];
  readonly definitions: Definition[] = [];
  readonly reactions: Reaction[] = [];
  private readonly lightest: number;
  /** Of all seeds at first, in cm³ cm⁻³. The primary aerosol is shared out by it. */
  private readonly coreVolume: number;

  constructor(
    private readonly chamber: Chamber,
    private readonly span: Span,
  ) {
    this.lightest = Math.min(...chamber.vapours.map(({ molarMass }) => molarMass!));
    this.coreVolume = chamber.seeds.reduce((total, { initial, core }) => total + initial * core, 0);
  }

  /** Gives the diameter of its particles. */
  addSection({ name, count, initial, core, contents }: SizeSection): Expression {
    const { liquid, accommodation, vapours } = this.chamber;
    this.species.push(this.particleProperty(count, initial, false), ...contents);
    const present = sum([notNegative(concentration(count)), number(MIN_NUMBER)]);
    const condensed = totalOf(contents, (molarMass) => moleculeVolume(molarMass, liquid));
    const bare = number(core || moleculeVolume(this.lightest, liquid));
    const diameter = this.define(
      `diameter in ${name}`,
      diameterOf(sum([bare, quotient(condensed, present)])),
    );
    // One molecule on each particle gives a bare one a composition: it takes up only what is supersaturated.
    const phase = this.phaseOf(
      name,
      contents,
      product(number(core / this.coreVolume), present),
      present,
    );
    const area = this.define(
      `area in ${name}`,
      product(concentration(count), collectingArea(diameter, accommodation)),
    );
    vapours.forEach(({ molarMass }, at) => {
      const transferRate = product(meanSpeed(molarMass!), area);
      this.exchange(
        "condensation",
        at,
        contents,
        transferRate,
        phase,
        kelvinFactor(diameter, molarMass!, liquid),
      );
    });
    return diameter;
  }

  addNucleation({ count, contents }: SizeSection): void {
    this.chamber.vapours.forEach((vapour, at) => {
      if (!isSemiVolatile(vapour)) return;
      const { name, molarMass, volatility } = vapour;
      const perMolecule = micrograms(volatility!.form === "odum" ? molarMass! : 1);
      const saturated = quotient(halfCondensedAt(vapour), number(perMolecule));
      const { rate, molecules } = nucleation(
        concentration(name),
        saturated,
        molarMass!,
        this.chamber.liquid,
      );
      const nuclei = this.define(`nucleation of ${name}`, rate);
      this.add(`nucleation:${name}`, nuclei, [], [count, 1]);
      this.add(
        `nucleation:${name}`,
        product(nuclei, molecules),
        [],
        [name, -1],
        [contents[at].name, 1],
      );
    });
  }

  /** Gives the amounts of the vapours in the wall, and in the particles that stick to it. */
  addWalls(
    walls: Walls,
    sections: readonly SizeSection[],
    diameters: readonly Expression[],
  ): Species[][] {
    const { vapours, liquid, accommodation } = this.chamber;
    const { area, transfer = 100 / 60, affinity = 1e-4, monolayer = MONOLAYER * area } = walls;
    const [film, deposit] = ["in the wall", "on the wall"].map((place) =>
      vapours.map((vapour) => condensedCopy(vapour, place, true)),
    );
    // In µm² cm⁻³ and in µm³ cm⁻³, so that the solver's tolerance means something for them.
    const surface = "surface on the wall";
    const cores = "cores on the wall";
    this.species.push(
      ...film,
      ...deposit,
      this.particleProperty(surface, 0, true),
      this.particleProperty(cores, 0, true),
    );

    const velocity = (diameter: Expression): Expression => wallVelocity(diameter, transfer, liquid);
    const scale =
      walls.particleLoss === undefined
        ? number(area)
        : quotient(number(walls.particleLoss), velocity(number(MEASURED_DIAMETER)));
    sections.forEach(({ name, count, core, contents }, index) => {
      const diameter = diameters[index];
      const loss = this.define(`loss from ${name}`, product(scale, velocity(diameter)));
      const settled = product(number(1e8 * Math.PI), loss, diameter, diameter);
      this.add("wall:particles", loss, [count], [cores, 1e12 * core]);
      this.add("wall:particles", settled, [count], [count, 1], [surface, 1]);
      contents.forEach((part, at) =>
        this.add("wall:particles", loss, [part.name], [deposit[at].name, 1]),
      );
    });

    const loaded = this.phaseOf("the wall", film, ZERO, number(MIN_NUMBER));
    const inFilm: Phase = {
      mass: apply("max", loaded.mass, number(monolayer)),
      moles: apply("max", loaded.moles, quotient(number(monolayer), PRIMARY_MOLAR_MASS)),
    };
    const coreShare = product(number(1e-12 / this.coreVolume), notNegative(concentration(cores)));
    const inDeposit = this.phaseOf(
      "the deposit",
      deposit,
      coreShare,
      sum([notNegative(concentration(surface)), ONE]),
    );
    const toFilm = number((walls.accommodation ?? accommodation) * area * transfer);
    const toDeposit = product(number(1e-8 * accommodation * transfer), concentration(surface));
    vapours.forEach((_, at) => {
      this.exchange("wall", at, film, toFilm, inFilm, number(1 / affinity));
      this.exchange("wall", at, deposit, toDeposit, inDeposit, ONE);
    });
    return [film, deposit];
  }

  /** `share` is its part of the primary aerosol, and `least` the molecules cm⁻³ that it always has. */
  private phaseOf(
    name: string,
    contents: readonly Species[],
    share: Expression,
    least: Expression,
  ): Phase {
    const sizeIn = (weight: (molarMass: number) => number, primary: Expression): Expression =>
      sum([
        totalOf(contents, weight),
        product(primary, share),
        product(number(weight(this.lightest)), least),
      ]);
    const primaryMoles = quotient(PRIMARY, PRIMARY_MOLAR_MASS);
    return {
      mass: this.define(`mass in ${name}`, sizeIn(micrograms, PRIMARY)),
      moles: this.define(
        `moles in ${name}`,
        sizeIn(() => micrograms(1), primaryMoles),
      ),
    };
  }

  /** d amount / dt = transferRate × (gas − enhancement × amount / (K × phase)) */
  private exchange(
    process: string,
    at: number,
    contents: readonly Species[],
    transferRate: Expression,
    phase: Phase,
    enhancement: Expression,
  ): void {
    const vapour = this.chamber.vapours[at];
    const label = `${process}:${vapour.name}`;
    this.add(label, transferRate, [vapour.name], [contents[at].name, 1]);
    if (!isSemiVolatile(vapour)) return;
    const size = vapour.volatility!.form === "odum" ? phase.mass : phase.moles;
    const back = product(transferRate, halfCondensedAt(vapour), quotient(enhancement, size));
    this.add(label, back, [contents[at].name], [vapour.name, 1]);
  }

  private particleProperty(name: string, value: number, isOnWall: boolean): Species {
    return {
      name,
      role: { kind: "particles", isOnWall },
      constant: false,
      initial: { value, unit: "molec/cm3" },
      span: this.span,
    };
  }

  private define(name: string, value: Expression): Expression {
    this.definitions.push({ name, value, span: this.span });
    return { kind: "definition", name };
  }

  private add(
    label: string,
    rate: Expression,
    reactants: string[],
    ...made: [string, number][]
  ): void {
    const products = made.map(([name, moles]) => ({ name, yield: moles }));
    this.reactions.push({
      label,
      role: { kind: "aerosol" },
      rate,
      reactants,
      products,
      photolytic: false,
      span: this.span,
    });
  }
}
