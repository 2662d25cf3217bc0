import { forEachLeaf, memoised, type Expression } from "../ir/expression.js";
import { equationOf, type Mechanism, type Reaction } from "../ir/mechanism.js";
import { append, type Finding, type FindingGroup } from "./findings.js";
import type { RateEstimates } from "./estimates.js";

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
  for (const reaction of reactions) append(byEquation, keyOf(reaction), reaction);
  const driversOf = driversIn(mechanism);
  const copies: Finding[] = [];
  const channels: Finding[] = [];
  for (const twins of byEquation.values()) {
    if (twins.length < 2) continue;
    const firsts = new Map<string, Reaction>();
    for (const reaction of twins) {
      const drivers = driversOf(reaction.rate);
      const exact = `${drivers};${estimates.probe(reaction)?.toPrecision(10)}`;
      const original = firsts.get(exact);
      const sibling = firsts.get(drivers);
      if (original) copies.push(finding(reaction, original, "the same rate"));
      else if (sibling) channels.push(finding(reaction, sibling, "another rate"));
      if (!original) firsts.set(exact, reaction);
      if (!sibling) firsts.set(drivers, reaction);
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

function keyOf({ reactants, products, photolytic }: Reaction): string {
  const made = products.map((each) => `${each.name} ${Math.round(each.yield * 1e9)}`);
  return `${reactants.toSorted().join(" ")}\n${made.sort().join(" ")}\n${photolytic}`;
}

/** Names what a rate depends on besides temperature. */
function driversIn({ definitions }: Mechanism): (rate: Expression) => string {
  const values = new Map(definitions.map(({ name, value }) => [name, value]));
  return memoised((rate) => {
    const drivers = new Set<string>();
    const reached = new Set([rate]);
    forEachLeaf(reached, (leaf) => {
      if (leaf.kind === "number" || leaf.name === "temperature") return;
      const value = leaf.kind === "definition" ? values.get(leaf.name) : undefined;
      // A long sum, such as RO2, goes by its name.
      if (value && !(value.kind === "operation" && value.operands.length > 8)) reached.add(value);
      else drivers.add(`${leaf.kind} ${leaf.name}`);
    });
    return [...drivers].sort().join();
  });
}

function finding(reaction: Reaction, first: Reaction, rate: string): Finding {
  return {
    subject: reaction.label,
    message: `reaction ${reaction.label} is a duplicate of ${first.label}, with ${rate}: ${equationOf(reaction)}`,
    span: reaction.span,
    hint: "their rates add",
    related: [{ message: `reaction ${first.label}`, span: first.span }],
  };
}
