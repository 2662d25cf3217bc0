/// <reference lib="dom.iterable" />
import type { Curve } from "../../../io/document/document.js";
import type { Chart, Plotter } from "../plotter.js";
import type { SpeciesSeries, RunData } from "../../run/data.js";
import type { readSum, Sum } from "./sum.js";

type Child = Node | string;

/** What the panels of the page share. Each panel runs as source text, and may use nothing else. */
export interface RunView extends Plotter {
  readonly data: RunData;
  readonly x: Chart["x"];
  readonly grey: string;
  /** Where a time in seconds lies on `x`, and how a place on it is written. */
  readonly place: (seconds: number) => number;
  readonly when: (place: number) => string;
  readonly byId: <Type extends HTMLElement>(id: string) => Type;
  /** Strings become text, never markup. */
  readonly make: (tag: string, className: string, ...children: Child[]) => HTMLElement;
  readonly button: (text: string, label: string, act: () => void) => HTMLElement;
  /** A row of a table that is a chart's legend. */
  readonly keyRow: (colour: string, texts: string[], figures: string[]) => HTMLElement;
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

export function createRunView(data: RunData, plotter: Plotter, read: typeof readSum): RunView {
  const { axis, columns } = data;
  const { brief } = plotter;
  const SUGGESTIONS = 12;
  const place: RunView["place"] = (seconds) => (seconds + axis.shift) / axis.size;
  const x = { ...axis, values: data.times.map(place) };
  const when: RunView["when"] = (at) => {
    if (!axis.isClock) return `${Number(at.toPrecision(4))} ${axis.label.slice(6, -1)}`;
    const text = new Date(at * 1000).toUTCString();
    const day = data.times.at(-1)! - data.times[0] > 86400 ? text.slice(5, 12) : "";
    return day + text.slice(17, at % 60 === 0 ? 22 : 25);
  };
  const byId: RunView["byId"] = (id) => document.getElementById(id) as never;
  const make: RunView["make"] = (tag, className, ...children) => {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  };
  const button: RunView["button"] = (text, label, act) =>
    Object.assign(make("button", "", text), { title: label, ariaLabel: label, onclick: act });
  const keyRow: RunView["keyRow"] = (colour, texts, figures) => {
    const swatch = make("span", "swatch");
    swatch.style.background = colour;
    return make(
      "tr",
      "",
      ...texts.map((text, index) => make("td", "", ...(index === 0 ? [swatch] : []), text)),
      ...figures.map((text) => make("td", "r", text)),
    );
  };
  const peakOf = (values: ArrayLike<number>): number =>
    Array.from(values).reduce((a, b) => Math.max(a, b));

  const card: RunView["card"] = (grid, title, unit, series, logarithmic) => {
    const lowest = Array.from(series[0].values).reduce((a, b) => Math.min(a, b));
    const range = `${brief(lowest)} to ${brief(peakOf(series[0].values))} ${unit}`;
    const reading = make("small", "", range);
    const body = make("div", "");
    grid.append(make("figure", "", make("figcaption", "", ...title), reading, body));
    const onPoint: Chart["onPoint"] = (at, values) => {
      const known = values.flatMap((value, index) =>
        value === null ? [] : `${index > 0 ? "observed " : ""}${brief(value)}`,
      );
      reading.textContent =
        at === null || known.length === 0 ? range : `${when(at)}: ${known.join(", ")} ${unit}`;
    };
    plotter.draw(body, { x, label: unit, series, logarithmic, bare: true, height: 150, onPoint });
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
      const sum = read(text, columns);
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
  const sumNamed: RunView["sumNamed"] = (name) => read(name, columns) as Sum;
  const grey = "#9a9a9a";
  return {
    ...plotter,
    data,
    x,
    grey,
    place,
    when,
    byId,
    make,
    button,
    keyRow,
    card,
    search,
    sumNamed,
  };
}
