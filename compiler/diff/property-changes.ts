// The differences that are no reaction's: amounts, properties, counters, families and lumping.
import { listNames } from "../../io/suggest.js";
import {
  airDensity,
  STANDARD_PRESSURE,
  STANDARD_TEMPERATURE,
  type Amount,
} from "../../runtime/model.js";
import type { Product, Species } from "../ir/mechanism.js";
import type { Tolerances } from "./changes.js";
import { isAmbient, ONLY_IN_A, type Comparison, type RenamedMechanism } from "./comparison.js";
import type { OtherChange } from "./types.js";

/** Something that one side says, by the comparison's name for it: named numbers, and how to show them. */
type PropertyValues = Map<
  string,
  { values: ReadonlyMap<string, number>; show: (keys: readonly string[]) => string }
>;

const brief = (value: number): string => String(Number(value.toPrecision(5)));

const ppm = ({ value, unit }: Amount): number =>
  (1e6 * value) / (unit === "mol/mol" ? 1 : airDensity(STANDARD_TEMPERATURE, STANDARD_PRESSURE));

function speciesProperties(
  view: RenamedMechanism,
  valuesOf: (species: Species) => Record<string, number> | undefined,
): PropertyValues {
  const properties: PropertyValues = new Map();
  for (const species of view.side.mechanism.species) {
    const values = valuesOf(species);
    if (!values) continue;
    const text = Object.entries(values).map(([key, value]) => key.replace("#", brief(value)));
    properties.set(view.nameOf(species.name), {
      values: new Map(Object.entries(values)),
      show: () => text.join(", "),
    });
  }
  return properties;
}

/** Of a long list, only the terms that differ are shown. */
function termProperties(
  lists: Iterable<readonly [string, readonly Product[]]>,
  nameOf: (name: string) => string,
): PropertyValues {
  return new Map(
    Array.from(lists, ([name, terms]) => {
      const values = new Map(terms.map((each) => [nameOf(each.name), each.yield]));
      const term = (key: string): string =>
        `${brief(values.get(key) ?? 0)} ${key.replace(ONLY_IN_A, "")}`;
      return [name, { values, show: (keys) => listNames(keys.map(term), 6) || "nothing" }];
    }),
  );
}

/** The definitions that are plain sums of species, such as RO2. */
function listSpeciesSums({ side }: RenamedMechanism): [string, Product[]][] {
  return side.mechanism.definitions.flatMap(({ name, value }): [string, Product[]][] => {
    const terms = value.kind === "operation" && value.operator === "add" ? value.operands : [];
    const members = terms.flatMap((term) =>
      term.kind === "concentration" ? [{ name: term.name, yield: 1 }] : [],
    );
    return members.length > 0 && members.length === terms.length ? [[name, members]] : [];
  });
}

export function findPropertyChanges(
  comparison: Comparison,
  changedCounters: ReadonlySet<string>,
  { tolerance }: Tolerances,
): OtherChange[] {
  const { a, b } = comparison;
  /** With `onlyShared`, what one side does not state is no difference. */
  const compare = (
    kind: OtherChange["kind"],
    factsOf: (view: RenamedMechanism) => PropertyValues,
    onlyShared = false,
  ): OtherChange[] => {
    const before = factsOf(a);
    const after = factsOf(b);
    return [...new Set([...before.keys(), ...after.keys()])].flatMap((name) => {
      const x = before.get(name);
      const y = after.get(name);
      const keys = [...new Set([...(x?.values.keys() ?? []), ...(y?.values.keys() ?? [])])].filter(
        (key) => {
          const p = x?.values.get(key) ?? NaN;
          const q = y?.values.get(key) ?? NaN;
          return !(Math.abs(p - q) <= tolerance * Math.max(Math.abs(p), Math.abs(q)));
        },
      );
      if (x && y ? keys.length === 0 : onlyShared) return [];
      return [
        {
          kind,
          name: name.replace(ONLY_IN_A, ""),
          a: x?.show(keys) ?? null,
          b: y?.show(keys) ?? null,
        },
      ];
    });
  };
  const constancy = ({ name, constant, initial }: Species): Record<string, number> | undefined => {
    if (!constant) return isAmbient(name) ? undefined : { variable: 1 };
    return initial
      ? { "constant at # ppm": ppm(initial) }
      : isAmbient(name)
        ? undefined
        : { constant: 1 };
  };
  const volatilityOf = ({ volatility: v }: Species): Record<string, number> | undefined =>
    v?.form === "inorganic"
      ? { "PHASE=inorganic": 1 }
      : v && {
          [v.form === "odum" ? "KOM=#" : "CSTAR=#"]:
            v.form === "odum" ? 1 / v.saturation : v.saturation,
          "TREF=#": v.temperature,
          "DH=#": v.enthalpy,
          ...(v.exponent && { "TEXP=#": v.exponent }),
        };
  const counterOf = ({ side }: RenamedMechanism, name: string | undefined): string | null => {
    const role = side.species.get(name ?? "")?.role;
    return role?.kind === "counter" ? role.counts : null;
  };

  return [
    ...compare("constant", (view) => speciesProperties(view, constancy), true),
    ...compare(
      "molar mass",
      (view) =>
        speciesProperties(view, ({ molarMass }) =>
          molarMass ? { "# g/mol": molarMass } : undefined,
        ),
      true,
    ),
    ...compare("condensable", (view) => speciesProperties(view, volatilityOf)),
    ...[...comparison.counters].flatMap((name): OtherChange[] => {
      const inA = name.startsWith(ONLY_IN_A) ? name.slice(1) : comparison.matching.toA.get(name);
      const before = counterOf(a, inA);
      const after = counterOf(b, name);
      return before && after && !changedCounters.has(name)
        ? []
        : [{ kind: "counter", name: name.replace(ONLY_IN_A, ""), a: before, b: after }];
    }),
    ...compare("family", (view) =>
      termProperties(
        (view.side.mechanism.families ?? []).map((each) => [each.name, each.members]),
        (name) => view.nameOf(name),
      ),
    ),
    ...compare(
      "sum",
      (view) => termProperties(listSpeciesSums(view), (name) => view.nameOf(name)),
      true,
    ),
    ...compare(
      "lump",
      (view) => {
        const lumps = (view.side.mechanism.lumpings ?? []).flatMap((each) => each.lumps);
        return termProperties(
          lumps.map(({ name, members }) => [
            view.nameOf(name),
            members.map((each) => ({ name: each.name, yield: each.share })),
          ]),
          (name) => name,
        );
      },
      true,
    ),
    ...compare("compound", (view) =>
      termProperties(
        (view.side.mechanism.compounds ?? []).map((each) => [each.name, each.species]),
        (name) => view.nameOf(name),
      ),
    ),
  ];
}
