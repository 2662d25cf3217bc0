// Draws charts with uPlot.
import uPlot from "uplot";
import type { Curve } from "../../io/document/document.js";
import type { Chart } from "../chart.js";
import {
  logTicks,
  tickLabels,
  CLOCK_STEPS,
  clockLabel,
  toSignificant,
  formatValue,
} from "./ticks.js";

/** Okabe and Ito's, for readers of any colour vision, then more from Tol's muted scheme. */
export const COLOURS =
  "#1f83c4 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #8a6fd1 #999933 #cc6677 #44aa99 #a9743f #aa4499".split(
    " ",
  );
export const GREY = "#9a9a9a";

const DECADES_SHOWN = 10;

/** The curves as drawn, in order: each layer is the cumulative sum of its stack, and lies behind those under it. */
const stackLayers = (
  series: readonly Curve[],
): { curve: Curve; index: number; values: number[] }[] => {
  const stacks: number[][] = [[], []];
  const all = series.map((curve, index) => {
    let values = Array.from(curve.values);
    if (curve.kind === "layer") {
      const side = Number(values.reduce((sum, value) => sum + value, 0) < 0);
      values = stacks[side] = values.map((value, row) => value + (stacks[side][row] ?? 0));
    }
    return { curve, index, values };
  });
  const layers = all.filter(({ curve }) => curve.kind === "layer").reverse();
  return [...layers, ...all.filter(({ curve }) => curve.kind !== "layer")];
};

function createPlot(element: HTMLElement, chart: Chart): uPlot {
  const { x, logarithmic, bare, onPoint, onSelect } = chart;
  const drawn = stackLayers(chart.series);
  // Plotting the logarithm itself, or a multiple of the value, makes any range possible.
  const largest = drawn.reduce(
    (most, { values }) => values.reduce((a, b) => Math.max(a, Math.abs(b) || 0), most),
    0,
  );
  const size = largest > 1e-300 ? 10 ** Math.floor(Math.log10(largest)) : 1;
  // JSON has made null of any NaN.
  const forward = (value: number): number | null =>
    !Number.isFinite(value)
      ? null
      : !logarithmic
        ? value / size
        : value > 0
          ? Math.log10(value)
          : null;
  const back = (value: number): number => (logarithmic ? 10 ** value : value * size);
  const data = uPlot.join(
    drawn.map(({ curve, values }) => [Array.from(curve.x ?? x.values), values.map(forward)]),
  );
  const shown = (value: number | null | undefined): number | null =>
    value === null || value === undefined ? null : back(value);
  const logRange = (_: uPlot, low: number | null, high: number): uPlot.Range.MinMax => {
    if (low === null) return [0, 1];
    const peaks = drawn.map(({ values }) => forward(values.reduce((a, b) => Math.max(a, b), 0)));
    const floor = Math.max(low, Math.min(...peaks.map((peak) => peak ?? high)) - DECADES_SHOWN);
    const margin = Math.max(0.05 * (high - floor), 0.01);
    return [floor - margin, high + margin];
  };

  /** From zero, unless that would flatten the curve. */
  const linearRange = (_: uPlot, low: number | null, high: number): uPlot.Range.MinMax =>
    low === null
      ? [0, 1]
      : uPlot.rangeNum(low > -1e-4 * high && low < high / 2 ? 0 : low, high, 0.1, true);

  const ink = getComputedStyle(element).color;
  const font = "12px system-ui, sans-serif";
  const lines = { stroke: "#8883", width: 1 };
  const axis = { stroke: ink, font, labelFont: font, grid: lines, ticks: { ...lines, size: 4 } };
  const options: uPlot.Options = {
    width: element.clientWidth,
    height: chart.height ?? 230,
    legend: { show: !bare },
    cursor: { y: false, points: { show: false }, drag: { setScale: !onSelect } },
    scales: {
      x: { time: false, range: (_, from, to) => [from, to] },
      y: { range: logarithmic ? logRange : linearRange },
    },
    axes: [
      {
        ...axis,
        size: 28,
        label: bare ? undefined : x.label,
        ...(x.isLogarithmic && {
          splits: (_, _axis, low, high) => logTicks(low, high),
          values: (_, ticks) => tickLabels(ticks.map((tick) => 10 ** tick)),
        }),
        ...(x.isClock && {
          incrs: CLOCK_STEPS,
          values: (_, ticks, _axis, _space, step) => ticks.map((tick) => clockLabel(tick, step)),
        }),
      },
      {
        ...axis,
        label: bare ? undefined : chart.label,
        space: 20,
        size: (_, labels) =>
          Math.max(46, 14 + 7 * Math.max(0, ...(labels ?? []).map(({ length }) => length))),
        values: (_, ticks) => tickLabels(ticks.map(back)),
        ...(logarithmic && { splits: (_, _axis, low, high) => logTicks(low, high) }),
      },
    ],
    series: [
      {
        label: x.label,
        value: (_, at) =>
          at === null
            ? ""
            : x.isClock
              ? clockLabel(at, 60)
              : toSignificant(x.isLogarithmic ? 10 ** at : at, 4),
      },
      ...drawn.map(({ curve, index }): uPlot.Series => {
        const colour = curve.colour ?? COLOURS[index % COLOURS.length];
        const stroke = colour === "currentColor" ? ink : colour;
        return {
          label: curve.name,
          stroke,
          width: curve.kind ? 0 : 2,
          pxAlign: Boolean(chart.stepped),
          fill: curve.kind === "layer" ? stroke : undefined,
          points: { show: curve.kind === "points", size: 6, width: 1.5, fill: "transparent" },
          value: (_, value) => formatValue(shown(value)),
          ...(chart.stepped && { paths: uPlot.paths.stepped!({ align: 1 }) }),
          ...(curve.kind === "points" && { paths: () => null }),
        };
      }),
    ],
    hooks: {
      setCursor: [
        ({ cursor: { idx: row } }) => {
          if (row === null || row === undefined) onPoint?.(null, []);
          else
            onPoint?.(
              data[0][row],
              data.slice(1).map((values) => shown(values[row])),
            );
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 2) onSelect?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
        },
      ],
    },
  };
  return new uPlot(options, data, element);
}

const live = new Map<HTMLElement, { chart: Chart; plot: uPlot }>();

/** Replaces what `element` held. The chart follows its width and the colour scheme. */
export function draw(element: HTMLElement, chart: Chart): void {
  for (const [other, { plot }] of live) {
    if (other !== element && other.isConnected) continue;
    plot.destroy();
    live.delete(other);
  }
  live.set(element, { chart, plot: createPlot(element, chart) });
}

addEventListener("resize", () => {
  for (const [{ clientWidth: width }, { plot }] of live)
    if (width > 0) plot.setSize({ width, height: plot.height });
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const [element, { chart }] of [...live]) if (element.isConnected) draw(element, chart);
});
