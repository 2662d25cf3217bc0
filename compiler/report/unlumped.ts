// A mechanism without its lumps, made to take the scenarios of the lumped one.
import { InputError, isError, type Diagnostic } from "../../io/diagnostic.js";
import { locate } from "../../io/source.js";
import { mergeProducts, type Compound, type Mechanism, type Product } from "../ir/mechanism.js";
import { expandTerms } from "../ir/rewrite.js";
import { readMechanism, type LoadOptions, type Program } from "../read.js";
import { removeSpecies, renameSpecies } from "../transform/edit.js";

export interface UnlumpedMechanism {
  readonly program: Program;
  /** For each lump in the results of the lumped mechanism, the unlumped species that it stands for. */
  readonly members: ReadonlyMap<string, readonly string[]>;
  /** The lines that speak of a lump, and that are therefore left out. */
  readonly lacking: readonly Pick<Diagnostic, "file" | "line">[];
}

/** No name in a file has a semicolon, so this one is free even where a lump has a member's name. */
const asMember = (name: string): string => `member;${name}`;

/** Each lump that no later lump took, under its last name, with the shares of its first members. */
function listMemberShares({
  lumpings = [],
  compounds = [],
}: Mechanism): Map<string, readonly Product[]> {
  const shares = new Map<string, readonly Product[]>();
  for (const { name, members } of lumpings.flatMap(({ lumps }) => lumps)) {
    const own = members.map((member) => ({ name: member.name, yield: member.share }));
    const first = expandTerms(own, shares);
    for (const member of members) shares.delete(member.name);
    shares.set(name, first);
  }
  const standsAs = new Map(compounds.map(({ name, species }) => [name, species]));
  return new Map(
    Array.from(shares, ([name, members]) => {
      const now = members.map((member) => standsAs.get(member.name)).find((terms) => terms);
      return [now?.length === 1 ? now[0].name : name, members];
    }),
  );
}

export function readUnlumped(
  name: string,
  lumped: Mechanism,
  options: LoadOptions = {},
): UnlumpedMechanism {
  const { program, diagnostics } = readMechanism(name, { ...options, unlumped: true });
  if (!program) throw new InputError(diagnostics);
  const shares = listMemberShares(lumped);
  const present = new Set(program.mechanism.species.map((species) => species.name));
  const members = new Set([...shares.values()].flat().map((member) => member.name));

  // A later reaction that names a lump makes a species of it, which would stand for nothing.
  const leftoverLumps = new Set(
    [...shares.keys()].filter((lump) => present.has(lump) && !members.has(lump)),
  );
  const renames = new Map(Array.from(members, (member) => [member, asMember(member)]));
  const unlumped = renameSpecies(removeSpecies(program.mechanism, leftoverLumps), renames);
  const split = new Map(
    Array.from(shares, ([lump, terms]) => [
      lump,
      terms
        .filter((term) => present.has(term.name))
        .map((term) => ({ ...term, name: asMember(term.name) })),
    ]),
  );

  // An amount replaces a lump's own initial value, and so must replace those of all its members.
  const ownTerms = new Map(unlumped.compounds?.map((each) => [each.name, each.species]));
  for (const member of members)
    if (present.has(member)) ownTerms.set(member, [{ name: asMember(member), yield: 1 }]);
  const zeros = (terms: readonly Product[]): Product[] =>
    terms.flatMap((term) => split.get(term.name) ?? []).map((term) => ({ ...term, yield: 0 }));
  const compounds: Compound[] = [
    ...(lumped.compounds ?? []).map((each) => ({
      ...each,
      species: mergeProducts([
        ...(ownTerms.get(each.name) ?? expandTerms(each.species, split)),
        ...zeros(each.species),
      ]),
    })),
    ...lumped.species.flatMap((each) =>
      split.has(each.name) ? [{ ...each, species: split.get(each.name)! }] : [],
    ),
  ];

  const reactionsOfLumps = program.mechanism.reactions.filter(({ reactants, products }) =>
    [...reactants, ...products.map((each) => each.name)].some((each) => leftoverLumps.has(each)),
  );
  const places = [
    ...diagnostics.filter(isError),
    ...reactionsOfLumps.map(({ span }) => locate(span)),
  ];
  return {
    program: { ...program, mechanism: { ...unlumped, compounds } },
    members: new Map(Array.from(split, ([lump, terms]) => [lump, terms.map((term) => term.name)])),
    lacking: [
      ...new Map(places.map(({ file, line }) => [`${file}:${line}`, { file, line }])).values(),
    ],
  };
}
