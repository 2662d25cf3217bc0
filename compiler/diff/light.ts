import { entryFor, shippedTableFor } from "../../io/light/library.js";
import { reachedByRates, type Mechanism } from "../ir/mechanism.js";
import { replaceLeaves } from "../ir/rewrite.js";

/** The shipped tables whose names are those of published data sets. The others' are as vague as NO2. */
const PUBLISHED_NAMES = ["saprc99", "saprc07"];

/** A mechanism with no photolysis data takes the shipped table that has most of its rates' names. */
export function withShippedLight(mechanism: Mechanism): { mechanism: Mechanism; table?: string } {
  const leaves = reachedByRates(mechanism).leaves.filter((leaf) => leaf.kind === "photolysis");
  if (leaves.length === 0 || leaves.some(({ fit, table }) => fit ?? table)) return { mechanism };
  const found = shippedTableFor([...new Set(leaves.map(({ name }) => name))], PUBLISHED_NAMES);
  if (!found) return { mechanism };
  return {
    table: found.name,
    mechanism: replaceLeaves(mechanism, (leaf) =>
      leaf.kind === "photolysis"
        ? { ...leaf, table: entryFor(found.tables, leaf.name) }
        : undefined,
    ),
  };
}
