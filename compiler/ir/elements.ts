/** The symbols of the periodic table, by atomic number. */
export const ELEMENTS: readonly string[] = `
  H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
  Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm
  Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No
  Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og`
  .trim()
  .split(/\s+/);

/** Abridged standard atomic weights (IUPAC), g/mol, of the elements met in air chemistry. */
const ATOMIC_WEIGHTS = new Map(
  Object.entries({
    H: 1.008,
    C: 12.011,
    N: 14.007,
    O: 15.999,
    F: 18.998,
    Na: 22.99,
    Si: 28.085,
    P: 30.974,
    S: 32.06,
    Cl: 35.45,
    Ar: 39.95,
    Br: 79.904,
    I: 126.9,
    Hg: 200.59,
  }),
);

/** In g/mol; undefined if there are no atoms, or one has no weight here. */
export function molarMassOf(atoms: ReadonlyMap<string, number>): number | undefined {
  let mass = 0;
  for (const [element, count] of atoms) mass += count * (ATOMIC_WEIGHTS.get(element) ?? NaN);
  return mass > 0 ? Number(mass.toPrecision(10)) : undefined;
}
