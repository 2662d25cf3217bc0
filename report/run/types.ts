import type { Model } from "../../runtime/model.js";

/** What it takes to turn a result's amounts back into molecules. */
export type ReportedModel = Pick<Model, "species" | "reactions" | "storedRun">;

export interface NamedSeries {
  readonly name: string;
  readonly values: Float64Array;
}
