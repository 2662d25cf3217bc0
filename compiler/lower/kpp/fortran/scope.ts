import type {
  CallReference,
  DeferredError,
  FortranAttribute,
  Subprogram,
  UseStatement,
} from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import type { DataType, DerivedType, Scalar, SubscriptRange } from "./value.js";

/** A number, or the name of an index whose value only KPP or a host knows, such as ind_O3. */
export type Subscript = number | string;

/** Where one scalar or one structure is stored. */
export interface StorageAddress {
  readonly variable: FortranVariable;
  readonly subscripts: readonly Subscript[];
  /** The element as it was written, whose subscript may name a photolysis rate. */
  readonly written?: CallReference;
}

/** What a designator stands for: a variable, an element, a section or a component. */
export interface DataObject {
  readonly name: string;
  readonly type?: DataType;
  /** One range for each dimension, and so none for a scalar. Absent if the rank is not known. */
  readonly bounds?: readonly SubscriptRange[];
  /** The variables that hold its values. */
  readonly storage: readonly FortranVariable[];
  /** Whether it is all of the one variable that holds it. */
  readonly isWhole: boolean;
  address(subscripts: readonly Subscript[], span: Span): StorageAddress;
  /** For an element of an array: the element that is `offset` places further on. */
  following?(offset: number, span: Span): StorageAddress;
}

/** When a value was stored: by a declaration, in INIT, or while the rates are refreshed. */
export type StoragePhase = "declaration" | "start" | "refresh";

export interface StoredValue {
  readonly value: Scalar;
  /** Absent from the value of every element that has none of its own. */
  readonly subscripts?: readonly Subscript[];
  readonly phase: StoragePhase;
}

export function keyOf(subscripts: readonly Subscript[] | undefined): string {
  return subscripts ? subscripts.join().toUpperCase() : "*";
}

/** The components of an array of structures are arrays too: a(1)%b(2) is element (1, 2) of a%b. */
export class FortranVariable implements DataObject {
  type?: DataType;
  bounds?: readonly SubscriptRange[];
  readonly attributes = new Set<FortranAttribute>();
  /** By `keyOf` the subscripts. */
  readonly values = new Map<string, StoredValue>();
  readonly components = new Map<string, FortranVariable>();
  /** The actual argument, or the part of a COMMON block, whose storage it uses. */
  association?: Pick<DataObject, "address" | "storage">;
  /** Evaluates its declaration, which may use names that are declared further down. */
  completeDeclaration?: () => void;
  /** Its name in its first declaration. */
  declaredAt?: Span;
  /** Where it was last set by a statement. */
  assignedAt?: Span;
  /** Why no value of it can be trusted. */
  error?: DeferredError;
  /** Its bounds are not declared, but an element has been set. */
  hasElements = false;
  /** It is one of KPP's global variables, or declared in a GLOBAL block. */
  isModelGlobal = false;
  isInCommon = false;
  isDummy = false;
  /** An optional dummy argument that the call leaves out. */
  isAbsent = false;
  isRead = false;

  constructor(
    readonly name: string,
    readonly home: FortranScope,
    /** The structure that it is a component of. */
    readonly parent?: FortranVariable,
  ) {}

  get root(): FortranVariable {
    return this.parent?.root ?? this;
  }

  get isArray(): boolean {
    return this.hasElements || (this.bounds?.length ?? 0) > 0;
  }

  get isWhole(): boolean {
    return !this.association;
  }

  get storage(): readonly FortranVariable[] {
    return this.association?.storage ?? [this];
  }

  /** Whether a declaration names it or a statement has set it, so that it is more than a mention. */
  get isDefined(): boolean {
    const { root } = this;
    return root.home.variables.get(root.name.toUpperCase()) === root;
  }

  /** Whether only its own subprogram can set it, so that no host gives it a value. */
  get isLocal(): boolean {
    const { root } = this;
    return root.home.kind === "call" && root.isDefined && !root.isInCommon;
  }

  /** Whether it keeps its value from one call to the next. */
  get isPersistent(): boolean {
    const { root } = this;
    return root.home.kind !== "call" || root.isInCommon || root.attributes.has("SAVE");
  }

  get hasValue(): boolean {
    const isSet = ({ values, components, error }: FortranVariable): boolean =>
      values.size > 0 || error !== undefined || [...components.values()].some(isSet);
    return this.storage.some(isSet);
  }

  address(subscripts: readonly Subscript[], span: Span): StorageAddress {
    return this.association?.address(subscripts, span) ?? { variable: this, subscripts };
  }

  component(name: string): FortranVariable {
    const key = name.toUpperCase();
    if (!this.components.has(key)) {
      const component = new FortranVariable(`${this.name}%${name}`, this.home, this);
      const definition = this.type?.definition?.components.get(key);
      component.type = definition?.type;
      component.bounds = definition?.bounds;
      this.components.set(key, component);
    }
    return this.components.get(key)!;
  }
}

export interface Routine {
  readonly syntax: Subprogram;
  readonly home: FortranScope;
  /** Its arguments and its result have the types that those names have in its home. */
  readonly isStatementFunction?: boolean;
}

/** `block` is that of INIT or RCONST, whose new names are added to the model's. */
export type ScopeKind = "model" | "block" | "module" | "call";

const DEFAULT_INTEGER: DataType = { base: "integer", bytes: 4 };
const DEFAULT_REAL: DataType = { base: "real", bytes: 4 };

export function startsWithIntegerLetter(name: string): boolean {
  return /^[I-N]/i.test(name);
}

type ScopeTable<T> = (scope: FortranScope) => Map<string, T>;

/** The names of the model, of a module or of one call. The tables are by upper-case name. */
export class FortranScope {
  readonly variables = new Map<string, FortranVariable>();
  readonly routines = new Map<string, Routine>();
  readonly types = new Map<string, () => DerivedType | undefined>();
  readonly imports: { readonly from: FortranScope; readonly use: UseStatement }[] = [];
  /** The names that are declared PUBLIC (true) or PRIVATE (false). */
  readonly access = new Map<string, boolean>();
  isPublicByDefault = true;
  /** The types by first letter of its IMPLICIT statements. Empty after IMPLICIT NONE. */
  implicitTypes?: Map<string, DataType>;
  /** No IMPLICIT NONE of KPP's encloses it, as none does a module or a Fortran 77 function. */
  isProgramUnit = false;
  /** It uses a module that is not there, which could declare any name. */
  usesMissingModule = false;
  /** The names that it imports by name from such a module. */
  readonly hostNames = new Set<string>();
  /** After a bare SAVE: where its variables are kept between calls. */
  savedVariables?: Map<string, FortranVariable>;
  /** The names in the statements of a subprogram that contains others. */
  namesInBody?: ReadonlySet<string>;
  hasReturned = false;
  private readonly mentioned = new Map<string, FortranVariable>();

  constructor(
    readonly kind: ScopeKind,
    readonly parent?: FortranScope,
  ) {}

  get model(): FortranScope {
    return this.parent?.model ?? this;
  }

  /** Where its new names go. */
  get owner(): FortranScope {
    return this.kind === "block" ? this.model : this;
  }

  /** For reading, the model's names are visible everywhere, also with no USE. */
  variable(name: string): FortranVariable | undefined {
    const key = name.toUpperCase();
    for (const scope of this.enclosing()) {
      const variable = scope.visibleVariable(key);
      if (variable || scope.routines.has(key)) return variable;
    }
    return undefined;
  }

  routine(name: string): Routine | undefined {
    return this.lookUp(name, (scope) => scope.routines);
  }

  derivedType(name: string): DerivedType | undefined {
    return this.lookUp(name, (scope) => scope.types)?.();
  }

  /** The value that the source has given to a scalar. */
  valueOf(name: string): Scalar | undefined {
    const variable = this.variable(name);
    if (!variable || variable.isArray || variable.storage[0].isArray) return undefined;
    const { values } = variable.storage[0];
    return (values.get(keyOf([])) ?? values.get(keyOf(undefined)))?.value;
  }

  /**
   * The variable that a statement here would set. Where implicit typing holds, a name that is not
   * in scope by Fortran's own rules is a new local, even if the model has a variable of that name.
   */
  variableToSet(
    name: string,
    isLocalByDefault = this.implicitType(name) !== undefined,
  ): FortranVariable {
    if (!isLocalByDefault || this.owner.kind === "model") {
      return this.variable(name) ?? this.mention(name);
    }
    let seesModel = true;
    for (const scope of this.enclosing()) {
      const variable = scope.visibleVariable(name.toUpperCase());
      const isOwn = scope.owner.kind !== "model";
      if (variable && (isOwn || (seesModel && variable.isModelGlobal))) return variable;
      seesModel &&= !scope.isProgramUnit;
    }
    return this.mention(name);
  }

  /** The variable for a name that is not declared. It is defined once it is set. */
  mention(name: string): FortranVariable {
    const key = name.toUpperCase();
    const home = this.parent?.namesInBody?.has(key) ? this.parent : this.owner;
    if (!home.mentioned.has(key)) {
      const variable = new FortranVariable(name, home);
      variable.type = (home === this.parent ? home : this).implicitType(name);
      home.mentioned.set(key, variable);
    }
    return home.mentioned.get(key)!;
  }

  /** This scope's own variable of that name, which is added if it is new. */
  define(name: string): FortranVariable {
    const key = name.toUpperCase();
    if (!this.variables.has(key)) {
      const variable = this.mentioned.get(key) ?? new FortranVariable(name, this);
      this.variables.set(key, variable);
    }
    return this.variables.get(key)!;
  }

  /** The type that a name has by its first letter; undefined where implicit typing does not hold. */
  implicitType(name: string): DataType | undefined {
    const byDefault = startsWithIntegerLetter(name) ? DEFAULT_INTEGER : DEFAULT_REAL;
    if (this.enclosing().some(({ hostNames }) => hostNames.has(name.toUpperCase())))
      return undefined;
    let hasRules = false;
    for (const { implicitTypes, usesMissingModule, isProgramUnit, kind } of this.enclosing()) {
      const type = implicitTypes?.get(name[0].toUpperCase());
      if (type) return type;
      if (implicitTypes?.size === 0 || kind === "model") break;
      hasRules ||= implicitTypes !== undefined;
      if (usesMissingModule && !hasRules) break;
      if (isProgramUnit) return byDefault;
    }
    return hasRules ? byDefault : undefined;
  }

  /** For suggestions. */
  names(table: "variables" | "routines"): string[] {
    const scopes = this.enclosing().flatMap((scope) => [
      scope,
      ...scope.imports.map(({ from }) => from),
    ]);
    return scopes.flatMap((scope) => [...scope[table].keys()]);
  }

  /** This scope, and each one around it. */
  private enclosing(): FortranScope[] {
    return [this, ...(this.parent?.enclosing() ?? [])];
  }

  private visibleVariable(key: string): FortranVariable | undefined {
    const variable = this.visible(key, (scope) => scope.variables);
    const complete = variable?.completeDeclaration;
    if (complete) {
      variable.completeDeclaration = undefined;
      complete();
    }
    return variable;
  }

  private lookUp<T>(name: string, table: ScopeTable<T>): T | undefined {
    return this.visible(name.toUpperCase(), table) ?? this.parent?.lookUp(name, table);
  }

  /** Its own entry, or one that it imports. `searched` ends a cycle of modules. */
  private visible<T>(
    key: string,
    table: ScopeTable<T>,
    searched?: Map<FortranScope, string>,
  ): T | undefined {
    const own = table(this).get(key);
    if (own) return own;
    for (const { from, use } of this.imports) {
      const isHidden = use.only || [...use.names.values()].includes(key);
      const remote = use.names.get(key) ?? (isHidden ? undefined : key);
      if (!remote || !(from.access.get(remote) ?? from.isPublicByDefault)) continue;
      if (searched?.get(from) === remote) continue;
      searched = (searched ?? new Map<FortranScope, string>()).set(from, remote);
      const found =
        from.kind === "model"
          ? from.modelGlobal(remote, table)
          : from.visible(remote, table, searched);
      if (found) return found;
    }
    return undefined;
  }

  /** What KPP's generated modules export: not the variables of INIT and RCONST. */
  private modelGlobal<T>(key: string, table: ScopeTable<T>): T | undefined {
    const found = table(this).get(key);
    return found instanceof FortranVariable && !found.isModelGlobal ? undefined : found;
  }
}
