import type { Model } from "../../runtime/model.js";

/** What it takes to turn a result's amounts back into molecules. */
export type Facts = Pick<Model, "species" | "reactions" | "storedRun">;

export interface Named {
  readonly name: string;
  readonly values: Float64Array;
}
