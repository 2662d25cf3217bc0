// Charts of two free axes, as SVG: isopleths and scatter plots.
import { contours } from "d3-contour";
import { escaped } from "./escape.js";
import { figure } from "./figures.js";

const WIDTH = 360;
const HEIGHT = 330;
const LEFT = 56;
const RIGHT = 346;
const TOP = 26;
const BOTTOM = 286;

interface DrawingAxis {
  readonly label: string;
  readonly range: readonly [number, number];
}
type ToPixels = (x: number, y: number) => [number, number];

const rangeOf = (values: readonly number[]): [number, number] => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

/** Round values within a range, at most `most` steps apart. */
function roundTicks([low, high]: readonly [number, number], most: number): number[] {
  if (!(high - low > 1e-9 * Math.abs(high))) return [];
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = decade * [1, 2, 5, 10].find((size) => (high - low) / (size * decade) <= most)!;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, at) =>
    Number(((first + at) * step).toPrecision(12)),
  );
}

const pointsText = (points: readonly (readonly number[])[]): string =>
  points.map((point) => point.map((each) => each.toFixed(1)).join()).join(" ");

const label = ([x, y]: readonly number[], text: string, more = 'text-anchor="middle"'): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escaped(text)}</text>`;

const line = (points: readonly (readonly number[])[], more = ""): string =>
  `<polyline points="${pointsText(points)}" fill="none" stroke="currentColor" ${more}/>`;

function chart(
  title: string,
  x: DrawingAxis,
  y: DrawingAxis,
  content: (place: ToPixels) => string,
): string {
  const share = (value: number, { range: [low, high] }: DrawingAxis): number =>
    (value - low) / (high - low);
  const place: ToPixels = (across, up) => [
    LEFT + share(across, x) * (RIGHT - LEFT),
    BOTTOM - share(up, y) * (BOTTOM - TOP),
  ];
  const ticks = [
    ...roundTicks(x.range, 6).map((tick) => {
      const [at] = place(tick, 0);
      return (
        line([
          [at, BOTTOM],
          [at, BOTTOM + 4],
        ]) + label([at, BOTTOM + 17], figure(tick))
      );
    }),
    ...roundTicks(y.range, 6).map((tick) => {
      const [, at] = place(0, tick);
      return (
        line([
          [LEFT - 4, at],
          [LEFT, at],
        ]) + label([LEFT - 7, at + 4], figure(tick), 'text-anchor="end"')
      );
    }),
  ];
  const middle = (LEFT + RIGHT) / 2;
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${escaped(title)}">${[
    content(place),
    line([
      [LEFT, TOP],
      [RIGHT, TOP],
      [RIGHT, BOTTOM],
      [LEFT, BOTTOM],
      [LEFT, TOP],
    ]),
    ...ticks,
    label([middle, 16], title, 'text-anchor="middle" font-weight="600"'),
    label([middle, HEIGHT - 8], x.label),
    label([-(TOP + BOTTOM) / 2, 12], y.label, 'text-anchor="middle" transform="rotate(-90)"'),
  ].join("")}</svg>`;
}

export interface Surface {
  readonly title: string;
  /** Each in rising order. */
  readonly x: { readonly label: string; readonly values: readonly number[] };
  readonly y: Surface["x"];
  readonly valueAt: (column: number, row: number) => number;
  /** The range that sets the levels, so that two charts can share them. */
  readonly range: readonly [number, number];
}

/** Samples on a side. Values between the runs are bilinear. */
const SAMPLES_PER_SIDE = 60;

export function isopleths({ title, x, y, valueAt, range }: Surface): string {
  const [across, up] = [x, y].map(({ label: text, values }) => ({
    label: text,
    range: rangeOf(values),
  }));
  const valueOn = ({ range: [low, high] }: DrawingAxis, sample: number): number =>
    low +
    (Math.min(SAMPLES_PER_SIDE - 1, Math.max(0, sample)) / (SAMPLES_PER_SIDE - 1)) * (high - low);
  const between = (values: readonly number[], value: number): [number, number] => {
    const at = Math.max(
      0,
      Math.min(
        values.length - 2,
        values.findLastIndex((each) => each <= value),
      ),
    );
    return [at, (value - values[at]) / (values[at + 1] - values[at])];
  };
  const samples = Array.from({ length: SAMPLES_PER_SIDE * SAMPLES_PER_SIDE }, (_, at) => {
    const [column, right] = between(x.values, valueOn(across, at % SAMPLES_PER_SIDE));
    const [row, above] = between(y.values, valueOn(up, Math.floor(at / SAMPLES_PER_SIDE)));
    const along = (each: number): number =>
      valueAt(column, each) * (1 - right) + valueAt(column + 1, each) * right;
    return along(row) * (1 - above) + along(row + 1) * above;
  });
  const levels = contours()
    .size([SAMPLES_PER_SIDE, SAMPLES_PER_SIDE])
    .thresholds(roundTicks(range, 12))(samples);
  return chart(title, across, up, (place) => {
    const placed = ([i, j]: number[]): number[] =>
      place(valueOn(across, i - 0.5), valueOn(up, j - 0.5));
    const bands = levels.map(({ coordinates }) => {
      const path = coordinates
        .flat()
        .map((ring) => `M${pointsText(ring.map(placed))}Z`)
        .join("");
      return `<path d="${path}" fill="#d55e00" fill-opacity="0.09" stroke="#d55e00" fill-rule="evenodd"/>`;
    });
    const labels = levels.map(({ coordinates, value }) => {
      const inner = coordinates
        .flat(2)
        .filter((point) => point.every((each) => each > 3 && each < SAMPLES_PER_SIDE - 3));
      return inner.length > 0
        ? label(
            placed(inner[inner.length >> 1]),
            figure(value, 5),
            'text-anchor="middle" dy="4" font-size="11"',
          )
        : "";
    });
    const runs = x.values.flatMap((a) =>
      y.values.map((b) => dot(place(a, b), 'r="1.2" opacity="0.4"')),
    );
    return [...bands, ...runs, ...labels].join("");
  });
}

const dot = ([x, y]: readonly number[], more: string): string =>
  `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" ${more}/>`;

/** With the lines 1:1, 1:2 and 2:1. */
export function scatter(
  title: string,
  labels: readonly [string, string],
  points: readonly (readonly [number, number])[],
): string {
  const [low, high] = rangeOf([0, ...points.flat()]);
  const range = [1.05 * low, 1.05 * high || 1] as const;
  const top = range[1];
  return chart(title, { label: labels[0], range }, { label: labels[1], range }, (place) =>
    [
      line([place(range[0], range[0]), place(top, top)], 'opacity="0.6"'),
      line(
        [place(top / 2, top), place(0, 0), place(top, top / 2)],
        'opacity="0.4" stroke-dasharray="4 4"',
      ),
      ...points.map((point) => dot(place(...point), 'r="2.5" fill="#1f83c4" fill-opacity="0.6"')),
    ].join(""),
  );
}

const BAR_PITCH = 20;
const BARS_LEFT = 150;
const MAX_BAR_LABEL = 22;

/** Horizontal bars from 0, with the first at the top. */
export function bars(
  title: string,
  axis: string,
  lengths: readonly (readonly [name: string, length: number])[],
): string {
  const range = rangeOf([0, ...lengths.map(([, length]) => length)]);
  const [low, high] = range;
  const across = (value: number): number =>
    BARS_LEFT + ((value - low) / (high - low)) * (RIGHT - BARS_LEFT);
  const bottom = TOP + lengths.length * BAR_PITCH;
  const rows = lengths.map(([name, length], at) => {
    const top = TOP + at * BAR_PITCH;
    const text = name.length > MAX_BAR_LABEL ? `${name.slice(0, MAX_BAR_LABEL - 1)}…` : name;
    const left = across(Math.min(0, length));
    const size = `width="${(across(Math.max(0, length)) - left).toFixed(1)}" height="${BAR_PITCH - 6}"`;
    const tip = `<title>${escaped(`${name}: ${figure(length)}`)}</title>`;
    const bar = `<rect x="${left.toFixed(1)}" y="${top + 3}" ${size} fill="${length < 0 ? "#0072b2" : "#d55e00"}">${tip}</rect>`;
    return bar + label([BARS_LEFT - 6, top + 14], text, 'text-anchor="end"');
  });
  const ticks = roundTicks(range, 6).map(
    (tick) =>
      line([
        [across(tick), bottom],
        [across(tick), bottom + 4],
      ]) + label([across(tick), bottom + 17], figure(tick)),
  );
  return `<svg viewBox="0 0 ${WIDTH} ${bottom + 44}" role="img" aria-label="${escaped(title)}">${[
    ...rows,
    line([
      [across(0), TOP],
      [across(0), bottom],
    ]),
    line([
      [BARS_LEFT, bottom],
      [RIGHT, bottom],
    ]),
    ...ticks,
    label([WIDTH / 2, 16], title, 'text-anchor="middle" font-weight="600"'),
    label([(BARS_LEFT + RIGHT) / 2, bottom + 36], axis),
  ].join("")}</svg>`;
}
