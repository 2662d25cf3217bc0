// The contract between generated code and the runtime. Units: molecule, cm³, second, kelvin.

/** Raised whenever generated code would need another runtime. */
export const MODEL_VERSION = 1;

export const STANDARD_TEMPERATURE = 298.15;
export const STANDARD_PRESSURE = 101325;
/** J/K, exact in the SI. */
export const BOLTZMANN = 1.380649e-23;

/** Per mole, exact in the SI. */
export const AVOGADRO = 6.02214076e23;
/** J mol⁻¹ K⁻¹ */
export const GAS_CONSTANT = BOLTZMANN * AVOGADRO;

/** The number density M = P / (k_B T), in molecules cm⁻³, from kelvin and pascal. */
export function airDensity(temperature: number, pressure: number): number {
  return (pressure / (BOLTZMANN * temperature)) * 1e-6;
}

/** The µg m⁻³ that one molecule cm⁻³ weighs, from the molar mass in g/mol. */
export function micrograms(molarMass: number): number {
  return (molarMass * 1e12) / AVOGADRO;
}

/**
 * The inputs of every model with an organic phase: primary organic aerosol, its molar mass, and a
 * mass that more primary aerosol fills the phase up to.
 */
export const PHASE_INPUTS = [
  { name: "POA", unit: "ug/m3", fallback: 0 },
  { name: "POA_MW", unit: "g/mol", fallback: 220 },
  { name: "ABSORBING_MASS", unit: "ug/m3", fallback: 0 },
] as const;

export interface Amount {
  readonly value: number;
  readonly unit: "mol/mol" | "molec/cm3";
}

export function numberDensity({ value, unit }: Amount, air: number): number {
  return unit === "mol/mol" ? value * air : value;
}

/** The amount that the mechanism gives a species, in molecules cm⁻³; 0 if it gives none. */
export function initialAmount({ initial }: SpeciesInfo, air: number): number {
  return initial ? numberDensity(initial, air) : 0;
}

/** How a species divides between the gas and an absorbing organic phase. */
export interface Volatility {
  /**
   * "odum": particle/gas = Mo / saturation. "raoult": gas = mole fraction × saturation.
   * "inorganic": always in particles, and outside the organic phase.
   */
  readonly form: "odum" | "raoult" | "inorganic";
  /** In µg m⁻³ at `temperature`: 1/Kom, or C*. */
  readonly saturation: number;
  readonly temperature: number;
  /** Of vaporisation, in J/mol. */
  readonly enthalpy: number;
  /** The vapour pressure has a further factor (`temperature` / T) to this power. */
  readonly exponent?: number;
}

/** Whether a species takes part in the organic phase. */
export function absorbs({ volatility }: Pick<SpeciesInfo, "volatility">): boolean {
  return volatility !== undefined && volatility.form !== "inorganic";
}

/** Writes the activity coefficients of the species that absorb, from the moles in the phase. */
export type Activity = (
  amounts: Float64Array,
  primary: number,
  temperature: number,
  coefficients: Float64Array,
) => void;

export interface SpeciesInfo<Name extends string = string> {
  readonly name: Name;
  /** The amount that the mechanism's source gives. */
  readonly initial?: Amount;
  /** g/mol */
  readonly molarMass?: number;
  /** Carbon atoms in a molecule. */
  readonly carbon?: number;
  readonly volatility?: Volatility;
  /** @internal Added for a run's own use, and left out of results. */
  readonly isHelper?: boolean;
}

/** A real compound that the mechanism represents by other species. */
export interface CompoundInfo extends Pick<SpeciesInfo, "name" | "molarMass" | "carbon"> {
  readonly species: readonly (readonly [species: string, moles: number])[];
}

/** j = l (cos z)^m exp(−n / cos z) in s⁻¹, for the solar zenith angle z: the MCM's form. */
export interface ZenithFit {
  readonly l: number;
  readonly m: number;
  readonly n: number;
}

/** A photolysis rate in s⁻¹ at a solar zenith angle in degrees. At night it is exactly 0. */
export function rateAtZenith({ l, m, n }: ZenithFit, degrees: number): number {
  const cosine = Math.cos((degrees * Math.PI) / 180);
  return degrees < 90 ? l * cosine ** m * Math.exp(-n / cosine) : 0;
}

/** Photolysis rates in s⁻¹ at rising solar zenith angles in degrees. */
export interface ZenithTable {
  readonly angles: readonly number[];
  readonly rates: readonly number[];
}

/** A photolysis rate follows the sun if it has a fit or a table. */
export interface PhotolysisInfo<Name extends string = string> {
  readonly name: Name;
  readonly fit?: ZenithFit;
  readonly table?: ZenithTable;
}

/** A weighted sum of species that results show beside them. */
export interface FamilyInfo<Name extends string = string> {
  readonly name: Name;
  readonly members: readonly (readonly [species: string, weight: number])[];
}

export interface InputInfo<Name extends string = string> {
  readonly name: Name;
  readonly unit: string;
  /** Used when no value is given. Without it, a value must be given. */
  readonly fallback?: number;
}

export interface ReactionInfo {
  readonly label: string;
  readonly equation: string;
  /** The net yield of each variable species that the reaction changes. */
  readonly changes: readonly (readonly [species: string, netYield: number])[];
}

/** The conditions and times that a source states for itself, as a KPP model does. */
export interface StoredRun {
  /** K */
  readonly temperature?: number;
  /** molecules cm⁻³ */
  readonly air?: number;
  /** s */
  readonly start?: number;
  readonly end?: number;
  readonly outputStep?: number;
  /** Molecules cm⁻³ in the source's own unit of concentration: KPP's CFACTOR. */
  readonly unitSize?: number;
}

/** A compiled mechanism. The type parameters are the names that it knows. */
export interface Model<
  Species extends string = string,
  Constant extends string = string,
  Photolysis extends string = string,
  Input extends string = string,
  Family extends string = string,
> {
  readonly version: number;
  readonly name: string;
  /** SHA-256 of the source files. */
  readonly hash: string;
  /** The variable species, in the order of a cell's concentrations. */
  readonly species: readonly SpeciesInfo<Species>[];
  /** One with no initial amount must be given a value. */
  readonly constants: readonly SpeciesInfo<Constant>[];
  readonly compounds: readonly CompoundInfo[];
  readonly families: readonly FamilyInfo<Family>[];
  readonly photolysis: readonly PhotolysisInfo<Photolysis>[];
  readonly inputs: readonly InputInfo<Input>[];
  /** Whether some rate is itself a function of time. */
  readonly usesTime: boolean;
  readonly reactions: readonly ReactionInfo[];
  readonly storedRun: StoredRun;
  /** @internal Absent for an ideal solution. */
  readonly activity?: Activity;
  /** For the runtime only. */
  readonly kernel: Kernel;
}

/** The most stages that a method may have. */
export const MAX_STAGES = 6;

/** The slots of the `conditions` array. Constant species, photolysis rates and inputs follow. */
export const CONDITION = { temperature: 0, air: 1, time: 2, firstConstant: 3 } as const;

/** The slots of the `control` array. The weights of `combine` follow. */
export const CONTROL = {
  /** 1 / (γ h) */
  shift: 0,
  relativeTolerance: 1,
  /** Positive where `commit` is to keep the step. */
  accepted: 2,
  /** The sum of the squared, scaled errors. */
  error: 3,
  /** The lowest concentration before or after the step, or 0. */
  lowest: 4,
  firstWeight: 5,
} as const;

/** Where the arrays that the runtime uses begin, in slots. */
export interface Layout {
  readonly conditions: number;
  readonly control: number;
  /** The concentrations at the start of the step. */
  readonly current: number;
  /** The concentrations at which rates are computed. */
  readonly state: number;
  readonly absoluteTolerance: number;
  /** The rate of each reaction, and a copy of them. */
  readonly rate: number;
  readonly savedRate: number;
  readonly tendency: number;
  /** ∂f/∂t: the derivative of the tendencies by time, at fixed concentrations. */
  readonly drift: number;
  /** The right-hand side that `solve` replaces by the solution. */
  readonly solution: number;
  /** The reciprocal pivots of the factorisation. */
  readonly pivot: number;
  readonly zeros: number;
  /** MAX_STAGES vectors, `vectorSize` apart. */
  readonly stages: number;
  /** The slots that each vector of concentrations takes. */
  readonly vectorSize: number;
  /** How many species are under error control. They come first. No rate depends on the others, the passive ones. */
  readonly controlled: number;
  /** The rows of the linear system: species, and then sums that depend on them. */
  readonly unknowns: number;
  readonly reactions: number;
  /** Whether rates need the organic phase's mass and moles, in `state` behind the species. */
  readonly partitions: boolean;
}

/**
 * The numeric work of a step, on `lanes` cells at once. All arrays lie in `memory`, where slot s
 * of lane l is at s × lanes + l. No procedure lets one lane affect another.
 */
export interface Kernel {
  readonly lanes: number;
  readonly memory: Float64Array;
  readonly layout: Layout;
  /** Rate coefficients that depend on nothing, on the air, and on light, inputs and time. */
  readonly updateFixed: () => void;
  readonly updateThermal: () => void;
  readonly updateForced: () => void;
  /** `rate` from `state`. */
  readonly reactionRates: () => void;
  /** `tendency` from `rate`. */
  readonly tendencies: () => void;
  /** The Jacobian J at `state`, after `reactionRates`. */
  readonly jacobian: () => void;
  /** Factorises shift × I − J, after `jacobian`. */
  readonly factorise: () => void;
  readonly solve: () => void;
  /** Of a vector of concentrations. */
  readonly copy: (target: number, source: number) => void;
  /** target = source + Σ weight × vector, with the weights in `control` from slot `weights`. */
  readonly combine1: Combine<[number]>;
  readonly combine2: Combine<[number, number]>;
  readonly combine3: Combine<[number, number, number]>;
  /** Sets `error` and `lowest`, for a step from `current` to `state` with the error `solution`. */
  readonly measureError: () => void;
  /** Makes `current` and `state` equal: the latter where accepted, the former elsewhere. */
  readonly commit: () => void;
}

type Combine<Vectors extends number[]> = (
  target: number,
  source: number,
  weights: number,
  ...vectors: Vectors
) => void;

/** One WebAssembly module of a kernel. Bytes may be given as base64. */
export interface WasmModule {
  readonly code: Uint8Array | string;
  /** The constants and tables that the code expects in memory from the byte `dataStart`. */
  readonly data: Uint8Array | string;
  readonly dataStart: number;
}

export interface WasmImage {
  readonly lanes: number;
  /** The size of the memory that the modules share. */
  readonly pages: number;
  readonly layout: Layout;
  readonly modules: readonly WasmModule[];
}

/** Links the modules of a WebAssembly kernel. Generated code calls this; programs need not. */
export function linkWasm({ lanes, pages, layout, modules }: WasmImage): Kernel {
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const imports = { kernel: { memory }, Math: Math as unknown as WebAssembly.ModuleImports };
  const procedures = modules.map(({ code, data, dataStart }) => {
    new Uint8Array(memory.buffer).set(decodeBytes(data), dataStart);
    return new WebAssembly.Instance(
      new WebAssembly.Module(withThreadMark(decodeBytes(code))),
      imports,
    ).exports;
  });
  const kernel = { lanes, memory: new Float64Array(memory.buffer), layout };
  // Object.assign leaves V8 a hash table once there are this many members, which slows every call.
  return { ...(Object.assign(kernel, ...procedures) as Kernel) };
}

/** An empty custom section, under a name of eight digits that is this thread's own. */
const THREAD_MARK = [
  0,
  9,
  8,
  ...Array.from({ length: 8 }, () => 48 + Math.floor(10 * Math.random())),
];

/** V8 shares the compiled code of identical modules among threads, which slows each by a tenth. */
function withThreadMark(code: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(code.length + THREAD_MARK.length);
  bytes.set(code);
  bytes.set(THREAD_MARK, code.length);
  return bytes;
}

function decodeBytes(content: Uint8Array | string): Uint8Array<ArrayBuffer> {
  if (typeof content !== "string") return new Uint8Array(content);
  return Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
}
