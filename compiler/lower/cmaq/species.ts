import type { CmaqSpeciesRow } from "../../../grammar/cmaq/species-table.js";
import type { ConstantSyntax } from "../../../grammar/cmaq/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import type { Species } from "../../ir/mechanism.js";

/** The reserved species, with the ppm that EPA's mechanisms give them and their g/mol. */
const RESERVED = new Map<string, { key?: string; ppm?: number; molarMass?: number }>([
  ["M", { key: "ATM_AIR", ppm: 1e6 }],
  ["O2", { key: "ATM_O2", ppm: 0.2095e6, molarMass: 31.998 }],
  ["N2", { key: "ATM_N2", ppm: 0.7808e6, molarMass: 28.014 }],
  ["H2", { key: "ATM_H2", ppm: 0.56, molarMass: 2.016 }],
  ["CH4", { key: "ATM_CH4", ppm: 1.85, molarMass: 16.043 }],
  ["H2O", { molarMass: 18.015 }],
]);

/** The species that each key of CONSTANTS gives an amount to. */
export const CONSTANT_KEYS = new Map(
  [...RESERVED].flatMap(([name, { key }]) => (key ? [[key, name]] : [])),
);

export const RESERVED_NAMES = [...RESERVED.keys()];

/** The species of a CMAQ mechanism, which declares none: they are the names that it uses. */
export class CmaqSpeciesTable {
  private readonly firstUses = new Map<string, Word>();
  private readonly given = new Map<string, ConstantSyntax>();
  /** The constants that a rate needs and the file gives no amount. */
  private readonly assumed = new Map<string, Word>();

  constructor(
    constants: readonly ConstantSyntax[],
    private readonly diagnostics: Diagnostics,
  ) {
    for (const constant of constants) this.declareConstant(constant);
  }

  /** The mole fraction of M. */
  get airFraction(): number {
    return (this.given.get("M")?.ppm.value ?? 1e6) / 1e6;
  }

  get names(): string[] {
    return [...this.firstUses.keys()];
  }

  has(name: string): boolean {
    return this.firstUses.has(name) || RESERVED.has(name);
  }

  use(name: Word): string {
    if (!this.firstUses.has(name.text)) this.firstUses.set(name.text, name);
    return name.text;
  }

  /** Adds a species whose concentration a rate needs. */
  useInRate(name: Word): string {
    const { text } = name;
    const isOpen = text !== "M" && RESERVED.get(text)?.key && !this.given.has(text);
    if (isOpen && !this.assumed.has(text)) this.assumed.set(text, name);
    return this.use(name);
  }

  finish(table: ReadonlyMap<string, CmaqSpeciesRow>): Species[] {
    for (const [text, { name }] of this.given) this.use({ text, span: name.span });
    const [first] = this.assumed.values();
    if (first) {
      const amounts = [...this.assumed.keys()].map(
        (name) => `${name} = ${RESERVED.get(name)!.ppm}`,
      );
      const message = `CONSTANTS gives no amount, so CMAQ's usual one is used: ${listNames(amounts)} ppm`;
      this.diagnostics.report("built-in-value", message, first.span);
    }
    return Array.from(this.firstUses.values(), ({ text: name, span }) => {
      const reserved = RESERVED.get(name);
      const row = table.get(name);
      const ppm = this.given.get(name)?.ppm.value ?? reserved?.ppm;
      return {
        name,
        constant: reserved !== undefined,
        initial: ppm === undefined ? undefined : { value: ppm / 1e6, unit: "mol/mol" },
        molarMass: row?.molarMass ?? reserved?.molarMass,
        attributes: row?.smiles ? new Map([["SMILES", row.smiles]]) : undefined,
        span,
      };
    });
  }

  private declareConstant(constant: ConstantSyntax): void {
    const { text, span } = constant.name;
    const name = CONSTANT_KEYS.get(text.toUpperCase());
    const earlier = name && this.given.get(name);
    if (!name) {
      const hint =
        didYouMean(text, CONSTANT_KEYS.keys()) ??
        `they are ${listNames([...CONSTANT_KEYS.keys()])}`;
      this.diagnostics.report("unknown-name", `there is no constant ${text}`, span, { hint });
    } else if (earlier && earlier.ppm.value !== constant.ppm.value) {
      this.diagnostics.report("redeclared", `${text} is given twice`, span, {
        related: [{ message: "first given here", span: earlier.name.span }],
      });
    } else {
      this.given.set(name, constant);
    }
  }
}
