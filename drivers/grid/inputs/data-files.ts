// The NetCDF files that a scenario names, and their faults as diagnostics at its lines.
import { statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { diskHost } from "../../../io/files.js";
import { hashFile } from "../../../io/hash.js";
import { DataError, type NetcdfFile } from "../../../io/netcdf/types.js";
import { noteInput } from "../../../io/protect-inputs.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import type { Path } from "../../../scenario/context.js";
import { resolvePath, type Scenario } from "../../../scenario/read.js";
import { Dataset, type DatasetVariable } from "./dataset.js";
import { openDataFile } from "./open.js";

/** A fault of a file, or of the system in reading it. Undefined for any other error. */
export function asDataError(error: unknown): DataError | undefined {
  if (error instanceof DataError) return error;
  const { syscall, path, message } = error as NodeJS.ErrnoException;
  return syscall
    ? new DataError(`cannot read ${path ?? "a file"}: ${reasonOf(message)}`)
    : undefined;
}

/** A system error's message without its code and its call. */
export const reasonOf = (message: string): string => message.replace(/^\w+: |, \w+( '.*)?$/g, "");

/** A `*` in a file's name stands for any text. A path that matches nothing is left as it is. */
export function expandWildcards(path: string): string[] {
  const [start, ...rest] = basename(path).split("*");
  const matches = (name: string): boolean => {
    let from = start.length;
    for (const part of rest.slice(0, -1)) {
      from = name.indexOf(part, from) + part.length;
      if (from < start.length + part.length) return false;
    }
    return name.startsWith(start) && name.slice(from).endsWith(rest.at(-1)!);
  };
  const names = rest.length > 0 ? diskHost.listFolder(dirname(path)).filter(matches) : [];
  return names.length > 0 ? names.toSorted().map((name) => join(dirname(path), name)) : [path];
}

export class DataFiles {
  readonly opened = new Map<string, NetcdfFile>();
  /** The keys that last named each file, until it has had its warning. */
  private readonly namedAt = new Map<string, Path>();

  constructor(
    private readonly scenario: Scenario,
    private readonly diagnostics: Diagnostics,
  ) {}

  async open(written: string | readonly string[], keys: Path): Promise<Dataset> {
    const files: NetcdfFile[] = [];
    for (const [index, name] of [written].flat().entries()) {
      const place = typeof written === "string" ? keys : [...keys, index];
      for (const path of expandWildcards(resolvePath(this.scenario.file, name))) {
        if (!this.opened.has(path))
          this.opened.set(path, await this.at(place, () => this.read(path, place)));
        files.push(this.opened.get(path)!);
        this.namedAt.set(path, place);
      }
    }
    if (files.length === 0) this.refuse("this names no file", keys);
    return new Dataset(files);
  }

  /** Once for each file, since its other variables mostly fare alike. */
  warnOverridden(path: string, variable: string): void {
    const keys = this.namedAt.get(path);
    this.namedAt.delete(path);
    if (keys)
      this.diagnostics.report(
        "unused-input",
        `${variable} in ${path} is never used, as later files of the list have all its times`,
        this.scenario.locate(keys),
        { hint: "to add emissions up, make each file a source of its own" },
      );
  }

  /** The SHA-256 of each file that is open, by its path from the scenario's folder. */
  hashAll(): Record<string, string> {
    const folder = dirname(this.scenario.file);
    return Object.fromEntries(
      Array.from(this.opened.keys(), (path) => [relative(folder, path), hashFile(path)]),
    );
  }

  private read(path: string, keys: Path): Promise<NetcdfFile> {
    noteInput(path);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return openDataFile(path);
    return this.diagnostics.abort(
      "file-not-found",
      `there is no file ${path}`,
      this.scenario.locate(keys),
      {
        hint: didYouMean(basename(path), diskHost.listFolder(dirname(path))),
      },
    );
  }

  /** Runs `work`, and reports a fault of a file at the scenario's line for `keys`. */
  async at<T>(keys: Path, work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const fault = asDataError(error);
      if (!fault) throw error;
      return this.diagnostics.abort(
        "unreadable-file",
        fault.message,
        this.scenario.locate(keys),
        fault,
      );
    }
  }

  /** A variable that the scenario names at `keys`. */
  named(dataset: Dataset, name: string, keys: Path, part?: "key"): DatasetVariable {
    const paths = listNames(
      dataset.files.map(({ path }) => path),
      4,
    );
    return (
      dataset.track(name) ??
      this.diagnostics.abort(
        "unknown-name",
        `there is no variable ${name} in ${paths}`,
        this.scenario.locate(keys, part),
        {
          hint: didYouMean(name, dataset.names) ?? `there are ${listNames(dataset.names)}`,
        },
      )
    );
  }

  refuse(message: string, keys: Path, hint?: string): never {
    return this.diagnostics.abort("invalid-scenario", message, this.scenario.locate(keys, "key"), {
      hint,
    });
  }
}
