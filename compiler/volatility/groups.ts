// Counts the groups of SIMPOL.1 in molecules.
import { reachable, readMolecules, type Atom, type Molecule } from "./molecule.js";
import type { SimpolGroup, GroupCounts } from "./simpol.js";

/** A molecule's groups, or why the method does not cover it. */
export type MolecularStructure = { readonly formula?: Molecule["formula"] } & (
  | { readonly groups: GroupCounts; readonly reason?: undefined }
  | { readonly groups?: undefined; readonly reason: string }
);

/** A carbonyl carbon whose other neighbour is carbon or hydrogen, with its oxygen. */
const ACYL = "[#6X3;$([#6H1]),$([#6][#6])](=O)";
/** A carbon that is no carbonyl's. */
const CARBON = "[#6;!$([#6]=O)]";
const ALKYL = "[C;!$(C=O)]";
const NO2 = "[N+](=O)[O-]";

/** The groups with oxygen or nitrogen. Each such atom must belong to one. */
const FUNCTIONS = {
  hydroxyl: `[OX2H]${ALKYL}`,
  aldehyde: "O=[CX3;H2,$([CH1][#6])]",
  ketone: "O=[#6X3]([#6])[#6]",
  acid: `${ACYL}[OX2H]`,
  ester: `${ACYL}[#8X2]${CARBON}`,
  ether: `[OX2;!R](${ALKYL})${ALKYL}`,
  "alicyclic ether": `[OX2;R](${ALKYL})${ALKYL}`,
  "aromatic ether": `[#8X2]([c;!$(c=O)])${CARBON}`,
  nitrate: `${CARBON}O${NO2}`,
  nitro: `${CARBON}${NO2}`,
  phenol: "[OX2H]c",
  "primary amine": `[NX3H2]${ALKYL}`,
  "secondary amine": `[NX3H1](${ALKYL})${ALKYL}`,
  "tertiary amine": `[NX3](${ALKYL})(${ALKYL})${ALKYL}`,
  "aromatic amine": "[NX3;+0;$(Nc);!$(N[#6]=O);!$(N~[!#6])]",
  "primary amide": `${ACYL}[NX3H2]`,
  "secondary amide": `${ACYL}[NX3H1]${CARBON}`,
  "tertiary amide": `${ACYL}[NX3](${CARBON})${CARBON}`,
  "peroxyacyl nitrate": `${ACYL}OO${NO2}`,
  peroxide: `${CARBON}OO${CARBON}`,
  hydroperoxide: `${CARBON}O[OX2H]`,
  "peroxy acid": `${ACYL}O[OX2H]`,
} satisfies Partial<Record<SimpolGroup, string>>;

const DOUBLE_BOND = "[#6]=[#6]";
const RING_ENONE = "[C;R]=;@[C;R]-;@[C;R]=O";
const ORTHO_NITROPHENOL = `[OX2H]cc${NO2}`;

/** What the method has no group for, by the name that the reason gives it. */
const OUTSIDE = {
  "triple bond": "*#*",
  "cumulated double bonds": "*=[#6]=*",
  anhydride: "O=[#6][#8][#6]=O",
  carbonate: "O=[#6]([#8])[#8]",
  "alkyl peroxynitrate": `${CARBON}OO${NO2}`,
};

const PATTERNS = [
  ...Object.values(FUNCTIONS),
  ...Object.values(OUTSIDE),
  DOUBLE_BOND,
  RING_ENONE,
  ORTHO_NITROPHENOL,
];

export function analyseStructures(smiles: readonly (string | undefined)[]): MolecularStructure[] {
  return readMolecules(smiles, PATTERNS).map((molecule) => {
    if (typeof molecule === "string") return { reason: molecule };
    const { formula } = molecule;
    const reason = whyOutside(molecule);
    return reason ? { formula, reason } : { formula, groups: countGroups(molecule) };
  });
}

function whyOutside(molecule: Molecule): string | undefined {
  if (!molecule.formula.has("C")) return "no carbon";
  const foreign = [...molecule.formula.keys()].find((element) => !/^[CHON]$/.test(element));
  if (foreign) return `element ${foreign}`;
  const named = Object.entries(OUTSIDE).find(([, each]) => molecule.matches(each).length > 0);
  if (named) return named[0];
  const owned = new Set(Object.values(FUNCTIONS).flatMap((each) => molecule.matches(each).flat()));
  const stray = molecule.atoms.find(({ element }, at) => /[ON]/.test(element) && !owned.has(at));
  return stray && `unknown group with ${stray.element}`;
}

function countGroups(molecule: Molecule): GroupCounts {
  const found = (group: keyof typeof FUNCTIONS): ReturnType<Molecule["matches"]> =>
    molecule.matches(FUNCTIONS[group]);
  const isCarbon = ({ element }: Atom): boolean => element === "C";

  const amides = (["primary amide", "secondary amide", "tertiary amide"] as const).flatMap(found);
  const acidSide = amides.flatMap(([acyl]) => [...reachable(molecule, acyl, isCarbon)]);
  const nitroesters = found("ester").filter(([acyl]) => {
    const chain = reachable(molecule, acyl, (atom) => isCarbon(atom) && !atom.aromatic);
    return found("nitro").some(([carbon]) => chain.has(carbon));
  }).length;
  // A nitro group binds the hydrogen of one hydroxyl beside it, which then hardly lowers the pressure.
  const pairs = molecule.matches(ORTHO_NITROPHENOL);
  const nitrophenols = Math.min(...[0, 3].map((at) => new Set(pairs.map((each) => each[at])).size));

  const counts: GroupCounts = {
    carbon: molecule.formula.get("C"),
    "acid-side carbon": new Set(acidSide).size,
    "aromatic ring": molecule.aromaticRings,
    "non-aromatic ring": molecule.rings - molecule.aromaticRings,
    "C=C": molecule.matches(DOUBLE_BOND).length,
    "C=C-C=O in ring": molecule.matches(RING_ENONE).length,
    ...Object.fromEntries(
      Object.entries(FUNCTIONS).map(([group, each]) => [group, molecule.matches(each).length]),
    ),
    ester: found("ester").length - nitroesters,
    phenol: found("phenol").length - nitrophenols,
    nitrophenol: nitrophenols,
    nitroester: nitroesters,
  };
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}
