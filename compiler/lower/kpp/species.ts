import { deferredError, type DeferredError } from "../../../grammar/fortran/syntax.js";
import type {
  DeclarationSyntax,
  KppStatement,
  KppTermSyntax,
} from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Span, Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { molarMassOf } from "../../ir/elements.js";
import type { Species } from "../../ir/mechanism.js";
import { AirAndLight, isLightName } from "../air-and-light.js";
import { KppAtomTable } from "./atoms.js";

/** `hv` marks photolysis, and `PROD` fills an empty side. Neither is a species. */
export function isPlaceholder(name: string): boolean {
  return isLightName(name) || name.toUpperCase() === "PROD";
}

/** The declared species. KPP ignores case; the declared spelling is kept. */
export class KppSpeciesTable {
  /** Whether the source declares no species at all, so that its equations name them. */
  readonly hasOnlyEquations: boolean;
  readonly atoms: KppAtomTable;
  /** The gases that are here only because a rate may use them. */
  private readonly added = new Set<string>();
  private readonly species = new Map<string, Species>();
  /** For each name that is not declared. Finding one searches every species. */
  private readonly hints = new Map<string, string>();

  constructor(
    statements: readonly KppStatement[],
    private readonly diagnostics: Diagnostics,
    private readonly errors: DeferredError[],
  ) {
    this.atoms = new KppAtomTable(diagnostics, errors);
    this.hasOnlyEquations = statements.every(({ kind }) => kind.endsWith("equation"));
    for (const statement of statements) {
      if (statement.kind === "species") this.declare(statement);
      if (statement.kind !== "name") continue;
      const { section, name } = statement;
      if (section === "ATOMS") this.atoms.declare(name.text);
      if (section === "SETVAR" || section === "SETFIX") {
        for (const species of this.group(name.text) ?? [this.resolve(name)]) {
          if (species) this.store({ ...species, constant: section === "SETFIX" });
        }
      }
    }
    this.addUndeclared(statements);
  }

  /** Adds the gases of the air that react undeclared, and with no declarations, every species. */
  private addUndeclared(statements: readonly KppStatement[]): void {
    const namesIn = (terms: readonly KppTermSyntax[]): Word[] =>
      terms.filter(({ name }) => !isPlaceholder(name.text)).map(({ name }) => name);
    const equations = statements
      .filter((statement) => statement.kind === "equation")
      .map(({ reactants, products }) => ({
        reactants: namesIn(reactants),
        products: namesIn(products),
        hasPhotolysisRate: reactants.some(({ name }) => isLightName(name.text)),
      }));
    const first = equations.at(0)?.reactants.at(0);
    const lacksDeclarations =
      this.species.size === 0 && !this.hasOnlyEquations && first !== undefined;
    if (lacksDeclarations) {
      const hint = `declare each under #DEFVAR, as in ${first.text} = IGNORE; or #INCLUDE the file that does`;
      this.errors.push(
        deferredError("unknown-species", "this model declares no species", first.span, hint),
      );
    }
    const air = new AirAndLight(equations, [], this.diagnostics);
    for (const { reactants, products } of equations) {
      for (const word of [...reactants, ...products]) {
        if (this.find(word.text)) continue;
        const gas = air.assumedGas(word);
        if (gas) this.store(gas);
        else if (this.hasOnlyEquations || lacksDeclarations)
          this.store({ name: word.text, constant: false, span: word.span });
      }
    }
  }

  get all(): Species[] {
    return [...this.species.values()];
  }

  find(name: string): Species | undefined {
    return this.species.get(name.toUpperCase());
  }

  /** Like `find`, but an unknown name is an error. */
  resolve(name: Word): Species | undefined {
    const species = this.find(name.text);
    if (!species || this.added.has(species.name)) this.errors.push(this.undeclaredError(name));
    return species;
  }

  undeclaredError({ text, span }: Word): DeferredError {
    if (!this.hints.has(text)) this.hints.set(text, this.suggestSpecies(text));
    return deferredError(
      "unknown-species",
      `the species ${text} is not declared`,
      span,
      this.hints.get(text),
    );
  }

  private suggestSpecies(text: string): string {
    if (/^(TEMP|TSTART|TEND|DT)$/i.test(text)) return `set ${text} in an #INLINE F90_INIT block`;
    if (/^(CO2|H2O|H2|O2|N2|M)$/i.test(text))
      return `declare it, or write {+ ${text}} if it is not followed`;
    const names = this.all.map(({ name }) => name).filter((name) => !this.added.has(name));
    return didYouMean(text, names) ?? "declare it under #DEFVAR or #DEFFIX";
  }

  /** Makes a species constant, and adds it if it is not declared. */
  makeConstant(name: string, span: Span): Species {
    const declared = this.find(name);
    if (!declared) this.added.add(name);
    this.store({ name, span, ...declared, constant: true });
    return this.find(name)!;
  }

  isAddedForRates(name: string): boolean {
    return this.added.has(name);
  }

  /** Adds a product that counts something, and says whether its name was free. */
  declareCounter(name: Word): boolean {
    const isFree = !this.find(name.text);
    this.declare({ kind: "species", name, fixed: false, atoms: [] });
    if (isFree)
      this.store({ ...this.find(name.text)!, role: { kind: "counter", counts: name.text } });
    return isFree;
  }

  /** The members of ALL_SPEC, VAR_SPEC or FIX_SPEC; undefined for any other name. */
  group(name: string): Species[] | undefined {
    const kind = /^(ALL|VAR|FIX)_SPEC$/.exec(name.toUpperCase())?.[1];
    if (!kind) return undefined;
    return this.all
      .filter(({ isAssumedAir }) => !isAssumedAir)
      .filter(({ constant }) => kind === "ALL" || constant === (kind === "FIX"));
  }

  private store(species: Species): void {
    this.species.set(species.name.toUpperCase(), species);
  }

  private declare({ name, fixed, atoms }: DeclarationSyntax): void {
    const earlier = this.find(name.text);
    if (earlier) {
      this.diagnostics.report("redeclared", `${name.text} is declared twice`, name.span, {
        hint: earlier.name === name.text ? undefined : "KPP ignores the case of names",
        related: [{ message: "first declared here", span: earlier.span }],
      });
      return;
    }
    const composition = this.atoms.readComposition(atoms);
    const molarMass = composition?.complete ? molarMassOf(composition.atoms) : undefined;
    this.store({ name: name.text, constant: fixed, composition, molarMass, span: name.span });
  }
}
