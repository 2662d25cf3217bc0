import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { layerOrder, noCycle } from "./scripts/lint/import-order.js";

/** Forbids the imports that match `regex` in `files`. */
const forbid = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

/** Forms whose only effect is to pack several things into one line. */
const PACKED_LINES = [
  {
    selector: "ObjectExpression > SpreadElement > ObjectExpression",
    message: "Write these properties in the object itself.",
  },
  {
    selector: "SpreadElement > ArrayExpression",
    message: "Write these elements in the list itself.",
  },
  {
    selector:
      "VariableDeclarator[id.type=ArrayPattern] > ArrayExpression.init:not(:has(> SpreadElement))",
    message: "Declare each variable by itself.",
  },
  { selector: "TSUnionType > TSUnionType", message: "Write these members in the union itself." },
];

export default defineConfig(
  globalIgnores(["dist", "build", "test/release/0.1.0"]),
  js.configs.recommended,
  {
    rules: {
      "object-shorthand": "error",
      "no-useless-rename": "error",
      "no-restricted-syntax": ["error", ...PACKED_LINES],
    },
  },
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["test/**", "*.ts"],
    plugins: { mechc: { rules: { "layer-order": layerOrder, "no-cycle": noCycle } } },
    rules: { "mechc/layer-order": "error", "mechc/no-cycle": "error" },
  },
  forbid(
    ["runtime/**"],
    "^(?!\\.)",
    "The runtime imports only itself, so that it runs in a browser.",
  ),
  forbid(["report/browser/**"], "^node:", "This code runs in a page."),
  forbid(["physics/**"], "^node:", "physics/ holds formulas, and reads no files."),
);
