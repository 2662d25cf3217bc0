import { basename } from "node:path";
import type { DocumentSection } from "../../io/document/document.js";
import { figure } from "../../io/document/figures.js";
import type { Effect, ScenarioDiff } from "../../studies/index.js";
import { ratioText, reactantsOf } from "./rows.js";

function effectName({ a, b, rateRatio, rateOnly }: Effect): string[] {
  if (!a || !b) return [reactantsOf((a ?? b)!), a ? "removed" : "new"];
  const rate =
    rateRatio === null ? "other data" : `k × ${ratioText({ rateRatio, rateChanged: true })}`;
  return [reactantsOf(b), rateOnly ? `${rate} only` : rate === "k × 1" ? "products" : rate];
}

/** The two runs side by side, and the `most` changes with the largest effect. */
export function scenarioSections(
  { a: nameA, b: nameB, scenario }: ScenarioDiff,
  most: number,
): DocumentSection[] {
  const { a, b, effects, remainder, times } = scenario;
  const names = Object.keys(remainder) as (keyof typeof remainder)[];
  const percent = (part: number, whole: number): string => {
    const value = (100 * part) / whole;
    return whole === 0
      ? ""
      : Math.abs(value) < 0.005
        ? "0"
        : `${value > 0 ? "+" : ""}${value.toFixed(Math.abs(value) < 1 ? 2 : 1)} %`;
  };
  const shiftCells = (shift: (name: (typeof names)[number]) => number): string[] =>
    names.map((name) => percent(shift(name), a[name]!.mean));
  const rest = effects.slice(most);
  const hours = { label: "hours", values: times.map((time) => time / 3600) };
  return [
    {
      title: `Runs of ${basename(scenario.file)}`,
      table: {
        columns: ["ppb", "peak A", "peak B", "change", "mean A", "mean B", "change"],
        alignment: "lrrrrrr",
        rows: names.map((name) => ({
          cells: [
            name,
            ...(["peak", "mean"] as const).flatMap((what) => [
              figure(a[name]![what]),
              figure(b[name]![what]),
              percent(b[name]![what] - a[name]![what], a[name]![what]),
            ]),
          ],
        })),
      },
      plots: names.map((name) => ({
        x: hours,
        label: `${name} (ppb)`,
        logarithmic: false,
        series: [
          { name: `A: ${nameA}`, values: a[name]!.values },
          { name: `B: ${nameB}`, values: b[name]!.values },
        ],
      })),
    },
    {
      title: "What each change does to the means, made in A alone",
      table: {
        columns: ["reaction", "change", ...names],
        alignment: `ll${"r".repeat(names.length)}`,
        rows: [
          ...effects
            .slice(0, most)
            .map((effect) => [
              ...effectName(effect),
              ...shiftCells((name) => effect.shifts[name]!),
            ]),
          ...(rest.length > 0
            ? [
                [
                  `${rest.length} smaller changes`,
                  "",
                  ...shiftCells((name) => rest.reduce((sum, { shifts }) => sum + shifts[name]!, 0)),
                ],
              ]
            : []),
          ["remainder", "structure, interplay", ...shiftCells((name) => remainder[name]!)],
        ].map((cells) => ({ cells })),
      },
    },
  ];
}
