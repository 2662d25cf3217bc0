import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import { movesWithAir } from "../compiler/ir/roles.js";
import { readDateTime } from "../io/calendar.js";
import type { Diagnostics } from "../io/diagnostic.js";
import { Fault } from "../io/fault.js";
import { tryOpen } from "../io/open.js";
import type { Source, Span } from "../io/source.js";
import { didYouMean, listNames } from "../io/suggest.js";
import {
  airDensity,
  initialAmount,
  STANDARD_PRESSURE,
  STANDARD_TEMPERATURE,
  type FamilyInfo,
  type SpeciesInfo,
} from "../runtime/model.js";
import { kppSun } from "../runtime/sun.js";
import { Amounts, sumBySpecies } from "./amounts.js";
import { readChanges } from "./changes.js";
import { readConstraints, readFamilies, holdFamily } from "./constraints.js";
import {
  reportMissing,
  type ScenarioContext,
  type Path,
  type ModelDescription,
} from "./context.js";
import { completeInputs, readInputs } from "./inputs.js";
import { readLight } from "./light/rates.js";
import { readObservations, type Observations } from "./observations.js";
import {
  checkAirIsPresent,
  checkTemperatureAndPressure,
  checkUnitsOfModel,
} from "./plausibility.js";
import { readProcesses, type Processes } from "./processes.js";
import { resolvePath, type Scenario } from "./read.js";
import { readSignal } from "./series/series.js";
import { combine, smooth, constantSignal, valueAt, type Signal } from "./series/signal.js";

/** A scenario matched to a model, in molecule, cm³, second, kelvin. */
export interface Setup extends Processes {
  /** Where the solver begins: the first of `times`, less the spin-up. */
  readonly first: number;
  /** The output times, from the start to the end. */
  readonly times: readonly number[];
  readonly start?: string;
  readonly temperature: Signal;
  readonly air: Signal;
  /** In degrees and in metres. */
  readonly zenith?: Signal;
  readonly height?: Signal;
  readonly photolysis: Record<string, Signal>;
  readonly inputs: Record<string, Signal>;
  /** Constant species that do not keep the mechanism's amounts, and variable ones that are held. */
  readonly held: ReadonlyMap<string, Signal>;
  /** What replaces the mechanism's own initial amounts. */
  readonly initial: ReadonlyMap<string, number>;
  /** The counters whose state is their concentration times M₀/M, for the air M₀ at `first`. */
  readonly scaledCounters?: readonly string[];
  /** The mechanism's and the scenario's. */
  readonly families: readonly FamilyInfo[];
  readonly observations: Observations["shown"];
  /** The species and families whose change since the start is shown too. */
  readonly changes: readonly string[];
  readonly notes: readonly string[];
  /** The SHA-256 of each data file's text, by its path as written. */
  readonly files: Readonly<Record<string, string>>;
}

/** What the solver begins with, in molecules cm⁻³: the scenario's amount, or else the mechanism's. */
export function startingAmount(
  { initial, air, first }: Pick<Setup, "initial" | "air" | "first">,
  info: SpeciesInfo,
): number {
  return initial.get(info.name) ?? initialAmount(info, valueAt(air, first));
}

/** Concentrations in one result, which is held in memory. */
const MAX_VALUES = 2e7;

export async function setUp(
  description: ModelDescription,
  scenario: Scenario,
  diagnostics: Diagnostics,
): Promise<Setup> {
  if (!scenario.data) return fromStoredRun(description.model, scenario.locate([]), diagnostics);
  if (scenario.data.grid) {
    diagnostics.abort(
      "invalid-scenario",
      "this needs a box, and the scenario is a grid",
      scenario.locate(["driver"]),
      {
        hint: "mechc run takes a grid, and so does runGrid of mechc/grid",
      },
    );
  }
  const files: Record<string, string> = {};
  return {
    ...(await fromScenario(createScenarioContext(description, scenario, files, diagnostics))),
    files,
  };
}

function fromStoredRun(
  model: ScenarioContext["model"],
  span: Span,
  diagnostics: Diagnostics,
): Setup {
  const { start = 0, end, outputStep, temperature = STANDARD_TEMPERATURE, air } = model.storedRun;
  if (end === undefined || end <= start) {
    const message =
      end === undefined ? "this mechanism states no run of its own" : "TEND must lie after TSTART";
    diagnostics.abort("invalid-scenario", message, span, {
      hint: "run a scenario that names it, or set TEND in a KPP model's INIT block",
    });
  }
  if (model.storedRun.temperature === undefined) {
    diagnostics.report("default-input", `TEMP is not set, so it is ${temperature} K`, span);
  }
  const unset = model.constants.filter(({ initial }) => !initial).map(({ name }) => name);
  if (unset.length > 0) {
    diagnostics.report(
      "default-input",
      `as in KPP, fixed species with no initial value are 0: ${listNames(unset)}`,
      span,
    );
  }
  const unlit = model.photolysis.map(({ name }) => name);
  reportMissing("photolysis rate", unlit, span, "run a scenario that gives them", diagnostics);
  return {
    first: start,
    times: outputTimes(model, start, end - start, outputStep, span, diagnostics),
    temperature: constantSignal(temperature),
    air: constantSignal(air ?? airDensity(temperature, STANDARD_PRESSURE)),
    inputs: completeInputs(model, new Map([["SUN", smooth(kppSun)]]), span, diagnostics),
    held: new Map(unset.map((name) => [name, constantSignal(0)])),
    families: model.families,
    photolysis: {},
    initial: new Map(),
    observations: new Map(),
    terms: [],
    events: [],
    changes: [],
    notes: [],
    files: {},
  };
}

/** `files` receives the hash of each data file that is opened. */
export function createScenarioContext(
  description: ModelDescription,
  scenario: Scenario,
  files: Record<string, string>,
  diagnostics: Diagnostics,
): ScenarioContext {
  const { file, host, locate } = scenario;
  const data = scenario.data!;
  const open = (written: string, keys: Path): Source => {
    const path = resolvePath(file, written);
    const span = locate(keys);
    const source =
      tryOpen(host, path, diagnostics, span) ??
      diagnostics.abort("file-not-found", `there is no file ${path}`, span, {
        hint: didYouMean(basename(path), host.listFolder(dirname(path))),
      });
    files[written] = createHash("sha256").update(source.text).digest("hex");
    return source;
  };
  const { start, duration, spinUp = 0 } = data.time;
  const calendar = start === undefined ? undefined : readDateTime(start);
  if (calendar instanceof Fault) {
    const { message, hint } = calendar;
    diagnostics.abort("invalid-scenario", message, locate(["time", "start"]), { hint });
  }
  const context: ScenarioContext = {
    ...description,
    data,
    locate,
    diagnostics,
    calendar,
    span: [0 - spinUp, duration],
    open,
    list: (written) => host.listFolder(resolvePath(file, written)),
  };
  return { ...context, place: data.place && readPlace(context, data.place) };
}

function readPlace(
  context: ScenarioContext,
  { latitude, longitude }: NonNullable<ScenarioContext["data"]["place"]>,
): ScenarioContext["place"] {
  return {
    latitude: readSignal(context, latitude, ["place", "latitude"]),
    longitude: readSignal(context, longitude, ["place", "longitude"], 360),
  };
}

async function fromScenario(bare: ScenarioContext): Promise<Omit<Setup, "files">> {
  const { data, locate, diagnostics, span } = bare;
  const { storedRun } = bare.model;
  const temperature = readSignal(
    bare,
    data.temperature ?? storedRun.temperature ?? STANDARD_TEMPERATURE,
    ["temperature"],
  );
  const keepsAir = data.pressure === undefined && storedRun.air !== undefined;
  const pressure = keepsAir
    ? undefined
    : readSignal(bare, data.pressure ?? STANDARD_PRESSURE, ["pressure"]);
  const air = pressure
    ? combine([temperature, pressure], airDensity)
    : constantSignal(storedRun.air!);
  const height =
    data.mixingHeight === undefined
      ? undefined
      : readSignal(bare, data.mixingHeight, ["mixingHeight"]);

  const amounts = new Amounts(bare, air);
  const declared = [...bare.model.families, ...readFamilies(bare, amounts)];
  const { families, changes } = readChanges(bare, amounts, declared);
  const model = { ...bare.model, families };
  const context = { ...bare, model };
  const light = await readLight(context);
  const observations = readObservations(context);
  const constraints = readConstraints(context, amounts, observations, { temperature, air });
  const held = constraints.species;
  const initial = new Map<string, number>();
  for (const [name, amount] of sumBySpecies(amounts.portions(data.initial, ["initial"]))) {
    if (held.has(name))
      diagnostics.report(
        "unused-input",
        `${name} is held, so its initial amount is not used`,
        locate(["initial", name], "key"),
      );
    else if (amounts.constants.has(name)) held.set(name, amount);
    else initial.set(name, valueAt(amount, span[0]));
  }
  const unset = model.constants
    .filter(({ name, initial: own }) => !own && !held.has(name))
    .map(({ name }) => name);
  const hint = unset.includes(amounts.water!)
    ? "give H2O as water or humidity, others under initial"
    : "give them under initial";
  reportMissing("constant species", unset, locate(["initial"], "key"), hint, diagnostics);

  const moving = new Set(bare.mechanism.species.filter(movesWithAir).map(({ name }) => name));
  const free = model.species
    .map(({ name }) => name)
    .filter((name) => !held.has(name) && moving.has(name));
  const processes = readProcesses({ context, amounts, free, temperature, pressure, air, height });
  const canScale = (name: string): boolean =>
    free.includes(name) && !amounts.species.get(name)!.volatility;
  const atFirst = (name: string): number =>
    startingAmount({ initial, air, first: span[0] }, amounts.species.get(name)!);
  // A tagged species that is held needs no initial amount, as an untagged one needs none.
  for (const { name, target } of constraints.families) {
    const copies = amounts.successors.get(name);
    if (copies?.every((copy) => atFirst(copy) === 0))
      initial.set(copies[0], valueAt(target, span[0]));
  }
  checkTemperatureAndPressure(context, temperature, pressure);
  checkUnitsOfModel(context);
  checkAirIsPresent(context, (name) =>
    held.has(name) || initial.has(name) || unset.includes(name) ? undefined : atFirst(name),
  );
  const all = [
    processes,
    ...constraints.families.map((family) =>
      holdFamily(context, family, processes.events, canScale, atFirst),
    ),
  ];
  return {
    first: span[0],
    times: outputTimes(
      model,
      0,
      span[1],
      data.time.output,
      locate(["time", "output"]),
      diagnostics,
    ),
    start: context.calendar?.toISO({ suppressMilliseconds: true }),
    temperature,
    air,
    height,
    held,
    initial,
    families,
    zenith: light.zenith,
    photolysis: light.rates,
    notes: light.notes,
    inputs: readInputs(context, { temperature, water: held.get(amounts.water!) }),
    terms: all.flatMap(({ terms }) => terms),
    events: all.flatMap(({ events }) => events),
    expands: processes.expands,
    observations: observations.shown,
    changes,
  };
}

/** Every `step` from the start, and the end itself. */
function outputTimes(
  model: ScenarioContext["model"],
  start: number,
  duration: number,
  step: number = duration,
  span: Span,
  diagnostics: Diagnostics,
): number[] {
  const intervals = Math.max(1, Math.ceil(duration / step - 1e-9));
  if (intervals * (model.species.length + model.constants.length) > MAX_VALUES) {
    const message = `${intervals} output times would give more than ${MAX_VALUES} concentrations`;
    diagnostics.abort("limit-exceeded", message, span, { hint: "ask for output less often" });
  }
  return [
    ...Array.from({ length: intervals }, (_, index) => start + index * step),
    start + duration,
  ];
}
