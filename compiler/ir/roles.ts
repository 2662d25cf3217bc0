import { reachedByRates, type Species, type Mechanism, type Reaction } from "./mechanism.js";
import { usualName } from "./synonyms.js";

/** By their usual names. */
const INORGANIC =
  /^(O3P|O1D|O2|O3|OH|HO2|H2O2|H2O|H2|N2|M|NO|NO2|NO3|N2O5|HONO|HNO3|HNO4|NH3|CO|CO2|SO2|SO3|HSO3|SULF|CL|CL2|HCL|CLO|HOCL|CLNO2|BR|BR2)$/;

/** Without carbon, or one of its oxides. Where the composition does not tell, the name must. */
export function isInorganic({ name, copyOf, composition }: Species): boolean {
  const carbon = composition?.atoms.get("C") ?? (composition?.complete ? 0 : undefined);
  return carbon === 0 || INORGANIC.test(usualName(copyOf ?? name));
}

export function isCounter({ role }: Species): boolean {
  return role?.kind === "counter" || role?.kind === "flow" || role?.kind === "pathway";
}

/** Added for a run's own use, and left out of results. */
export function isHelper({ role }: Pick<Species, "role">): boolean {
  return role !== undefined && role.kind !== "counter";
}

export function helperNames({ species }: Mechanism): Set<string> {
  return new Set(species.filter(isHelper).map(({ name }) => name));
}

/** Dilution, mixing and the wind take it along. */
export function movesWithAir({ role }: Species): boolean {
  return role === undefined || ("isOnWall" in role && !role.isOnWall);
}

/** The reaction, and then each one that it is a copy of. */
export function lineageOf(reaction: Reaction): Reaction[] {
  return reaction.copyOf ? [reaction, ...lineageOf(reaction.copyOf)] : [reaction];
}

/** The reaction as the mechanism's author wrote it. */
export function originalOf(reaction: Reaction): Reaction {
  return lineageOf(reaction).at(-1)!;
}

/** The name of a definition that is the rate constant of a reaction. No file can define such a name. */
export function rateConstantName(label: string): string {
  return `k(${label})`;
}

/** Files state a counter's role as this attribute. */
const COUNTER_ATTRIBUTE = "COUNTER";

/** The attributes of a species as a file has them. */
export function writtenAttributes({
  role,
  attributes,
}: Pick<Species, "role" | "attributes">): Map<string, string> {
  const written = new Map(attributes);
  if (role?.kind === "counter") written.set(COUNTER_ATTRIBUTE, role.counts);
  return written;
}

/** The inverse of `writtenAttributes`. */
export function readAttributes(
  written: ReadonlyMap<string, string>,
): Pick<Species, "role" | "attributes"> {
  const attributes = new Map(written);
  const counts = attributes.get(COUNTER_ATTRIBUTE);
  attributes.delete(COUNTER_ATTRIBUTE);
  return { role: counts === undefined ? undefined : { kind: "counter", counts }, attributes };
}

export function withAttribute<T extends Pick<Species, "attributes">>(
  species: T,
  key: string,
  value: string,
): T {
  return { ...species, attributes: new Map([...(species.attributes ?? []), [key, value]]) };
}

/** The counters that some rate depends on, as Carter's programs allow. */
export function countersReadByRates(mechanism: Mechanism): string[] {
  const counters = mechanism.species.filter(isCounter);
  if (counters.length === 0) return [];
  const read = new Set([
    ...mechanism.reactions.flatMap(({ reactants }) => reactants),
    ...reachedByRates(mechanism).leaves.flatMap((leaf) =>
      leaf.kind === "concentration" ? leaf.name : [],
    ),
  ]);
  return counters.map(({ name }) => name).filter((name) => read.has(name));
}

/** The name of the substance that a species is: its own, unless it is a tagged copy. */
export function substanceName({ name, role, copyOf }: Species): string {
  return role === undefined ? (copyOf ?? name) : name;
}
