import { distance } from "fastest-levenshtein";

/** Drops what people confuse: case, punctuation, and the look-alikes 0/O and 1/I/l. */
function skeleton(name: string): string {
  return name
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, "")
    .replaceAll("0", "O")
    .replace(/[1L]/g, "I");
}

function isAnagram(first: string, second: string): boolean {
  return first.length === second.length && [...first].sort().join() === [...second].sort().join();
}

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = skeleton(name);
  const allowed = Math.max(1, Math.floor(wanted.length / 3));
  let best: string | undefined;
  let bestCost = Infinity;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > allowed + 4) continue;
    const shape = skeleton(candidate);
    let edits = distance(wanted, shape);
    // Two swapped letters are one slip, and a likelier one than a wrong letter.
    if (edits === 2 && isAnagram(wanted, shape)) edits = 0.9;
    if (edits > allowed || edits >= Math.max(wanted.length, shape.length)) continue;
    const cost = edits + distance(name, candidate) / 100;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const match = closest(name, candidates);
  return match === undefined ? undefined : `did you mean ${match}?`;
}

/** "a, b and c", cut after `most` names. */
export function listNames(names: readonly string[], most = 12): string {
  if (names.length > most)
    return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** "1 error", "2 errors". */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}
