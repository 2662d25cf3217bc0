import { expect } from "vitest";

export function expectClose(actual: number, expected: number, tolerance = 1e-13, label = "value") {
  const error = actual === expected ? 0 : Math.abs(actual / expected - 1);
  expect(error, `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** The columns of a CSV text of numbers, by name. */
export function columnsOf(csv: string): Map<string, number[]> {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return new Map(header.map((name, column) => [name, rows.map((row) => Number(row[column]))]));
}

/** Compares every value of a reference table that lies above `floor`, and the times exactly. */
export function expectTable(csv: string, reference: string, tolerance: number, floor = 1e3) {
  const actual = columnsOf(csv);
  const expected = columnsOf(reference);
  expect(actual.get("time_s")).toEqual(expected.get("time_s"));
  expect([...expected.keys()].filter((name) => !actual.has(name))).toEqual([]);
  const errors = [...expected].flatMap(([name, values]) =>
    values.flatMap((value, row) =>
      Math.abs(value) > floor
        ? { name, row, error: Math.abs(actual.get(name)[row] / value - 1) }
        : [],
    ),
  );
  expect(errors.length).toBeGreaterThan(expected.size);
  expect(errors.filter(({ error }) => !(error <= tolerance)).slice(0, 5)).toEqual([]);
}
