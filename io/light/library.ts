// The tables and cross sections that ship beside the mechanisms, and finding a rate in such data.
import { dirname, join } from "node:path";
import type { ZenithTable } from "../../runtime/model.js";
import { Diagnostics } from "../diagnostic.js";
import { diskHost } from "../files.js";
import { openRoot } from "../open.js";
import { shipped } from "../shipped.js";
import { readZenithTables } from "./zenith-table.js";

const FILES = { table: "photolysis.csv", crossSections: "cross-sections.csv" } as const;

/** The path of the actinic fluxes that the shipped tables were computed for. */
export function shippedSunlight(): string {
  return join(shipped("mechanism").get("saprc07")!, "../../data/sunlight.csv");
}

/** Paths, by the name of the mechanism. */
export function shippedLight(kind: keyof typeof FILES): Map<string, string> {
  const paths = new Map<string, string>();
  for (const [name, path] of shipped("mechanism")) {
    const folder = dirname(path);
    if (diskHost.listFolder(folder).includes(FILES[kind]))
      paths.set(name, join(folder, FILES[kind]));
  }
  return paths;
}

/** CMAQ writes NO2_06 for SAPRC's NO2-06, and file systems change the case. */
export function spellingOfRate(name: string): string {
  return name.toUpperCase().replaceAll("-", "_");
}

/** The entry of that name, or else one that is only spelt differently. */
export function entryFor<T>(entries: ReadonlyMap<string, T>, name: string): T | undefined {
  const spelling = spellingOfRate(name);
  return entries.get(name) ?? [...entries].find(([key]) => spellingOfRate(key) === spelling)?.[1];
}

/** The one of the shipped tables `among` that has the most of `names`, if that is more than half. */
export function shippedTableFor(
  names: readonly string[],
  among?: readonly string[],
): { name: string; tables: ReadonlyMap<string, ZenithTable> } | undefined {
  const diagnostics = new Diagnostics();
  return [...shippedLight("table")]
    .filter(([name]) => among?.includes(name) ?? true)
    .map(([name, path]) => {
      const tables = readZenithTables(openRoot(diskHost, path, diagnostics), diagnostics)!;
      return { name, tables, known: names.filter((each) => entryFor(tables, each)).length };
    })
    .sort((a, b) => b.known - a.known)
    .find(({ known }) => known > names.length / 2);
}
