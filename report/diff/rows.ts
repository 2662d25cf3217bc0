// How one reaction's change reads in a report.
import type { ChangedReaction, DiffReaction } from "../../compiler/index.js";
import type { DocumentRow } from "../../io/document/document.js";
import { figure } from "../../io/document/figures.js";

export const reactantsOf = ({ equation }: DiffReaction): string =>
  equation.split("=")[0].trim() || "(a source)";

const withK = ({ label, equation, k }: DiffReaction): string =>
  `${label}) ${equation}${k === null ? "" : `, k = ${figure(k)}`}`;

export const CHANGE_COLUMNS = {
  columns: ["reaction", "k(B)/k(A)", "range", "what else"],
  alignment: "lrrl",
};

export function ratioText({
  rateRatio,
  rateChanged,
  data,
}: Pick<ChangedReaction, "rateRatio" | "rateChanged" | "data">): string {
  if (!rateChanged) return "same";
  return rateRatio === null ? (data ? "?" : "from 0") : figure(rateRatio, 3);
}

export function changeRow(
  change: ChangedReaction,
  names: readonly [string, string],
  maxYields = Infinity,
): DocumentRow {
  const { a, b, ratioRange, rateChanged, data, yields, curve } = change;
  const [low, high] = ratioRange?.map((ratio) => figure(ratio, 3)) ?? [];
  const listed = yields
    .slice(0, maxYields)
    .map((each) => `${each.species} ${figure(each.a, 3)} → ${figure(each.b, 3)}`);
  const notes = [
    ...(data ? [data.join(" → ")] : []),
    ...listed,
    ...(yields.length > maxYields ? [`${yields.length - maxYields} more yields`] : []),
  ];
  return {
    cells: [
      reactantsOf(b),
      ratioText(change),
      rateChanged && low !== high ? `${low}–${high}` : "",
      notes.join(", "),
    ],
    details: [`A: ${withK(a)}`, `B: ${withK(b)}`],
    plot: curve && {
      x: { label: "T (K)", values: curve.temperatures },
      label: "k at 1 atm",
      logarithmic: true,
      series: [
        { name: `A: ${names[0]}`, values: curve.a },
        { name: `B: ${names[1]}`, values: curve.b },
      ],
    },
  };
}

/** A reaction that only one side has, in the columns of a change. */
export function unmatchedRow(reaction: DiffReaction, status: "new" | "removed"): DocumentRow {
  const products = reaction.equation.split("=").slice(1).join("=").trim() || "nothing";
  return {
    cells: [reactantsOf(reaction), status, "", `gives ${products}`],
    details: [`${status === "new" ? "B" : "A"}: ${withK(reaction)}`],
  };
}
