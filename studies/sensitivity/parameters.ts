// What a result can be differentiated by, and what each such parameter multiplies in a box.
import { DEPENDS_ON, dependenceIn } from "../../compiler/ir/dependence.js";
import { groupBy } from "../../compiler/ir/group.js";
import {
  equationOf,
  reachedByRates,
  type Product,
  type Reaction,
} from "../../compiler/ir/mechanism.js";
import { originalOf, substanceName } from "../../compiler/ir/roles.js";
import { WrittenReactions, type NamedLeaf } from "../../compiler/transform/scale.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { didYouMean } from "../../io/suggest.js";
import { PHASE_INPUTS } from "../../runtime/model.js";
import type { Path } from "../../scenario/context.js";
import { startingAmount } from "../../scenario/setup.js";
import type { StudyContext } from "../analysis/context.js";
import { findReactions } from "../analysis/find-reactions.js";

export const PARAMETER_KINDS = [
  "rate",
  "yield",
  "initial",
  "emission",
  "photolysis",
  "value",
] as const;
export type ParameterKind = (typeof PARAMETER_KINDS)[number];

export interface ParameterName {
  readonly kind: ParameterKind;
  /** A label, a species or a name. A yield is "LABEL -> PRODUCT". */
  readonly name: string;
  /** Of the one reaction that a rate or a yield belongs to. */
  readonly equation?: string;
  /** The label of the reaction whose k this rate is made from, as by SAMEK. */
  readonly follows?: string;
}

/** Reactions are given by their places in the box's mechanism. */
export interface Parameter extends ParameterName {
  /** Where the study asks for it. */
  readonly path: Path;
  /** Of a rate or a yield: the reactions as they were written. */
  readonly originals?: readonly Reaction[];
  readonly product?: string;
  readonly reactions?: readonly number[];
  readonly yields?: readonly (readonly [reaction: number, term: Product])[];
  /** Those whose initial amounts it is. */
  readonly species?: readonly string[];
  readonly leaves?: readonly NamedLeaf[];
  /** The value of a number of .LET or .COE, which only a new reading of the source can change. */
  readonly constant?: number;
}

const YIELD = /^(.+?)\s*(?:->|→)\s*(\S+)$/;

export class ParameterFinder {
  readonly written: WrittenReactions;
  private readonly variable: ReadonlySet<string>;

  constructor(
    private readonly context: StudyContext,
    private readonly box: PreparedBox,
  ) {
    const { species } = box.mechanism;
    this.written = new WrittenReactions(box.mechanism);
    this.variable = new Set(
      species.filter((each) => !each.constant && !each.role).map(substanceName),
    );
  }

  all(kind: ParameterKind, path: Path): Parameter[] {
    const originals = [...this.written.copies.keys()];
    switch (kind) {
      case "rate":
        return originals.map((each) => this.rate(each.label, [each], path));
      case "yield":
        return originals.flatMap((each) =>
          this.written
            .productsOf(each)
            .filter((name) => this.variable.has(name))
            .map((name) => this.yield(each.label, [each], name, path)),
        );
      case "initial":
        return this.initialAmounts(path);
      case "emission":
        return this.emissions(path);
      case "photolysis":
        return Object.keys(this.box.setup.photolysis).map((name) => ({
          kind,
          name,
          path,
          leaves: [{ kind, name }],
        }));
      case "value":
        return this.values(path);
    }
  }

  /** Undefined if the scenario has no such amount or emission. */
  find(kind: ParameterKind, key: string, path: Path): Parameter | undefined {
    if (kind === "rate") return this.rate(key, this.findOriginals(key, path), path);
    if (kind === "yield") return this.findYield(key, path);
    const isSpecies = kind === "initial" || kind === "emission";
    const name = isSpecies ? (this.context.own(key) ?? key) : key;
    const found = this.all(kind, path).find((each) => each.name === name);
    return found ?? (isSpecies ? undefined : this.refuse(kind, key, path));
  }

  require(kind: ParameterKind, key: string, path: Path): Parameter {
    return this.find(kind, key, path) ?? this.refuse(kind, key, path);
  }

  private refuse(kind: ParameterKind, key: string, path: Path): never {
    const { context } = this;
    const names = this.all(kind, path).map(({ name }) => name);
    const messages: Partial<Record<ParameterKind, string>> = {
      initial: `the run starts with no species ${key}`,
      emission: `the scenario emits no ${key}`,
      photolysis: `${context.label} has no photolysis rate ${key}`,
    };
    const message =
      messages[kind] ??
      `${key} is no value of .LET, .COE or .INPUT, and no named expression, that ${context.label} uses`;
    return context.refuse("unknown-name", message, path, didYouMean(key, names));
  }

  private findOriginals(key: string, path: Path): Reaction[] {
    const { mechanism } = this.box;
    const found = findReactions(this.context, mechanism, key, path);
    const originals = [...new Set(found.map(originalOf))];
    const chosen = new Set(found);
    const partial = originals.find(
      (each) => !this.written.copies.get(each)?.every((at) => chosen.has(mechanism.reactions[at])),
    );
    if (!partial) return originals;
    const fault = partial.role
      ? `${key} is a step of the aerosol method, and no reaction of the mechanism`
      : `${key} is only a part of the reaction ${partial.label}`;
    return this.context.refuse("unsupported", fault, path);
  }

  private findYield(key: string, path: Path): Parameter {
    const { context, written } = this;
    const [, reaction, formed] =
      YIELD.exec(key) ??
      context.refuse(
        "invalid-scenario",
        "expected a reaction and a product",
        path,
        "as in 8 -> HCHO",
      );
    const name = context.own(formed) ?? formed;
    const originals = this.findOriginals(reaction, path);
    const forming = originals.filter((each) => written.productsOf(each).includes(name));
    if (forming.length === 0) {
      const known = originals.flatMap((each) => written.productsOf(each));
      context.refuse(
        "unknown-species",
        `${reaction} does not form ${formed}`,
        path,
        didYouMean(formed, known),
      );
    }
    if (!this.variable.has(name))
      context.refuse(
        "invalid-scenario",
        `${formed} is held, or a counter, so its yield is no parameter`,
        path,
      );
    return this.yield(reaction, forming, name, path);
  }

  private rate(name: string, originals: readonly Reaction[], path: Path): Parameter {
    const only = originals.length === 1 ? originals[0] : undefined;
    return {
      kind: "rate",
      name,
      equation: only && equationOf(only),
      follows: only && this.written.leadersOf(only).at(-1)?.label,
      path,
      originals,
      ...this.written.ratesOf(originals),
    };
  }

  private yield(
    key: string,
    originals: readonly Reaction[],
    product: string,
    path: Path,
  ): Parameter {
    return {
      kind: "yield",
      name: `${key} -> ${product}`,
      equation: originals.length === 1 ? equationOf(originals[0]) : undefined,
      path,
      originals,
      product,
      yields: originals.flatMap((each) => this.written.yieldsOf(each, product)),
    };
  }

  /** Of the species that the run starts with, and of the constant ones that the scenario lists under `initial`. */
  private initialAmounts(path: Path): Parameter[] {
    const { mechanism, setup, scenario, description } = this.box;
    const present = mechanism.species.filter(
      (each) => !each.constant && !each.role && startingAmount(setup, each) !== 0,
    );
    const variable = groupBy(present, substanceName).map((copies): Parameter => ({
      kind: "initial",
      name: substanceName(copies[0]),
      path,
      species: copies.map(({ name }) => name),
    }));
    const { initial, constraints } = scenario.data ?? {};
    const constant = description.model.constants
      .filter(
        ({ name }) => Object.hasOwn(initial ?? {}, name) && !Object.hasOwn(constraints ?? {}, name),
      )
      .map(({ name }): Parameter => ({
        kind: "initial",
        name,
        path,
        leaves: [{ kind: "concentration", name }],
      }));
    return [...variable, ...constant];
  }

  /** A wall's sources count as emissions, under their labels. */
  private emissions(path: Path): Parameter[] {
    const { mechanism, setup } = this.box;
    const firstProcess = mechanism.reactions.length - setup.terms.length;
    const sources = setup.terms.flatMap(({ process, emits, label }, at) =>
      emits === undefined
        ? []
        : { name: process === "emission" ? emits : label, place: firstProcess + at },
    );
    return groupBy(sources, ({ name }) => name).map((group) => ({
      kind: "emission",
      name: group[0].name,
      path,
      reactions: group.map(({ place }) => place),
    }));
  }

  /** The numbers of .LET and .COE, the named expressions of any dialect, and the inputs. */
  private values(path: Path): Parameter[] {
    const { mechanism, model } = this.box.description;
    const dependence = dependenceIn(mechanism);
    const expressions = reachedByRates(mechanism).definitions.filter(
      ({ rateConstantOf, value }) =>
        rateConstantOf === undefined && dependence(value) < DEPENDS_ON.state,
    );
    const inputs = model.inputs.filter(
      ({ name }) => !PHASE_INPUTS.some((each) => each.name === name),
    );
    const byName = new Map<string, Pick<Parameter, "leaves" | "constant">>();
    for (const { name } of expressions)
      byName.set(name, { leaves: [{ kind: "definition", name }] });
    for (const [name, constant] of mechanism.constantValues ?? []) byName.set(name, { constant });
    for (const { name } of inputs) byName.set(name, { leaves: [{ kind: "input", name }] });
    return Array.from(byName, ([name, effect]) => ({ kind: "value", name, path, ...effect }));
  }
}

export function nameOf({ kind, name, equation, follows }: ParameterName): ParameterName {
  return { kind, name, equation, follows };
}
