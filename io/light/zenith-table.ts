// Reads photolysis rates by solar zenith angle from a CSV file.
import type { ZenithTable } from "../../runtime/model.js";
import type { Diagnostics } from "../diagnostic.js";
import type { Source } from "../source.js";
import { columnsByName, nameAndUnit, readNumberTable } from "./number-table.js";
import { checkRising, unlessErrors, type LocatedNumber } from "./records.js";

const PER_TIME = /(?:\/ ?|per )(s|min|h)[a-z]*\b|\b(s|sec|min|h|hr)\^?-1/;

/** Below this last angle, too much of the day would be made up. */
const MIN_LAST_ANGLE = 78;

/** The seconds in the unit of time that a text such as "j (min-1)" names. */
function secondsIn(text: string): number | undefined {
  const found = PER_TIME.exec(text.normalize("NFKC").replaceAll("−", "-").toLowerCase());
  return found ? { s: 1, m: 60, h: 3600 }[(found[1] ?? found[2])[0]] : undefined;
}

/** By the names of the rates. Undefined after an error. */
export function readZenithTables(
  source: Source,
  diagnostics: Diagnostics,
): Map<string, ZenithTable> | undefined {
  const table = readNumberTable(source, diagnostics);
  if (!table) return undefined;
  return unlessErrors(diagnostics, () => {
    const { heading, entries } = table.axis;
    const scale = /\brad(ians?)?\b/i.test(heading.text.replaceAll("_", " ")) ? 180 / Math.PI : 1;
    const degrees = entries.map(({ value, span }) => ({ value: value * scale, span }));
    const angles = readAngles(degrees, source, diagnostics);
    const common = secondsIn(heading.text) ?? secondsIn(table.title) ?? 1;
    const tables = new Map<string, ZenithTable>();
    for (const [name, column] of columnsByName(table, diagnostics)) {
      const [, unit] = nameAndUnit(column.heading);
      const seconds =
        unit === "" ? common : /\d[eE^x×*]|10/.test(unit) ? undefined : secondsIn(unit);
      if (seconds === undefined) {
        const message = `expected /s, /min or /h after ${name}, but found '${unit}'`;
        diagnostics.report("syntax", message, column.heading.span);
      }
      tables.set(name, { angles, rates: column.entries.map(({ value }) => value / seconds!) });
    }
    return tables;
  });
}

/** Zenith angles in degrees, with a warning if they leave out part of the day. */
export function readAngles(
  entries: readonly LocatedNumber[],
  source: Source,
  diagnostics: Diagnostics,
): number[] {
  const angles = checkRising(entries, "zenith angle", source, diagnostics);
  if (angles.length < 2) return angles;
  const first = entries[0];
  const last = entries.at(-1)!;
  if (last.value > 180 || first.value >= 90 || last.value < Math.PI) {
    const message = `expected zenith angles in degrees, but these run from ${first.value} to ${last.value}`;
    diagnostics.report("invalid-value", message, last.span);
    return angles;
  }
  if (first.value > 0) {
    const message = `the table begins at ${first.value}°, and those rates hold for a higher sun too`;
    diagnostics.report("default-input", message, first.span);
  }
  if (last.value < MIN_LAST_ANGLE) {
    const message = `the table ends at ${last.value}°, and from there its rates fall to 0 at 90°`;
    diagnostics.report("default-input", message, last.span);
  }
  return angles;
}
