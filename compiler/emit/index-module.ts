import type { Description } from "./describe.js";
import type { ModuleDraft } from "./files.js";
import { literal } from "./literal.js";
import { MODEL_TYPE, nameTypes } from "./name-types.js";

/** Past this many reactions, their list is JSON text: as code it would take minutes to check. */
const MAX_LISTED_REACTIONS = 2000;

/** The module that users import: the model's names as types, its description, and its `kernel`. */
export function indexModule(
  description: Description,
  imports: readonly string[],
  kernel: string,
): ModuleDraft {
  const { species, constants, photolysis, inputs, reactions, ...rest } = description;
  const fields = Object.entries({ ...rest, species, constants, photolysis, inputs });
  const reactionList =
    reactions.length > MAX_LISTED_REACTIONS
      ? `JSON.parse(${literal(JSON.stringify(reactions))}) as Model["reactions"]`
      : `[${reactions.map(literal).join(",\n")}]`;
  return {
    name: "index",
    purpose: 'The model, for createBox and createCells of "mechc/runtime".',
    statements: [
      ['import type { Model } from "mechc/runtime";', ...imports, "\n"].join("\n"),
      nameTypes(description),
      `\nconst model: ${MODEL_TYPE} = {
        ${fields.map(([field, value]) => `${field}: ${literal(value)},`).join("\n")}
        reactions: ${reactionList},
        kernel: ${kernel},
      };\n`,
      "export default model;",
    ],
  };
}
