import type { LoadedMechanism } from "../../compiler/library.js";
import type { Scenario } from "../../scenario/read.js";
import type { Locator } from "../../scenario/schema/yaml.js";
import type { CommonStudyData } from "./schema.js";

/** What to find out, with its scenario and mechanisms. Only `readStudy` makes one. */
export interface Study {
  readonly file: string;
  readonly title: string;
  readonly mechanisms: readonly LoadedMechanism[];
  /** @internal */
  readonly scenario: Scenario;
  /** @internal With the settings of each kind of study under its name. */
  readonly data: CommonStudyData & Readonly<Record<string, unknown>>;
  /** @internal The keys as written. */
  readonly content: unknown;
  /** @internal */
  readonly locate: Locator;
  /** @internal Whether another thread or process can read it again from `file`. */
  readonly isOnDisk: boolean;
}
