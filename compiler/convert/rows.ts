// Changes to equations that leave the chemistry as it is. notes/reactions.ts undoes each.
import { negative, product, ZERO, type Expression } from "../ir/expression.js";
import { mergeProducts, type Mechanism, type Product } from "../ir/mechanism.js";
import { scaled } from "../ir/rewrite.js";
import { originalOf } from "../ir/roles.js";
import type { NameTable } from "./names.js";
import { termAtoms } from "./notes/syntax.js";
import type { ReactionToWrite } from "./writer.js";

export function reactionsToWrite(
  { reactions }: Mechanism,
  labels?: readonly string[],
): ReactionToWrite[] {
  return reactions.map((each, origin) => ({
    ...each,
    label: labels?.[origin] ?? each.label,
    origin,
    undo: each.copyOf ? { copy: [originalOf(each).label] } : {},
  }));
}

export const once = (names: readonly string[]): Product[] =>
  mergeProducts(names.map((name) => ({ name, yield: 1 })));

/** Makes some reactants factors of the rate. */
export function withFactors(
  row: ReactionToWrite,
  factorOf: (name: string) => Expression | undefined,
): ReactionToWrite {
  const factors = row.reactants.flatMap((name) => factorOf(name) ?? []);
  if (factors.length === 0) return row;
  return {
    ...row,
    reactants: row.reactants.filter((name) => !factorOf(name)),
    rate: product(row.rate, ...factors),
    undo: { reactants: row.reactants, ...row.undo },
  };
}

/** Keeps constants unchanged where they must be variable species: each is made as fast as it is used. */
export function withConstantsKept(
  row: ReactionToWrite,
  isConstant: (name: string) => boolean,
): ReactionToWrite {
  const made = row.products.filter(({ name }) => isConstant(name));
  const used = once(row.reactants.filter(isConstant));
  if (made.length + used.length === 0) return row;
  return {
    ...row,
    products: [...row.products.filter(({ name }) => !isConstant(name)), ...used],
    undo: {
      ...row.undo,
      ...(used.length > 0 && { omit: used.map(({ name }) => name) }),
      ...(made.length > 0 && { makes: termAtoms(made) }),
    },
  };
}

/** A further reaction that only adds products to `row`, or with `sign` -1 takes them away. */
export function partOfReaction(
  row: ReactionToWrite,
  products: readonly Product[],
  sign: 1 | -1,
  label: string,
): ReactionToWrite {
  return {
    ...row,
    label,
    products: mergeProducts([...once(row.reactants), ...scaled(products, sign)]),
    rate: sign > 0 ? row.rate : negative(row.rate),
    undo: { part: [sign > 0 ? "plus" : "minus"] },
  };
}

/** Spreads a list of products whose `sizeOf` passes `most` over several reactions. */
export function split(
  row: ReactionToWrite,
  most: number,
  sizeOf: (term: Product) => number,
  labels: NameTable,
): ReactionToWrite[] {
  const total = (terms: readonly Product[]): number => terms.reduce((n, t) => n + sizeOf(t), 0);
  if (total(row.products) <= most) return [row];
  // Reactants stay with the first, where no subtraction blurs their yields.
  const isReactant = ({ name }: Product): boolean => row.reactants.includes(name);
  const groups = [row.products.filter(isReactant)];
  let room = most - total(groups[0]);
  for (const term of row.products.filter((each) => !isReactant(each))) {
    if (sizeOf(term) > room) {
      groups.push([]);
      room = most - total(once(row.reactants));
    }
    groups.at(-1)!.push(term);
    room -= sizeOf(term);
  }
  const parts = groups
    .slice(1)
    .map((terms) => partOfReaction(row, terms, 1, labels.fresh(row.label)));
  return [{ ...row, products: groups[0] }, ...parts];
}

/** A row for each term of a rate that is a sum. `gases` are constants that a term has as reactants. */
export function splitRate(
  row: ReactionToWrite,
  terms: readonly { rate: Expression; gases?: readonly string[] }[],
  labels: NameTable,
): ReactionToWrite[] {
  return terms.map(({ rate, gases = [] }, at) => ({
    ...row,
    label: at === 0 ? row.label : labels.fresh(row.label),
    reactants: [...row.reactants, ...gases],
    rate,
    undo: {
      ...row.undo,
      ...(at > 0 && { part: ["term"] }),
      ...(gases.length > 0 && { reactants: row.reactants }),
    },
  }));
}

/** A reaction that changes nothing. */
export function helperReaction(
  like: ReactionToWrite,
  label: string,
  reactants: string[],
  rate: Expression,
): ReactionToWrite {
  const { span, photolytic } = like;
  const products = once(reactants);
  return { label, reactants, products, rate, photolytic, span, undo: { part: ["helper"] } };
}

/** Helpers for the species that are in no equation, where a dialect would otherwise not have them. */
export function placeholderReactions(
  names: string[],
  rows: readonly ReactionToWrite[],
  labels: NameTable,
): ReactionToWrite[] {
  const present = new Set(
    rows.flatMap(({ reactants, products }) => [...reactants, ...products.map(({ name }) => name)]),
  );
  const like = { ...rows[0], photolytic: false };
  return names
    .filter((name) => !present.has(name))
    .map((name) => helperReaction(like, labels.fresh(`KEEP_${name}`), [name], ZERO));
}
