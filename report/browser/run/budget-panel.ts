import type { Curve } from "../../../io/document/document.js";
import { byId, legendRow, make, button } from "../dom.js";
import { GREY, draw } from "../plotter.js";
import { formatValue } from "../ticks.js";
import { computeBudget, type PlottedTerm } from "./budget.js";
import type { Sum } from "./sum.js";
import type { RunView } from "./view.js";

const PALETTES = {
  production: ["#1f6fb2", "#56b4e9", "#009e73", "#8fd0b0", "#7b68c8", "#b9aee8", "#2b7f8c"],
  loss: ["#d55e00", "#f2a65a", "#b23a48", "#e8a0b4", "#c9a100", "#ecd97a", "#96603a"],
};

/** Production and loss. Gives the function that shows the budget of a sum. */
export function budgetPanel(view: RunView): (sum: Sum) => void {
  const { data } = view;
  const { times, budgetUnits } = data;
  const units = byId<HTMLSelectElement>("budget-unit");
  units.append(...budgetUnits.map(({ rate }) => new Option(rate)));
  let first = 0;
  let last = times.length - 1;
  let current: Sum | undefined;

  const totalOf = (terms: PlottedTerm[]): number =>
    terms.reduce((sum, { total }) => sum + total, 0);
  const merged = (terms: PlottedTerm[]): PlottedTerm => ({
    label: "",
    equation: `${terms.length} other${terms.length === 1 ? "" : "s"}`,
    amounts: times
      .slice(first, last)
      .map((_, row) => terms.reduce((sum, { amounts }) => sum + amounts[row], 0)),
    total: totalOf(terms),
  });
  const nearest = (at: number): number =>
    times.reduce(
      (best, time, row) =>
        Math.abs(view.place(time) - at) < Math.abs(view.place(times[best]) - at) ? row : best,
      0,
    );

  const render = (): void => {
    if (!current) return;
    const unit = budgetUnits[units.selectedIndex];
    const budget = computeBudget(current, data.flowSeries, first, last);
    const amount = (molecules: number): string => formatValue(molecules / unit.size);
    /** The mean rate in each interval; the last is repeated, to draw its step. */
    const rates = (amounts: number[], sign: number): number[] =>
      [...amounts.keys(), amounts.length - 1].map(
        (row) =>
          (sign * amounts[row] * unit.seconds) /
          unit.size /
          (times[first + row + 1] - times[first + row]),
      );

    const series = (["production", "loss"] as const).flatMap((side): Curve[] => {
      const terms = budget[side];
      const palette = PALETTES[side];
      const rest = terms.slice(palette.length);
      const shown = [...terms.slice(0, palette.length), ...(rest.length > 0 ? [merged(rest)] : [])];
      const whole = totalOf(terms);
      const colourOf = (index: number): string => palette[index] ?? GREY;
      const rows = shown.map(({ label, equation, total }, index) => {
        const share = `${((100 * total) / whole).toFixed(1)} %`;
        const row = legendRow(colourOf(index), [label, equation], [amount(total), share]);
        return Object.assign(row, { title: equation });
      });
      byId(side).replaceChildren(...rows);
      byId(`${side}-total`).textContent = `${amount(whole)} ${unit.amount}`;
      return shown.map(({ equation, amounts }, index) => ({
        name: equation,
        values: rates(amounts, side === "loss" ? -1 : 1),
        kind: "layer",
        colour: colourOf(index),
      }));
    });
    const gained = merged(budget.production);
    const lost = merged(budget.loss);
    const net = rates(
      gained.amounts.map((each, row) => each - lost.amounts[row]),
      1,
    );
    const places = times.slice(first, last + 1).map(view.place);
    draw(byId("budget-plot"), {
      x: { ...view.x, values: places },
      label: unit.rate,
      series: [...series, { name: "net", values: net, colour: "currentColor" }],
      stepped: true,
      bare: true,
      height: 300,
      onSelect: (from, to) => {
        first = Math.min(nearest(from), times.length - 2);
        last = Math.max(nearest(to), first + 1);
        // Not at once: the plot is still handling the drag.
        setTimeout(render);
      },
    });

    byId("budget-title").replaceChildren(
      make("b", "", current.name),
      make(
        "small",
        "",
        `${unit.rate}, from ${view.when(places[0])} to ${view.when(places.at(-1)!)}. The line is the net rate.`,
      ),
    );
    byId("whole-run").hidden = last - first === times.length - 1;
    const residual = gained.total - lost.total - budget.change;
    const turnover = Math.max(gained.total, lost.total, Math.abs(budget.change));
    const share = Math.abs(residual) / turnover;
    // The page holds seven digits.
    const closure = share < 1e-6 ? "less than 1e-6" : formatValue(share);
    const leftOut =
      budget.leftOut.length > 0
        ? ` Left out, as constant or only in particles: ${budget.leftOut.join(", ")}.`
        : "";
    byId("closure").textContent =
      (turnover > 0
        ? `Production − loss = ${amount(gained.total - lost.total)} ${unit.amount}, and the amount changed by ` +
          `${amount(budget.change)} ${unit.amount}. They differ by ${closure} of the turnover.`
        : "Nothing produces or removes it.") + leftOut;
  };

  const show = (sum: Sum): void => {
    current = sum;
    render();
  };
  view.search("budget-of", show);
  byId("budget-choices").append(
    ...data.budgets.map(({ title, sum }) =>
      button(title, `Show ${title}`, () => show(view.sumNamed(sum))),
    ),
  );
  units.addEventListener("change", render);
  byId("whole-run").addEventListener("click", () => {
    [first, last] = [0, times.length - 1];
    render();
  });
  if (data.budgets.length > 0) show(view.sumNamed(data.budgets[0].sum));
  return show;
}
