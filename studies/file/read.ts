import { parse } from "node:path";
import { z } from "zod";
import { load, type LoadedMechanism } from "../../compiler/library.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot, tryOpen } from "../../io/open.js";
import { shipped } from "../../io/shipped.js";
import type { Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { readScenario, type Scenario } from "../../scenario/read.js";
import { section } from "../../scenario/schema/shapes.js";
import { readYaml, validate } from "../../scenario/schema/yaml.js";
import { ANALYSES, kindNamed } from "../registry.js";
import { findInput } from "./scenarios.js";
import { commonKeys } from "./schema.js";
import type { Study } from "./study.js";

const studySchema = section({
  ...commonKeys,
  ...Object.fromEntries(
    // A key with nothing under it asks for the defaults.
    ANALYSES.map((name) => [
      name,
      z.preprocess((given) => given ?? {}, kindNamed(name).schema).optional(),
    ]),
  ),
});

/** Reads a study file or a shipped study. Rejects with an `InputError` that lists every error. */
export async function readStudy(
  name: string,
  { host = diskHost }: { readonly host?: Host } = {},
): Promise<Study> {
  const diagnostics = new Diagnostics();
  const studies = shipped("study");
  const source =
    tryOpen(host, name, diagnostics) ??
    openRoot(host, studies.get(name) ?? name, diagnostics, [...studies.keys()]);
  const file = source.path;
  const { data, content, locate } = parseStudy(source, diagnostics);

  const find = (kind: "scenario" | "mechanism", written: string, keys: PropertyKey[]): string =>
    findInput(kind, written, { file, host, span: locate(keys) });
  const paths = data.mechanisms?.map((each, index) =>
    find("mechanism", typeof each === "string" ? each : each.mechanism, ["mechanisms", index]),
  );
  const scenario = await readScenario(find("scenario", data.scenario, ["scenario"]), {
    host,
    mechanism: paths?.[0],
  });
  const mechanisms = [];
  for (const path of paths ?? [scenario.mechanism]) mechanisms.push(await load(path, { host }));
  const title = data.title ?? parse(file).name;
  return { file, title, mechanisms, scenario, data, content, locate, isOnDisk: host === diskHost };
}

/** The study that a call of the library stands for. Faults are shown in `keys`, printed as JSON. */
export function createStudy(mechanism: LoadedMechanism, scenario: Scenario, keys: object): Study {
  const text = JSON.stringify({ scenario: scenario.file, ...keys }, null, 2);
  const source = { path: "options", text };
  return {
    ...parseStudy(source, new Diagnostics()),
    file: source.path,
    title: source.path,
    mechanisms: [mechanism],
    scenario,
    isOnDisk: false,
  };
}

function parseStudy(
  source: Source,
  diagnostics: Diagnostics,
): Pick<Study, "data" | "content" | "locate"> {
  const yaml = readYaml(source, diagnostics);
  const data: Study["data"] = validate(studySchema, yaml, "a study", diagnostics);
  if (!ANALYSES.some((name) => data[name]))
    diagnostics.abort("invalid-scenario", "this study asks nothing", yaml.locate([]), {
      hint: `add one or more of ${listNames(ANALYSES)}`,
    });
  return { ...yaml, data };
}
