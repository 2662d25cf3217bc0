// What the C integrator knows of a model and of the methods, as the arrays that tables.h declares.
import { METHODS } from "../../../runtime/methods.js";
import { absorbs, PHASE_INPUTS, type SpeciesInfo } from "../../../runtime/model.js";
import type { Description } from "../describe.js";
import { braced } from "./kernel.js";
import { literal, stringLiteral } from "./syntax.js";

interface HostValue {
  readonly name: string;
  /** Absent if it must be given. */
  readonly value?: number;
  readonly isRatio?: boolean;
  readonly minimum: number;
}

/** In the order of the kernel's slots, without the time. */
export function listHostConditions({ constants, photolysis, inputs }: Description): HostValue[] {
  return [
    { name: "temperature", minimum: Number.MIN_VALUE },
    { name: "air", minimum: Number.MIN_VALUE },
    ...constants.map((info) => ({ name: info.name, ...amountOf(info), minimum: 0 })),
    ...photolysis.map(({ name }) => ({ name: `j:${name}`, minimum: 0 })),
    ...inputs.map(({ name, fallback }) => ({
      name: `input:${name}`,
      value: fallback,
      minimum: -Infinity,
    })),
  ];
}

function amountOf({ initial }: SpeciesInfo): Pick<HostValue, "value" | "isRatio"> {
  return { value: initial?.value, isRatio: initial?.unit === "mol/mol" };
}

const list = (values: readonly number[]): string => `{${values.map(literal).join(", ") || "0"}}`;

export function tablesSource(
  description: Description,
  prefix: string,
  sensitivities: boolean,
): string {
  const conditions = listHostConditions(description);
  const quantity = ({ name, value = NaN, isRatio = false, minimum }: HostValue): string =>
    `{${stringLiteral(name)}, ${literal(value)}, ${Number(isRatio)}, ${literal(minimum)}}`;
  const species = description.species.map((info) => {
    const { value = 0, isRatio } = amountOf(info);
    return quantity({ name: info.name, value, isRatio, minimum: -Infinity });
  });
  const condensables = description.species.flatMap(({ molarMass, volatility }, index) => {
    if (!absorbs({ volatility })) return [];
    const { form, saturation, temperature, enthalpy, exponent = 0 } = volatility!;
    const values = [molarMass!, saturation, temperature, enthalpy, exponent].map(literal);
    return `{${index}, ${Number(form === "raoult")}, ${values.join(", ")}}`;
  });
  const inorganic = description.species.flatMap(({ volatility }, index) =>
    volatility?.form === "inorganic" ? index : [],
  );
  const phase = PHASE_INPUTS.map(({ name }) =>
    conditions.findIndex((each) => each.name === `input:${name}`),
  );
  const methods = Object.values(METHODS).map(({ order, alpha, gamma, a, c, m, e }) => {
    const matrices = [a, c].map((rows) => `{${rows.map(list).join(",\n    ")}}`);
    return `{${m.length}, ${order},\n   ${[list(alpha), list(gamma), ...matrices, list(m), list(e)].join(",\n   ")}}`;
  });
  const model = [
    stringLiteral(description.hash),
    Number(description.usesTime),
    "species",
    "conditions",
    "methods",
    condensables.length,
    "condensables",
    `{${phase.join(", ")}}`,
    inorganic.length,
    "inorganic",
  ];
  const labels = description.reactions.map(({ label }) => stringLiteral(label));
  return [
    '#include "tables.h"',
    `static const quantity species[] = ${braced(species, '{"", 0, 0, 0}')};`,
    `static const quantity conditions[] = ${braced(conditions.map(quantity))};`,
    `static const tableau methods[] = {\n  ${methods.join(",\n  ")},\n};`,
    `static const condensable condensables[] = ${braced(condensables, "{0, 0, 0, 0, 0, 0, 0}")};`,
    `static const int inorganic[] = ${braced(inorganic.map(String))};`,
    `const description ${prefix}_model = ${braced(model.map(String))};`,
    ...(sensitivities ? [`const char *const ${prefix}_labels[] = ${braced(labels)};`] : []),
  ].join("\n\n");
}
