// Matches a grid scenario to a mechanism, and makes the plan that the threads follow.
import { describeModel } from "../../compiler/emit/describe.js";
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { movesWithAir } from "../../compiler/ir/roles.js";
import { variablesOf } from "../../compiler/kernel/variables.js";
import type { Program } from "../../compiler/read.js";
import { taggedSpecies } from "../../compiler/transform/tag.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { didYouMean } from "../../io/suggest.js";
import type { ScenarioContext, ModelDescription } from "../../scenario/context.js";
import { describeForScenario, successorsIn } from "../../scenario/model-description.js";
import type { Scenario } from "../../scenario/read.js";
import type { GridData } from "../../scenario/schema/grid.js";
import type { ScenarioData } from "../../scenario/schema/scenario.js";
import { isSeries } from "../../scenario/schema/shapes.js";
import { constantSignal } from "../../scenario/series/signal.js";
import { createScenarioContext, setUp } from "../../scenario/setup.js";
import { adaptMechanism } from "../adapt-mechanism.js";
import { buildRunnable } from "../aerosol/select.js";
import { addProcessReactions } from "../process-reactions.js";
import { planInitialState } from "./boundaries/initial.js";
import { planBoundaries } from "./boundaries/plan.js";
import { planForcing } from "./chemistry/forcing.js";
import type { Domain } from "./domain/domain.js";
import { readDomain } from "./domain/read.js";
import { planSources } from "./emissions/sources.js";
import { DataFiles } from "./inputs/data-files.js";
import { createStartingAirReader } from "./inputs/starting-air.js";
import { findHumidityInput, WeatherPlanner } from "./meteorology/plan.js";
import {
  WEATHER_KEYS,
  findWeatherVariables,
  type WeatherVariables,
} from "./meteorology/variables.js";
import type { ChemistrySettings, GridPlan, Transport } from "./plan.js";
import { Planner } from "./planner.js";
import { checkMemory } from "./threads/memory-limit.js";
import { planDeposition } from "./transport/deposition.js";
import { planHorizontalDiffusion } from "./transport/horizontal-diffusion.js";

const GRID_DEFAULTS: ChemistrySettings = { method: "rodas3", rtol: 1e-3, atol: 1e3, clip: false };
const DEFAULT_COURANT = 0.9;

const ONLY_IN_A_BOX = ["dilution", "walls", "injections", "expansion", "observations"] as const;

export interface PreparedGrid {
  /** What is to be compiled. */
  readonly program: Program;
  readonly plan: GridPlan;
  readonly planner: Planner;
  readonly solver: ChemistrySettings;
  readonly fillState: (state: Float64Array) => Promise<void>;
  /** The SHA-256 of each table's text, by its path as written. */
  readonly tables: Readonly<Record<string, string>>;
}

export async function prepare(
  written: Program,
  scenario: Scenario,
  options: Partial<ChemistrySettings>,
  diagnostics: Diagnostics,
): Promise<PreparedGrid> {
  const files = new DataFiles(scenario, diagnostics);
  const { data } = scenario;
  if (!data?.grid) return files.refuse("this scenario has no `driver: grid`", []);
  checkKeys(data, files);
  const selected = adaptMechanism(written, scenario, diagnostics);
  const description = describeForScenario(selected);
  const found = await findWeatherVariables(data, files);
  const domain = await readDomain(scenario, found, files, diagnostics, (nx, ny, nz) =>
    checkMemory(
      { mesh: { nx, ny, nz }, species: description.model.species.length },
      scenario,
      diagnostics,
    ),
  );

  const setup = await setUp(
    description,
    { ...scenario, data: asBox(data, description, domain, found) },
    diagnostics,
  );
  diagnostics.throwIfErrors();
  if (setup.terms.length > 0) files.refuse("a family cannot be held on a grid", ["constraints"]);
  const program = {
    ...selected,
    mechanism: addProcessReactions(selected.mechanism, setup, scenario.locate([])).mechanism,
  };
  const untransported = resolveUntransported(program, data.grid, files);
  const names = describeModel(program, variablesOf(program.mechanism)).species.map(
    ({ name }) => name,
  );
  const transported = names.filter((name) => !untransported.has(name));
  const species = [...transported, ...names.filter((name) => untransported.has(name))];

  const tables = { ...setup.files };
  const model = { ...description.model, families: setup.families };
  const centre = domain.coordinatesAt?.([domain.mesh.nx / 2, domain.mesh.ny / 2]);
  const context: ScenarioContext = {
    ...createScenarioContext({ ...description, model }, scenario, tables, diagnostics),
    place: centre && { latitude: constantSignal(centre[0]), longitude: constantSignal(centre[1]) },
  };
  const planner = new Planner(context, setup, domain, files, species, transported.length);
  const transport = transportSettings(data.grid);
  const solver = solverSettings(data, options);
  if (solver.method === "ieh" && !program.mechanism.species.some(({ speed }) => speed === "slow"))
    files.refuse(`the method ieh needs species in the class .SLO, and ${model.name} has none`, [
      "solver",
      "method",
    ]);
  const weather = await files.at(WEATHER_KEYS, () =>
    new WeatherPlanner(planner, found).plan(transport),
  );
  const forcing = await planForcing(planner, data.grid.steadyLight ?? solver.method === "ieh");
  if (forcing.absorbingMass && !weather.mixingHeight)
    files.refuse("monitors need a mixingHeight", ["grid", "monitors"]);
  const readAir = createStartingAirReader(planner, weather);
  const parts = {
    boundaries: await planBoundaries(planner, readAir),
    sources: await planSources(planner, readAir),
    losses: await planDeposition(planner),
    horizontalDiffusivity: planHorizontalDiffusion(planner, transport),
  };
  // A bad SMILES shows only when the model is built, and a thread could not give its line.
  if (data.aerosol?.activity === "unifac")
    await buildRunnable(program, scenario, "wasm", diagnostics);
  const fillState = await planInitialState(planner, readAir);
  diagnostics.throwIfErrors();
  const negativeYields = new Set(
    program.mechanism.reactions.flatMap(({ products }) =>
      products.flatMap((product) => (product.yield < 0 ? product.name : [])),
    ),
  );
  const plan: GridPlan = {
    mesh: domain.mesh,
    species,
    transportedCount: transported.length,
    hasNegativeYield: species.map((name) => negativeYields.has(name)),
    families: setup.families,
    weather,
    transport,
    forcing,
    ...parts,
    buffers: planner.fileFields.map(({ field }) => field),
    chemistry: data.grid.chemistry === false ? undefined : solver,
  };
  return { program, plan, planner, solver, fillState, tables };
}

function checkKeys(data: ScenarioData, files: DataFiles): void {
  const { aerosol = {}, output } = data;
  for (const key of ONLY_IN_A_BOX)
    if (data[key] !== undefined) files.refuse(`${key} is for a box, and not for a grid`, [key]);
  if (output?.changes)
    files.refuse("changes are for a box, and not for a grid", ["output", "changes"]);
  if (output?.flows) files.refuse("flows are for a box, and not for a grid", ["output", "flows"]);
  if (aerosol.method === "dynamic")
    files.refuse("the dynamic method is for a box, and not for a grid", ["aerosol", "method"]);
}

/** The scenario of a box at the grid's centre, for the set-up that both share. Its zeros stand in for the weather's water. */
function asBox(
  data: ScenarioData,
  { mechanism, model }: ModelDescription,
  domain: Domain,
  { tracks }: WeatherVariables,
): ScenarioData {
  const hasWater = [...model.species, ...model.constants].some(
    ({ name }) => name.toUpperCase() === "H2O",
  );
  const humidity = tracks.water && findHumidityInput({ model, data });
  const centre = domain.coordinatesAt?.([domain.mesh.nx / 2, domain.mesh.ny / 2]);
  const needsSun =
    data.time.start !== undefined &&
    model.photolysis.some(({ name }) => !Object.hasOwn(data.photolysis?.rates ?? {}, name));
  return {
    ...data,
    grid: undefined,
    emissions: null,
    deposition: null,
    background: null,
    aloft: null,
    mixingHeight: undefined,
    expansion: false,
    constraints: data.constraints && holdEmittedCopies(data.constraints, mechanism),
    place:
      centre && needsSun
        ? { latitude: centre[0], longitude: centre[1] }
        : data.time.start === undefined
          ? data.place
          : undefined,
    water: tracks.water && hasWater ? { value: 0, unit: "ppm" } : data.water,
    inputs: humidity ? { ...data.inputs, [humidity]: { value: 0, unit: "" } } : data.inputs,
  };
}

function transportSettings({ transport = true }: GridData): Transport {
  const {
    advection = true,
    mixing = true,
    courant = DEFAULT_COURANT,
  } = typeof transport === "object" ? transport : { advection: transport, mixing: transport };
  return { advection, mixing, courant };
}

/** Counters, and what the scenario leaves untransported. */
function resolveUntransported(
  { mechanism }: Program,
  { transport }: GridData,
  files: DataFiles,
): Set<string> {
  const keys = ["grid", "transport", "except"];
  const all = mechanism.species.map(({ name }) => name);
  const successors = successorsIn(mechanism);
  const named = [(typeof transport === "object" && transport.except) || []]
    .flat()
    .flatMap((name) => {
      if (all.includes(name)) return name;
      if (successors.has(name)) return successors.get(name)!;
      if (name !== "radicals")
        return files.refuse(
          `${mechanism.name} has no species ${name}`,
          keys,
          didYouMean(name, [...all, "radicals"]),
        );
      const radicals = mechanism.species.filter(
        ({ speed }) => speed === "radical" || speed === "steady-state",
      );
      if (radicals.length === 0)
        files.refuse(
          `${mechanism.name} has no species in the classes .RAD and .STS`,
          keys,
          "list them by name",
        );
      return radicals.map((each) => each.name);
    });
  const counters = mechanism.species.filter((each) => !movesWithAir(each)).map(({ name }) => name);
  return new Set([...counters, ...named]);
}

function solverSettings(
  { solver = {} }: ScenarioData,
  options: Partial<ChemistrySettings>,
): ChemistrySettings {
  return {
    method: options.method ?? (solver.isHybrid ? "ieh" : solver.method) ?? GRID_DEFAULTS.method,
    rtol: options.rtol ?? solver.rtol ?? GRID_DEFAULTS.rtol,
    atol: options.atol ?? solver.atol ?? GRID_DEFAULTS.atol,
    clip: options.clip ?? solver.clip ?? GRID_DEFAULTS.clip,
  };
}

/** A grid holds no family, so all of a tagged species that it holds is the emitted copy. */
function holdEmittedCopies(
  constraints: NonNullable<ScenarioData["constraints"]>,
  mechanism: Mechanism,
): ScenarioData["constraints"] {
  const tagged = taggedSpecies(mechanism);
  const entries = Object.entries(constraints).flatMap(([name, given]): [string, typeof given][] => {
    const [emitted, ...others] = tagged.get(name) ?? [name];
    const amount = isSeries(given) && given.file !== undefined ? { column: name, ...given } : given;
    return [
      [emitted, amount],
      ...others.map((copy): [string, typeof given] => [copy, { value: 0, unit: "ppb" }]),
    ];
  });
  return Object.fromEntries(entries);
}
