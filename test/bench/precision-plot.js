// Draws the benchmark's time against its error, on logarithmic axes, as SVG.

const SIDES = {
  kpp: ["KPP", "#777777"],
  ts: ["TypeScript", "#e69f00"],
  wasm: ["WebAssembly", "#009e73"],
  c: ["C", "#1f83c4"],
};
const LEFT = 64;
const RIGHT = 520;
const TOP = 36;
const BOTTOM = 330;

function axisFor(values, from, to) {
  const [low, high] = [Math.min, Math.max].map((pick) => Math.log10(pick(...values)));
  const place = (value) =>
    Number(
      (from + ((to - from) * (Math.log10(value) - low + 0.1)) / (high - low + 0.2)).toFixed(1),
    );
  const decades = Array.from({ length: 16 }, (_, at) => at - 12);
  const ticks = decades
    .flatMap((decade) =>
      (high - low > 2.5 ? [1] : [1, 3]).map((digit) => Number(`${digit}e${decade}`)),
    )
    .filter((tick) => Math.log10(tick) > low - 0.1 && Math.log10(tick) < high + 0.1);
  return { place, ticks };
}

/** `runs` have `rtol`, and by side `cells` in seconds and `error`. */
export function precisionPlot(title, runs) {
  const x = axisFor(
    runs.flatMap(({ error }) => Object.values(error)),
    RIGHT,
    LEFT,
  );
  const y = axisFor(
    runs.flatMap(({ cells }) => Object.values(cells)),
    BOTTOM,
    TOP,
  );
  const text = (at, up, anchor, words, more = "") =>
    `<text x="${at}" y="${up}" text-anchor="${anchor}"${more}>${words}</text>`;
  const curves = Object.keys(runs[0].cells).flatMap((side) => {
    const [name, colour] = SIDES[side];
    const points = runs.map(({ cells, error }) => [x.place(error[side]), y.place(cells[side])]);
    return [
      `<polyline points="${points.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...points.map(([at, up]) => `<circle cx="${at}" cy="${up}" r="3" fill="${colour}"/>`),
      text(
        points.at(-1)[0] + 8,
        points.at(-1)[1] + (side === "kpp" ? -6 : 5),
        "start",
        name,
        ` fill="${colour}"`,
      ),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 380" width="620" font-family="sans-serif" font-size="13">',
    '<rect width="620" height="380" fill="white"/>',
    text(
      LEFT,
      20,
      "start",
      `${title}, rtol from ${runs[0].rtol.toExponential()} to ${runs.at(-1).rtol.toExponential()}`,
    ),
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.place(tick)} ${TOP}V${BOTTOM}" stroke="#ddd"/>${text(x.place(tick), BOTTOM + 18, "middle", tick.toExponential())}`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${LEFT} ${y.place(tick)}H${RIGHT}" stroke="#ddd"/>${text(LEFT - 6, y.place(tick) + 4, "end", tick)}`,
    ),
    text((LEFT + RIGHT) / 2, BOTTOM + 40, "middle", "RMS relative error"),
    text(-(TOP + BOTTOM) / 2, 18, "middle", "Seconds", ' transform="rotate(-90)"'),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
