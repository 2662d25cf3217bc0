// Molecules from SMILES, with the matches of SMARTS patterns in them.
import { ELEMENTS } from "../ir/elements.js";
import { callRdkit } from "./rdkit.js";

export interface Atom {
  readonly element: string;
  readonly aromatic: boolean;
  readonly neighbours: readonly number[];
}

export interface Molecule {
  /** All but hydrogen. */
  readonly atoms: readonly Atom[];
  /** Atoms per molecule, hydrogen too. */
  readonly formula: ReadonlyMap<string, number>;
  /** Independent rings: two in naphthalene, and two in pinene. */
  readonly rings: number;
  readonly aromaticRings: number;
  /** The atoms of each match of one of the patterns that it was read with, in the pattern's order. */
  matches(pattern: string): readonly (readonly number[])[];
}

/** Why a species is no stable molecule. */
export type Flaw = "no SMILES" | "invalid SMILES" | "radical" | "ion or mixture";

interface RdkitMolecule {
  readonly atoms: readonly { z?: number; impHs?: number; chg?: number; nRad?: number }[];
  readonly bonds?: readonly { atoms: [number, number] }[];
  readonly extensions: readonly {
    aromaticAtoms?: number[];
    aromaticBonds?: number[];
    atomRings?: number[][];
  }[];
}

/** RDKit would take what follows a blank for a name, and it stops at 1,000 matches of a pattern. */
const PLAUSIBLE = /^[\w@+\-[\]()=#$:/\\.%]{1,500}$/;
/** The MCM writes Criegee intermediates with charges, not as biradicals. */
const CARBONYL_OXIDE = "[#6]=[O+][O-]";

/** Reads all of `smiles` in one question to RDKit, which does not start if none is given. */
export function readMolecules(
  smiles: readonly (string | undefined)[],
  patterns: readonly string[],
): (Molecule | Flaw)[] {
  const distinct = [...new Set(smiles)].filter((each): each is string =>
    PLAUSIBLE.test(each ?? ""),
  );
  const asked = [...new Set([...patterns, CARBONYL_OXIDE])];
  const places = new Map(asked.map((pattern, place) => [pattern, place]));
  const read = new Map<string, Molecule | Flaw>();
  callRdkit({ smiles: distinct, patterns: asked }).forEach((answer, index) => {
    if (!answer) return;
    const [graph] = (JSON.parse(answer.json) as { molecules: RdkitMolecule[] }).molecules;
    const matches = (pattern: string): number[][] => answer.matches[places.get(pattern)!];
    read.set(
      distinct[index],
      findFlaw(distinct[index], graph, matches) ?? readMolecule(graph, matches),
    );
  });
  return smiles.map((each) => (each ? (read.get(each) ?? "invalid SMILES") : "no SMILES"));
}

function findFlaw(
  smiles: string,
  { atoms }: RdkitMolecule,
  matches: Molecule["matches"],
): Flaw | undefined {
  if (atoms.some(({ z }) => z === 0)) return "invalid SMILES";
  if (atoms.some(({ nRad }) => nRad) || matches(CARBONYL_OXIDE).length > 0) return "radical";
  const charge = atoms.reduce((sum, { chg = 0 }) => sum + chg, 0);
  return charge !== 0 || smiles.includes(".") ? "ion or mixture" : undefined;
}

function readMolecule(graph: RdkitMolecule, matches: Molecule["matches"]): Molecule {
  const { bonds = [] } = graph;
  const { aromaticAtoms = [], aromaticBonds = [], atomRings = [] } = graph.extensions[0] ?? {};
  const formula = new Map<string, number>();
  const add = (element: string, count: number): void => {
    if (count > 0) formula.set(element, (formula.get(element) ?? 0) + count);
  };
  const atoms = graph.atoms.map(({ z = 6, impHs = 0 }, index) => {
    const element = ELEMENTS[z - 1];
    add(element, 1);
    add("H", impHs);
    return { element, aromatic: aromaticAtoms.includes(index), neighbours: [] as number[] };
  });
  for (const [a, b] of bonds.map((bond) => bond.atoms)) {
    atoms[a].neighbours.push(b);
    atoms[b].neighbours.push(a);
  }
  const isAromatic = (ring: number[]): boolean =>
    aromaticBonds.filter((bond) => bonds[bond].atoms.every((atom) => ring.includes(atom)))
      .length === ring.length;
  const rings = bonds.length - atoms.length + 1;
  const aromaticRings = Math.min(rings, atomRings.filter(isAromatic).length);
  return { atoms, formula, rings, aromaticRings, matches };
}

/** The atoms that can be reached from `start` through those that are `passable`, without `start`. */
export function reachable(
  { atoms }: Molecule,
  start: number,
  passable: (atom: Atom) => boolean,
): Set<number> {
  const reached = new Set([start]);
  for (const index of reached)
    for (const next of atoms[index].neighbours) if (passable(atoms[next])) reached.add(next);
  reached.delete(start);
  return reached;
}
