// The files that a study names.
import { dirname } from "node:path";
import { Diagnostics } from "../../io/diagnostic.js";
import type { Host } from "../../io/files.js";
import { tryOpen } from "../../io/open.js";
import { shipped } from "../../io/shipped.js";
import type { Span } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import { readScenario, resolvePath, type Scenario } from "../../scenario/read.js";
import type { Study } from "./study.js";

/** The path of what the study `file` calls `written`: a file beside it, or else one that ships. */
export function findInput(
  kind: "scenario" | "mechanism",
  written: string,
  { file, host, span }: { file: string; host: Host; span: Span },
): string {
  const diagnostics = new Diagnostics();
  const path = resolvePath(file, written);
  const names = shipped(kind);
  return (
    tryOpen(host, path, diagnostics, span)?.path ??
    names.get(written) ??
    diagnostics.abort(
      "file-not-found",
      `there is no file ${path} and no such shipped ${kind}`,
      span,
      {
        hint: didYouMean(written, [...names.keys(), ...host.listFolder(dirname(file))]),
      },
    )
  );
}

/** A scenario beside the study's own. It runs on the study's mechanism, whichever it names. */
export function readFurtherScenario(
  { file, scenario }: Study,
  written: string,
  span: Span,
): Promise<Scenario> {
  const { host, mechanism } = scenario;
  return readScenario(findInput("scenario", written, { file, host, span }), {
    host,
    mechanism,
  });
}
