// Units as UDUNITS, MCIP and SMOKE spell them.
import { AVOGADRO } from "../../runtime/model.js";

export interface ParsedUnit {
  /** Base units with their powers, not cancelled, in alphabetical order: "g m-2 s-1", "g g-1". */
  readonly base: string;
  /** The value in base units is value × factor + offset. */
  readonly factor: number;
  readonly offset: number;
}

const PREFIXES = { "": 1, k: 1e3, m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12 };

const SYMBOLS = new Map(
  (
    [
      ["m meter meters metre metres", "m", 1],
      ["km", "m", 1e3],
      ["cm", "m", 1e-2],
      ["mm", "m", 1e-3],
      ["s sec second seconds", "s", 1],
      ["min minute minutes", "s", 60],
      ["h hr hrs hour hours", "s", 3600],
      ["d day days", "s", 86400],
      ["k kelvin degk", "K", 1],
      ["pa pascal", "Pa", 1],
      ["hpa mb mbar millibar millibars", "Pa", 100],
      ["kpa", "Pa", 1e3],
      ["molec molecule molecules", "mol", 1 / AVOGADRO],
      ["Mg tonne tonnes", "g", 1e6],
      ...Object.entries(PREFIXES).flatMap(([prefix, size]) => [
        [`${prefix}g`, "g", size],
        [`${prefix}mol ${prefix}mole ${prefix}moles`, "mol", size],
      ]),
    ] as [string, string, number][]
  ).flatMap(([names, base, size]) =>
    names.split(" ").map((name) => [name, { base, size }] as const),
  ),
);

const WHOLE: [RegExp, base: string, factor: number, offset?: number][] = [
  [/^(1|-|none|fraction|dimensionless)$/i, "", 1],
  [/^(%|percent)$/i, "", 0.01],
  [/^(deg(rees?)?[ _]?c(elsius)?|celsius|°c)$/i, "K", 1, 273.15],
  [/^deg(rees?)?[ _]k(elvin)?$/i, "K", 1],
  [/^deg(rees?)?(_?(n|e|north|east))?$/i, "degree", 1],
  [/^(ppmv?|1e-0?6)$/i, "mol mol-1", 1e-6],
  [/^(ppbv?|1e-0?9)$/i, "mol mol-1", 1e-9],
  [/^(pptv?|1e-12)$/i, "mol mol-1", 1e-12],
  [/^\(m\/m\)\*\*2$/i, "m-2 m2", 1],
];

/** Undefined for a unit that is not known. */
export function parseUnit(text: string): ParsedUnit | undefined {
  for (const [pattern, base, factor, offset = 0] of WHOLE)
    if (pattern.test(text)) return { base, factor, offset };
  const parts: string[] = [];
  let factor = 1;
  const plain = text
    .normalize("NFKC")
    .replaceAll("μ", "u")
    .replaceAll("−", "-")
    .replace(/\*\*|\^/g, "");
  for (const [index, group] of plain.split("/").entries()) {
    const words = group.trim().split(/[\s.*]+/);
    // In a/b c, either could be meant.
    if (index > 0 && words.length > 1) return undefined;
    for (const word of words.filter((each) => each !== "1")) {
      const [, name, exponent = "1"] = /^([A-Za-z]+)(-?\d)?$/.exec(word) ?? [];
      const symbol =
        name && name !== "MG" && (SYMBOLS.get(name) ?? SYMBOLS.get(name.toLowerCase()));
      if (!symbol) return undefined;
      const power = Number(exponent) * (index > 0 ? -1 : 1);
      factor *= symbol.size ** power;
      parts.push(symbol.base + (power === 1 ? "" : power));
    }
  }
  return { base: parts.sort().join(" "), factor, offset: 0 };
}
