import type { Curve } from "../../../io/document/document.js";
import type { Chart } from "../../chart.js";
import type { SpeciesSeries, RunData } from "../../run/data.js";
import { make, byId, button, type Child } from "../dom.js";
import { draw } from "../plotter.js";
import { formatValue } from "../ticks.js";
import { readSum, type Sum } from "./sum.js";

const SUGGESTIONS = 12;

/** What the panels of the page share.  */
export interface RunView {
  readonly data: RunData;
  readonly x: Chart["x"];

  /** Where a time in seconds lies on `x`, and how a place on it is written. */
  readonly place: (seconds: number) => number;
  readonly when: (place: number) => string;
  /** Adds a small plot to `grid`. Its caption gives the range, or the value at the pointer. */
  readonly card: (
    grid: HTMLElement,
    title: Child[],
    unit: string,
    series: Curve[],
    logarithmic?: boolean,
  ) => void;
  /** Makes the input `id` suggest names, and hand over each name or sum that is entered. */
  readonly search: (id: string, choose: (sum: Sum) => void) => void;
  readonly sumNamed: (name: string) => Sum;
}

export function createRunView(data: RunData): RunView {
  const { axis, columns } = data;

  const place: RunView["place"] = (seconds) => (seconds + axis.shift) / axis.size;
  const x = { ...axis, values: data.times.map(place) };
  const when: RunView["when"] = (at) => {
    if (!axis.isClock) return `${Number(at.toPrecision(4))} ${axis.label.slice(6, -1)}`;
    const text = new Date(at * 1000).toUTCString();
    const day = data.times.at(-1)! - data.times[0] > 86400 ? text.slice(5, 12) : "";
    return day + text.slice(17, at % 60 === 0 ? 22 : 25);
  };
  const peakOf = (values: ArrayLike<number>): number =>
    Array.from(values).reduce((a, b) => Math.max(a, b));

  const card: RunView["card"] = (grid, title, unit, series, logarithmic) => {
    const lowest = Array.from(series[0].values).reduce((a, b) => Math.min(a, b));
    const range = `${formatValue(lowest)} to ${formatValue(peakOf(series[0].values))} ${unit}`;
    const reading = make("small", "", range);
    const body = make("div", "");
    grid.append(make("figure", "", make("figcaption", "", ...title), reading, body));
    const onPoint: Chart["onPoint"] = (at, values) => {
      const known = values.flatMap((value, index) =>
        value === null ? [] : `${index > 0 ? "observed " : ""}${formatValue(value)}`,
      );
      reading.textContent =
        at === null || known.length === 0 ? range : `${when(at)}: ${known.join(", ")} ${unit}`;
    };
    draw(body, { x, label: unit, series, logarithmic, bare: true, height: 150, onPoint });
  };

  /** Whole names first, then beginnings, then parts; of each the most abundant. */
  const suggest = (typed: string): SpeciesSeries[] =>
    columns
      .flatMap((column) => {
        const name = column.name.toUpperCase();
        const tests = [
          name === typed,
          column.usual === typed,
          name.startsWith(typed),
          name.includes(typed),
          column.usual.startsWith(typed),
        ];
        const rank = tests.indexOf(true);
        return rank < 0 ? [] : { column, rank, peak: peakOf(column.values) };
      })
      .sort((a, b) => a.rank - b.rank || b.peak - a.peak)
      .slice(0, SUGGESTIONS)
      .map(({ column }) => column);

  const search: RunView["search"] = (id, choose) => {
    const input = byId<HTMLInputElement>(id);
    const list = byId(`${id}-found`);
    const enter = (text: string): void => {
      const sum = readSum(text, columns);
      if (typeof sum === "string") return list.replaceChildren(sum);
      input.value = "";
      list.replaceChildren();
      choose(sum);
    };
    input.addEventListener("input", () => {
      const [, before, last] = /^(.*(?:\+|\s-\s)\s*(?:[\d.]+[\s*]+)?|\s*)(.*)$/.exec(input.value)!;
      const found = last.trim() ? suggest(last.trim().toUpperCase()) : [];
      list.replaceChildren(
        ...found.map(({ name }) => button(name, name, () => enter(before + name))),
      );
    });
    input.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && input.value.trim()) enter(input.value);
    });
  };
  const sumNamed: RunView["sumNamed"] = (name) => readSum(name, columns) as Sum;
  return { data, x, place, when, card, search, sumNamed };
}
