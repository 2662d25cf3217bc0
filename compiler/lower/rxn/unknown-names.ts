import { didYouMean } from "../../../io/suggest.js";
import { conditionHint } from "../condition-hints.js";
import { numberHint } from "./numbers.js";

/** What an author may have meant by a name that has no value. */
export function hintForUnknownName(
  name: string,
  known: readonly string[],
  isSpecies: boolean,
): string {
  if (isSpecies) return `for the concentration, write [${name}]`;
  return (
    conditionHint(name, "PRESSURE, in Pa") ??
    numberHint(name) ??
    didYouMean(name, [...known.filter((each) => each !== name), "FALLOFF"]) ??
    habitHint(name) ??
    "give it a value under .LET or .COE"
  );
}

/** For the MCM's RO2, and for what looks like a photolysis rate. */
function habitHint(name: string): string | undefined {
  if (name === "RO2") return "list the peroxy radicals under .FAMILY, and write [RO2]";
  return /^J./i.test(name) ? `a photolysis rate is written PF=${name}, or J(${name})` : undefined;
}
