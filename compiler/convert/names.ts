/** What a dialect allows one kind of name to be. */
export interface NameRule {
  /** Takes out the characters that are not allowed. It leaves a legal name as it is. */
  legalise(name: string): string;
  readonly longest?: number;
  readonly ignoresCase?: boolean;
  readonly reserved?: RegExp;
  /** Stands before the number that tells two names apart; "_" by default. */
  readonly separator?: string;
}

/** Letters, digits and underscores, with a letter first: RO2-R. gives RO2_R, and 3-CARENE X3_CARENE. */
export function identifier(name: string): string {
  if (/^[A-Za-z]\w*$/.test(name)) return name;
  const joined = (name.match(/[A-Za-z0-9]+/g) ?? []).join("_");
  return /^[A-Za-z]/.test(joined) ? joined : `X${joined}`;
}

/** Letters, digits and underscores, in any order. */
export function tag(name: string): string {
  return /^\w+$/.test(name) ? name : (name.match(/[A-Za-z0-9]+/g) ?? ["R"]).join("_");
}

/** A variable in generated Fortran. Few of a host's own, and no intrinsic but KIND, start so. */
export function coefficient(name: string): string {
  const word = identifier(name);
  return /^(K(?!PP)..|RO2)/i.test(word) ? word : `K_${word}`;
}

/** Hands out distinct legal names. */
export class NameTable {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly rule: NameRule) {}

  /** Sets a name aside, legal or not. */
  take(name: string): string {
    this.taken.add(this.keyOf(name));
    return name;
  }

  /** The free legal name that is most like `wanted`. */
  fresh(wanted: string): string {
    const { longest = Infinity, separator = "_" } = this.rule;
    const stem = this.rule.legalise(wanted).slice(0, longest);
    let name = stem;
    let count = this.counts.get(stem) ?? 1;
    while (!this.isFree(name)) {
      const suffix = `${separator}${++count}`;
      name = stem.slice(0, longest - suffix.length) + suffix;
    }
    this.counts.set(stem, count);
    return this.take(name);
  }

  /** A name for each one wanted. Those that are legal as they stand have first choice. */
  allot(wanted: readonly string[]): string[] {
    const { longest = Infinity } = this.rule;
    const isLegal = (name: string): boolean =>
      name.length <= longest && this.rule.legalise(name) === name && this.isFree(name);
    return wanted
      .map((name) => (isLegal(name) ? this.take(name) : undefined))
      .map((kept, index) => kept ?? this.fresh(wanted[index]));
  }

  /** Like `allot`, by original name. `fixed` gives the names that the dialect prescribes. */
  map(
    names: readonly string[],
    fixed: ReadonlyMap<string, string> = new Map(),
    wanted: (name: string) => string = (name) => name,
  ): Map<string, string> {
    for (const name of fixed.values()) this.take(name);
    const open = names.filter((name) => !fixed.has(name));
    const allotted = this.allot(open.map(wanted));
    return new Map([...fixed, ...open.map((name, index) => [name, allotted[index]] as const)]);
  }

  private isFree(name: string): boolean {
    return !this.taken.has(this.keyOf(name)) && !this.rule.reserved?.test(name);
  }

  private keyOf(name: string): string {
    return this.rule.ignoresCase ? name.toUpperCase() : name;
  }
}
