import type { FortranProcedure, TypeName, Use } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import type { Scalar } from "./value.js";

/** A number, or the name of an index whose value only KPP or a host knows, such as ind_O3. */
export type Subscript = number | string;

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export class Variable {
  /** Absent if the variable is not declared. */
  type?: TypeName;
  isArray = false;
  /** Absent if they are not known. */
  bounds?: readonly Bounds[];
  /** Set by a PARAMETER, an initial value or DATA. */
  isInitialised = false;
  /** A dummy argument whose changes the caller does not see. */
  isByValue = false;
  /** The value of every element that has none of its own, after a fault in the whole array. */
  spoilt?: Scalar;
  /** The name of the caller's array that a dummy argument stands for. */
  alias?: string;
  /** Where it was last set. */
  assignedAt?: Span;
  /** By `keyOf` the subscripts. */
  readonly cells = new Map<string, Scalar>();

  constructor(
    readonly name: string,
    readonly home: Namespace,
  ) {}

  get hasValue(): boolean {
    return this.cells.size > 0 || this.spoilt !== undefined;
  }
}

export function keyOf(subscripts: readonly Subscript[]): string {
  return subscripts.join().toUpperCase();
}

export interface Routine {
  readonly syntax: FortranProcedure;
  readonly home: Namespace;
}

/** The names of the model, of a module or of one call. Fortran ignores case. */
export class Namespace {
  readonly variables = new Map<string, Variable>();
  readonly routines = new Map<string, Routine>();
  readonly imports: { readonly from: Namespace; readonly use: Use }[] = [];
  /** Whether a name is public. The empty name holds the default. */
  readonly access = new Map<string, boolean>();

  constructor(
    readonly parent?: Namespace,
    /** For a call: how many undecided IFs enclose it. */
    readonly call?: { readonly branches: number },
  ) {}

  variable(name: string): Variable | undefined {
    return this.lookUp(name.toUpperCase(), (space) => space.variables);
  }

  routine(name: string): Routine | undefined {
    return this.lookUp(name.toUpperCase(), (space) => space.routines);
  }

  /** The value that the source has given to a scalar. */
  valueOf(name: string): Scalar | undefined {
    const variable = this.variable(name);
    return variable?.cells.get("") ?? variable?.spoilt;
  }

  /** The variable of this namespace itself, which is added if it is new. */
  own(name: string): Variable {
    const key = name.toUpperCase();
    if (!this.variables.has(key)) this.variables.set(key, new Variable(name, this));
    return this.variables.get(key)!;
  }

  /** For suggestions. */
  names(table: "variables" | "routines"): string[] {
    const spaces = [this, ...this.imports.map(({ from }) => from)];
    const own = spaces.flatMap((space) => [...space[table].keys()]);
    return [...own, ...(this.parent?.names(table) ?? [])];
  }

  private lookUp<T>(key: string, table: (space: Namespace) => Map<string, T>): T | undefined {
    return this.visible(key, table) ?? this.parent?.lookUp(key, table);
  }

  private visible<T>(
    key: string,
    table: (space: Namespace) => Map<string, T>,
    searched?: Set<Namespace>,
  ): T | undefined {
    const own = table(this).get(key);
    if (own) return own;
    for (const { from, use } of this.imports) {
      const remote = use.names.get(key) ?? (use.only ? undefined : key);
      if (!remote || (from.access.get(remote) ?? from.access.get("")) === false) continue;
      if (searched?.has(from)) continue;
      const found = from.visible(remote, table, (searched ??= new Set()).add(from));
      if (found) return found;
    }
    return undefined;
  }
}
