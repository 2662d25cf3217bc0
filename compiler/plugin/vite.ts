import { isError, type Diagnostic } from "../../io/diagnostic.js";
import { buildImport, MECHANISM_PATHS, type PluginOptions } from "./build.js";

// As much of Vite's types as is used, so that a project needs only its own bundler.
interface Log {
  message: string;
  id: string;
  loc: { file: string; line: number; column: number };
  frame: string;
}

interface VitePluginContext {
  addWatchFile(path: string): void;
  warn(log: Log): void;
  error(log: Log): never;
}

interface Server {
  readonly watcher: { on(event: "all", listener: (event: string, path: string) => void): unknown };
  readonly moduleGraph: { invalidateAll(): void };
  readonly ws: { send(payload: { type: "full-reload" }): void };
}

export interface VitePlugin {
  readonly name: string;
  readonly enforce: "pre";
  readonly configResolved: (config: { readonly root: string }) => void;
  readonly configureServer: (server: Server) => void;
  readonly load: (
    this: VitePluginContext,
    id: string,
  ) => Promise<{ code: string; moduleType: "js" } | undefined>;
}

function toViteLog({ file, line, column, length, excerpt, code, message, hint }: Diagnostic): Log {
  const marks =
    " ".repeat(column - 1) + "^".repeat(Math.max(1, Math.min(length, excerpt.length - column + 1)));
  return {
    message: `${message} [${code}]${hint ? `; ${hint}` : ""}`,
    id: file,
    loc: { file, line, column: column - 1 },
    frame: `${line} | ${excerpt}\n${" ".repeat(String(line).length)} | ${marks}`,
  };
}

export function vitePlugin(options: PluginOptions = {}): VitePlugin {
  let root = process.cwd();
  /** The server links neither a missing file to a module, nor any file to one that has failed. */
  const unlinked = new Set<string>();
  return {
    name: "mechc",
    enforce: "pre",
    configResolved: (config) => void (root = config.root),
    configureServer({ watcher, moduleGraph, ws }) {
      watcher.on("all", (_, path) => {
        if (!unlinked.delete(path)) return;
        moduleGraph.invalidateAll();
        ws.send({ type: "full-reload" });
      });
    },
    async load(id) {
      // With ?raw or ?url the file itself is wanted.
      const [path, query = ""] = id.split("?");
      if (path.search(options.include ?? MECHANISM_PATHS) < 0 || /(^|&)(raw|url)\b/.test(query))
        return undefined;
      const { bundle, diagnostics, files } = await buildImport(path, root, options);
      for (const [file, hash] of Object.entries(files)) {
        // Vite takes the files of a module that loads to be its imports, which must exist.
        if (hash || !bundle) this.addWatchFile(file);
        if (!hash || !bundle) unlinked.add(file);
      }
      for (const warning of diagnostics.filter((each) => !isError(each)))
        this.warn(toViteLog(warning));
      if (bundle) return { code: bundle.code, moduleType: "js" };
      // It shows one error for a module, so that one lists the others.
      const [first, ...others] = diagnostics.filter(isError).map(toViteLog);
      const listed = others.map(({ loc, message }) => `\n${loc.file}:${loc.line}: ${message}`);
      return this.error({ ...first, message: first.message + listed.join("") });
    },
  };
}
