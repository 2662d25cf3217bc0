import { listNames } from "../../io/suggest.js";
import { CONDITION } from "../../runtime/model.js";
import { DEPENDS_ON, strongest, type Dependence } from "../ir/dependence.js";
import { ARITHMETIC } from "../ir/evaluate.js";
import type { Primitive } from "../ir/expression.js";
import { compute, constant, load, store, type Block, type Load, type Value } from "./program.js";

/** A distinct subexpression. Nodes are created after their operands. */
export interface Node {
  readonly id: number;
  readonly dependence: Dependence;
  /** A constant or a load; absent from an operation. */
  readonly leaf?: Value;
  readonly operator?: Primitive;
  readonly operands: readonly Node[];
}

/** For comments: what needs a node's value, and the rate law that this comes from. */
interface NodeUse {
  readonly name: string;
  readonly law?: string;
}

const MAX_LISTED_USERS = 4;

function listUsers(names: readonly string[]): string {
  return listNames(
    names.length > MAX_LISTED_USERS ? [...names.slice(0, MAX_LISTED_USERS), "others"] : names,
    Infinity,
  );
}

/** The most nodes in one statement; it keeps a sum of thousands of terms printable. */
const MAX_STATEMENT_NODES = 48;

/** The code for a graph: statements by what they depend on, and the value of each requested node. */
export interface Schedule {
  readonly blocks: Readonly<Record<Dependence, readonly Block[]>>;
  /** The size of the array `k`. */
  readonly slots: number;
  /** Where in `k` a node passed to `keep` is found. */
  slotOf(node: Node): number;
}

/**
 * All the arithmetic of the rate coefficients, with constants folded and each distinct
 * subexpression present once. Scheduling computes each only when what it depends on changes.
 */
export class Graph {
  private readonly nodes: Node[] = [];
  private readonly known = new Map<string, Node>();
  /** The nodes that need a slot in `k`, and those that have a name in the mechanism. */
  private readonly kept = new Map<Node, NodeUse[]>();
  private readonly named = new Map<Node, NodeUse>();
  private readonly auxiliaryLaws = new Map<Node, string>();

  constant(value: number): Node {
    return this.intern(String(value), DEPENDS_ON.nothing, [], { leaf: constant(value) });
  }

  load(leaf: Load & { index: number }, dependence: Dependence): Node {
    return this.intern(`${leaf.array}[${leaf.index}]`, dependence, [], { leaf });
  }

  /** A slot of `state` that holds `source`. */
  auxiliary(leaf: Load & { index: number }, source: Node, law?: string): Node {
    const node = this.intern(`${leaf.array}[${leaf.index}]`, DEPENDS_ON.state, [source], { leaf });
    if (law) this.auxiliaryLaws.set(node, law);
    return node;
  }

  apply(operator: Primitive, operands: readonly Node[]): Node {
    if (operator === "add" && operands.length !== 2) {
      return operands.reduce((left, right) => this.apply("add", [left, right]));
    }
    const values = operands.map(constantOf);
    if (values.every((value) => value !== undefined)) {
      return this.constant(ARITHMETIC[operator](values));
    }
    const [left, right] = values;
    if (operator === "multiply" && (left === 0 || right === 0)) return this.constant(0);
    if (operator === "power" && right === 0) return this.constant(1);
    if (operator === "divide" && left === 0) return this.constant(0);
    if (operator === "add" ? left === 0 : operator === "multiply" && left === 1) return operands[1];
    if (
      operator === "add" ? right === 0 : /^(multiply|divide|power)$/.test(operator) && right === 1
    ) {
      return operands[0];
    }
    if (operator === "power" && right === 2)
      return this.apply("multiply", [operands[0], operands[0]]);
    // Powers of one base then share its logarithm, and exp costs a fraction of pow.
    const isThermal = strongest(operands.map((each) => each.dependence)) === DEPENDS_ON.air;
    if (operator === "power" && isThermal && isPositive(operands[0])) {
      const logarithm = this.apply("log", [operands[0]]);
      return this.apply("exp", [this.apply("multiply", [operands[1], logarithm])]);
    }
    const key = `${operator} ${operands.map(({ id }) => id).join()}`;
    const dependence = strongest(operands.map((operand) => operand.dependence));
    return this.intern(key, dependence, operands, { operator });
  }

  /** Asks for a node's value to be stored. */
  keep(node: Node, use: NodeUse): void {
    if (this.kept.has(node)) this.kept.get(node)!.push(use);
    else this.kept.set(node, [use]);
  }

  /** Names a node for readers. It is stored if anything kept needs it. */
  name(node: Node, use: NodeUse): void {
    if (node.operator && !this.named.has(node)) this.named.set(node, use);
  }

  schedule(): Schedule {
    const { uses, crossing } = this.countUses();
    const slots = new Map([...this.kept.keys()].map((node, slot) => [node, slot]));
    const blocks: Record<Dependence, Block[]> = { 0: [], 1: [], 2: [], 3: [] };
    const values: Value[] = [];
    const users = this.findUsers();
    const sizes = new Int32Array(this.nodes.length).fill(1);
    for (const node of this.nodes) {
      const { id, leaf, operator, operands } = node;
      if (uses[id] === 0) continue;
      const emit = (target: Load, value: Value, note: string | undefined): void => {
        blocks[node.dependence].push({ note, statements: [store(target, value)] });
      };
      if (leaf?.kind === "load" && operands.length > 0)
        emit(leaf, values[operands[0].id], this.auxiliaryLaws.get(node) ?? leaf.name);
      values[id] = leaf ?? compute(operator!, ...operands.map((operand) => values[operand.id]));
      sizes[id] += leaf ? 0 : operands.reduce((total, operand) => total + sizes[operand.id], 0);

      const worthStoring =
        uses[id] > 1 || crossing[id] || this.named.has(node) || sizes[id] > MAX_STATEMENT_NODES;
      if (!slots.has(node) && (leaf || !worthStoring)) continue;
      if (!slots.has(node)) slots.set(node, slots.size);
      const slot = load("k", slots.get(node)!);
      const own = this.ownUses(node).map(({ name, law }) => law ?? name);
      emit(slot, values[id], own.join("\n") || `A term of ${listUsers(users[id])}`);
      if (!leaf) [values[id], sizes[id]] = [slot, 1];
    }
    return { blocks, slots: slots.size, slotOf: (node) => slots.get(node)! };
  }

  private ownUses(node: Node): NodeUse[] {
    const named = this.named.get(node);
    const kept = this.kept.get(node) ?? [];
    return named && (named.law ?? kept.length === 0) ? [named, ...kept] : kept;
  }

  /** By node: the first few coefficients and named values that it is a part of. */
  private findUsers(): string[][] {
    const users = this.nodes.map((): string[] => []);
    for (const node of this.nodes.toReversed()) {
      const own = this.ownUses(node).map(({ name }) => name);
      if (node.leaf?.kind === "load" && node.leaf.name) own.push(node.leaf.name);
      const names = (own.length > 0 ? own : users[node.id]).slice(0, MAX_LISTED_USERS + 1);
      for (const { id, leaf } of node.operands) {
        if (!leaf)
          users[id] = [...new Set([...names, ...users[id]])].slice(0, MAX_LISTED_USERS + 1);
      }
    }
    return users;
  }

  /** `crossing` marks the nodes used by one that is recomputed more often than they are. */
  private countUses(): { uses: Int32Array; crossing: Uint8Array } {
    const uses = new Int32Array(this.nodes.length);
    const crossing = new Uint8Array(this.nodes.length);
    for (const node of this.kept.keys()) uses[node.id] = 1;
    for (const node of this.nodes.toReversed()) {
      if (node.leaf && node.operands.length > 0) uses[node.id]++;
      if (uses[node.id] === 0) continue;
      for (const operand of node.operands) {
        uses[operand.id]++;
        if (operand.dependence < node.dependence) crossing[operand.id] = 1;
      }
    }
    return { uses, crossing };
  }

  private intern(
    key: string,
    dependence: Dependence,
    operands: readonly Node[],
    content: Pick<Node, "leaf" | "operator">,
  ): Node {
    let node = this.known.get(key);
    if (!node) {
      const { leaf, operator } = content;
      node = { id: this.nodes.length, dependence, operands, leaf, operator };
      this.nodes.push(node);
      this.known.set(key, node);
    }
    return node;
  }
}

/** A positive number, the temperature, or a ratio of those. */
function isPositive(node: Node): boolean {
  const { leaf, operator, operands } = node;
  if (leaf?.kind === "load")
    return leaf.array === "conditions" && leaf.index === CONDITION.temperature;
  return operator === "divide" ? operands.every(isPositive) : constantOf(node)! > 0;
}

export function constantOf({ leaf }: Node): number | undefined {
  return leaf?.kind === "constant" ? leaf.value : undefined;
}
