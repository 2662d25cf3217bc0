import type { SpeciesSeries } from "../../run/data.js";

export interface Sum {
  /** As it would be typed, in the mechanism's own names. */
  readonly name: string;
  readonly terms: readonly (readonly [column: SpeciesSeries, weight: number])[];
}

/**
 * Reads a name, or a sum such as `NO2 + 2 N2O5 - NO`; or says what is wrong with it. A minus needs a
 * space on each side, since names hold hyphens.
 */
export function readSum(text: string, columns: readonly SpeciesSeries[]): Sum | string {
  const find = (name: string): SpeciesSeries | undefined =>
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toUpperCase() === name.toUpperCase()) ??
    columns.find((column) => column.usual === name.toUpperCase());
  const whole = find(text.trim());
  if (whole) return { name: whole.name, terms: [[whole, 1]] };

  const terms: [SpeciesSeries, number][] = [];
  const spaced = text.trim().split(/\s+([+-])\s+/);
  // A plus without spaces is an operator too, unless it is part of a name such as NH4+.
  const parts = spaced.flatMap((part, index) =>
    index % 2 === 1 || find(part.replace(/^#?[\d.]+[\s*]+/, "")) ? part : part.split(/\s*(\+)\s*/),
  );
  for (let index = 0; index < parts.length; index += 2) {
    const part = parts[index];
    const [, factor = "1", name = part] = find(part)
      ? []
      : (/^#?(\d*\.?\d+)(?:[\s*]+|(?=[A-Za-z]))(.+)$/.exec(part) ?? []);
    const column = find(name);
    if (!column) return name ? `There is no species or family ${name}.` : "A name is missing.";
    terms.push([column, Number(factor) * (parts[index - 1] === "-" ? -1 : 1)]);
  }
  const written = terms.map(([{ name }, weight]) => {
    const size = Math.abs(weight);
    return `${weight < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} `}${name}`;
  });
  return { name: written.join(" ").slice(2), terms };
}
