import {
  findBestSource,
  findPhotolysisRate,
  qualifiedName,
} from "../../compiler/lower/photolysis-catalogue.js";
import { listNames } from "../../io/suggest.js";
import type { PhotolysisInfo } from "../../runtime/model.js";
import type { ScenarioContext } from "../context.js";

/**
 * Gives each rate that nothing else gives the data that ship under its name. A `default` comes first,
 * except for a name that states its source, as mcm:J4 does.
 */
export function withNamedRates(
  rates: readonly PhotolysisInfo[],
  { data, locate, diagnostics }: ScenarioContext,
): PhotolysisInfo[] {
  const { rates: given, default: fallback } = data.photolysis ?? {};
  const isOpen = ({ name, fit, table }: PhotolysisInfo): boolean =>
    !fit &&
    !table &&
    !Object.hasOwn(given ?? {}, name) &&
    (name.includes(":") || fallback === undefined);
  const open = rates.filter(isOpen);
  if (open.length === 0) return [...rates];
  // Rates from one source were computed for the same sky.
  const source = findBestSource(open.map(({ name }) => name));
  const assumed: string[] = [];
  const completed = rates.map((info) => {
    const { name } = info;
    const found = isOpen(info) && (findPhotolysisRate(name, source) ?? findPhotolysisRate(name));
    if (!found) return info;
    const meaning = found.alias === undefined || found.alias === name ? "" : ` (${found.alias})`;
    if (!name.includes(":")) assumed.push(`${name} = ${qualifiedName(found)}${meaning}`);
    return { name, fit: found.fit, table: found.table };
  });
  if (assumed.length > 0) {
    const message = `photolysis rates with no data get those of the same name: ${listNames(assumed, 40)}`;
    diagnostics.report("built-in-value", message, locate(["photolysis"], "key"), {
      hint: "`mechc photolysis` lists them; name one with its source, or give photolysis.table",
    });
  }
  return completed;
}
