// Split factors as a table for people, as CSV and as JSON.
import type { SpeciatedProfile } from "../compiler/speciate/factors.js";
import { csvText } from "../io/document/escape.js";
import { figure, percentage } from "../io/document/figures.js";
import { formatTable, printable } from "../io/document/plain-text.js";
import { listNames } from "../io/suggest.js";

/** Each factor with its unit and its heading in CSV. */
const FACTORS = [
  ["molPerGram", "mol/g VOC", "mol_per_g_voc"],
  ["molPerMol", "mol/mol VOC", "mol_per_mol_voc"],
  ["molPerGramCarbon", "mol/g C", "mol_per_g_carbon"],
  ["molPerMolCarbon", "mol/mol C", "mol_per_mol_carbon"],
  ["massFraction", "g/g VOC", "g_per_g_voc"],
] as const;

const MAX_UNASSIGNED = 20;

function profileTable(profile: SpeciatedProfile): string {
  const { name, basis, mixtures, gramsPerMol, factors, unassigned } = profile;
  const facts = [
    `${name}, by ${basis}`,
    ...(gramsPerMol === null ? [] : [`${figure(gramsPerMol)} g/mol`]),
    ...(mixtures.length === 0 ? [] : [`with ${listNames(mixtures, 6)} expanded`]),
  ];
  const shown = FACTORS.filter(([key]) => factors.some((factor) => factor[key] !== null));
  const rows = factors.map((each) => [
    `  ${each.species}`,
    ...shown.map(([key]) => figure(each[key])),
  ]);
  const parts = [printable(`${facts.join("; ")}\n`)];
  if (rows.length > 0) {
    const heading = ["  species", ...shown.map(([, unit]) => unit)];
    parts.push(formatTable([heading, ...rows], "l".padEnd(heading.length, "r")));
  }

  const mass = profile.unassignedMassFraction;
  const shares = [
    ...(basis === "mass" || mass === null ? [] : [`${percentage(mass)} by mass`]),
    `${percentage(profile.unassignedShare)} by ${basis}`,
  ];
  parts.push(`Unassigned: ${unassigned.length === 0 ? "nothing" : shares.join(", ")}\n`);
  const left = unassigned
    .slice(0, MAX_UNASSIGNED)
    .map(({ compound, share, reason }) => [`  ${compound}`, percentage(share), reason]);
  const more = unassigned.length - left.length;
  if (left.length > 0)
    parts.push(formatTable(left, "lrl") + (more > 0 ? `  and ${more} more; see --csv\n` : ""));
  return parts.join("\n");
}

export function toTable(profiles: readonly SpeciatedProfile[]): string {
  return profiles.map(profileTable).join("\n");
}

function cell(value: string | number | null): string {
  return typeof value === "string" ? csvText(value) : String(value ?? "");
}

/** A row for each model species, then one for each unassigned compound. */
export function toCsv(profiles: readonly SpeciatedProfile[]): string {
  const header = ["profile", "species", ...FACTORS.map(([, , heading]) => heading)];
  const rows = profiles.flatMap(({ name, factors, unassigned }) => [
    ...factors.map((each) => [name, each.species, ...FACTORS.map(([key]) => each[key]), "", null]),
    ...unassigned.map(({ compound, massFraction, share }) => [
      name,
      "",
      ...FACTORS.map(([key]) => (key === "massFraction" ? massFraction : null)),
      compound,
      share,
    ]),
  ]);
  return [[...header, "unassigned", "unassigned_share"], ...rows]
    .map((row) => `${row.map(cell).join(",")}\n`)
    .join("");
}

export function toJson(profiles: readonly SpeciatedProfile[]): string {
  const units = Object.fromEntries(FACTORS.map(([key, unit]) => [key, unit]));
  return `${JSON.stringify({ format: "mechc-split-factors", version: 1, units, profiles }, null, 2)}\n`;
}
