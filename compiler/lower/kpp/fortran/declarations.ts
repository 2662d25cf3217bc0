// Takes in the specification statements of the model, of a module or of one call.
import { GENERATED_MODULE } from "../../../../grammar/fortran/parse.js";
import {
  deferredError,
  isSpecification,
  unsupported,
  type DeclaredName,
  type DeferredError,
  type FortranAttribute,
  type FortranDeclaration,
  type FortranStatement,
  type Subprogram,
  type UseStatement,
} from "../../../../grammar/fortran/syntax.js";
import { textOf } from "../../../../io/source.js";
import { writeObject } from "./access.js";
import { associate, type PassedArgument } from "./arguments.js";
import { joinCommonBlock } from "./common-blocks.js";
import type { FortranContext } from "./context.js";
import { applyData, namesInData } from "./data.js";
import { evaluateBounds, evaluateDerivedType, evaluateType } from "./declared-types.js";
import { catchError, EvaluationError, reportErrors } from "./errors.js";
import { FortranScope, type FortranVariable } from "./scope.js";
import { defaultValue } from "./types.js";
import type { DerivedType } from "./value.js";

/** All that the statements of one scope say about a name. */
interface MergedDeclaration extends DeclaredName {
  readonly attributes: ReadonlySet<FortranAttribute>;
  readonly error?: DeferredError;
}

/** What a call adds to the declarations of its subprogram. */
export interface Activation {
  readonly subprogram: Subprogram;
  /** By the upper-case name of each dummy argument; undefined for one that is left out. */
  readonly passed: ReadonlyMap<string, PassedArgument | undefined>;
  /** A statement function's arguments and result take their types from here. */
  readonly typesFrom?: FortranScope;
}

/** Takes in a block that is never run: that of a module, or GLOBAL, RATES and UTIL. */
export function specifyUnit(
  statements: readonly FortranStatement[],
  context: FortranContext,
): void {
  const { diagnostics } = context.program;
  declare(statements.filter(isSpecification), context);
  for (const statement of statements) {
    if (statement.kind === "error") skipUnreadDeclaration(statement, context);
    else if (!isSpecification(statement) && statement.kind !== "module") {
      const message = "this statement stands outside any function or subroutine";
      diagnostics.report("syntax", message, statement.span);
    }
  }
}

/** A declaration that is not understood could give any variable that it names another value. */
function skipUnreadDeclaration(error: DeferredError, { scope, program }: FortranContext): void {
  const { diagnostics } = program;
  const text = textOf(error.span);
  if (error.code === "file-not-found" || /^#\s*(else|elif|endif)/.test(text)) return;
  if (error.code === "syntax") return reportErrors([error], diagnostics);
  if (text.startsWith("#")) {
    const message =
      "no preprocessor runs, so this line has no effect, and the code of every branch is read";
    return diagnostics.report("ignored-text", message, error.span);
  }
  for (const name of text.toUpperCase().match(/\w+/g) ?? []) {
    const variable = scope.variables.get(name);
    if (variable && !variable.attributes.has("PARAMETER")) variable.error = error;
  }
  diagnostics.report("ignored-text", `this declaration is not read: ${error.message}`, error.span);
}

export function declare(
  statements: readonly FortranStatement[],
  context: FortranContext,
  activation?: Activation,
): void {
  const { scope, program } = context;
  const merged = new Map<string, MergedDeclaration>();
  const add = (declared: DeclaredName, attributes: readonly FortranAttribute[] = []): void => {
    const key = declared.name.text.toUpperCase();
    merged.set(key, merge(merged.get(key), declared, attributes));
  };
  const commonBlocks = new Map<string, string[]>();
  const { dummies = [], result } = activation?.subprogram ?? {};
  for (const name of result ? [...dummies, result] : dummies) add({ name });

  for (const statement of statements) {
    if (statement.kind === "use") importModule(statement, context);
    if (statement.kind === "subprogram") defineRoutine(statement, context);
    if (statement.kind === "type") defineType(statement, context);
    if (statement.kind === "data")
      for (const name of namesInData(statement)) add({ name }, ["SAVE"]);
    if (statement.kind === "equivalence") for (const name of statement.names) add({ name });
    if (statement.kind !== "declaration") continue;
    if (applyAccessOrSave(statement, context, activation)) continue;
    for (const declared of statement.names) {
      add(declared, statement.attributes);
      const block = declared.commonBlock;
      if (block !== undefined)
        commonBlocks.set(block, [...(commonBlocks.get(block) ?? []), declared.name.text]);
    }
  }
  const variables = Array.from(merged.values(), (declaration) =>
    createVariable(declaration, commonBlocks, context, activation),
  );
  // The kinds in an IMPLICIT statement may be parameters, which may in turn be typed by it.
  for (const statement of statements.filter((each) => each.kind === "implicit")) {
    scope.implicitTypes ??= new Map();
    for (const [letter, type] of statement.types)
      scope.implicitTypes.set(letter, evaluateType(type, context));
  }
  for (const { name } of variables) scope.variable(name);

  for (const statement of statements) {
    if (statement.kind === "data") applyData(statement, context);
    if (statement.kind === "block-data")
      specifyUnit(statement.body, { program, scope: createProgramUnit(scope) });
    if (statement.kind !== "equivalence") continue;
    const error = unsupported("the statement EQUIVALENCE", statement.span);
    for (const { text } of statement.names) {
      const { storage, isInCommon } = scope.variable(text)!;
      // Through COMMON, the overlap can reach past the variable into its neighbours.
      const neighbours = isInCommon
        ? [...program.commonBlocks.values()].filter((block) => block.includes(storage[0]))
        : [];
      for (const variable of [...storage, ...neighbours.flat()]) variable.error = error;
    }
  }
}

function merge(
  earlier: MergedDeclaration | undefined,
  declared: DeclaredName,
  attributes: readonly FortranAttribute[],
): MergedDeclaration {
  const { name } = declared;
  const conflict =
    earlier?.initial && declared.initial
      ? "is given a value twice"
      : earlier?.type && declared.type && earlier.type.base !== declared.type.base
        ? "is declared with two types"
        : undefined;
  return {
    name: earlier?.name ?? name,
    type: declared.type ?? earlier?.type,
    dimensions: declared.dimensions ?? earlier?.dimensions,
    initial: declared.initial ?? earlier?.initial,
    commonBlock: declared.commonBlock ?? earlier?.commonBlock,
    attributes: new Set([...(earlier?.attributes ?? []), ...attributes]),
    error: conflict
      ? deferredError("redeclared", `${name.text} ${conflict}`, name.span)
      : earlier?.error,
  };
}

/** Applies PUBLIC, PRIVATE and a bare SAVE, and says whether the statement does nothing else. */
function applyAccessOrSave(
  { attributes, names }: FortranDeclaration,
  context: FortranContext,
  activation?: Activation,
): boolean {
  const { scope } = context;
  const access = attributes.find((each) => each === "PUBLIC" || each === "PRIVATE");
  if (access && scope.kind === "module") {
    if (names.length === 0) scope.isPublicByDefault = access === "PUBLIC";
    for (const { name } of names) scope.access.set(name.text.toUpperCase(), access === "PUBLIC");
  }
  if (activation && names.length === 0 && attributes.includes("SAVE")) {
    scope.savedVariables = getSavedVariables(activation, context);
    for (const [key, variable] of scope.savedVariables) scope.variables.set(key, variable);
  }
  return access !== undefined && names.every(({ type }) => !type);
}

function getSavedVariables(
  { subprogram }: Activation,
  { program }: FortranContext,
): Map<string, FortranVariable> {
  if (!program.savedVariables.has(subprogram)) program.savedVariables.set(subprogram, new Map());
  return program.savedVariables.get(subprogram)!;
}

function createVariable(
  declaration: MergedDeclaration,
  commonBlocks: ReadonlyMap<string, readonly string[]>,
  context: FortranContext,
  activation?: Activation,
): FortranVariable {
  const { scope } = context;
  const { name, attributes, initial, commonBlock } = declaration;
  const key = name.text.toUpperCase();
  const isDummy = activation?.passed.has(key) ?? false;
  const isOwnLocal =
    !isDummy &&
    commonBlock === undefined &&
    activation?.subprogram.result?.text.toUpperCase() !== key;
  const isSaved =
    isOwnLocal &&
    !attributes.has("PARAMETER") &&
    (attributes.has("SAVE") || initial !== undefined || scope.savedVariables !== undefined);
  const saved = activation && isSaved ? getSavedVariables(activation, context) : undefined;
  const earlier = saved?.get(key);
  if (earlier) scope.variables.set(key, earlier);

  // What INIT or RCONST declares again hides the model's variable of that name.
  const isRedeclared = declaration.type && scope.owner.variables.get(key)?.declaredAt;
  const variable = (isRedeclared ? scope : scope.owner).define(name.text);
  saved?.set(key, variable);
  variable.isDummy = isDummy;
  variable.isModelGlobal ||= scope.kind === "model";
  variable.declaredAt ??= name.span;
  variable.error ??= declaration.error;
  for (const attribute of attributes) variable.attributes.add(attribute);
  if (saved) variable.attributes.add("SAVE");
  variable.completeDeclaration = () => {
    completeVariable(variable, declaration, context, activation);
    if (commonBlock === undefined) return;
    const names = commonBlocks.get(commonBlock)!;
    const members = names.slice(0, names.findIndex((each) => each.toUpperCase() === key) + 1);
    joinCommonBlock(
      commonBlock,
      members.map((each) => scope.variable(each)!),
      name.span,
      context.program,
    );
  };
  return variable;
}

function completeVariable(
  variable: FortranVariable,
  { name, type, dimensions, initial, attributes }: MergedDeclaration,
  context: FortranContext,
  activation?: Activation,
): void {
  const { scope, program } = context;
  variable.type = type
    ? evaluateType(type, context)
    : (variable.type ??
      activation?.typesFrom?.variable(name.text)?.type ??
      scope.implicitType(name.text));
  const passed = activation?.passed.get(name.text.toUpperCase());
  if (passed) associate(variable, dimensions, passed, context);
  else if (attributes.has("POINTER") || attributes.has("ALLOCATABLE")) {
    variable.bounds = dimensions?.map(() => ({})) ?? [];
  } else
    variable.bounds = dimensions ? evaluateBounds(dimensions, context) : (variable.bounds ?? []);
  variable.isAbsent = variable.isDummy && !passed && !scope.routines.has(name.text.toUpperCase());

  if (variable.isDummy ? !passed || !attributes.has("INTENT(OUT)") : variable.assignedAt) return;
  const value = initial
    ? program.evaluate(initial, context)
    : defaultValue(variable.type, name.span);
  if (!value) return;
  if (attributes.has("PARAMETER") && dimensions?.[0].isAssumedSize && "shape" in value) {
    const { lower = 1 } = variable.bounds![0];
    variable.bounds = [{ lower, upper: lower + value.elements.length - 1 }];
  }
  catchError(
    () =>
      writeObject(variable, value, name.span, context, {
        phase: passed ? undefined : "declaration",
      }),
    (error) => {
      if (passed) throw new EvaluationError(error);
      variable.error = error;
    },
  );
}

function createProgramUnit(scope: FortranScope): FortranScope {
  const unit = new FortranScope("module", scope.model);
  unit.isProgramUnit = true;
  return unit;
}

export function importModule(use: UseStatement, { scope, program }: FortranContext): void {
  const key = use.module.text.toUpperCase();
  const syntax = program.moduleFiles.get(key);
  if (syntax && !program.modules.has(key)) {
    const module = createProgramUnit(scope);
    program.modules.set(key, module);
    program.budget.nested(syntax.span, () => specifyUnit(syntax.body, { program, scope: module }));
  }
  const { owner } = scope;
  const isModel = GENERATED_MODULE.test(key) && /_(GLOBAL|MODEL|RATES|UTIL)/.test(key);
  const from = program.modules.get(key) ?? (isModel ? scope.model : undefined);
  if (from) owner.imports.push({ from, use });
  const isIncomplete = from
    ? from.usesMissingModule
    : program.moduleFiles.missing.has(key.toLowerCase());
  owner.usesMissingModule ||= isIncomplete && !use.only && from?.kind !== "model";
  // A name that is listed but not there is declared by the host, in a type that is not known.
  if (from || !isIncomplete) return;
  for (const name of use.names.keys()) owner.hostNames.add(name);
}

function defineRoutine(syntax: Subprogram, { scope }: FortranContext): void {
  const { owner: home } = scope;
  const { name } = syntax;
  const key = name.text.toUpperCase();
  const twice = deferredError("redeclared", `${name.text} is defined twice`, name.span);
  home.routines.set(key, {
    home,
    syntax: home.routines.has(key) ? { ...syntax, body: [twice] } : syntax,
  });
}

function defineType(
  syntax: Extract<FortranStatement, { kind: "type" }>,
  context: FortranContext,
): void {
  let definition: DerivedType | undefined;
  let isStarted = false;
  context.scope.owner.types.set(syntax.name.text.toUpperCase(), () => {
    // A pointer to a type within that type meets no definition yet, and stays opaque.
    if (isStarted) return definition;
    isStarted = true;
    return (definition = context.program.budget.nested(syntax.span, () =>
      evaluateDerivedType(syntax, context),
    ));
  });
}
