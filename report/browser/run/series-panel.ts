import type { Curve } from "../../../io/document/document.js";
import { byId, button, make } from "../dom.js";
import { COLOURS, draw } from "../plotter.js";
import type { Sum } from "./sum.js";
import type { RunView } from "./view.js";

/** The time series: a small plot for each, or all in one. */
export function seriesPanel(view: RunView, showBudget: (sum: Sum) => void): void {
  const { data } = view;
  const [logarithmic, together] = ["log", "together"].map((id) => byId<HTMLInputElement>(id));
  const [grid, chips, single] = ["series", "chips", "single"].map((id) => byId(id));
  let sums = data.shown.map(view.sumNamed);

  const curvesOf = ({ name, terms }: Sum, colour: string, observedColour: string): Curve[] => {
    const values = data.times.map((_, row) =>
      terms.reduce((sum, [column, weight]) => sum + weight * column.values[row], 0),
    );
    const observed = name === terms[0][0].name ? terms[0][0].observed : undefined;
    const line = { name, values, colour };
    if (!observed) return [line];
    const isDuring = (_: number, row: number): boolean =>
      observed.times[row] >= data.times[0] && observed.times[row] <= data.times.at(-1)!;
    const points: Curve = {
      name: `${name} observed`,
      x: observed.times.filter(isDuring).map(view.place),
      values: observed.values.filter(isDuring),
      kind: "points",
      colour: observedColour,
    };
    return [line, points];
  };

  const render = (): void => {
    const remove = (sum: Sum, text: string): HTMLElement =>
      button(text, `Remove ${sum.name}`, () => {
        sums = sums.filter((other) => other !== sum);
        render();
      });
    for (const element of [grid, chips, single]) element.replaceChildren();
    if (together.checked && sums.length > 0) {
      chips.append(...sums.map((sum) => remove(sum, `${sum.name} ×`)));
      const series = sums.flatMap((sum, index) => {
        const colour = COLOURS[index % COLOURS.length];
        return curvesOf(sum, colour, colour);
      });
      const chart = { x: view.x, label: data.unit, series, height: 380 };
      draw(single, { ...chart, logarithmic: logarithmic.checked });
      return;
    }
    for (const sum of sums) {
      const budget = button("budget", `Budget of ${sum.name}`, () => {
        showBudget(sum);
        byId("budget").scrollIntoView();
      });
      const title = [make("b", "", sum.name), budget, remove(sum, "×")];
      const curves = curvesOf(sum, COLOURS[0], "currentColor");
      view.card(grid, title, data.unit, curves, logarithmic.checked);
    }
  };

  view.search("add", (sum) => {
    sums = [sum, ...sums.filter(({ name }) => name !== sum.name)];
    render();
  });
  byId("clear").addEventListener("click", () => {
    sums = [];
    render();
  });
  for (const toggle of [logarithmic, together]) toggle.addEventListener("change", render);
  render();
}
