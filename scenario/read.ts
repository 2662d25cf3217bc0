import { dirname, isAbsolute, join } from "node:path";
import { refuseForeignFormat } from "../grammar/foreign-formats.js";
import { Diagnostics } from "../io/diagnostic.js";
import { diskHost, type Host } from "../io/files.js";
import { openRoot, tryOpen } from "../io/open.js";
import { shipped } from "../io/shipped.js";
import { startOf } from "../io/source.js";
import { didYouMean } from "../io/suggest.js";
import { scenarioSchema, type ScenarioData } from "./schema/scenario.js";
import { isRecord, readYaml, validate, type Locator } from "./schema/yaml.js";

/** What to run. Only `readScenario` makes one. */
export interface Scenario {
  readonly file: string;
  /** The path or shipped name to pass to `load`. */
  readonly mechanism: string;
  /** @internal Absent where the file is a KPP model, which brings its own run. */
  readonly data?: ScenarioData;
  /** @internal The keys as written. */
  readonly content?: unknown;
  /** @internal */
  readonly locate: Locator;
  /** @internal */
  readonly host: Host;
}

export interface ScenarioOptions {
  /** Where files come from; by default the disk. */
  readonly host?: Host;
  /** Takes the place of the scenario's own `mechanism`, which it then need not have. */
  readonly mechanism?: string;
}

/**
 * Reads a scenario file or a shipped scenario. Any other file is taken to be a mechanism with its
 * own initial values and times. Rejects with an `InputError` that lists every error.
 */
export function readScenario(name: string, options: ScenarioOptions = {}): Promise<Scenario> {
  return new Promise((resolve) => resolve(read(name, options)));
}

function read(name: string, { host = diskHost, mechanism: other }: ScenarioOptions): Scenario {
  const diagnostics = new Diagnostics();
  const scenarios = shipped("scenario");
  const mechanisms = shipped("mechanism");
  const source =
    tryOpen(host, name, diagnostics) ??
    openRoot(host, scenarios.get(name) ?? mechanisms.get(name) ?? name, diagnostics, [
      ...scenarios.keys(),
    ]);
  const file = source.path;
  if (!/\.(ya?ml|json)$/i.test(file) && !/^mechanism *:/m.test(source.text)) {
    return { file, mechanism: file, host, locate: () => startOf(source) };
  }

  refuseForeignFormat(source, diagnostics);
  const { content, locate } = readYaml(source, diagnostics);
  const whole =
    other !== undefined && isRecord(content) ? { ...content, mechanism: other } : content;
  const data = validate(scenarioSchema, { content: whole, locate }, "a scenario", diagnostics);
  checkDriver(data, locate, diagnostics);
  if (other !== undefined) return { file, mechanism: other, data, content, locate, host };
  const written = data.mechanism;
  const path = resolvePath(file, written);
  const span = locate(["mechanism"]);
  const mechanism =
    tryOpen(host, path, diagnostics, span)?.path ??
    mechanisms.get(written) ??
    diagnostics.abort(
      "file-not-found",
      `there is no file ${path} and no such shipped mechanism`,
      span,
      {
        hint: didYouMean(written, [...mechanisms.keys(), ...host.listFolder(dirname(file))]),
      },
    );
  return { file, mechanism, data, content, locate, host };
}

function checkDriver(data: ScenarioData, locate: Locator, diagnostics: Diagnostics): void {
  const refuse = (message: string, ...path: string[]): never =>
    diagnostics.abort("invalid-scenario", message, locate(path, "key"));
  if (data.driver === "grid") {
    if (!data.grid) refuse("`driver: grid` needs the key `grid`", "driver");
  } else if (data.grid) refuse("`grid` needs `driver: grid`", "grid");
  else if (data.solver?.isHybrid) refuse("the method ieh needs `driver: grid`", "solver", "method");
}

/** Where a path leads that is written in the scenario `file`. */
export function resolvePath(file: string, written: string): string {
  const path = written.replaceAll("\\", "/");
  return isAbsolute(path) ? path : join(dirname(file), path);
}
