import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { isError, type Diagnostic } from "../../io/diagnostic.js";
import type { Location } from "../../io/source.js";
import { buildImport, MECHANISM_PATHS, type PluginOptions } from "./build.js";

// As much of esbuild's types as is used, so that a project needs only its own bundler.
interface Message {
  text: string;
  location?: { file: string; line: number; column: number; length: number; lineText: string };
  notes?: Message[];
}

interface ImportedFile {
  path: string;
  /** Such as "?raw". */
  suffix?: string;
  with?: Record<string, string>;
}

interface Loaded {
  contents?: string | Uint8Array;
  loader?: "text" | "file" | "binary";
  resolveDir: string;
  errors: Message[];
  warnings: Message[];
  watchFiles: string[];
}

interface Build {
  readonly initialOptions: { readonly absWorkingDir?: string };
  onLoad(
    paths: { filter: RegExp; namespace: string },
    load: (file: ImportedFile) => Promise<Loaded>,
  ): void;
}

export interface EsbuildPlugin {
  readonly name: string;
  readonly setup: (build: Build) => void;
}

/** esbuild counts columns in bytes, from 0. */
function toEsbuildLocation({ file, line, column, length, excerpt }: Location): Message["location"] {
  const bytes = (from: number, to: number): number => Buffer.byteLength(excerpt.slice(from, to));
  return {
    file,
    line,
    column: bytes(0, column - 1),
    length: bytes(column - 1, column - 1 + length),
    lineText: excerpt,
  };
}

function toEsbuildMessage(diagnostic: Diagnostic): Message {
  const { code, message, hint, related = [] } = diagnostic;
  return {
    text: `${message} [${code}]`,
    location: toEsbuildLocation(diagnostic),
    notes: [
      ...(hint ? [{ text: hint }] : []),
      ...related.map((each) => ({ text: each.message, location: toEsbuildLocation(each) })),
    ],
  };
}

/** For an import that asks for the file itself, and not for its model. */
function loaderOfPlainImport({ suffix = "", with: attributes }: ImportedFile): Loaded["loader"] {
  if (attributes?.type === "text" || /[?&]raw\b/.test(suffix)) return "text";
  if (attributes?.type === "bytes") return "binary";
  return /[?&]url\b/.test(suffix) ? "file" : undefined;
}

export function esbuildPlugin(options: PluginOptions = {}): EsbuildPlugin {
  return {
    name: "mechc",
    setup(build) {
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      build.onLoad(
        { filter: options.include ?? MECHANISM_PATHS, namespace: "file" },
        async (file) => {
          const { path } = file;
          const loader = loaderOfPlainImport(file);
          const resolveDir = dirname(path);
          if (loader) {
            const contents = await readFile(path);
            return { contents, loader, resolveDir, errors: [], warnings: [], watchFiles: [path] };
          }
          const { bundle, diagnostics, files } = await buildImport(path, root, options);
          return {
            contents: bundle?.code,
            resolveDir,
            errors: diagnostics.filter(isError).map(toEsbuildMessage),
            warnings: diagnostics.filter((each) => !isError(each)).map(toEsbuildMessage),
            watchFiles: Object.keys(files),
          };
        },
      );
    },
  };
}
