// Tells when two tables mean the same compound.
import type { CompoundRow } from "../../grammar/table/compounds.js";

/** An identifier in one spelling. A synonym is a name that counts only if no main name matches. */
export interface CompoundKey {
  readonly kind: "speciate" | "cas" | "name" | "synonym";
  readonly text: string;
}

const GREEK: Record<string, string> = { α: "alpha", β: "beta", γ: "gamma", δ: "delta" };

/** Also Russell's C108-88-3, and 8002-05-09 00:00:00, which a spreadsheet has taken for a date. */
function casNumber(text: string): string | undefined {
  const match = /^C?0*(\d{2,7})-(\d\d)-0?(\d)(?: 00:00:00)?$/.exec(text);
  return match?.slice(1).join("-");
}

function speciateId(text: string): string | undefined {
  return /^0*(\d+)(?:[.,]0+)?$/.exec(text)?.[1];
}

function plainName(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[αβγδ]/g, (letter) => GREEK[letter])
    .replace(/[‐‑–]/g, "-")
    .replace(/\s+/g, " ")
    .trim();
}

/** Makes n-hexane hexane, a-pinene alpha-pinene, and methyl ethyl ketone one word. */
function looseName(name: string): string {
  return name
    .replace(/^n-(?=[a-z]+ane$)/, "")
    .replace(/^[abg](?=-[a-z]+ene$)/, (letter) => ({ a: "alpha", b: "beta", g: "gamma" })[letter]!)
    .replace(/(?<=[a-z,]) (?=[a-z])/g, "");
}

function keysOfName(text: string): CompoundKey[] {
  const id = speciateId(text);
  const cas = casNumber(text);
  if (id) return [{ kind: "speciate", text: id }];
  if (cas) return [{ kind: "cas", text: cas }];
  // SPECIATE writes "Name (or Other || Another)", and Carter "Name [note]".
  const name = plainName(text);
  const [, main, others] = /^([^;]+?) (?:\(or ([^;]*)\)|\[[a-z ]+\])$/.exec(name) ?? [];
  const names = [name, ...(main ? [main, ...(others?.split("||") ?? [])] : [])];
  const synonyms = new Set(names.flatMap((each) => [each.trim(), looseName(each.trim())]));
  synonyms.delete(name);
  return [
    { kind: "name", text: name },
    ...Array.from(synonyms, (each): CompoundKey => ({ kind: "synonym", text: each })),
  ];
}

const ORDER = ["speciate", "cas", "name", "synonym"];

/** A row's identifiers, the most exact first. */
export function keysOf(row: Pick<CompoundRow, "names" | "cas" | "speciate">): CompoundKey[] {
  const digits = row.cas?.replace(/^(\d{2,7})(\d\d)(\d)$/, "$1-$2-$3");
  const id = speciateId(row.speciate ?? "");
  const cas = casNumber(digits ?? "");
  const keys = row.names.flatMap(keysOfName);
  if (id) keys.push({ kind: "speciate", text: id });
  if (cas) keys.push({ kind: "cas", text: cas });
  return keys.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

export const keyText = ({ kind, text }: CompoundKey): string => `${kind} ${text}`;

/** Finds the entries that have a key. */
export function createIndex<T extends { readonly keys: readonly CompoundKey[] }>(
  entries: Iterable<T>,
): (key: CompoundKey) => readonly T[] {
  const index = new Map<string, T[]>();
  for (const entry of entries) {
    for (const text of new Set(entry.keys.map(keyText))) {
      if (index.has(text)) index.get(text)!.push(entry);
      else index.set(text, [entry]);
    }
  }
  return ({ kind, text }) =>
    kind === "speciate" || kind === "cas"
      ? (index.get(`${kind} ${text}`) ?? [])
      : (index.get(`name ${text}`) ?? index.get(`synonym ${text}`) ?? []);
}
