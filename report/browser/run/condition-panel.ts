import { byId, make } from "../dom.js";
import { COLOURS } from "../plotter.js";
import type { RunView } from "./view.js";

/** The conditions that vary. The photolysis rates share one plot, with a menu. */
export function conditionPanel(view: RunView): void {
  const { data } = view;
  const grid = byId("conditions");
  const add = (title: Node, { name, unit, values }: (typeof data.conditions)[number]): void =>
    view.card(grid, [title], unit, [{ name, values, colour: COLOURS[1] }]);
  const rates = data.conditions.filter(({ name }) => name.startsWith("j:"));
  for (const condition of data.conditions)
    if (!rates.includes(condition)) add(make("b", "", condition.title), condition);
  if (rates.length === 0) return;

  const menu = Object.assign(document.createElement("select"), { ariaLabel: "Photolysis rate" });
  menu.append(...rates.map(({ title }) => new Option(title)));
  // That of NO2, which the MCM numbers 4.
  menu.selectedIndex = Math.max(
    0,
    rates.findIndex(({ name }) => /^j:(J_?)?(NO2|4$)/i.test(name)),
  );
  menu.addEventListener("change", () => {
    grid.lastElementChild!.remove();
    add(menu, rates[menu.selectedIndex]);
    menu.focus();
  });
  add(menu, rates[menu.selectedIndex]);
}
