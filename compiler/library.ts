import { InputError, isError, type Diagnostic } from "../io/diagnostic.js";
import type { Model } from "../runtime/model.js";
import { buildFiles, buildModel } from "./backends.js";
import type { Balance } from "./check/balance.js";
import { checkBeforeRun, checkChemistry } from "./check/chemistry.js";
import { withCoefficients } from "./coefficients.js";
import { writeMechanism } from "./convert/convert.js";
import { analyse } from "./diff/diff.js";
import type { Diff, DiffOptions } from "./diff/types.js";
import type { GeneratedFile } from "./emit/describe.js";
import {
  CODE_TARGETS,
  DIALECTS,
  TARGETS,
  type CodeTarget,
  type Dialect,
  type Target,
} from "./names.js";
import { listRates, type RateOptions, type ReactionRate } from "./rates.js";
import { readMechanism, type LoadOptions, type Program } from "./read.js";

/** A mechanism that has been read without errors. Only `load` makes one. */
export interface LoadedMechanism {
  readonly name: string;
  readonly dialect: Dialect;
  /** The files read, the root file first. */
  readonly files: readonly string[];
  readonly species: readonly string[];
  /** Those of reading, and the findings of `check` that can make a result wrong. */
  readonly warnings: readonly Diagnostic[];
}

export interface CheckReport {
  readonly species: number;
  readonly reactions: number;
  /** What the element balance covered. It is absent after an error, when no balance is made. */
  readonly balance?: Balance;
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileOptions {
  readonly target?: Target;
  /** Adds the tangent and the adjoint of a step, for "mechc/runtime/sensitivity". */
  readonly sensitivities?: boolean;
}

export interface GenerateOptions {
  readonly target?: CodeTarget;
  /** Adds the tangent and the adjoint of a step, for "mechc/runtime/sensitivity". */
  readonly sensitivities?: boolean;
}

export interface ConvertOptions {
  readonly to: Dialect;
  /** Called with what the dialect's own tool will get wrong, or needs beside the file. */
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** The IR stays behind the handle, so that it can change without breaking programs. */
const programs = new WeakMap<LoadedMechanism, Program>();

export function programOf(mechanism: LoadedMechanism): Program {
  const program = programs.get(mechanism);
  if (!program) throw new TypeError("Expected a mechanism from `await load(…)`");
  return program;
}

/** Reads a file or a shipped mechanism. Rejects with an `InputError` that lists every error. */
export function load(name: string, options?: LoadOptions): Promise<LoadedMechanism> {
  const { program, diagnostics } = readMechanism(name, options);
  if (!program || diagnostics.some(isError)) return Promise.reject(new InputError(diagnostics));
  const mechanism: LoadedMechanism = {
    name: program.mechanism.name,
    dialect: program.dialect,
    files: program.sources.map(({ path }) => path),
    species: program.mechanism.species.map((species) => species.name),
    warnings: checkBeforeRun(program, diagnostics),
  };
  programs.set(mechanism, program);
  return Promise.resolve(mechanism);
}

/** Every error and warning of a mechanism, with the counts of what could be read. */
export function check(name: string, options?: LoadOptions): Promise<CheckReport> {
  const { program, diagnostics } = readMechanism(name, options);
  const { species = [], reactions = [] } = program?.mechanism ?? {};
  const found = program ? checkChemistry(program, diagnostics) : { diagnostics };
  return Promise.resolve({ species: species.length, reactions: reactions.length, ...found });
}

/** Every reaction with its rate coefficient. */
export function rates(mechanism: LoadedMechanism, options: RateOptions = {}): ReactionRate[] {
  const program = programOf(mechanism);
  const given = Object.entries(options.inputs ?? {});
  const isCoefficient = ([name]: [string, number]): boolean =>
    program.mechanism.coefficients?.includes(name) ?? false;
  const values = new Map(
    given.filter(isCoefficient).map(([name, value]) => [name, { value, unit: "" }]),
  );
  const read = values.size > 0 ? withCoefficients(program, values) : program;
  const inputs = Object.fromEntries(given.filter((entry) => !isCoefficient(entry)));
  return listRates(read.mechanism, { ...options, inputs });
}

/** What differs between two mechanisms, matched by their chemistry. */
export function diff(a: LoadedMechanism, b: LoadedMechanism, options: DiffOptions = {}): Diff {
  return analyse(programOf(a).mechanism, programOf(b).mechanism, options).diff;
}

/** The text of one file in a dialect. Throws an `InputError` that lists all it cannot express. */
export function convert(mechanism: LoadedMechanism, { to, onWarnings }: ConvertOptions): string {
  if (!DIALECTS.includes(to)) throw new RangeError(`\`to\` must be one of ${DIALECTS.join(", ")}`);
  const { text, warnings } = writeMechanism(programOf(mechanism).mechanism, to);
  onWarnings?.(warnings);
  return text;
}

/** A model to run in this process; WebAssembly by default. */
export async function compile(
  mechanism: LoadedMechanism,
  options: CompileOptions = {},
): Promise<Model> {
  return buildModel(
    programOf(mechanism),
    checkTarget(options.target ?? "wasm", TARGETS),
    "lasting",
    options.sensitivities,
  );
}

/** The source files of a model; TypeScript by default. */
export async function generate(
  mechanism: LoadedMechanism,
  options: GenerateOptions = {},
): Promise<GeneratedFile[]> {
  return buildFiles(
    programOf(mechanism),
    checkTarget(options.target ?? "ts", CODE_TARGETS),
    "lasting",
    options.sensitivities,
  );
}

function checkTarget<T extends string>(target: T, known: readonly T[]): T {
  if (known.includes(target)) return target;
  throw new RangeError(`The target must be one of ${known.join(", ")}`);
}
