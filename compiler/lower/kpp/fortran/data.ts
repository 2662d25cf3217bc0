import {
  baseName,
  isDesignator,
  type DataStatement,
  type ListItem,
} from "../../../../grammar/fortran/syntax.js";
import type { Word } from "../../../../io/source.js";
import { writeAddress } from "./access.js";
import { allAddresses } from "./arrays.js";
import { evaluateInteger, evaluateScalar, type FortranContext } from "./context.js";
import { locate } from "./designators.js";
import { catchError, EvaluationError, fail } from "./errors.js";
import { forEachListItem } from "./lists.js";
import type { StorageAddress } from "./scope.js";
import type { Scalar } from "./value.js";

/** The variables that a DATA statement gives values. */
export function namesInData({ groups }: DataStatement): Word[] {
  const namesIn = (item: ListItem): Word[] => {
    if (item.kind === "implied-do") return item.items.flatMap(namesIn);
    return isDesignator(item) ? [{ text: baseName(item), span: item.span }] : [];
  };
  return groups.flatMap(({ targets }) => targets.flatMap(namesIn));
}

/** Gives the values of a DATA statement to the variables that no statement has set yet. */
export function applyData(statement: DataStatement, context: FortranContext): void {
  const { budget } = context.program;
  const { groups, span } = statement;
  const applyGroup = ({ targets, values }: DataStatement["groups"][number]): void => {
    const addresses: StorageAddress[] = [];
    forEachListItem(targets, context, (target, inner) => {
      if (target.kind === "error") throw new EvaluationError(target);
      if (!isDesignator(target)) fail("syntax", "expected a variable", target.span);
      for (const address of allAddresses(locate(target, inner), span, budget))
        addresses.push(address);
    });
    const scalars = values.flatMap(({ repeat, value }) => {
      const count = repeat ? Math.max(0, evaluateInteger(repeat, context, "a repeat count")) : 1;
      budget.spend(count, span);
      return Array<Scalar>(count).fill(evaluateScalar(value, context));
    });
    if (scalars.length !== addresses.length) {
      fail(
        "invalid-value",
        `${scalars.length} values cannot fill ${addresses.length} places`,
        span,
      );
    }
    addresses.forEach((address, at) => {
      if (!address.variable.root.assignedAt)
        writeAddress(address, scalars[at], span, context, "declaration");
    });
  };
  catchError(
    () => groups.forEach(applyGroup),
    (error) => {
      for (const { text } of namesInData(statement)) {
        for (const variable of context.scope.variable(text)!.storage) variable.error = error;
      }
    },
  );
}
