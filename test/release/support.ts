import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { projectWith } from "../support/cli.js";
import { ROOT } from "../support/shared.js";
import { command } from "./surface.js";

export const released = (path: string) => join(ROOT, "test/release/0.1.0", path);
export const readText = (path: string) => readFileSync(path, "utf8");
export const readJson = (path: string) => JSON.parse(readText(path));

/** The lines of the release that today's package lacks. */
export function lost(before: string[], now: string[]) {
  const kept = new Set(now);
  return [...new Set(before)].filter((line) => !kept.has(line));
}

/** A project that depends on the built package, with the inputs and some samples of the release. */
export function releasedProject(...samples: string[]) {
  const path = projectWith();
  cpSync(released("inputs"), path(), { recursive: true });
  for (const name of samples) cpSync(released(`samples/${name}`), path(name), { recursive: true });
  return { path, mechc: (line: string) => command(ROOT, path(), line) };
}

export const sample = (name: string) => readJson(released(`samples/${name}`));

export function printed({ status, stdout, stderr }: ReturnType<typeof command>) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

type Series = Record<string, number[]>;

/** Each value against the peak of its series. */
export function expectSeries(now: Series, before: Series, tolerance: number) {
  for (const [name, values] of Object.entries(before)) {
    const error = Math.max(...values.map((value, row) => Math.abs(now[name][row] - value)));
    expect(error, name).toBeLessThanOrEqual(tolerance * Math.max(...values));
  }
}
