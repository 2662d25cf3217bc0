import type { Span } from "../../io/source.js";
import { spanned } from "../ir/expression.js";
import { groupBy } from "../ir/group.js";
import type { Composition, Lumping, Mechanism, Reaction, Species } from "../ir/mechanism.js";
import { succeedSpecies, type Succession } from "../ir/rewrite.js";
import type { Channel, ChannelMerger } from "./channels.js";
import { asCompound } from "./edit.js";

export interface Lump {
  readonly name: string;
  /** Shares are mole fractions, and add up to 1. */
  readonly members: readonly { readonly species: Species; readonly share: number }[];
  readonly span: Span;
}

/** Replaces each lump's members by one species. A member's concentration is its share of the lump's. */
export function lumpSpecies(
  mechanism: Mechanism,
  lumps: readonly Lump[],
  merger: ChannelMerger,
): { mechanism: Mechanism; records: Lumping["lumps"] } {
  const membership = new Map(
    lumps.flatMap((lump) =>
      lump.members.map(({ species, share }) => [species.name, { lump, share }]),
    ),
  );
  const isMember = (name: string): boolean => membership.has(name);
  const lumped = (name: string): string => membership.get(name)?.lump.name ?? name;

  const affected = mechanism.reactions.filter(({ reactants }) => reactants.some(isMember));
  const groups = groupBy(affected, ({ reactants, photolytic }) =>
    JSON.stringify([reactants.map(lumped).sort(), photolytic]),
  );
  const made = groups.flatMap((group) => {
    const channels = group.map((reaction): Channel => {
      const members = reaction.reactants.filter(isMember).sort();
      return {
        member: members.join(" "),
        share: members.reduce((x, name) => x * membership.get(name)!.share, 1),
        reaction,
      };
    });
    const { reactants, photolytic } = group[0];
    const first = reactants.findIndex(isMember);
    const { lump } = membership.get(reactants[first])!;
    const partners = reactants.toSpliced(first, 1).map(lumped);
    const label = [lump.name, ...partners, ...(photolytic ? ["HV"] : [])].join("/");
    return merger.merge(channels).map(({ rate, products, fitError }, index, all) => ({
      label: all.length > 1 ? `${label}/${index + 1}` : label,
      ...(lump.members.length === 1 && group.length === 1 && { copyOf: group[0] }),
      reactants: [lump.name, ...partners],
      products,
      rate: spanned(rate, lump.span),
      photolytic,
      span: lump.span,
      fitError,
    }));
  });

  const successions = Array.from(membership, ([member, { lump, share }]): [string, Succession] => {
    const whole = [{ name: lump.name, yield: 1 }];
    return [
      member,
      { equals: [{ name: lump.name, yield: share }], formedAs: whole, emittedAs: whole },
    ];
  });
  const untouched = mechanism.reactions.filter(({ reactants }) => !reactants.some(isMember));
  const rest = succeedSpecies(
    { ...mechanism, reactions: [...untouched, ...made] },
    new Map(successions),
  );
  const compounds = lumps.flatMap(({ name, members }) =>
    members
      .filter(({ species }) => species.name !== name)
      .map(({ species }) => asCompound(species, [{ name, yield: 1 }])),
  );

  const own = new Map([...membership.keys()].map((name): [string, Reaction[]] => [name, []]));
  for (const reaction of affected)
    for (const name of new Set(reaction.reactants)) own.get(name)?.push(reaction);
  return {
    mechanism: {
      ...rest,
      species: [...rest.species, ...lumps.map(meanSpecies)],
      compounds: [...(rest.compounds ?? []), ...compounds],
    },
    records: lumps.map(({ name, members }) => ({
      name,
      members: members.map(({ species, share }) => ({
        name: species.name,
        share,
        reactions: own.get(species.name)!,
      })),
      reactions: rest.reactions
        .slice(untouched.length)
        .filter(({ reactants }) => reactants.includes(name)),
    })),
  };
}

/** Mole-weighted properties, where every member has them, and the attributes that all share. */
function meanSpecies({ name, members: all, span }: Lump): Species {
  const members = all.filter(({ share }) => share > 0);
  const mean = (property: (species: Species) => number | undefined): number | undefined => {
    const total = members.reduce(
      (value, { species, share }) => value + share * (property(species) ?? NaN),
      0,
    );
    return Number.isNaN(total) ? undefined : total;
  };
  const atoms = new Map<string, number>();
  for (const element of new Set(
    members.flatMap(({ species }) => [...(species.composition?.atoms.keys() ?? [])]),
  )) {
    const count = mean(
      ({ composition }) =>
        composition?.atoms.get(element) ?? (composition?.complete ? 0 : undefined),
    );
    if (count !== undefined) atoms.set(element, count);
  }
  const complete = members.every(({ species }) => species.composition?.complete);
  const composition: Composition | undefined = atoms.size > 0 ? { atoms, complete } : undefined;
  const shared = [...(members[0].species.attributes ?? [])].filter(([key, value]) =>
    all.every(({ species }) => species.attributes?.get(key) === value),
  );
  const amounts = all
    .flatMap(({ species }) => species.initial ?? [])
    .filter(({ value }) => value !== 0);
  return {
    name,
    constant: false,
    speed: members[0].species.speed,
    molarMass: mean(({ molarMass }) => molarMass),
    composition,
    attributes: new Map(shared),
    initial:
      amounts.length > 0
        ? amounts.reduce((a, b) => ({ ...a, value: a.value + b.value }))
        : undefined,
    span,
  };
}
