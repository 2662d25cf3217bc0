// Tells whether a checkpoint is of this run, whichever version of mechc wrote it.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { readSource } from "../../../io/files.js";
import { hashJson, hashSources } from "../../../io/hash.js";
import { firstReleaseHost, isShipped } from "../../../io/shipped.js";
import type { Scenario } from "../../../scenario/read.js";
import type { ChemistrySettings } from "../plan.js";
import type { PreparedGrid } from "../prepare.js";
import type { GridResult } from "../result.js";

/** A hash of each thing that the result depends on, by what a message calls it. */
type InputHashes = Readonly<Record<string, string | undefined>>;

export interface RunIdentity {
  /** Of the inputs as mechc has understood them, with its defaults. Release 0.1.0 stored only these. */
  readonly fingerprint: InputHashes;
  /** Of the inputs as the user wrote them, which no version of mechc changes. */
  readonly asWritten?: InputHashes;
  /** Of the files that ship with mechc, which a later version may correct. */
  readonly shipped?: string;
}

export type GridProvenance = Pick<
  GridResult,
  "solver" | "mechanism" | "scenario" | "mechcVersion" | "unit" | "notes"
>;

const MECHANISM = "the mechanism";
const SCENARIO = "the scenario";
const OPTIONS = "an option of the solver or the unit";

/** `data` are the scenario's, as plain JSON. */
export function identifyRun(
  { program, planner }: PreparedGrid,
  { file, content, data }: Pick<Scenario, "file" | "content" | "data">,
  options: Partial<ChemistrySettings> & { units?: string; backend?: string; output?: string },
  { mechanism, solver, unit, scenario: { files: hashes } }: GridProvenance,
): RunIdentity {
  const files = Object.entries(hashes).map(([name, hash]) => [`the file ${name}`, hash] as const);
  const sources = hashSources(program.sources);
  const ships = isShipped(file);
  return {
    fingerprint: {
      [MECHANISM]: hashJson([mechanism, planner.context.model.photolysis]),
      [SCENARIO]: hashJson(data),
      [OPTIONS]: hashJson([solver, unit, options.backend ?? "wasm"]),
      "whether a NetCDF file is written": String(options.output !== undefined),
      ...Object.fromEntries(files),
    },
    asWritten: {
      [MECHANISM]: sources.own,
      [SCENARIO]: hashJson(ships ? basename(file) : content),
      [OPTIONS]: hashJson([
        options.method,
        options.rtol,
        options.atol,
        options.clip,
        options.units,
      ]),
      ...Object.fromEntries(ships ? files.map(([what]) => [what, "shipped"]) : []),
    },
    shipped: hashJson([sources.shipped, ships ? [content, files] : []]),
  };
}

/**
 * Release 0.1.0 stored no hashes of the inputs as written. Gives those of `now` that hold for its
 * checkpoint too: by the provenance in its NetCDF file, or by the text of what it shipped.
 */
export function confirmInputs(
  stored: RunIdentity & { readonly provenance?: GridProvenance },
  now: RunIdentity & { readonly provenance: GridProvenance },
  { program, planner }: PreparedGrid,
): InputHashes {
  const texts = program.sources.map(({ path, text }) =>
    isShipped(path) ? readSource(firstReleaseHost, path)!.text : text,
  );
  const mechanism = {
    name: now.provenance.mechanism.name,
    hash: createHash("sha256").update(texts.join("")).digest("hex"),
  };
  const isConfirmed = (describe: (provenance: GridProvenance) => unknown): boolean =>
    stored.provenance !== undefined &&
    hashJson([describe(stored.provenance)]) === hashJson([describe(now.provenance)]);
  const confirmed = {
    [MECHANISM]:
      stored.provenance?.mechanism.hash === mechanism.hash ||
      stored.fingerprint[MECHANISM] === hashJson([mechanism, planner.context.model.photolysis]),
    [SCENARIO]: isConfirmed(({ scenario }) => scenario.content),
    [OPTIONS]: isConfirmed(({ solver: { method, rtol, atol, clip }, unit }) => [
      method,
      rtol,
      atol,
      clip,
      unit,
    ]),
  };
  return Object.fromEntries(
    Object.entries(confirmed).flatMap(([what, holds]) =>
      holds ? [[what, now.asWritten![what]]] : [],
    ),
  );
}

/** An input is unchanged if either of its hashes is. */
export function listChanges(
  stored: RunIdentity,
  now: RunIdentity,
  isSameVersion: boolean,
): string[] {
  // Another version may not have read every file that this one reads.
  const inputs = Object.keys({ ...(isSameVersion && now.fingerprint), ...stored.fingerprint });
  const changes = inputs.filter(
    (what) =>
      stored.fingerprint[what] !== now.fingerprint[what] &&
      !(now.asWritten?.[what] && stored.asWritten?.[what] === now.asWritten[what]),
  );
  return changes.length === 0 && isSameVersion && stored.shipped !== now.shipped
    ? ["a file that ships with mechc"]
    : changes;
}
