// The lumping report, for people.
import type { LumpingReport, LumpReport } from "../compiler/report/lumps.js";
import { figure, percentage } from "../io/document/figures.js";
import { formatTable, printable } from "../io/document/plain-text.js";
import { countOf, listNames } from "../io/suggest.js";
import type { LumpingError, SpeciesError } from "../studies/lumping-error/lumping-error.js";

const MAIN_SPECIES = 12;

const rate = (k: number | null | undefined): string =>
  k === undefined ? "" : (k?.toExponential(3) ?? "-");

function lumpTables(lump: LumpReport, { mixture, basis }: LumpingReport): string {
  const facts = [
    countOf(lump.members.length, "member"),
    ...(mixture === null ? [] : [`${percentage(lump.mixtureShare)} of ${mixture} by ${basis}`]),
    ...(lump.molarMass === null ? [] : [`${figure(lump.molarMass)} g/mol`]),
  ];
  const partners = [...new Set(lump.members.flatMap(({ k }) => Object.keys(k)))];
  const members = [
    ["  member", "mole share", ...partners.map((partner) => (partner ? `k(${partner})` : "k"))],
    ...lump.members.map(({ name, share, k }) => [
      `  ${name}`,
      percentage(share),
      ...partners.map((partner) => rate(Object.hasOwn(k, partner) ? k[partner] : undefined)),
    ]),
  ];
  const isFitted = lump.reactions.some(({ fitError }) => fitError !== null);
  const reactions = [
    ["  reaction", "k", ...(isFitted ? ["fit error"] : []), "yields"],
    ...lump.reactions.map(({ label, k, fitError, products }) => [
      `  ${label}`,
      rate(k),
      ...(isFitted ? [percentage(fitError)] : []),
      Object.entries(products)
        .map(([name, amount]) => `${figure(amount)} ${name}`)
        .join(" + "),
    ]),
  ];
  return [
    printable(`${lump.name}: ${facts.join(", ")}\n`),
    formatTable(members, "lr".padEnd(members[0].length, "r")),
    formatTable(reactions, isFitted ? "lrrl" : "lrl"),
  ].join("\n");
}

export function lumpingTables(lumping: LumpingReport): string {
  const { mixture, basis, weight, temperature, lumps, unclaimed } = lumping;
  const parts = [
    `Yields are weighted by ${weight}. k is in molecule, cm³, s at ${temperature} K and 1 atm.\n`,
    ...lumps.map((lump) => lumpTables(lump, lumping)),
  ];
  if (unclaimed.length > 0) {
    const total = unclaimed.reduce((sum, { mixtureShare }) => sum + mixtureShare, 0);
    const rows = unclaimed.map((each) => [
      `  ${each.name}`,
      percentage(each.mixtureShare),
      each.fate,
    ]);
    parts.push(
      printable(`In no lump: ${percentage(total)} of ${mixture} by ${basis}\n`),
      formatTable(rows, "lrl"),
    );
  }
  return parts.join("\n");
}

export function errorTable({ unit, lumps, species, notInUnlumped }: LumpingError): string {
  const signed = (share: number | null): string =>
    (share !== null && share >= 5e-5 ? "+" : "") + percentage(share);
  const row = (each: SpeciesError): string[] => [
    `  ${each.name}`,
    figure(each.lumped),
    figure(each.unlumped),
    signed(each.endError),
    signed(each.worstError),
    figure(each.worstTime),
  ];
  const heading = [`  ${unit === "CFACTOR" ? "model units" : unit}`, "lumped", "unlumped"];
  const places = notInUnlumped.map(({ file, line }) => `${file}:${line}`);
  return [
    "Against the unlumped mechanism: at the end, and the worst difference as a share of the peak.\n",
    formatTable(
      [
        [...heading, "error", "worst", "at (s)"],
        ...[...lumps, ...species.slice(0, MAIN_SPECIES)].map(row),
      ],
      "lrrrrr",
    ),
    ...(places.length === 0
      ? []
      : [printable(`The unlumped run lacks what is said of a lump at ${listNames(places, 6)}.\n`)]),
  ].join("\n");
}
