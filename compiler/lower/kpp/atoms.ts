import { deferredError, type DeferredError } from "../../../grammar/fortran/syntax.js";
import type { KppTermSyntax } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { ELEMENTS } from "../../ir/elements.js";
import type { Composition } from "../../ir/mechanism.js";

/** The elements of gas-phase chemistry, whose symbols run together in a formula such as NO2. */
const FORMULA = /^(?:(?:Cl|Br|[CHNOSFI])\d*)+$/;

/** NO2 as KPP wants it: N + 2O. */
function asSumOfAtoms(formula: string): string {
  const terms = formula.matchAll(/([A-Z][a-z]?)(\d*)/g);
  return Array.from(terms, ([, atom, count]) => count + atom).join(" + ");
}

/** The periodic table, and the atoms that #ATOMS adds. KPP ignores their case. */
export class KppAtomTable {
  // Pls and Min count charge. The table is always there, so `#INCLUDE atoms` needs no file.
  private readonly atoms = new Map(
    [...ELEMENTS, "Pls", "Min", "IGNORE", "CANCEL"].map((atom) => [atom.toUpperCase(), atom]),
  );
  private readonly declared = new Set<string>();

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly errors: DeferredError[],
  ) {}

  has(name: string): boolean {
    return this.atoms.has(name.toUpperCase());
  }

  declare(name: string): void {
    this.declared.add(name);
    if (!this.has(name)) this.atoms.set(name.toUpperCase(), name);
  }

  /** The atom's own spelling. An unknown name is an error. */
  resolve({ text, span }: Word): string | undefined {
    const atom = this.atoms.get(text.toUpperCase());
    const asFormula = FORMULA.test(text)
      ? `for the molecule, write ${asSumOfAtoms(text)}`
      : undefined;
    if (!atom) {
      const hint =
        asFormula ?? didYouMean(text, this.atoms.values()) ?? "write counts first, as in 2H + O";
      this.errors.push(deferredError("unknown-atom", `there is no atom ${text}`, span, hint));
    } else if (/^[CHNOS]{2}$/.test(text) && !this.declared.has(text)) {
      const message = `KPP ignores case, so ${text} is one atom of the element ${atom}`;
      this.diagnostics.report("doubtful-name", message, span, { hint: asFormula });
    }
    return atom;
  }

  /** IGNORE and CANCEL stand for the part of a molecule that is not known. */
  readComposition(terms: readonly KppTermSyntax[]): Composition | undefined {
    const atoms = new Map<string, number>();
    for (const { name, coefficient } of terms) {
      const atom = this.resolve(name) ?? "IGNORE";
      atoms.set(atom, (atoms.get(atom) ?? 0) + coefficient);
    }
    const isPartial = [atoms.delete("IGNORE"), atoms.delete("CANCEL")].includes(true);
    return atoms.size > 0 ? { atoms, complete: !isPartial } : undefined;
  }
}
