import type { Diagnostics } from "../../io/diagnostic.js";
import { locate, type Span, type Word } from "../../io/source.js";
import { closest, didYouMean, listNames } from "../../io/suggest.js";
import { forEachLeaf, type Expression } from "../ir/expression.js";
import type { Definition, Family, Mechanism, Reaction, Species } from "../ir/mechanism.js";
import { orderDefinitions } from "../ir/order.js";
import { replaceLeaves, weightedSum } from "../ir/rewrite.js";
import { originalOf } from "../ir/roles.js";
import { renameSpecies } from "../transform/edit.js";
import { isAirGas } from "./air-and-light.js";
import { PLACEHOLDER } from "./expression.js";

/** The mechanism so far, while a source's sections add to it and transform it in reading order. */
export class Draft {
  species = new Map<string, Species>();
  definitions = new Map<string, Definition>();
  families = new Map<string, Family>();
  private reactions: Reaction[] = [];
  private positions = new Map<string, number[]>();
  private rest: Omit<Mechanism, "species" | "definitions" | "reactions" | "families">;

  constructor(
    name: string,
    readonly diagnostics: Diagnostics,
  ) {
    this.rest = { name, storedRun: {} };
  }

  get mechanism(): Mechanism {
    return {
      ...this.rest,
      species: [...this.species.values()],
      definitions: orderDefinitions([...this.definitions.values()]).ordered,
      reactions: [...this.reactions],
      families: [...this.families.values()],
    };
  }

  transform(transformation: (mechanism: Mechanism) => Mechanism): void {
    const {
      species,
      definitions,
      reactions,
      families = [],
      ...rest
    } = transformation(this.mechanism);
    const byName = <T extends { name: string }>(list: readonly T[]): Map<string, T> =>
      new Map(list.map((each) => [each.name, each]));
    this.rest = rest;
    this.species = byName(species);
    this.definitions = byName(definitions);
    this.families = byName(families);
    this.reactions = [];
    this.positions = new Map();
    for (const reaction of reactions) this.add(reaction);
  }

  get reactionCount(): number {
    return this.reactions.length;
  }

  add(reaction: Reaction): void {
    if (!this.positions.has(reaction.label)) this.positions.set(reaction.label, []);
    this.positions.get(reaction.label)!.push(this.reactions.push(reaction) - 1);
  }

  labelled(label: string): Reaction[] {
    return (this.positions.get(label) ?? []).map((position) => this.reactions[position]);
  }

  /** Puts `reaction` in the place of the first with its label. */
  replace(reaction: Reaction): void {
    this.reactions[this.positions.get(reaction.label)![0]] = reaction;
  }

  define(name: string, value: Expression, span: Span, rateConstantOf?: string): Expression {
    this.definitions.set(name, { name, value, span, rateConstantOf });
    return { kind: "definition", name };
  }

  /** `wanted`, or if a definition has that name already, K'2, K'3 and so on. */
  freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.definitions.has(name); count++) name = `${wanted}'${count}`;
    return name;
  }

  /** A constant `o2` in one file and an `O2` in another are one gas, under its first spelling. */
  private respellAir(included: Mechanism): Mechanism {
    const isGas = ({ name, constant }: Species): boolean => constant && isAirGas(name);
    const known = new Map(
      [...this.species.values()].filter(isGas).map(({ name }) => [name.toUpperCase(), name]),
    );
    const own = new Set(included.species.map(({ name }) => name));
    const renames = included.species.filter(isGas).flatMap(({ name }): [string, string][] => {
      const first = known.get(name.toUpperCase());
      return first === undefined || own.has(first) ? [] : [[name, first]];
    });
    return renames.length > 0 ? renameSpecies(included, new Map(renames)) : included;
  }

  /** Adds a mechanism from another file. Species of the same name are the same species. */
  merge(included: Mechanism, isOverridden: (definition: string) => boolean): void {
    const other = this.respellAir(included);
    const clashes = other.definitions.filter(
      ({ name }) => this.definitions.has(name) && !isOverridden(name),
    );
    const renames = new Map(
      clashes.map(({ name }) => [name, this.freeName(`${other.name}.${name}`)]),
    );
    const {
      species,
      definitions,
      reactions,
      families = [],
      ...rest
    } = replaceLeaves(other, (leaf) =>
      leaf.kind === "definition" && renames.has(leaf.name)
        ? { ...leaf, name: renames.get(leaf.name)! }
        : undefined,
    );
    for (const { name, value, span, rateConstantOf } of definitions) {
      if (!this.definitions.has(renames.get(name) ?? name))
        this.define(renames.get(name) ?? name, value, span, rateConstantOf);
    }
    for (const each of species)
      this.species.set(each.name, mergeSpecies(each, this.species.get(each.name)));
    for (const reaction of reactions) this.add(reaction);
    for (const family of families) this.families.set(family.name, family);
    this.rest = {
      ...this.rest,
      compounds: [...(this.rest.compounds ?? []), ...(rest.compounds ?? [])],
      startup: [
        ...(this.rest.startup ?? []),
        ...(rest.startup ?? []).map((step) => ({
          ...step,
          definition: renames.get(step.definition) ?? step.definition,
        })),
      ],
      coefficients: [...(this.rest.coefficients ?? []), ...(rest.coefficients ?? [])],
      constantValues: new Map([
        ...(this.rest.constantValues ?? []),
        ...(rest.constantValues ?? []),
      ]),
      storedRun: Object.values(this.rest.storedRun).some(Boolean)
        ? this.rest.storedRun
        : rest.storedRun,
    };
  }

  /** The species of that name; an error if there is none. */
  resolveSpecies({ text, span }: Word): Species | undefined {
    const species = this.species.get(text);
    if (species) return species;
    const stands = this.rest.compounds?.find(({ name }) => name === text)?.species.at(0)?.name;
    this.diagnostics.report("unknown-species", `there is no species ${text} here`, span, {
      hint: stands ? `it has become ${stands}` : didYouMean(text, this.species.keys()),
    });
    return undefined;
  }

  /** The one reaction with that label; an error if there is none or several. */
  resolveReaction(referrer: string, label: Word): Reaction | undefined {
    const [first, second] = this.labelled(label.text) as (Reaction | undefined)[];
    if (!first) this.reportUnknownLabel(referrer, label);
    if (!second) return first;
    this.diagnostics.report(
      "invalid-edit",
      `more than one reaction is labelled ${label.text}`,
      label.span,
      {
        related: [first!, second].map(({ span }) => ({ message: "this one", span })),
      },
    );
    return undefined;
  }

  reportUnknownLabel(referrer: string, { text, span }: Word, hint?: string): void {
    const similar = closest(text, this.positions.keys());
    const near = similar === undefined ? undefined : this.labelled(similar).at(0);
    const copy = this.reactions.find((each) => originalOf(each).label === text);
    hint ??=
      copy && `a .TAG or .LUMP above has made it ${copy.label}; move this above that section`;
    this.diagnostics.reportOnce(
      "unknown-reaction",
      `${referrer} refers to ${text}, which no earlier reaction is labelled`,
      span,
      {
        hint: hint ?? (near && `did you mean ${near.label} (line ${locate(near.span).line})?`),
      },
    );
  }

  /** A reaction below a lump that names one of its members makes a species beside the lump. */
  private warnOfRevivedCompounds(): void {
    for (const { name, species } of this.rest.compounds ?? []) {
      const revived = this.species.get(name);
      if (!revived || species.length === 0 || species.some((each) => each.name === name)) continue;
      const parts = listNames(species.map((each) => each.name));
      this.diagnostics.report(
        "similar-names",
        `${name} is a species of its own here, although it counts as ${parts} above`,
        revived.span,
        {
          hint: `write ${parts}, or move this above the section that replaced ${name}`,
        },
      );
    }
  }

  /** Resolves what could not be while reading: concentrations by name, and the order of definitions. */
  finish(): Mechanism {
    const { diagnostics } = this;
    for (const { name, span } of orderDefinitions([...this.definitions.values()]).cyclic) {
      diagnostics.report("circular-definition", `${name} is defined in terms of itself`, span);
      this.define(name, PLACEHOLDER, span);
    }
    this.warnOfRevivedCompounds();
    const sums = new Map<string, Expression>();
    const roots = [
      ...this.reactions.map(({ rate }) => rate),
      ...Array.from(this.definitions.values(), ({ value }) => value),
    ];
    forEachLeaf(roots, (leaf) => {
      if (leaf.kind !== "concentration" || this.species.has(leaf.name) || sums.has(leaf.name))
        return;
      const family = this.families.get(leaf.name);
      if (!family) this.resolveSpecies({ text: leaf.name, span: leaf.span! });
      sums.set(
        leaf.name,
        family
          ? this.define(this.freeName(family.name), weightedSum(family.members), family.span)
          : PLACEHOLDER,
      );
    });
    if (sums.size > 0) {
      this.transform((mechanism) =>
        replaceLeaves(mechanism, (leaf) =>
          leaf.kind === "concentration" ? sums.get(leaf.name) : undefined,
        ),
      );
    }
    return this.mechanism;
  }
}

/** A species of an included mechanism, where properties declared earlier take precedence. */
function mergeSpecies(included: Species, earlier: Species | undefined): Species {
  if (!earlier) return included;
  const stated = Object.entries(earlier).filter(([, value]) => value !== undefined);
  return {
    ...included,
    ...Object.fromEntries(stated),
    constant: earlier.constant || included.constant,
    attributes: new Map([...(included.attributes ?? []), ...(earlier.attributes ?? [])]),
  };
}
