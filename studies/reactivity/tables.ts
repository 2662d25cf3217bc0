import type { DocumentSection } from "../../io/document/document.js";
import { scatter } from "../../io/document/drawings.js";
import { figure, timeSpan } from "../../io/document/figures.js";
import { percent, createTable } from "../../io/document/tables.js";
import type { NamedResult } from "../analysis/analysis.js";
import type { CompoundReactivity, PlainReactivity, ReactivityResult } from "./result.js";

const UNITS = { mole: "mol/mol", carbon: "mol/mol C", mass: "g/g" };

export function reactivitySections(result: ReactivityResult): DocumentSection[] {
  const { measure, at, base, maximum, reference, compounds, others = [] } = result;
  const all: (PlainReactivity & Partial<CompoundReactivity>)[] = [...compounds, ...others];
  const compared = all.flatMap((each) => {
    const own = reference && each.incremental[reference.basis];
    return each.reference === undefined || typeof own !== "number"
      ? []
      : [[each.reference, own] as const];
  });
  const referenceCells = ({
    incremental,
    reference: value,
  }: PlainReactivity): (string | number)[] =>
    !reference
      ? []
      : value === undefined
        ? ["", ""]
        : [value, percent((incremental[reference.basis] ?? NaN) - value, value)];
  const carriersOf = (
    { carriers, incremental }: (typeof compounds)[number],
    most: number,
  ): string =>
    Object.entries(carriers)
      .sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]))
      .slice(0, most)
      .map(([name, part]) => `${name} ${percent(part, Math.abs(incremental.mole!))}`)
      .join(", ");
  const causes = ["own", "kinetic", "mechanistic", "inorganic", "remainder"] as const;
  const sections: DocumentSection[] = [
    {
      title: `Incremental reactivity for ${measure}`,
      notes: [
        `The base run has ${figure(base)} ppb at ${timeSpan(at)}.` +
          (maximum
            ? ` The reactivity of ${maximum.of} is largest at the factor ${figure(maximum.factor, 3)}, which is used.`
            : ""),
        "Mechanistic reactivity and productivity are in mol/mol C.",
      ],
      table: createTable(
        [
          "compound",
          ...Object.values(UNITS),
          "kinetic",
          "mechanistic",
          "productivity",
          ...(reference ? [`${reference.name}, ${UNITS[reference.basis]}`, "miss %"] : []),
        ],
        all.map((each) => {
          const { name, incremental, kinetic, mechanistic, productivity } = each;
          return [
            name,
            incremental.mole,
            incremental.carbon,
            incremental.mass,
            kinetic,
            mechanistic?.carbon,
            productivity?.carbon,
            ...referenceCells(each),
          ];
        }),
      ),
      plots: maximum && [
        {
          x: { label: "factor", values: maximum.points.map(({ factor }) => factor) },
          label: "reactivity (mol/mol)",
          logarithmic: false,
          series: [{ name: maximum.of, values: maximum.points.map(({ value }) => value) }],
        },
      ],
      drawings:
        compared.length > 0
          ? [
              scatter(
                `Reactivity in ${UNITS[reference!.basis]}`,
                [reference!.name, "this study"],
                compared,
              ),
            ]
          : [],
    },
    {
      title: "Why, in % of each reactivity",
      notes: [
        "Own: the addition at its own productivity. Kinetic: more of all precursors reacts. Mechanistic: what reacts yields more.",
      ],
      table: {
        ...createTable(
          ["compound", ...causes, "largest carriers"],
          compounds.map((each) => [
            each.name,
            ...causes.map((cause) => percent(each.causes[cause], Math.abs(each.incremental.mole!))),
            carriersOf(each, 3),
          ]),
          { details: (row) => ({ details: [carriersOf(compounds[row], Infinity)] }) },
        ),
        alignment: "lrrrrrl",
      },
    },
  ];
  return compounds.length > 0 ? sections : sections.slice(0, 1);
}

/** Several mechanisms side by side. */
export function comparisonSections(
  results: readonly NamedResult<ReactivityResult>[],
): DocumentSection[] {
  if (results.length < 2) return [];
  const lists = results.map(({ result }) => [...result.compounds, ...(result.others ?? [])]);
  const rows = lists[0].map(({ name }) => [
    name,
    ...lists.map((list) => list.find((each) => each.name === name)!.incremental.mole),
  ]);
  const table = createTable(["compound", ...results.map(({ name }) => name)], rows);
  return [{ title: "Incremental reactivity in mol/mol", table }];
}
