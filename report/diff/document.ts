import type { ChemistryClass } from "../../compiler/diff/types.js";
import type { Diff, DiffReaction } from "../../compiler/index.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { Document, DocumentRow, DocumentSection } from "../../io/document/document.js";
import { countOf, listNames } from "../../io/suggest.js";
import type { ScenarioDiff } from "../../studies/index.js";
import { CHANGE_COLUMNS, changeRow, unmatchedRow, reactantsOf } from "./rows.js";
import { scenarioSections } from "./scenario.js";

const TITLES: Record<ChemistryClass, string> = {
  inorganic: "Inorganic",
  emitted: "Emitted organics",
  product: "Oxidation products",
  radical: "Organic radicals",
  halogen: "Halogens",
  surface: "Surfaces and inputs",
};

/**
 * The main sources and sinks of ozone, OH and NOx, by the usual names of their reactants. A small change
 * in one of them matters more than a large one elsewhere, so a summary shows them all.
 */
const KEY_REACTIONS = new Set(
  [
    "NO2 HV",
    "O3 HV",
    "HCHO HV",
    "PAN HV",
    "O3 NO",
    "O1D H2O",
    "O1D M",
    "OH NO2",
    "OH CO",
    "OH CH4",
    "HO2 NO",
    "HO2 HO2",
    "N2O5 H2O",
    "N2O5 H2O H2O",
    "MECO3 NO2",
    "PAN",
  ].map((names) => names.split(" ").sort().join()),
);

const isKey = (reaction: DiffReaction): boolean =>
  KEY_REACTIONS.has(reactantsOf(reaction).split(" + ").map(usualName).sort().join());

interface DiffEntry {
  readonly reaction: DiffReaction;
  readonly row: DocumentRow;
  /** Added or removed together with one of its reactants, so a summary leaves it out. */
  readonly isImplied: boolean;
  /** It takes light or an input of another name, and is otherwise the same. */
  readonly onlyData?: boolean;
  readonly size: number;
}

/** A reaction that appears or goes ranks like a rate that changes by a factor of e². */
const SIZE_OF_NEW = 2;

function listEntries({ a, b, species, reactions }: Diff, maxYields: number): DiffEntry[] {
  const unmatched = (
    list: readonly DiffReaction[],
    names: readonly string[],
    status: "new" | "removed",
  ): DiffEntry[] => {
    const own = new Set(names);
    return list.map((reaction) => {
      const isImplied = reaction.reactants.some((name) => own.has(name));
      return {
        reaction,
        row: unmatchedRow(reaction, status),
        isImplied,
        size: isImplied ? -1 : SIZE_OF_NEW,
      };
    });
  };
  return [
    ...reactions.changed.map((change) => ({
      reaction: change.b,
      row: changeRow(change, [a, b], maxYields),
      isImplied: false,
      onlyData: change.rateRatio === null && change.data && change.yields.length === 0,
      size: change.size,
    })),
    ...unmatched(reactions.added, species.added, "new"),
    ...unmatched(reactions.removed, species.removed, "removed"),
  ].sort((x, y) => y.size - x.size);
}

/** What fits one screen. */
const SUMMARY = { rows: 24, yields: 3, names: 10, effects: 8, renames: 8, other: 6 };

function reactionSections(diff: Diff, isFull: boolean): DocumentSection[] {
  const all = listEntries(diff, isFull ? Infinity : SUMMARY.yields);
  const isLong = all.length > SUMMARY.rows;
  const entries = isLong && !isFull ? all.filter(({ onlyData }) => !onlyData) : all;
  const table = (some: readonly DiffEntry[]): DocumentSection["table"] => ({
    ...CHANGE_COLUMNS,
    rows: some.map(({ row }) => row),
  });
  const key = isLong
    ? entries.filter(({ reaction, isImplied }) => !isImplied && isKey(reaction))
    : [];
  const keySections =
    key.length > 0 ? [{ title: "Reactions that set ozone, OH and NOx", table: table(key) }] : [];
  const groups = Object.entries(TITLES)
    .map(([chemistry, title]) => ({
      title,
      own: entries.filter(
        (entry) => entry.reaction.chemistry === chemistry && !key.includes(entry),
      ),
    }))
    .filter(({ own }) => own.length > 0);
  if (isFull || !isLong)
    return [...keySections, ...groups.map(({ title, own }) => ({ title, table: table(own) }))];

  const most = Math.max(2, Math.floor((SUMMARY.rows - key.length) / groups.length));
  const rows = groups.flatMap(({ title, own }) => {
    const shown = own.filter(({ isImplied }) => !isImplied).slice(0, most);
    const lines =
      shown.length > 0
        ? shown.map(({ row }) => row.cells)
        : [["", "", "", "all of species that only one has"]];
    return lines.map((cells, index) => ({
      cells: [index === 0 ? `${title} (${own.length})` : "", ...cells],
    }));
  });
  const uncompared = all.length - entries.length;
  return [
    ...keySections,
    {
      title: "The largest other differences",
      notes:
        uncompared > 0
          ? [
              `${uncompared} more differ only in the name of their photolysis rate or input, and cannot be compared.`,
            ]
          : [],
      table:
        rows.length > 0
          ? {
              columns: ["chemistry", ...CHANGE_COLUMNS.columns],
              alignment: `l${CHANGE_COLUMNS.alignment}`,
              rows,
            }
          : undefined,
    },
  ];
}

function speciesSections({ species }: Diff, isFull: boolean): DocumentSection[] {
  const { added, removed, renamed, evidence, suspect } = species;
  const most = isFull ? Infinity : SUMMARY.names;
  const renames = renamed.map(([before, after], index) => ({
    text: `${before} → ${after}`,
    why: evidence[index],
  }));
  // A summary lists renames by kind of evidence, and those that rest on the network alone first.
  const kinds = [
    ...new Set(renames.map(({ why }) => why.replace(/.*its role.*/, "their role in the network"))),
  ].sort((x, y) => Number(y.includes("role")) - Number(x.includes("role")));
  const byKind = kinds.map((kind) => {
    const some = renames.filter(({ why }) =>
      kind.includes("role") ? why.includes("its role") : why === kind,
    );
    return `Renamed, by ${kind.replace(/^its/, "their")}: ${listNames(
      some.map(({ text }) => text),
      SUMMARY.renames,
    )}.`;
  });
  const notes = [
    ...suspect.map(
      ({ name, reason }) => `Take care: ${name} may mean something else in each, since ${reason}.`,
    ),
    ...(isFull ? [] : byKind),
    ...(added.length > 0 ? [`Only in B: ${listNames(added, most)}.`] : []),
    ...(removed.length > 0 ? [`Only in A: ${listNames(removed, most)}.`] : []),
  ];
  const table =
    isFull && renames.length > 0
      ? {
          columns: ["renamed", "evidence"],
          alignment: "ll",
          rows: renames.map(({ text, why }) => ({ cells: [text, why] })),
        }
      : undefined;
  return notes.length > 0 || table ? [{ title: "Species", notes, table }] : [];
}

function otherSections({ other }: Diff, isFull: boolean): DocumentSection[] {
  if (other.length === 0) return [];
  const title = "Other differences";
  if (!isFull && other.length > SUMMARY.other) {
    const kinds = [...new Set(other.map(({ kind }) => kind))].map((kind) => {
      const names = other.filter((each) => each.kind === kind).map(({ name }) => name);
      return `${kind}: ${listNames(names, SUMMARY.other)}`;
    });
    return [{ title, notes: [`${kinds.join("; ")}.`] }];
  }
  const rows = other.map(({ kind, name, a, b }) => ({
    cells: [kind, name, a ?? "none", b ?? "none"],
  }));
  return [{ title, table: { columns: ["kind", "name", "A", "B"], alignment: "llll", rows } }];
}

/** A summary, or with `isFull` every difference. */
export function diffDocument(diff: Diff | ScenarioDiff, isFull: boolean): Document {
  const { species, reactions, tolerance, yieldTolerance } = diff;
  const ignored =
    species.ignored.length > 0
      ? ` The products ${listNames(species.ignored)} are not compared.`
      : "";
  const method = `Rates within ${Number((100 * tolerance).toPrecision(3))} % and yields within ${yieldTolerance} count as the same.${ignored}`;
  const counts =
    `Reactions: ${reactions.changed.length} changed, ${reactions.added.length} added, ${reactions.removed.length} removed, ${reactions.unchanged} the same. ` +
    `Species: ${species.renamed.length} renamed, ${species.added.length} added, ${species.removed.length} removed.`;
  const ratios =
    reactions.changed.length > 0
      ? " Ratios are at 298 K and 1 atm, and ranges over 220 to 320 K and 250 to 1013 hPa."
      : "";
  const tables = Object.entries(diff.photolysisTables).flatMap(([side, table]) =>
    table ? `${table} for ${side.toUpperCase()}` : [],
  );
  const light =
    tables.length > 0 ? ` Photolysis is from the table of ${tables.join(", and of ")}.` : "";
  return {
    title: `${diff.a} (A) → ${diff.b} (B)`,
    notes: [
      diff.differs ? counts : `No differences in ${countOf(reactions.unchanged, "reaction")}.`,
      method + ratios + light,
    ],
    sections: [
      ...("scenario" in diff ? scenarioSections(diff, isFull ? Infinity : SUMMARY.effects) : []),
      ...reactionSections(diff, isFull),
      ...speciesSections(diff, isFull),
      ...otherSections(diff, isFull),
    ],
  };
}
