import type { Kit } from "./view.js";
import type { NamedSeries } from "../../run/types.js";

/** The mass in particles, piled up by pathway or by species; then its ratios, yields and sizes. */
export function particlePanel(kit: Kit): void {
  const { data, byId, brief, make } = kit;
  const LAYERS = 8;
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
      .map((part, index) => ({ ...part, colour: kit.colours[index] }));
    if (rest.length > 0)
      layers.push({ ...summed(`${rest.length} others`, rest), colour: kit.grey });
    const total = { ...summed("total", all), colour: "transparent" };
    const peak = total.values.indexOf(total.values.reduce((a, b) => Math.max(a, b)));
    byId("particle-peak").textContent = `µg m⁻³ at the peak, ${kit.when(kit.x.values[peak])}`;
    byId("particle-key").replaceChildren(
      ...[...layers, total].map(({ name, values, colour }) => {
        const share = `${((100 * values[peak]) / total.values[peak]).toFixed(1)} %`;
        return kit.keyRow(colour, [name], [brief(values[peak]), share]);
      }),
    );
    const series = layers.map((layer) => ({ ...layer, kind: "layer" as const }));
    kit.draw(byId("particle-plot"), { x: kit.x, label: "", series, bare: true, height: 290 });
  };
  bySpecies.addEventListener("change", render);
  render();

  const { series, figures } = data.particles;
  for (const { name, unit, values, first } of series) {
    const curve = {
      name,
      values,
      x: Array.from(kit.x.values).slice(first),
      colour: kit.colours[2],
    };
    kit.card(byId("particle-series"), [make("b", "", name)], unit, [curve]);
  }
  // Each has its width only once all are there.
  const bodies = figures.map(() => make("div", ""));
  byId("particle-figures").append(
    ...figures.map(({ title }, at) =>
      make("figure", "", make("figcaption", "", make("b", "", title)), bodies[at]),
    ),
  );
  figures.forEach(({ unit, x, curves }, at) =>
    kit.draw(bodies[at], { x, label: unit, series: curves }),
  );
}
