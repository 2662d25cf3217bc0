import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { Reader } from "../grammar/reader.js";
import type { Diagnostics } from "../io/diagnostic.js";
import type { Host } from "../io/files.js";
import { LIMITS } from "../io/limits.js";
import { refuseFolder, tryOpen } from "../io/open.js";
import { shipped } from "../io/shipped.js";
import type { Source, Word } from "../io/source.js";
import { didYouMean } from "../io/suggest.js";

/** Follows the includes of one mechanism, and remembers every file read. */
export class IncludeReader implements Reader {
  readonly sources: Source[];
  /** Set if a file was not found; the names that it would have declared are then unknown too. */
  incomplete = false;
  private readonly open: Source[];
  private size = 0;

  constructor(
    private readonly root: Source,
    private readonly host: Host,
    readonly diagnostics: Diagnostics,
  ) {
    this.sources = [root];
    this.open = [root];
  }

  readonly siblings = (): string[] => this.host.listFolder(dirname(this.open.at(-1)!.path)).sort();

  readonly exists = (name: Word): boolean => this.find(name) !== undefined;

  readonly include = (name: Word, read: (source: Source) => void): void => {
    const source = this.find(name);
    if (!source) {
      refuseFolder(this.host, this.candidates(name)[0], this.diagnostics, name.span);
      this.incomplete = true;
      const folder = dirname(this.candidates(name)[0]);
      const hint = didYouMean(basename(name.text), this.host.listFolder(folder));
      const message = `cannot find the included file '${name.text}'`;
      return this.diagnostics.report("file-not-found", message, name.span, { hint });
    }
    const again = this.open.findIndex(({ path }) => resolve(path) === resolve(source.path));
    if (again >= 0) {
      const cycle = [...this.open.slice(again), source].map(({ path }) => basename(path));
      const message = `a file includes itself: ${cycle.join(" → ")}`;
      return this.diagnostics.report("include-cycle", message, name.span);
    }
    this.sources.push(source);
    this.size += source.text.length;
    this.checkLimits(name);
    this.open.push(source);
    read(source);
    this.open.pop();
  };

  private checkLimits({ span }: Word): void {
    const refuse = (message: string): never =>
      this.diagnostics.abort("limit-exceeded", message, span);
    if (this.open.length >= LIMITS.includeDepth) {
      refuse(`includes are nested more than ${LIMITS.includeDepth} deep`);
    }
    if (this.sources.length > LIMITS.includes) {
      refuse(`there are more than ${LIMITS.includes} includes`);
    }
    if (this.size > LIMITS.fileSize) {
      refuse(`the included files hold more than ${LIMITS.fileSize / 2 ** 20} MiB`);
    }
  }

  /** Beside the including file, beside the root file, in the working folder, among KPP's models, or shipped. */
  private candidates({ text, span }: Word): string[] {
    const name = text.replaceAll("\\", "/");
    if (isAbsolute(name)) return [name];
    const folders = [dirname(span.source.path), dirname(this.root.path), "."];
    const { KPP_HOME } = process.env;
    if (KPP_HOME && /\.(def|spc|eqn)$/.test(name)) folders.push(join(KPP_HOME, "models"));
    const paths = new Set(folders.map((folder) => join(folder, name)));
    const shippedPath = /^[\w-]+$/.test(name) ? shipped("mechanism").get(name) : undefined;
    return shippedPath ? [...paths, shippedPath] : [...paths];
  }

  private find(name: Word): Source | undefined {
    const open = (path: string): Source | undefined =>
      tryOpen(this.host, path, this.diagnostics, name.span);
    for (const path of this.candidates(name)) {
      const source = open(path) ?? open(this.matchIgnoringCase(path));
      if (source) return source;
    }
    return undefined;
  }

  /** Files written on Windows often name each other in the wrong case. */
  private matchIgnoringCase(path: string): string {
    const wanted = basename(path).toLowerCase();
    const match = this.host.listFolder(dirname(path)).find((each) => each.toLowerCase() === wanted);
    return match ? join(dirname(path), match) : path;
  }
}
