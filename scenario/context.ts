import type { DateTime } from "luxon";
import type { Mechanism } from "../compiler/ir/mechanism.js";
import type { Diagnostics } from "../io/diagnostic.js";
import type { Source, Span } from "../io/source.js";
import { didYouMean, listNames } from "../io/suggest.js";
import type { Model } from "../runtime/model.js";
import type { ScenarioData } from "./schema/scenario.js";
import type { Locator } from "./schema/yaml.js";
import type { Signal } from "./series/signal.js";

export type Path = readonly (string | number)[];

export type Parts = readonly (readonly [species: string, moles: number])[];

/** A mechanism that is not compiled yet, as a scenario sees it. */
export interface ModelDescription {
  readonly mechanism: Mechanism;
  /** What its model will have. */
  readonly model: Omit<Model, "kernel">;
  /** The mechanism's name for one that the scenario uses; undefined if the run is to go without. */
  readonly translateName: (name: string, span: Span) => string | undefined;
}

/** A scenario beside the model that it is to run. */
export interface ScenarioContext extends ModelDescription {
  readonly data: ScenarioData;
  readonly locate: Locator;
  readonly diagnostics: Diagnostics;
  /** The instant of the time 0, in the scenario's zone. */
  readonly calendar?: DateTime<true>;
  /** In degrees, north and east positive. */
  readonly place?: { readonly latitude: Signal; readonly longitude: Signal };
  /** The first and the last time of the run, in seconds. The first is negative with a spin-up. */
  readonly span: readonly [first: number, last: number];
  /** Reads a file that the scenario names at `keys`, and records its hash. */
  open(path: string, keys: Path): Source;
  /** The files in a folder that the scenario names; none if it is no folder. */
  list(path: string): readonly string[];
}

export function reportMissing(
  kind: string,
  names: readonly string[],
  span: Span,
  hint: string,
  diagnostics: Diagnostics,
): void {
  if (names.length === 0) return;
  const plural = names.length > 1 && !kind.endsWith("s") ? "s" : "";
  const message = `no value is given for the ${kind}${plural} ${listNames(names, Infinity)}`;
  diagnostics.report("missing-input", message, span, { hint });
}

const SETTABLE =
  "a scenario can set what .INPUT, .COE or .LET names; a converted file has those values written in";

/**
 * A scenario may serve several mechanisms, so a name that the model lacks is only unused. One that
 * differs from an unset name in letter case alone is an error.
 */
export function checkNames(
  kind: string,
  path: Path,
  given: object,
  known: readonly { name: string }[],
  context: ScenarioContext,
): void {
  const names = known.map(({ name }) => name);
  const unset = names.filter((name) => !Object.hasOwn(given, name));
  for (const name of Object.keys(given).filter((each) => !names.includes(each))) {
    const hasWrongCase = unset.some((each) => each.toUpperCase() === name.toUpperCase());
    context.diagnostics.report(
      hasWrongCase ? "unknown-name" : "unused-input",
      `${context.model.name} has no ${kind} ${name}`,
      context.locate([...path, name], "key"),
      { hint: didYouMean(name, unset) ?? (kind === "input" ? SETTABLE : undefined) },
    );
  }
}
