// Divides molecules into the subgroups of original UNIFAC.
import { readMolecules, type Molecule } from "../../compiler/volatility/molecule.js";
import { SUBGROUPS, type Fragments } from "../../physics/unifac/subgroups.js";

const NAMES = Object.keys(SUBGROUPS);
const PATTERNS = Object.values(SUBGROUPS).map(([, , , pattern]) => pattern);

/** Bounds the search in a very large molecule, which then keeps the best division so far. */
const MAX_STEPS = 100_000;

/** The subgroups of each molecule; undefined if it is none, or they cannot make it up. */
export function findSubgroups(smiles: readonly (string | undefined)[]): (Fragments | undefined)[] {
  return readMolecules(smiles, PATTERNS).map((molecule) => {
    const counts = typeof molecule === "string" ? undefined : bestCover(molecule);
    const entries = counts?.map((count, subgroup) => [NAMES[subgroup], count] as const);
    return entries && Object.fromEntries(entries.filter(([, count]) => count > 0));
  });
}

/** Tries the ways of giving every atom to exactly one match. */
function bestCover(molecule: Molecule): number[] | undefined {
  const choices = molecule.atoms.map(() => [] as { subgroup: number; atoms: readonly number[] }[]);
  PATTERNS.forEach((pattern, subgroup) => {
    for (const atoms of molecule.matches(pattern))
      for (const atom of atoms) choices[atom].push({ subgroup, atoms });
  });
  // Carbon comes last, because only the other atoms can be left without a group.
  const rank = (atom: number): number => Number(molecule.atoms[atom].element === "C");
  const order = [...choices.keys()].sort((a, b) => rank(a) - rank(b));
  const taken = choices.map(() => false);
  const counts = PATTERNS.map(() => 0);
  let best: number[] | undefined;
  let steps = 0;

  const extend = (): void => {
    const next = order.find((atom) => !taken[atom]);
    if (next === undefined) {
      const first = counts.findIndex((count, subgroup) => count !== best?.[subgroup]);
      if (!best || counts[first] > best[first]) best = [...counts];
      return;
    }
    for (const { subgroup, atoms } of choices[next]) {
      if (atoms.some((atom) => taken[atom]) || ++steps > MAX_STEPS) continue;
      for (const atom of atoms) taken[atom] = true;
      counts[subgroup]++;
      extend();
      counts[subgroup]--;
      for (const atom of atoms) taken[atom] = false;
    }
  };
  if (choices.every((each) => each.length > 0)) extend();
  return best;
}
