import { createHash, type Hash } from "node:crypto";
import { createReadStream, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { programOf } from "../../compiler/library.js";
import { hashSources } from "../../io/hash.js";
import { noteInput } from "../../io/protect-inputs.js";
import { firstReleaseHost, isShipped, pathInFirstRelease } from "../../io/shipped.js";
import { resolvePath, type Scenario } from "../../scenario/read.js";
import { readStudy } from "../file/read.js";
import { readFurtherScenario } from "../file/scenarios.js";
import type { Study } from "../file/study.js";
import { ANALYSES, kindNamed } from "../registry.js";

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The file at a path, or those in the folder there. Most texts of a scenario are neither. */
function filesAt(path: string): string[] {
  try {
    const paths = statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .map((name) => join(path, name))
      : [path];
    return paths.filter((each) => statSync(each).isFile());
  } catch {
    return [];
  }
}

export interface StudyIdentity {
  /** Of what the user wrote, and of the names of what ships. No version of mechc changes it. */
  readonly asWritten: string;
  /** Of the files that ship with mechc, which a later version may correct. */
  readonly shipped: string;
}

function listDataFiles({ content, scenario }: Study): string[] {
  return [...new Set(textsIn([content, scenario.content]))].flatMap((written) =>
    // The scenario's own folder, and those above it, also hold results.
    /^[./\\]*$/.test(written) || written === (content as { scenario: string }).scenario
      ? []
      : filesAt(resolvePath(scenario.file, written)),
  );
}

function readFurtherScenarios(study: Study): Promise<Scenario[]> {
  const names = ANALYSES.filter((name) => study.data[name]).flatMap(
    (name) => kindNamed(name).furtherScenarios?.(study.data[name]) ?? [],
  );
  return Promise.all(names.map((each) => readFurtherScenario(study, each, study.locate([]))));
}

async function digestWithFiles(hash: Hash, paths: readonly string[]): Promise<string> {
  for (const path of paths) {
    noteInput(path);
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  }
  return hash.digest("hex");
}

/** Changes with any input of the study, but not with where the files lie, nor with comments in YAML. */
export async function identifyStudy(study: Study): Promise<StudyIdentity> {
  const sources = study.mechanisms.map((mechanism) => hashSources(programOf(mechanism).sources));
  const further = await readFurtherScenarios(study);
  const documents = [study, study.scenario, ...further];
  const files = [study.scenario, ...further].flatMap((scenario) =>
    listDataFiles({ ...study, scenario }),
  );
  const digest = (parts: unknown[], paths: string[]): Promise<string> =>
    digestWithFiles(createHash("sha256").update(JSON.stringify(parts)), paths);
  return {
    asWritten: await digest(
      [
        documents.map(({ file, content }) => (isShipped(file) ? basename(file) : content)),
        sources.map(({ own }) => own),
      ],
      files.filter((path) => !isShipped(path)),
    ),
    shipped: await digest(
      [
        documents.map(({ file, content }) => isShipped(file) && content),
        sources.map(({ shipped }) => shipped),
      ],
      files.filter(isShipped),
    ),
  };
}

/** The only mark of a study in a manifest of release 0.1.0, which hashed its own version with the inputs. */
export async function hashAsFirstRelease(file: string, version: string): Promise<string> {
  const study = await readStudy(file, { host: firstReleaseHost });
  const { content, scenario, mechanisms } = study;
  const hash = createHash("sha256").update(JSON.stringify([version, content, scenario.content]));
  for (const mechanism of mechanisms)
    for (const { text } of programOf(mechanism).sources) hash.update(text);
  return digestWithFiles(hash, listDataFiles(study).map(pathInFirstRelease));
}
