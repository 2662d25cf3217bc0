import type { FamilySyntax, KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { mergeProducts, type Product, type Reaction } from "../../ir/mechanism.js";
import { findCommand } from "./commands.js";
import type { KppSpeciesTable } from "./species.js";

/** Adds the products that only count: those of #FLUX and of #FAMILIES. They are declared here. */
export function addCounters(
  reactions: readonly Reaction[],
  statements: readonly KppStatement[],
  table: KppSpeciesTable,
  diagnostics: Diagnostics,
): Reaction[] {
  const added = reactions.map((): Product[] => []);
  const count = (name: Word, amounts: [at: number, amount: number][]): void => {
    if (amounts.length === 0 || !table.declareCounter(name)) return;
    for (const [at, amount] of amounts) added[at].push({ name: name.text, yield: amount });
  };
  const flux = findCommand(statements, "FLUX")?.argument;
  if (flux?.text.toUpperCase() === "ON") {
    reactions.forEach(({ span }, at) => count({ text: `RR${at + 1}`, span }, [[at, 1]]));
  } else if (flux && flux.text.toUpperCase() !== "OFF") {
    diagnostics.report("invalid-value", "#FLUX is either on or off", flux.span);
  }
  for (const family of statements.filter((statement) => statement.kind === "family")) {
    const yieldIn = createFamilyYield(family, table, diagnostics);
    const yields = reactions.map((reaction, at): [number, number] => [at, yieldIn(reaction)]);
    const counted = yields.filter(([, gain]) => gain > 0);
    count(family.name, counted);
    if (counted.length > 0) continue;
    const message = `no reaction adds to the family ${family.name.text}, so it is left out`;
    diagnostics.report("unused-species", message, family.name.span);
  }
  return reactions.map((reaction, at) =>
    added[at].length > 0
      ? { ...reaction, products: [...reaction.products, ...added[at]] }
      : reaction,
  );
}

/** The net production of a P family's members in a reaction, or the net loss of an L family's. */
function createFamilyYield(
  { name, members }: FamilySyntax,
  table: KppSpeciesTable,
  diagnostics: Diagnostics,
): (reaction: Reaction) => number {
  if (!/^[PL]/.test(name.text)) {
    const message = "a family's name starts with P, for production, or with L, for loss";
    diagnostics.report("invalid-value", message, name.span);
  }
  const terms = members.flatMap(({ name: member, coefficient }) => {
    const species = table.resolve(member);
    return species ? { name: species.name, yield: coefficient } : [];
  });
  const weights = new Map(mergeProducts(terms).map((term) => [term.name, term.yield]));
  const sign = name.text.startsWith("L") ? -1 : 1;
  return ({ reactants, products }) => {
    let net = 0;
    for (const each of reactants) net -= weights.get(each) ?? 0;
    // As in KPP, a negative product is no loss.
    for (const each of products) net += Math.max(0, each.yield) * (weights.get(each.name) ?? 0);
    // Yields that add up to what is consumed may miss it by a rounding error.
    return sign * Number(net.toFixed(12));
  };
}
