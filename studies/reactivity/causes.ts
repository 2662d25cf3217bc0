// A compound's reactivity, split by cause.
import { sumOf } from "../analysis/statistics.js";
import type { CompoundReactivity } from "./result.js";

/** A run at one time, as amount × weight. A source with no counted input has only its `part`. */
export type SourceContributions = Map<string, { part: number; input?: number; reacted?: number }>;

/** With part = V Pk Pm for each source, the three terms of its first-order change (Bowman's eq. 3.9). */
export function splitByCause(
  before: SourceContributions,
  after: SourceContributions,
  gain: number,
): CompoundReactivity["causes"] {
  const causes = { own: 0, kinetic: 0, mechanistic: 0, inorganic: 0 };
  for (const [name, now] of after) {
    const { part = 0, input = 0, reacted = 0 } = before.get(name) ?? {};
    if (now.input === undefined) causes.inorganic += now.part - part;
    else if (reacted === 0) causes.own += now.part - part;
    else {
      causes.own += (part / input) * (now.input - input);
      causes.kinetic += (part / reacted) * input * (now.reacted! / now.input - reacted / input);
      causes.mechanistic += reacted * (now.part / now.reacted! - part / reacted);
    }
  }
  return { ...causes, remainder: gain - sumOf(Object.values(causes)) };
}
