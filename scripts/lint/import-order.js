// ESLint rules for the order of the source folders, and against import cycles. Imports of types count
// too, which the plugins for this leave out.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { LAYERS } from "../layers.js";

const ROOT = join(import.meta.dirname, "../..");

const resolve = (file, specifier) => join(dirname(file), specifier).replace(/\.js$/, ".ts");
const layerOf = (file) => LAYERS.indexOf(relative(ROOT, file).split(sep)[0]);

/** A rule that gives `findFault` each file that the linted one imports, and reports its answer. */
function importRule(findFault) {
  return {
    meta: { type: "problem", schema: [] },
    create(context) {
      const check = ({ source }) => {
        if (!source?.value?.startsWith(".")) return;
        const message = findFault(context.filename, resolve(context.filename, source.value));
        if (message) context.report({ node: source, message });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportNamedDeclaration: check,
        ExportAllDeclaration: check,
        TSImportType: check,
      };
    },
  };
}

export const layerOrder = importRule((file, imported) => {
  const own = layerOf(file);
  const other = layerOf(imported);
  if (other <= own) return undefined;
  return `${LAYERS[own]}/ may not import from ${LAYERS[other]}/; see docs/architecture.md.`;
});

const importsByFile = new Map();

function readImports(file) {
  if (!importsByFile.has(file)) {
    const text = existsSync(file) ? readFileSync(file, "utf8") : "";
    const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    const relatives = specifiers.filter((specifier) => specifier.startsWith("."));
    importsByFile.set(
      file,
      relatives.map((specifier) => resolve(file, specifier)),
    );
  }
  return importsByFile.get(file);
}

/** A chain of imports from one file to another, if there is any. */
function findChain(from, to, visited = new Set()) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const next of readImports(from)) {
    const rest = findChain(next, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noCycle = importRule((file, imported) => {
  const chain = findChain(imported, file)?.map((each) => relative(ROOT, each));
  return chain && `This import makes a cycle: ${chain.join(" → ")}.`;
});
