import type { NamedSeries } from "../../run/types.js";
import { byId, legendRow, make } from "../dom.js";
import { COLOURS, GREY, draw } from "../plotter.js";
import { formatValue } from "../ticks.js";
import type { RunView } from "./view.js";

const LAYERS = 8;

/** The mass in particles, stackLayers up by pathway or by species; then its ratios, yields and sizes. */
export function particlePanel(view: RunView): void {
  const { data } = view;
  if (data.particles.species.length === 0) return;
  const bySpecies = byId<HTMLInputElement>("by-species");
  bySpecies.checked = bySpecies.parentElement!.hidden = data.particles.pathways.length === 0;
  const summed = (name: string, parts: readonly NamedSeries[]): NamedSeries => ({
    name,
    values: parts[0].values.map((_, row) =>
      parts.reduce((sum, { values }) => sum + values[row], 0),
    ),
  });

  const render = (): void => {
    const all = bySpecies.checked ? data.particles.species : data.particles.pathways;
    const isFormed = data.particles.isCumulative && !bySpecies.checked;
    byId("particle-title").textContent = isFormed ? "Mass formed so far" : "Condensed mass";
    const rest = all.length > LAYERS + 1 ? all.slice(LAYERS) : [];
    const layers = all
      .slice(0, all.length - rest.length)
      .map((part, index) => ({ ...part, colour: COLOURS[index] }));
    if (rest.length > 0) layers.push({ ...summed(`${rest.length} others`, rest), colour: GREY });
    const total = { ...summed("total", all), colour: "transparent" };
    const peak = total.values.indexOf(total.values.reduce((a, b) => Math.max(a, b)));
    byId("particle-peak").textContent = `µg m⁻³ at the peak, ${view.when(view.x.values[peak])}`;
    byId("particle-key").replaceChildren(
      ...[...layers, total].map(({ name, values, colour }) => {
        const share = `${((100 * values[peak]) / total.values[peak]).toFixed(1)} %`;
        return legendRow(colour, [name], [formatValue(values[peak]), share]);
      }),
    );
    const series = layers.map((layer) => ({ ...layer, kind: "layer" as const }));
    draw(byId("particle-plot"), { x: view.x, label: "", series, bare: true, height: 290 });
  };
  bySpecies.addEventListener("change", render);
  render();

  const { series, figures } = data.particles;
  for (const { name, unit, values, first } of series) {
    const curve = {
      name,
      values,
      x: Array.from(view.x.values).slice(first),
      colour: COLOURS[2],
    };
    view.card(byId("particle-series"), [make("b", "", name)], unit, [curve]);
  }
  // Each has its width only once all are there.
  const bodies = figures.map(() => make("div", ""));
  byId("particle-figures").append(
    ...figures.map(({ title }, at) =>
      make("figure", "", make("figcaption", "", make("b", "", title)), bodies[at]),
    ),
  );
  figures.forEach(({ unit, x, curves }, at) =>
    draw(bodies[at], { x, label: unit, series: curves }),
  );
}
