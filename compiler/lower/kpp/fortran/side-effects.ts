// What a subprogram could have changed, for when it cannot be run to its end.
import {
  baseName,
  isDesignator,
  type CallReference,
  type DeferredError,
  type Subprogram,
} from "../../../../grammar/fortran/syntax.js";
import { allNodes, type FortranNode } from "../../../../grammar/fortran/walk.js";
import { textOf } from "../../../../io/source.js";
import { invalidate } from "./access.js";
import type { FortranContext } from "./context.js";
import { importModule } from "./declarations.js";
import { FortranScope, type Routine } from "./scope.js";

const upper = (name: string): string => name.toUpperCase();

/** Finds what subprograms may set, by reading them. Each is read once. */
class EffectFinder {
  /** For each subprogram met: the upper-case names that it may set, and where those are looked up. */
  readonly found = new Map<Subprogram, { names: Set<string>; scope: FortranScope }>();

  constructor(private readonly context: FortranContext) {}

  namesSetBy({ syntax, home }: Routine): ReadonlySet<string> {
    if (!this.found.has(syntax)) {
      const { program } = this.context;
      const scope = new FortranScope("call", home);
      const names = new Set<string>();
      this.found.set(syntax, { names, scope });
      for (const statement of syntax.body) {
        if (statement.kind === "use") importModule(statement, { program, scope });
      }
      // What a contained subprogram sets is counted as set by its host.
      const statements = syntax.body.flatMap((each) =>
        each.kind === "subprogram" ? each.body : each,
      );
      program.budget.nested(syntax.span, () => {
        for (const node of allNodes(statements)) {
          for (const name of this.namesSetAt(node, scope)) names.add(upper(name));
        }
      });
      for (const statement of syntax.body) {
        if (statement.kind !== "declaration" || !statement.attributes.includes("INTENT(IN)"))
          continue;
        for (const { name } of statement.names) names.delete(upper(name.text));
      }
    }
    return this.found.get(syntax)!.names;
  }

  /** The variables that a call passes to dummy arguments that may be set. */
  argumentsSetBy(call: CallReference, routine: Routine | undefined): string[] {
    const names = routine && this.namesSetBy(routine);
    return call.operands.flatMap((operand, position) => {
      const dummy =
        operand.kind === "keyword" ? operand.name : routine?.syntax.dummies.at(position)?.text;
      const actual = operand.kind === "keyword" ? operand.value : operand;
      const maySet = !names || names.has(upper(dummy ?? ""));
      return maySet && isDesignator(actual) ? [baseName(actual)] : [];
    });
  }

  namesSetAt(node: FortranNode, scope: FortranScope): readonly string[] {
    switch (node.kind) {
      case "assignment":
        return [baseName(node.target)];
      case "do":
        return node.control ? [node.control.counter.name] : [];
      case "output":
        return node.changed;
      case "error":
        return (
          textOf(node.span)
            .replace(/'[^']*'|"[^"]*"/g, "")
            .match(/[A-Z]\w*/gi) ?? []
        );
      case "call-statement":
        return this.argumentsSetBy(node.call, scope.routine(node.call.name));
      case "call": {
        const routine = scope.routine(node.name);
        return routine ? this.argumentsSetBy(node, routine) : [];
      }
      default:
        return [];
    }
  }
}

/** Whether a subprogram may set one of its dummy arguments. */
export function maySetDummy(routine: Routine, dummy: string, context: FortranContext): boolean {
  return new EffectFinder(context).namesSetBy(routine).has(upper(dummy));
}

/** Makes an error of every variable that a call could have set, itself or through further calls. */
export function invalidateEffects(
  routine: Routine,
  call: CallReference,
  error: DeferredError,
  context: FortranContext,
): void {
  const { commonBlocks, savedVariables } = context.program;
  const finder = new EffectFinder(context);
  const variables = finder
    .argumentsSetBy(call, routine)
    .map((name) => context.scope.variable(name));
  for (const [subprogram, { names, scope }] of finder.found) {
    const declared = subprogram.body.flatMap((each) =>
      each.kind === "declaration" ? each.names : [],
    );
    const locals = new Set(
      [...subprogram.dummies, ...declared.map(({ name }) => name)].map(({ text }) => upper(text)),
    );
    for (const name of names) {
      variables.push(
        locals.has(name) ? savedVariables.get(subprogram)?.get(name) : scope.variable(name),
      );
    }
    for (const { name, commonBlock } of declared) {
      if (commonBlock === undefined || !names.has(upper(name.text))) continue;
      variables.push(...(commonBlocks.get(commonBlock) ?? []));
    }
  }
  for (const variable of new Set(variables)) {
    if (!variable || variable.isAbsent || variable.attributes.has("PARAMETER")) continue;
    if (variable.storage.every(({ isDefined }) => isDefined)) invalidate(variable, error, context);
  }
}
