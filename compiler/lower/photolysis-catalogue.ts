// The photolysis rates that any mechanism can use by name: the MCM's fits and the shipped tables.
import { Diagnostics } from "../../io/diagnostic.js";
import { diskHost } from "../../io/files.js";
import { shippedLight, spellingOfRate } from "../../io/light/library.js";
import { readZenithTables } from "../../io/light/zenith-table.js";
import { openRoot } from "../../io/open.js";
import type { PhotolysisInfo } from "../../runtime/model.js";
import { MCM_PHOTOLYSIS } from "./mcm/photolysis.js";

export interface CataloguedRate extends PhotolysisInfo {
  /** "mcm", or a shipped mechanism. */
  readonly source: string;
  /** The MCM's name beside its number, such as NO2 for J4. */
  readonly alias?: string;
}

/** A name without its source means the first of these that has it, or else any other shipped table. */
const PREFERRED_SOURCES = ["mcm", "saprc07", "saprc99", "s99soa", "cb4", "saprc90"];

let catalogue: readonly CataloguedRate[] | undefined;

/** In order of precedence. A rate that is 0 at the ground, as that of O2 is, is left out. */
export function listPhotolysisRates(): readonly CataloguedRate[] {
  return (catalogue ??= [...mcmRates(), ...shippedRates()]);
}

function mcmRates(): CataloguedRate[] {
  return MCM_PHOTOLYSIS.map(([number, alias, l, m, n]) => ({
    source: "mcm",
    name: `J${number}`,
    alias: alias || undefined,
    fit: { l, m, n },
  }));
}

function shippedRates(): CataloguedRate[] {
  const paths = shippedLight("table");
  const diagnostics = new Diagnostics();
  const sources = new Set([
    ...PREFERRED_SOURCES.filter((each) => paths.has(each)),
    ...paths.keys(),
  ]);
  return [...sources].flatMap((source) => {
    const tables = readZenithTables(
      openRoot(diskHost, paths.get(source)!, diagnostics),
      diagnostics,
    )!;
    return [...tables]
      .filter(([, { rates }]) => rates[0] > 0)
      .map(([name, table]) => ({ source, name, table }));
  });
}

/**
 * Finds `saprc07:NO2-06`, `NO2_06` or `J4`, in any letter case. The bare name of a molecule with several
 * channels, such as O3, finds none.
 */
export function findPhotolysisRate(written: string, source?: string): CataloguedRate | undefined {
  const colon = written.indexOf(":");
  if (colon >= 0) return findInSource(written.slice(colon + 1), written.slice(0, colon));
  const channels = MCM_PHOTOLYSIS.filter(([, alias]) =>
    alias.startsWith(`${written.toUpperCase()}_`),
  );
  return channels.length > 1 ? undefined : findInSource(written, source);
}

function findInSource(written: string, source?: string): CataloguedRate | undefined {
  const wanted = spellingOfRate(written);
  return listPhotolysisRates().find(
    (rate) =>
      (source === undefined || rate.source === source.toLowerCase()) &&
      listSpellings(rate).includes(wanted),
  );
}

/** The MCM's J1 is also 1, O3_O1D and O1D, each with or without a J before it. */
function listSpellings({ name, source, alias }: CataloguedRate): string[] {
  if (source !== "mcm") return [spellingOfRate(name)];
  const stems = [name.slice(1), ...(alias ? [alias, alias.replace(/^O3_/, "")] : [])];
  return stems.flatMap((stem) => [stem, `J${stem}`, `J_${stem}`]);
}

/** The source that has the most of these names; of several, the first in the list. */
export function findBestSource(names: readonly string[]): string {
  const sources = [...new Set(listPhotolysisRates().map(({ source }) => source))];
  const counts = sources.map(
    (source) => names.filter((name) => findPhotolysisRate(name, source)).length,
  );
  return sources[counts.indexOf(Math.max(...counts))];
}

/** The name that means this rate and no other. */
export function qualifiedName({ source, name }: CataloguedRate): string {
  return `${source}:${name}`;
}
