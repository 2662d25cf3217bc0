import { countOf } from "../../io/suggest.js";
import { groupsOf, statisticsOf, type Pair, type Statistics } from "./statistics.js";
import { PLAIN, ObservationTable, type Evaluated, type TableOptions } from "./table.js";

export interface PairsOptions extends TableOptions {
  /** Headings. By default those that begin with "obs", and with "pred", "model" or "sim". */
  readonly observed?: string;
  readonly predicted?: string;
  /** The heading of a column that groups the pairs. */
  readonly by?: string;
}

export interface PairsEvaluation extends Evaluated<"pairs"> {
  readonly statistics: Statistics;
  readonly groups: readonly { name: string; statistics: Statistics }[];
  readonly pairs: readonly Pair[];
}

/** The statistics of a table that has observations and predictions side by side. */
export function evaluatePairs(file: string, options: PairsOptions = {}): PairsEvaluation {
  const OBSERVED = /^(obs|measured)/i;
  const table = new ObservationTable(
    file,
    options,
    options.observed ?? { pattern: OBSERVED, name: "of observations" },
  );
  const columns = [
    table.require(options.observed ?? OBSERVED, "of observations"),
    table.require(options.predicted ?? /^(pred|model|sim)/i, "of predictions"),
  ];
  const [first, second] = columns.map(({ unit }) => unit);
  if (first !== undefined && second !== undefined && first !== second)
    table.diagnostics.report(
      "invalid-value",
      `the predictions are in ${second}, and the observations in ${first}`,
      columns[1].heading.span,
    );
  const [observed, predicted] = columns.map((column) =>
    table.values({ ...column, unit: undefined }, PLAIN),
  );
  const names = options.by === undefined ? undefined : table.find(options.by)!.cells;
  const rows = [...observed.keys()];
  const [whole, gaps] = [true, false].map((wanted) =>
    rows.filter((row) => (observed[row] !== undefined && predicted[row] !== undefined) === wanted),
  );
  if (gaps.length > 0 && table.diagnostics.errorCount === 0)
    table.diagnostics.report(
      "doubtful-data",
      `left out for want of a value: ${countOf(gaps.length, "row")}`,
      columns[0].cells[gaps[0]].span,
    );
  const pairOf = (row: number): Pair => ({ observed: observed[row]!, predicted: predicted[row]! });
  return {
    ...table.finish("pairs"),
    statistics: statisticsOf(whole.map(pairOf)),
    groups: Array.from(
      groupsOf(names ? whole : [], (row) => names![row].text),
      ([name, own]) => ({ name, statistics: statisticsOf(own.map(pairOf)) }),
    ),
    pairs: whole.map(pairOf),
  };
}
