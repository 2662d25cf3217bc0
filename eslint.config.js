import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Forbids the imports that match `regex` in `files`. docs/architecture.md draws the layers. */
const forbid = (files, regex, message, ignores = []) => ({
  files,
  ignores,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  globalIgnores(["dist", "build", "test/release/0.1.0"]),
  js.configs.recommended,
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
  forbid(
    ["text/**"],
    "\\./(grammar|compiler|runtime|study|cli)/",
    "text/ imports no other folder.",
  ),
  forbid(["study/**"], "\\./cli/", "study/ is part of the library."),
  forbid(["grammar/**"], "\\./(compiler|runtime|study|cli)/", "grammar/ imports only text/."),
  forbid(
    ["compiler/**"],
    "\\./(cli/|study/|runtime/(?!(model|methods)\\.js$|light/))",
    "compiler/ imports text/, grammar/, the model contract, the tableaux and runtime/light/ only.",
  ),
  forbid(
    ["runtime/*/**"],
    "\\./(compiler|grammar|study|cli)/",
    "runtime/ never imports the compiler.",
  ),
  forbid(
    ["runtime/*.ts"],
    "^(?!\\./[^/]+$)",
    "The runtime core imports only itself, so that it runs in a browser.",
  ),
);
