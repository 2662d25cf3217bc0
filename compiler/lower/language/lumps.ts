// .LUMP and .EXPLICIT: which species each lump takes, and in what shares.
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { parseCondition } from "../../../grammar/rxn/where.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import { createCompoundFinder } from "../../ir/compounds.js";
import type { Lumping, Mechanism, Mixture, Species } from "../../ir/mechanism.js";
import { isCounter } from "../../ir/roles.js";
import { ChannelMerger } from "../../transform/channels.js";
import { lumpSpecies, type Lump } from "../../transform/lump.js";
import type { SectionContext } from "./context.js";
import { headOptions, listedWords, sectionsNamed, splitDefinition } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { totalOf } from "./mixtures.js";
import { readTerms } from "./terms.js";
import { compileCondition, collectProperties } from "./where.js";

/** Carter's reference temperature, at which SAPRC's classes of OH reactivity are defined. */
const DEFAULT_TEMPERATURE = 300;

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;

interface Claim {
  readonly name: Word;
  readonly members: Species[];
}

export function lowerLump(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  if (context.options.unlumped) return;
  const options = headOptions(section, OPTION_KEYS.LUMP.head, diagnostics);
  const { mechanism } = draft;
  const named = options.word("MIXTURE");
  const mixture = mechanism.mixtures?.find(({ name }) => name === named?.text);
  if (named && !mixture) {
    const hint = didYouMean(named.text, mechanism.mixtures?.map(({ name }) => name) ?? []);
    diagnostics.report(
      "unknown-name",
      `there is no mixture ${named.text} above this line`,
      named.span,
      { hint },
    );
  }
  const weight = options.choice("WEIGHT", ["mole", "rate"]) ?? "mole";
  const temperature = options.number("TEMP", "positive") ?? DEFAULT_TEMPERATURE;
  const merger = new ChannelMerger(mechanism, {
    weight,
    temperature,
    fit: options.choice("FIT", ["arrhenius"]) !== undefined,
  });

  const find = createCompoundFinder(mechanism);
  const amounts = new Map<string, number>();
  for (const { name, amount } of mixture?.parts ?? []) {
    const known = find(name)?.name ?? name;
    amounts.set(known, (amounts.get(known) ?? 0) + amount);
  }
  const shareOf = (names: string[]): number =>
    names.reduce((total, name) => total + (amounts.get(name) ?? 0), 0) / totalOf(mixture!);
  const claims = readClaims(section, mechanism, mixture && amounts, merger, context);
  const lumps = claims.flatMap((claim) => weigh(claim, mixture, amounts, context) ?? []);
  const { mechanism: lumped, records } = lumpSpecies(mechanism, lumps, merger);

  const claimed = new Set(
    lumps.flatMap(({ members }) => members.map(({ species }) => species.name)),
  );
  const represented = new Set(mechanism.compounds?.map(({ name }) => name));
  const unclaimed = [...amounts.keys()]
    .filter((name) => !claimed.has(name) && !represented.has(name))
    .map((name) => ({ name, mixtureShare: shareOf([name]), isSpecies: draft.species.has(name) }))
    .sort((a, b) => b.mixtureShare - a.mixtureShare);
  const lumping: Lumping = {
    mixture: mixture?.name,
    weight,
    temperature,
    lumps: records.map((record) => ({
      ...record,
      mixtureShare: mixture && shareOf(record.members.map(({ name }) => name)),
    })),
    unclaimed,
  };
  draft.transform(() => ({ ...lumped, lumpings: [...(lumped.lumpings ?? []), lumping] }));
  if (mixture) context.atEnd.push(() => reportUnclaimed(lumping, mixture, section, context));
}

function explicitWords({ statements, diagnostics }: SectionContext): Word[] {
  return sectionsNamed(statements, "EXPLICIT").flatMap((section) =>
    listedWords(section, diagnostics),
  );
}

/** .EXPLICIT holds for every .LUMP, above it or below, so its names are checked at the end. */
export function lowerExplicit(
  section: SectionSyntax,
  { draft, diagnostics, atEnd }: SectionContext,
): void {
  const unknown = listedWords(section, diagnostics).filter(({ text }) => !draft.species.has(text));
  atEnd.push(() => unknown.forEach((word) => draft.resolveSpecies(word)));
}

function readClaims(
  section: SectionSyntax,
  mechanism: Mechanism,
  amounts: ReadonlyMap<string, number> | undefined,
  merger: ChannelMerger,
  context: SectionContext,
): Claim[] {
  const { draft, diagnostics } = context;
  const explicit = new Set(explicitWords(context).map(({ text }) => text));
  const surrogates = new Set(
    mechanism.species.map(({ attributes }) => attributes?.get("SURROGATE")),
  );
  const obstacle = (species: Species): string | false =>
    (species.constant && "is constant") ||
    (isCounter(species) && "is a counter") ||
    (species.volatility !== undefined && "condenses") ||
    (explicit.has(species.name) && "is listed under .EXPLICIT");
  // With a mixture, a rule chooses among real compounds only: its own, and those of .MAP.
  const candidates = mechanism.species.filter(
    (each) =>
      !obstacle(each) &&
      (!amounts ||
        amounts.has(each.name) ||
        surrogates.has(each.name) ||
        each.attributes?.has("SURROGATE")),
  );
  const properties = collectProperties(mechanism, merger);

  const membersOf = (line: Word): Claim | undefined => {
    const rule = /^(\S+)\s+WHERE\b/i.exec(line.text);
    if (rule) {
      const condition = parseCondition(trimmedPart(line, rule[0].length).span, diagnostics);
      const members =
        condition && candidates.filter(compileCondition(condition, properties, diagnostics));
      return members && { name: trimmedPart(line, 0, rule[1].length), members };
    }
    const parts = splitDefinition(
      line,
      "TERP = A-PINENE + B-PINENE, or AROM WHERE CLASS=aromatic",
      diagnostics,
    );
    const members = (parts && readTerms(parts.rest, context))?.flatMap(
      ({ word, yield: amount }) => {
        const species = draft.resolveSpecies(word);
        const fault =
          amount !== 1
            ? "takes its share from a .MIXTURE, not from a yield"
            : species && obstacle(species);
        if (fault)
          diagnostics.report(
            "invalid-edit",
            `${word.text} ${fault}, so this line cannot lump it`,
            word.span,
          );
        return species && !fault ? [species] : [];
      },
    );
    return members && { name: parts!.name, members: [...new Set(members)] };
  };

  const owners = new Map<Species, Word>();
  const claims: Claim[] = [];
  for (const { name, members } of section.lines.flatMap((line) => membersOf(line) ?? [])) {
    const contested = members.filter((species) => owners.has(species));
    if (contested.length > 0) {
      const owner = owners.get(contested[0])!;
      const message = `both ${owner.text} and ${name.text} claim ${listNames(contested.map((each) => each.name))}`;
      diagnostics.report("claimed-twice", message, name.span, {
        related: [{ message: "the other lump", span: owner.span }],
      });
    }
    const existing = draft.species.get(name.text);
    const clash =
      claims.find((claim) => claim.name.text === name.text)?.name ??
      draft.families.get(name.text) ??
      (existing && !members.includes(existing) && existing);
    if (clash) {
      const hint = "choose another name, or make that species a member";
      diagnostics.report("redeclared", `${name.text} is in use already`, name.span, {
        hint,
        related: [{ message: "here", span: clash.span }],
      });
      continue;
    }
    claims.push({ name, members: members.filter((species) => !owners.has(species)) });
    for (const species of members) owners.set(species, name);
  }
  return claims;
}

/** Turns the mixture's amounts into mole fractions. With no mixture, the shares are equal. */
function weigh(
  { name, members }: Claim,
  mixture: Mixture | undefined,
  amounts: ReadonlyMap<string, number>,
  { diagnostics }: SectionContext,
): Lump | undefined {
  if (members.length === 0) {
    diagnostics.report(
      "empty-lump",
      `${name.text} has no members${mixture ? `, so 0 % of ${mixture.name},` : ""} and is left out`,
      name.span,
    );
    return undefined;
  }
  let moles = members.map(({ name: member, molarMass, composition }) => {
    const amount = amounts.get(member) ?? 0;
    const size = { mole: 1, mass: molarMass, carbon: composition?.atoms.get("C") }[
      mixture?.basis ?? "mole"
    ];
    if (amount === 0 || size) return amount && amount / size!;
    const property = mixture?.basis === "mass" ? "molar mass" : "carbon number";
    diagnostics.report(
      "missing-property",
      `the ${property} of ${member} is needed for a mixture by ${mixture?.basis}`,
      name.span,
      {
        hint: "give it a formula under .SPECIES",
      },
    );
    return amount;
  });
  if (moles.every((amount) => amount === 0)) {
    if (mixture)
      diagnostics.report(
        "empty-lump",
        `the members of ${name.text} are 0 % of ${mixture.name}, so they get equal shares`,
        name.span,
      );
    moles = moles.map(() => 1);
  }
  const total = moles.reduce((a, b) => a + b);
  return {
    name: name.text,
    members: members.map((species, index) => ({ species, share: moles[index] / total })),
    span: name.span,
  };
}

/** A compound is accounted for if it is .EXPLICIT, or if a later section has taken it. */
function reportUnclaimed(
  { unclaimed }: Lumping,
  mixture: Mixture,
  section: SectionSyntax,
  context: SectionContext,
): void {
  const { draft, diagnostics } = context;
  const settled = new Set([
    ...explicitWords(context).map(({ text }) => text),
    ...(draft.mechanism.compounds ?? []).map(({ name }) => name),
  ]);
  for (const isSpecies of [false, true]) {
    const left = unclaimed.filter(
      (each) => each.isSpecies === isSpecies && !settled.has(each.name),
    );
    if (left.length === 0) continue;
    const share = percent(left.reduce((total, each) => total + each.mixtureShare, 0));
    const names = listNames(
      left.map((each) => `${each.name} (${percent(each.mixtureShare)})`),
      6,
    );
    const fate = isSpecies
      ? "is in no lump, and stays explicit"
      : "has no chemistry in this mechanism";
    const hint = isSpecies
      ? "list them under .EXPLICIT if that is meant"
      : (didYouMean(left[0].name, draft.species.keys()) ?? "give them some with .MAP or .ASSIGN");
    diagnostics.report(
      "unclaimed-compound",
      `${share} of ${mixture.name} by ${mixture.basis} ${fate}: ${names}`,
      section.head.span,
      { hint },
    );
  }
}
