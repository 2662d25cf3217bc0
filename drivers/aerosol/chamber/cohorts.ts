// Nuclei of about the same age share a section. The thesis gives no rule for that.
import type { BoxEvent } from "../../../scenario/processes.js";
import { diameterIn, type Chamber, type SizeSection } from "./sections.js";

/** In seconds. */
const COHORT_INTERVAL = 60;

/** In cm⁻³ s⁻¹: Bowman's least rate that opens a section. */
const MIN_NUCLEATION_RATE = 1e-3;

export function cohortEvents(chamber: Chamber, first: number, last: number): BoxEvent[] {
  const count = chamber.nuclei.length > 0 ? Math.floor((last - first) / COHORT_INTERVAL) : 0;
  return Array.from({ length: count }, (_, index) => ({
    time: first + (index + 1) * COHORT_INTERVAL,
    process: "nucleation",
    changes: (amountOf) =>
      regroup(chamber, amountOf).map(([species, added]) => ({ species, kept: 0, added })),
  }));
}

/** Frees the sections that have evaporated, and gives the newest nuclei one. Number and mass are kept in a merger. */
function regroup(chamber: Chamber, before: (species: string) => number): [string, number][] {
  const changed = new Map<string, number>();
  const amountOf = (name: string): number => changed.get(name) ?? before(name);
  const move = (from: string, to?: string): void => {
    if (to !== undefined) changed.set(to, amountOf(to) + amountOf(from));
    changed.set(from, 0);
  };
  const merge = (from: SizeSection, to: SizeSection): void => {
    move(from.count, to.count);
    from.contents.forEach(({ name }, at) => move(name, to.contents[at].name));
  };

  const [newest, ...older] = chamber.nuclei;
  for (const { count, contents } of chamber.nuclei) {
    const molecules = contents.reduce((total, { name }) => total + amountOf(name), 0);
    if (amountOf(count) < MIN_NUCLEATION_RATE || molecules > amountOf(count)) continue;
    move(count);
    contents.forEach(({ name }, at) => move(name, chamber.vapours[at].name));
  }
  if (amountOf(newest.count) < MIN_NUCLEATION_RATE * COHORT_INTERVAL) return [...changed];

  let free = older.find(({ count }) => amountOf(count) < MIN_NUCLEATION_RATE);
  if (!free) {
    const bySize = older
      .map((section) => ({ section, diameter: diameterIn(section, chamber, amountOf) }))
      .sort((a, b) => a.diameter - b.diameter);
    const gaps = bySize.slice(1).map(({ diameter }, at) => diameter / bySize[at].diameter);
    const closest = gaps.indexOf(Math.min(...gaps));
    free = bySize[closest].section;
    merge(free, bySize[closest + 1].section);
  }
  merge(newest, free);
  return [...changed];
}
