import type { Plot, DocumentSection } from "../../io/document/document.js";
import { figure } from "../../io/document/figures.js";
import { stackLayers, percent, createPlot, createTable } from "../../io/document/tables.js";
import { CLASSES } from "../analysis/radical-flows.js";
import type { Budget, BudgetsResult } from "./budgets.js";

export function budgetSections(result: BudgetsResult, isComplete: boolean): DocumentSection[] {
  const { time_s: times, total, steps, origins, sinks, ohReactivity, radicals } = result;
  const middles = steps.map((_, at) => (times[at] + times[at + 1]) / 2);
  type Curves = Record<string, (budget: Budget) => number | null>;
  const overTime = (label: string, curves: Curves, isRate = true): Plot =>
    createPlot(
      middles,
      label,
      Object.entries(curves).map(([name, valueOf]) => ({
        name,
        values: steps.map(
          (step, at) => (valueOf(step) ?? NaN) * (isRate ? 3600 / (times[at + 1] - times[at]) : 1),
        ),
      })),
    );
  const byClass = (key: "new" | "terminated"): Curves =>
    Object.fromEntries(CLASSES.map((name) => [name, (budget: Budget) => budget[key][name]]));
  const ranked = (title: string, list: BudgetsResult["origins"]): DocumentSection => {
    const all = list.reduce((sum, { amount }) => sum + amount, 0);
    const short = (equation: string): string => (isComplete ? equation : equation.split(" =")[0]);
    const rows = list.map(({ label, equation, amount }) => [
      label,
      short(equation),
      amount,
      percent(amount, all),
    ]);
    return {
      title,
      table: createTable(["label", "reaction", "ppb", "%"], rows, {
        labels: 2,
        isComplete,
        most: 6,
      }),
    };
  };
  const { oh, no, ozone } = total;
  const allReactivity = ohReactivity.species.reduce((sum, { mean }) => sum + mean, 0);
  return [
    {
      title: "Radicals over the run, in ppb",
      notes: isComplete ? [`RO2 is ${Object.keys(radicals).join(", ") || "nothing"}.`] : [],
      table: createTable(
        ["class", "new", ...CLASSES.map((name) => `to ${name}`), "terminated"],
        CLASSES.map((name) => [
          name,
          total.new[name],
          ...CLASSES.map((to) => (to === name ? "" : total.propagated[name][to])),
          total.terminated[name],
        ]),
      ),
      plots: [
        overTime("new (ppb/h)", byClass("new")),
        overTime("terminated (ppb/h)", byClass("terminated")),
      ],
    },
    {
      title: "Chains and ozone",
      table: createTable(
        ["quantity", "value"],
        [
          ["OH chain length", total.chainLength],
          ["OH propagation factor", oh.propagation],
          ["NO propagation factor", no.propagation],
          ["RO2 efficiency", total.ro2Efficiency],
          ["OH reacted with organics and CO (ppb)", oh.withOrganics],
          ["OH reacted with inorganics (ppb)", oh.withInorganics],
          ["NO reacted with organics (ppb)", no.withOrganics],
          ["NO reacted with inorganics (ppb)", no.withInorganics],
          ["odd oxygen made (ppb)", ozone.production],
          ["odd oxygen lost (ppb)", ozone.loss],
          ["net ozone production (ppb)", ozone.net],
        ],
      ),
      plots: [
        overTime("OH chain length", { "chain length": (each) => each.chainLength }, false),
        overTime(
          "propagation factor",
          { OH: (each) => each.oh.propagation, NO: (each) => each.no.propagation },
          false,
        ),
        overTime("odd oxygen (ppb/h)", {
          made: (each) => each.ozone.production,
          lost: (each) => each.ozone.loss,
          net: (each) => each.ozone.net,
        }),
      ],
    },
    ranked("Where radicals come from", origins),
    ranked("Where they end", sinks),
    {
      title: "OH reactivity",
      notes: [`Means over the run, ${figure(allReactivity)} /s in all.`],
      table: createTable(
        ["species", "/s", "%"],
        ohReactivity.species.map(({ name, mean }) => [name, mean, percent(mean, allReactivity)]),
        { isComplete, most: 10 },
      ),
      plots: [
        createPlot(times, "OH reactivity (/s)", [
          ...stackLayers(ohReactivity.species),
          { name: "organic", values: ohReactivity.organic, colour: "currentColor" },
        ]),
      ],
    },
  ];
}

export function budgetRecords({ time_s: times, steps }: BudgetsResult): object[] {
  return steps.map((step, at) => ({ from_s: times[at], to_s: times[at + 1], ...step }));
}
