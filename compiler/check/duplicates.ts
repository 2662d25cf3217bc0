import { forEachLeaf, memoised, type Expression } from "../ir/expression.js";
import { equationOf, type Mechanism, type Reaction } from "../ir/mechanism.js";
import { append, type Finding, type FindingGroup } from "./findings.js";
import type { RateEstimates } from "./rate-estimates.js";

/**
 * Reactions with one equation add up. That is deliberate where their rates depend on different
 * things, such as two photolysis rates, or O2 and N2; the others are reported.
 */
export function checkDuplicates(
  reactions: readonly Reaction[],
  mechanism: Mechanism,
  estimates: RateEstimates,
): FindingGroup[] {
  const byEquation = new Map<string, Reaction[]>();
  for (const reaction of reactions) append(byEquation, equationKey(reaction), reaction);
  const listDependencies = createDependencyLister(mechanism);
  const copies: Finding[] = [];
  const channels: Finding[] = [];
  for (const sameEquation of byEquation.values()) {
    if (sameEquation.length < 2) continue;
    const firsts = new Map<string, Reaction>();
    for (const reaction of sameEquation) {
      const dependencies = listDependencies(reaction.rate);
      const exact = `${dependencies};${estimates.withTypicalInputs(reaction)?.toPrecision(10)}`;
      const original = firsts.get(exact);
      const sibling = firsts.get(dependencies);
      if (original) copies.push(describeDuplicate(reaction, original, "the same rate"));
      else if (sibling) channels.push(describeDuplicate(reaction, sibling, "another rate"));
      if (!original) firsts.set(exact, reaction);
      if (!sibling) firsts.set(dependencies, reaction);
    }
  }
  const code = "duplicate-reaction";
  return [
    {
      code,
      summary: "reactions are duplicates of earlier ones, with the same rate",
      findings: copies,
    },
    {
      code,
      summary: "reactions are duplicates of earlier ones, with another rate",
      findings: channels,
    },
  ];
}

/** The same for two reactions that differ only in their rates and the order of their terms. */
export function equationKey({ reactants, products, photolytic }: Reaction): string {
  const made = products.map((each) => `${each.name} ${Math.round(each.yield * 1e9)}`);
  return `${reactants.toSorted().join(" ")}\n${made.sort().join(" ")}\n${photolytic}`;
}

/** Makes a function that lists, as one key, what a rate depends on besides temperature. */
function createDependencyLister({ definitions }: Mechanism): (rate: Expression) => string {
  const values = new Map(definitions.map(({ name, value }) => [name, value]));
  return memoised((rate) => {
    const dependencies = new Set<string>();
    const reached = new Set([rate]);
    forEachLeaf(reached, (leaf) => {
      if (leaf.kind === "number" || leaf.name === "temperature") return;
      const value = leaf.kind === "definition" ? values.get(leaf.name) : undefined;
      // A long sum, such as RO2, goes by its name.
      if (value && !(value.kind === "operation" && value.operands.length > 8)) reached.add(value);
      else dependencies.add(`${leaf.kind} ${leaf.name}`);
    });
    return [...dependencies].sort().join();
  });
}

function describeDuplicate(reaction: Reaction, first: Reaction, rate: string): Finding {
  return {
    subject: reaction.label,
    message: `reaction ${reaction.label} is a duplicate of ${first.label}, with ${rate}: ${equationOf(reaction)}`,
    span: reaction.span,
    hint: "their rates add",
    related: [{ message: `reaction ${first.label}`, span: first.span }],
  };
}
