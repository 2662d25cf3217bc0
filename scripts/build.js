// Writes dist/: bundled JavaScript, type declarations and the scenario's JSON Schema.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, relative, sep } from "node:path";
import { build } from "esbuild";
import { LAYERS } from "./layers.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

// A thread's entry point NAME.worker.ts becomes dist/NAME.worker.js.
const workers = LAYERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".worker.ts"))
    .map((path) => [basename(path, ".ts"), join(folder, path)]),
);

// What the command line imports only when it needs it.
const late = ["invoke.ts", ...readdirSync("cli/commands").map((name) => `commands/${name}`)].map(
  (path) => [`cli/${path.slice(0, -3)}`, `cli/${path}`],
);
const settings = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
};

rmSync("dist", { recursive: true, force: true });
await build({
  ...settings,
  entryPoints: {
    index: "compiler/index.ts",
    plugin: "compiler/plugin/index.ts",
    runtime: "runtime/index.ts",
    study: "studies/index.ts",
    report: "report/index.ts",
    grid: "drivers/grid/index.ts",
    "runtime-light": "physics/light/index.ts",
    "runtime-sensitivity": "runtime/sensitivity/index.ts",
    "runtime-io": "drivers/results/index.ts",
    ...Object.fromEntries([...workers, ...late]),
  },
  chunkNames: "chunks/[name]-[hash]",
  splitting: true,
  // Chevrotain is bundled: loaded file by file, it adds 0.4 s to every command.
  external: Object.keys(dependencies).filter((name) => name !== "chevrotain"),
});

// report/browser/NAME.page.ts and NAME.css become dist/pages/NAME.js and NAME.css, which pages embed.
const pages = readdirSync("report/browser")
  .filter((name) => name.endsWith(".page.ts"))
  .map((name) => basename(name, ".page.ts"));
await build({
  entryPoints: pages.flatMap((name) =>
    [`${name}.page.ts`, `${name}.css`].map((file) => ({ in: `report/browser/${file}`, out: name })),
  ),
  outdir: "dist/pages",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2023",
  banner: { js: "/*! Includes uPlot, copyright Leon Sorokin, under the MIT licence. */" },
});

// The command itself is one file with commander in it, since each further file costs a millisecond.
const leaveLateImports = (bundler) =>
  bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
    const target = relative(".", join(resolveDir, path)).replaceAll(sep, "/");
    return kind === "dynamic-import" ? { path: `./${target}`, external: true } : undefined;
  });
await build({
  ...settings,
  entryPoints: { mechc: "cli/main.ts" },
  banner: { js: "const require = process.getBuiltinModule;" },
  plugins: [{ name: "late", setup: leaveLateImports }],
});
chmodSync("dist/mechc.js", 0o755);

// `npm run typecheck` checks the types; without that, this takes a third of the time.
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });

// Written last: scripts/ready.js takes this file's date as the date of a finished build.
const { scenarioJsonSchema } = await import("../dist/runtime-io.js");
writeFileSync("dist/scenario.schema.json", JSON.stringify(scenarioJsonSchema(), null, 2) + "\n");
