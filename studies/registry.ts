// What follows from the kinds of study: their names, and the types of their keys and results.
import type { z } from "zod";
import type { StudyKind } from "./analysis/analysis.js";
import * as kinds from "./kinds.js";

type Kinds = typeof kinds;

export type AnalysisName = keyof Kinds;

/** The keys of each kind, as a study file has them. */
export type AnalysisOptions = { readonly [Name in AnalysisName]: z.input<Kinds[Name]["schema"]> };

export type AnalysisResults = {
  readonly [Name in AnalysisName]?: ReturnType<Kinds[Name]["analysis"]["combine"]>;
};

export const ANALYSES = (Object.keys(kinds) as AnalysisName[]).sort(
  (a, b) => kinds[a].order - kinds[b].order,
);

export function kindNamed(name: AnalysisName): StudyKind {
  return kinds[name];
}
