import type { ActualArgument, FortranStatement, ListItem } from "./syntax.js";

export type FortranNode = FortranStatement | ActualArgument | ListItem;

/** The statements and expressions that are run as parts of a node. Definitions have none. */
export function childNodes(node: FortranNode): readonly FortranNode[] {
  switch (node.kind) {
    case "call":
    case "operation":
      return node.operands;
    case "component":
      return [node.parent, ...(node.operands ?? [])];
    case "array":
      return node.items;
    case "implied-do":
      return [...node.items, ...node.bounds];
    case "triplet":
      return [node.first, node.last, node.stride].filter((part) => part !== undefined);
    case "keyword":
      return [node.value];
    case "assignment":
      return [node.target, node.value];
    case "call-statement":
      return [node.call];
    case "if":
    case "where":
      return node.clauses.flatMap(({ condition, body }) =>
        condition ? [condition, ...body] : body,
      );
    case "select":
      return [node.selector, ...node.clauses.flatMap(({ body }) => body)];
    case "do": {
      const { control, condition, body } = node;
      const head = control ? [control.counter, ...control.bounds] : condition ? [condition] : [];
      return [...head, ...body];
    }
    case "error":
      return node.body ?? [];
    default:
      return [];
  }
}

/** The given nodes and all that lie within them, each before its parts. */
export function allNodes(roots: readonly FortranNode[]): FortranNode[] {
  const nodes: FortranNode[] = [];
  const visit = (node: FortranNode): void => {
    nodes.push(node);
    childNodes(node).forEach(visit);
  };
  roots.forEach(visit);
  return nodes;
}
