import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../compiler/index.js";
import { mutationsOf } from "../support/fuzz.js";
import { expectClose } from "../support/numbers.js";
import { runOf } from "../support/runs.js";

const MECHANISM = ".SPECIES\nO3 O3\n.RXN\n1) 0 ;O3 + NO = NO2\n";
const START = "2000-08-25 06:00 America/Chicago";

const run = (table, lines, start = START) =>
  runOf(
    { m: MECHANISM, "t.csv": table },
    `time: { start: ${start}, duration: 2 h, output: 30 min }\n${lines}`,
  );

async function followed(table, keys = "") {
  const { conditions, warnings } = await run(
    table,
    `temperature: { file: t.csv, column: T${keys} }`,
  );
  const values = conditions.get("temperature").values.map((value) => Number(value.toFixed(9)));
  return { values, said: warnings.map(({ message }) => message) };
}

const LINE = [280, 285, 290, 295, 300];

describe("a series", () => {
  it.each([
    ["seconds", "time_s,T (K)\n0,280\n7200,300\n"],
    ["hours, Celsius and a row of units", "time,T\nh,°C\n0,6.85\n2,26.85\n"],
    ["semicolons and decimal commas", "Zeit [min];T [K]\r\n0;280,0\r\n30,0;285,0\r\n120;300,0\r\n"],
    ["tabs, with the times last", "T / K\telapsed time (h)\n280\t0\n300\t2\n"],
    ["blanks", "hours T(K)\n0 280\n2 300\n"],
    ["uneven times, the newest first", "minutes,T_K\n120,300\n12,282\n-60,270\n"],
    ["instants", "date,T (K)\n2000-08-25T11:00:00Z,280\n2000-08-25T15:00+02:00,300\n"],
    ["a zone in the heading", "Time (UTC),T (K)\n25/08/2000 11:00,280\n25/08/2000 13:00,300\n"],
    ["date and time apart", "Date,Time UTC,T (K)\n8/25/2000,11:00 AM,280\n8/25/2000,1:00 PM,300\n"],
    ["names of months", "TIME UTC,T（k）\n25 Aug 2000 11:00,280\n25-Aug-2000 13:00,300\n"],
    ["times of day", "time UTC-6,T (K)\n05:00,280\n07:00:00,300\n"],
  ])("is read with %s", async (_, table) => {
    const column = table.includes("T_K") ? "T_K" : "T";
    const { conditions, warnings } = await run(
      table,
      `temperature: { file: t.csv, column: ${column} }`,
    );
    conditions
      .get("temperature")
      .values.forEach((value, row) => expectClose(value, LINE[row], 1e-14));
    expect(warnings).toEqual([]);
  });

  it("says what it assumes, and which rows it leaves out", async () => {
    const logger =
      '"TOA5","Roof",1234\n"TIMESTAMP","T"\n"2000-08-25 06:00:00",280\n"2000-08-25 08:00:00",300\nEnd of data\n';
    expect(await followed(logger)).toEqual({
      values: LINE,
      said: [
        "this row is read as a title",
        "these times have no zone, and are read in America/Chicago",
        "the column T has no unit, and is read in K",
        "this row is read as a note",
      ],
    });
  });

  it("bridges gaps, and says how long they are", async () => {
    expect(await followed("time (h),T (K)\n0,280\n0.5,\n1,NaN\n1.5,-9999\n2,300\n")).toEqual({
      values: LINE,
      said: ["temperature lacks 3 values; the longest gap that is bridged is 2 h"],
    });
  });

  it("goes in steps, of which the last lasts as long as the one before", async () => {
    const { values } = await followed("time (h),T (K)\n0,280\n1,300\n", ", between: steps");
    expect(values).toEqual([280, 280, 300, 300, 300]);
  });

  it("repeats, or holds its last value, only if asked to", async () => {
    const table = "time (h),T (K)\n0,280\n0.5,290\n";
    await expect(followed(table)).rejects.toThrow(
      "goes from 0 s to 30 min, but the run from 0 to 2 h",
    );
    expect((await followed(table, ", outside: hold")).values).toEqual([280, 290, 290, 290, 290]);
    expect((await followed(table, ", repeat: 1 h")).values).toEqual([280, 290, 280, 290, 280]);
  });

  it.each([
    ["time (h),T (K)\n0,280\n2,hot\n", /t.csv:3:3: T, 'hot', is no number/],
    ["time (h),T (K)\n0,20\n2,21\n", /at least 50 K/],
    ["time (h),T (K)\n0,280\n0,281\n2,300\n", /t.csv:3:3: there are two values for the time 0 s/],
    ["time (h),T (K)\n0,280,5\n2,300,0\n", /this row has 3 cells/],
    ["time (h),T (F)\n0,80\n2,90\n", /'F' is no unit of a temperature/],
    ["time (h),T (K),T (K)\n0,280,1\n2,300,1\n", /2 columns are headed T/],
    ["time (h),Temp (K)\n0,280\n2,300\n", /has no column T/],
    [
      "date,T (K)\n08/09/2000 06:00,280\n08/09/2000 08:00,300\n",
      /the day or the month could come first/,
    ],
    ["0,280\n2,300\n", /has no header/],
    ["date,T (K)\n36763.25,280\n36763.3333,300\n", /looks like a spreadsheet's number/],
  ])("refuses %j", async (table, message) => {
    await expect(followed(table)).rejects.toThrow(message);
  });

  it("refuses a pressure with no unit that could be in hPa", async () => {
    const lines = "pressure: { file: t.csv, column: P }";
    await expect(run("time (h),P\n0,1013\n2,1000\n", lines)).rejects.toThrow("P has no unit");
    expect((await run("time (h),P\n0,101300\n2,100000\n", lines)).status).toBe("ok");
  });

  it("suggests the file that was meant", async () => {
    const files = { m: MECHANISM, "weather.csv": "" };
    const lines = "time: { duration: 1 h }\ntemperature: { file: weathr.csv }";
    const { diagnostics } = await runOf(files, lines).catch((error) => error);
    expect(diagnostics).toMatchObject([{ line: 3, hint: "did you mean weather.csv?" }]);
  });

  it("refuses a unit that contradicts the heading", async () => {
    await expect(followed("time (h),T (degC)\n0,80\n2,90\n", ", unit: K")).rejects.toThrow(
      "is in degC, not in K",
    );
  });

  it("gives a result or a located error, however its table is damaged", async () => {
    const table =
      "Roof\ndate;time;T (K)\n25.08.2000;06:00;280,5\n25.08.2000;07:00;\n25.08.2000;08:00;300\n";
    await fc.assert(
      fc.asyncProperty(mutationsOf(table), async (damaged) => {
        const outcome = await followed(damaged).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else expect(outcome.values.every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});

describe("the start of a run", () => {
  it.each([
    ["2000-08-25 06:00 -05:00", "2000-08-25T06:00:00-05:00"],
    ["2000-08-25T06:00:30Z", "2000-08-25T06:00:30Z"],
    ["2000-01-25 06:00 America/Chicago", "2000-01-25T06:00:00-06:00"],
    ["25.08.2000 06:00 UTC+5:30", "2000-08-25T06:00:00+05:30"],
  ])("can be %s", async (text, start) => {
    expect((await run("", "", text)).start).toBe(start);
  });

  it.each([
    ["2000-08-25 12:00", /needs a time zone/],
    ["12:00", /expected a date and time/],
    ["2000-08-25 12:00 CST", /'CST' is no time zone/],
    ["2000-02-30 12:00 UTC", /there is no date/],
    ["2000-04-02 02:30 America/Chicago", /skip/],
    ["2000-10-29 01:30 America/Chicago", /twice/],
  ])("cannot be %s", async (text, message) => {
    await expect(run("", "", text)).rejects.toThrow(message);
  });
});

describe("observations", () => {
  const TABLE =
    "time (h),Ozone (ppm),no_ppb,NO22 (ppb),T (K),flag\n0,0.02,-0.1,1,280,a\n1,,2,1,290,b\n2,0.04,4,1,300,c\n3,0.05,4,1,300,d\n";
  const KEYS =
    "temperature: { file: t.csv, column: T }\nobservations: { file: t.csv, columns: { Ozone: O3 }";

  it("are matched to species, and the other columns listed with suggestions", async () => {
    const { observations, warnings } = await run(TABLE, `${KEYS} }`);
    expect(observations.get("NO")).toEqual({ times: [0, 3600, 7200], values: [-0.1, 2, 4] });
    expect(observations.get("O3")).toEqual({
      times: [0, 7200],
      values: [expect.closeTo(20, 9), expect.closeTo(40, 9)],
    });
    expect(warnings.map(({ message }) => message)).toEqual([
      "these columns are no species or family: NO22 (did you mean NO2?) and flag",
    ]);
  });

  it("can hold species, which then cannot be negative", async () => {
    const { species, warnings } = await run(TABLE, `${KEYS}, follow: [O3, NO] }`);
    [20, 25, 30, 35, 40].forEach((value, row) => expectClose(species.get("O3")[row], value, 1e-13));
    expect(species.get("NO")[0]).toBe(0);
    expect(warnings.map(({ message }) => message)).toContain(
      "no_ppb has 1 negative value, read as 0",
    );
  });
});
