import {
  entry,
  integers,
  loop,
  offset,
  setIndex,
  variable,
  type Block,
  type Index,
  type Statement,
} from "../program.js";

/** A loop over rows of integers, which `body` gets as the index variables that `fields` names. */
export function eachRow(
  name: string,
  fields: readonly string[],
  rows: readonly (readonly number[])[],
  body: (...values: Index[]) => Statement[],
): Block[] {
  if (rows.length === 0) return [];
  const table = integers(name, rows.flat());
  const statement = loop("at", [0, table.values.length, fields.length], (at) => [
    ...fields.map((field, position) => setIndex(field, entry(table, offset(at, position)))),
    ...body(...fields.map(variable)),
  ]);
  return [{ note: `Each row of the table: ${fields.join(", ")}`, statements: [statement] }];
}
