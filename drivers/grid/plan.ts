// The plan of a grid run, which each thread is sent: plain data, in mole, metre, second, kelvin.
import type { HumidityMeasure } from "../../physics/air.js";
import type { KrigingPoint } from "../../physics/kriging.js";
import type { Stack } from "../../physics/plume-rise.js";
import type { Method } from "../../runtime/methods.js";
import type { FamilyInfo, PhotolysisInfo } from "../../runtime/model.js";
import type { Unit } from "../../runtime/units.js";

/** Column c is y × nx + x, from the south-west. Cell z of it, from the ground, is c × nz + z. */
export interface Mesh {
  readonly nx: number;
  readonly ny: number;
  readonly nz: number;
  /** By column: its true size from west to east, and from south to north. */
  readonly width: Float64Array;
  readonly depth: Float64Array;
  /** By column, in degrees. */
  readonly latitude?: Float64Array;
  readonly longitude?: Float64Array;
}

/** One value for the whole grid, by its place in `Instant.scalars`. */
export interface UniformField {
  readonly scalar: number;
}

/** Values from a file, by their place in `GridPlan.buffers`. */
export interface GriddedField {
  readonly buffer: number;
}

export type GridField = UniformField | GriddedField;

/** A variable of which two records are in memory at a time: record r in slot r mod 2. */
export interface FieldBuffer {
  /** Rising. A variable that does not change has one. */
  readonly times: readonly number[];
  /** Each record holds until the next. */
  readonly inSteps?: boolean;
  readonly shape: readonly [layers: number, rows: number, columns: number];
}

export interface Instant {
  readonly time: number;
  /** The breakpoint at which the present interval began. Every input is smooth until the next one. */
  readonly from: number;
  readonly scalars: Float64Array;
}

export interface Period {
  readonly start: Instant;
  readonly middle: Instant;
  readonly end: Instant;
}

/** A wind's component, with where in a cell its values lie. */
export interface WindComponent {
  readonly field: GridField;
  readonly at: "centres" | "faces" | "corners";
}

/** Onshore below `depth`, and back to sea between that and twice as high. */
export interface SeaBreeze {
  readonly speed: UniformField;
  /** A point of the coast, in cells from the south-west corner. */
  readonly coast: readonly [x: number, y: number];
  /** The unit vector that points inland. */
  readonly inland: readonly [east: number, north: number];
  readonly depth: number;
  readonly reach: number;
}

/** What ACM2 needs beside the mixing height, the friction velocity and the air of each layer. */
export interface Acm2Weather {
  /** Upward fluxes at the ground in W/m², or 1/L in m⁻¹. */
  readonly stability:
    | { readonly heatFlux: GridField; readonly latentHeatFlux?: GridField }
    | { readonly inverseObukhovLength: GridField };
  /** In kg/kg. */
  readonly cloudWater?: GridField;
  readonly urbanFraction?: GridField;
  /** In m²/s: the scenario's least diffusivity, in place of that by the urban fraction. */
  readonly background?: number;
}

export interface Weather {
  /** Above the ground. */
  readonly layerTops: GriddedField | { readonly heights: readonly number[] };
  /** With a `lapseRate` in K/m these are at the ground, and the air above is hydrostatic. */
  readonly temperature: GridField;
  readonly pressure: GridField;
  readonly lapseRate?: number;
  readonly water?: {
    readonly field: GridField;
    readonly measure: HumidityMeasure;
    /** The constant species that takes its amount, and the input that takes it in per cent of saturation. */
    readonly species?: string;
    readonly input?: string;
  };
  readonly east: WindComponent;
  readonly north: WindComponent;
  /**
   * Present if those two are true east and north, and the grid is turned: by column, the cosine and sine
   * of the direction in which air crosses its western face, and then its southern one.
   */
  readonly rotation?: readonly (readonly [cosine: Float64Array, sine: Float64Array])[];
  readonly seaBreeze?: SeaBreeze;
  readonly mixingHeight?: GridField;
  readonly frictionVelocity: GridField;
  readonly convectiveVelocity?: GridField;
  /** In m²/s. With "faces" its first level is the ground. */
  readonly diffusivity?: { readonly field: GridField; readonly at: "centres" | "tops" | "faces" };
  readonly leastDiffusivity: number;
  /** Without it, Kz is given or follows Troen and Mahrt. */
  readonly acm2?: Acm2Weather;
  /** Multiplies every photolysis rate, as clouds do. */
  readonly lightFactor?: GriddedField;
}

export interface Transport {
  readonly advection: boolean;
  readonly mixing: boolean;
  readonly courant: number;
}

/** In m²/s, or from the deformation of the wind. */
export type HorizontalDiffusivity = number | "smagorinsky";

/** The properties of a source's stacks, each with one value for each outlet. */
export type Stacks = Readonly<Record<keyof Stack, Float64Array>>;

/** What a source gives off of one species, compound or mixture. */
export interface EmissionStream {
  readonly rate: GridField;
  /** What the rate is for: an outlet, a square metre of it, or a mole of air in every layer. */
  readonly per: "outlet" | "area" | "air";
  /** `factors` has the regional scale factors, one for each outlet. */
  readonly parts: readonly { species: number; moles: number; factors?: Float64Array }[];
}

export interface EmissionSource {
  /** For each outlet: its column, in rising order; its weight; its place in a layer of a buffer. */
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  readonly places: Int32Array;
  /** Emissions are spread evenly between these heights. A buffer with several layers has its own. */
  readonly heights: readonly [bottom: number, top: number];
  readonly stacks?: Stacks;
  readonly profile: UniformField;
  readonly streams: readonly EmissionStream[];
}

/** Mixing ratios outside the grid, by the species' place in the state; absent ones are 0. */
export interface Boundaries {
  /** A species' buffers add up. Their columns are the `Side`s in turn, each from the south-west. */
  readonly sides: readonly (readonly GridField[])[];
  /** Without it, air that comes in at the top is like that of the top layer. */
  readonly top: readonly (UniformField | undefined)[];
}

export type Side = "west" | "east" | "south" | "north";

/** Where a side's values begin in a row of the buffers of `Boundaries.sides`. */
export function sideStart({ nx, ny }: Pick<Mesh, "nx" | "ny">, side: Side): number {
  return { west: 0, east: ny, south: 2 * ny, north: 2 * ny + nx }[side];
}

export interface Deposition {
  readonly species: number;
  /** A velocity at the ground, or a frequency in every layer. */
  readonly rate: GridField;
  readonly isVelocity: boolean;
}

/** A kriged field: Σ cᵢ |r − rᵢ| + c₀, with the coefficients c₁ … cₙ, c₀ in turn. */
export interface KrigedField {
  readonly points: readonly KrigingPoint[];
  readonly coefficients: readonly UniformField[];
}

/** Mo = organic × fine / dailyFine, in µg m⁻³. */
export interface AbsorbingMass {
  /** The size of a cell in metres, by which `points` are scaled. */
  readonly cell: readonly [width: number, depth: number];
  readonly organic: KrigedField;
  readonly fine?: readonly [hourly: KrigedField, daily: KrigedField];
}

export interface ChemistrySettings {
  readonly method: Method | "ieh";
  readonly rtol: number;
  readonly atol: number;
  readonly clip: boolean;
}

export interface GridForcing {
  /** Mixing ratios of the constant species that do not keep the mechanism's. */
  readonly constants: Readonly<Record<string, UniformField>>;
  readonly inputs: Readonly<Record<string, UniformField>>;
  /** With a `curve`, the scalar multiplies the rate at each column's own zenith angle. */
  readonly photolysis: Readonly<
    Record<string, UniformField & { curve?: Omit<PhotolysisInfo, "name"> }>
  >;
  /** Light and inputs do not vary within a step. */
  readonly isSteady: boolean;
  /** The time 0 in seconds since 1970 UTC. */
  readonly epoch?: number;
  readonly absorbingMass?: AbsorbingMass;
}

export interface OutputQuantity {
  readonly name: string;
  readonly unit: Unit;
}

export interface GridPlan {
  readonly mesh: Mesh;
  /** In the order of a cell's state. The first `transportedCount` are transported. */
  readonly species: readonly string[];
  readonly transportedCount: number;
  /** By species: whether some reaction takes it by a negative yield, however little there is. */
  readonly hasNegativeYield: readonly boolean[];
  readonly families: readonly FamilyInfo[];
  readonly buffers: readonly FieldBuffer[];
  readonly weather: Weather;
  readonly transport: Transport;
  readonly horizontalDiffusivity?: HorizontalDiffusivity;
  readonly boundaries: Boundaries;
  readonly sources: readonly EmissionSource[];
  readonly losses: readonly Deposition[];
  readonly forcing: GridForcing;
  /** Absent if it is switched off. */
  readonly chemistry?: ChemistrySettings;
}
