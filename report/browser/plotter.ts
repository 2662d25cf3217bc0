import type { Curve } from "../../io/document/document.js";

import type UPlot from "uplot";

export interface Chart {
  readonly x: {
    readonly label: string;
    readonly values: ArrayLike<number>;
    /** The values are seconds since 1970 on the clock that is to be shown. */
    readonly isClock?: boolean;
    /** The values are the decimal logarithms of what is to be shown. */
    readonly isLogarithmic?: boolean;
  };
  readonly label: string;
  readonly logarithmic?: boolean;
  readonly series: readonly Curve[];
  /** Each value holds until the next x. */
  readonly stepped?: boolean;
  /** With neither a legend nor titles on the axes. */
  readonly bare?: boolean;
  readonly height?: number;
  /** Told the x of the pointer and each curve's value there, or null when it leaves. */
  readonly onPoint?: (x: number | null, values: (number | null)[]) => void;
  /** Told the range of x that was dragged over, in place of a zoom. */
  readonly onSelect?: (from: number, to: number) => void;
}

export interface Plotter {
  /** Replaces what `element` held. The chart follows its width and the colour scheme. */
  readonly draw: (element: HTMLElement, chart: Chart) => void;
  readonly brief: (value: number | null) => string;
  readonly colours: readonly string[];
}

/** Runs in the page, as source text: it may use only its arguments and the browser's globals. */
export function createPlotter(uPlot: typeof UPlot): Plotter {
  // Okabe and Ito's, for readers of any colour vision, then more from Tol's muted scheme.
  const colours =
    "#1f83c4 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #8a6fd1 #999933 #cc6677 #44aa99 #a9743f #aa4499".split(
      " ",
    );
  const DAY = 86400;
  const CLOCK_STEPS = [1, 5, 15, 30, 60, 300, 600, 900, 1800]
    .concat([1, 2, 3, 4, 6, 12].map((hours) => hours * 3600))
    .concat([1, 2, 5, 10, 30, 100, 365, 3650].map((days) => days * DAY));
  const DECADES_SHOWN = 10;

  const rounded = (value: number, digits: number): string => {
    const size = Math.abs(value);
    return size === 0 || (size >= 0.01 && size < 1e4)
      ? String(Number(value.toPrecision(digits)))
      : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  };
  const brief = (value: number | null): string => (value === null ? "" : rounded(value, 3));
  /** With as many digits as it takes to tell them apart. */
  const tickLabels = (ticks: number[]): string[] => {
    for (let digits = 4; ; digits++) {
      const labels = ticks.map((tick) => rounded(tick, digits));
      if (digits === 15 || new Set(labels).size === labels.length) return labels;
    }
  };
  const clockLabel = (seconds: number, step: number): string => {
    const text = new Date(seconds * 1000).toUTCString();
    if (seconds % DAY === 0) return text.slice(5, 11).replace(/^0/, "");
    return text.slice(17, step < 60 ? 25 : 22);
  };
  /** At whole decades; within two, at 1, 2 and 5; within less, evenly. */
  const logTicks = (low: number, high: number): number[] => {
    const every = (step: number, from: number, to: number): number[] =>
      Array.from(
        { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
        (_, index) => (Math.ceil(from / step) + index) * step,
      );
    if (high - low >= 2) return every(Math.ceil((high - low) / 6), low, high);
    if (high - low < 0.8) {
      const step = 10 ** Math.floor(Math.log10((10 ** high - 10 ** low) / 2));
      const ticks = [1, 2, 5].map((size) => every(size * step, 10 ** low, 10 ** high));
      return ticks.find(({ length }) => length <= 6)!.map(Math.log10);
    }
    return every(1, low - 1, high)
      .flatMap((decade) => [1, 2, 5].map((digit) => decade + Math.log10(digit)))
      .filter((tick) => tick >= low && tick <= high);
  };

  /** The curves as drawn, in order: each layer is the top of its pile, and lies behind those under it. */
  const stackLayers = (
    series: readonly Curve[],
  ): { curve: Curve; index: number; values: number[] }[] => {
    const piles: number[][] = [[], []];
    const all = series.map((curve, index) => {
      let values = Array.from(curve.values);
      if (curve.kind === "layer") {
        const side = Number(values.reduce((sum, value) => sum + value, 0) < 0);
        values = piles[side] = values.map((value, row) => value + (piles[side][row] ?? 0));
      }
      return { curve, index, values };
    });
    const layers = all.filter(({ curve }) => curve.kind === "layer").reverse();
    return [...layers, ...all.filter(({ curve }) => curve.kind !== "layer")];
  };

  const build = (element: HTMLElement, chart: Chart): UPlot => {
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
    const logRange = (_: UPlot, low: number | null, high: number): UPlot.Range.MinMax => {
      if (low === null) return [0, 1];
      const peaks = drawn.map(({ values }) => forward(values.reduce((a, b) => Math.max(a, b), 0)));
      const floor = Math.max(low, Math.min(...peaks.map((peak) => peak ?? high)) - DECADES_SHOWN);
      const margin = Math.max(0.05 * (high - floor), 0.01);
      return [floor - margin, high + margin];
    };

    /** From zero, unless that would flatten the curve. */
    const linearRange = (_: UPlot, low: number | null, high: number): UPlot.Range.MinMax =>
      low === null
        ? [0, 1]
        : uPlot.rangeNum(low > -1e-4 * high && low < high / 2 ? 0 : low, high, 0.1, true);

    const ink = getComputedStyle(element).color;
    const font = "12px system-ui, sans-serif";
    const lines = { stroke: "#8883", width: 1 };
    const axis = { stroke: ink, font, labelFont: font, grid: lines, ticks: { ...lines, size: 4 } };
    const options: UPlot.Options = {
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
                : rounded(x.isLogarithmic ? 10 ** at : at, 4),
        },
        ...drawn.map(({ curve, index }): UPlot.Series => {
          const colour = curve.colour ?? colours[index % colours.length];
          const stroke = colour === "currentColor" ? ink : colour;
          return {
            label: curve.name,
            stroke,
            width: curve.kind ? 0 : 2,
            pxAlign: Boolean(chart.stepped),
            fill: curve.kind === "layer" ? stroke : undefined,
            points: { show: curve.kind === "points", size: 6, width: 1.5, fill: "transparent" },
            value: (_, value) => brief(shown(value)),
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
  };

  const live = new Map<HTMLElement, { chart: Chart; plot: UPlot }>();
  const draw = (element: HTMLElement, chart: Chart): void => {
    for (const [other, { plot }] of live) {
      if (other !== element && other.isConnected) continue;
      plot.destroy();
      live.delete(other);
    }
    live.set(element, { chart, plot: build(element, chart) });
  };
  addEventListener("resize", () => {
    for (const [{ clientWidth: width }, { plot }] of live)
      if (width > 0) plot.setSize({ width, height: plot.height });
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    for (const [element, { chart }] of [...live]) if (element.isConnected) draw(element, chart);
  });
  return { draw, brief, colours };
}
