/** A name that is markup, and no legal name in NetCDF. */
export const ODD = "</script><img/src/onerror>";

const AIR = 2.5e19;
const PPB = AIR / 1e9;
const times = [0, 1800, 3600, 5400, 7200];
const each = (of) => times.map(of);

/** A flow at a steady rate, in ppb/h. */
const flow = (label, equation, changes, rate, process?) => ({
  label,
  equation,
  process,
  changes: Object.entries(changes),
  rate: each(() => (rate * PPB) / 3600),
  counter: each((t) => (rate * PPB * t) / 3600),
});

/** Two hours in which every rate is steady, so that each budget can be summed by hand. */
export const RESULT = {
  times,
  start: "2000-08-25T06:00:00-05:00",
  unit: "ppb",
  species: new Map([
    ["O3", each((t) => 40 - (3 * t) / 3600)],
    ["HO.", each((t) => 1 + (1 * t) / 3600)],
    ["HO2.", each((t) => 2 + (2 * t) / 3600)],
    [ODD, each((t) => 1e-100 * (1 + t))],
    ["HOx", each((t) => 3 + (3 * t) / 3600)],
  ]),
  flows: [
    flow("1", "O3 = 2 HO.", { O3: -1, "HO.": 2 }, 2),
    flow("2", "HO. = HO2.", { "HO.": -1, "HO2.": 1 }, 50),
    flow("2", "HO2. = HO.", { "HO.": 1, "HO2.": -1 }, 47.25),
    flow("deposition:O3", "O3 =", { O3: -1 }, 1, "deposition"),
    flow("dilution:HO.", "HO. =", { "HO.": -1 }, 0.25, "dilution"),
    flow("dilution:HO2.", "HO2. =", { "HO2.": -1 }, 0.75, "dilution"),
    flow(ODD, `= ${ODD}`, { [ODD]: 1 }, 3600e-100),
  ],
  families: [
    {
      name: "HOx",
      members: [
        ["HO.", 1],
        ["HO2.", 1],
      ],
    },
  ],
  conditions: new Map([
    ["temperature", { unit: "K", values: each((t) => 290 + t / 3600) }],
    ["air", { unit: "molec/cm3", values: each(() => AIR) }],
    ["zenith", { unit: "deg", values: each((t) => 90 - t / 300) }],
    ["j:NO2", { unit: "/s", values: each((t) => 1e-6 * t) }],
  ]),
  particles: new Map(),
  observations: new Map([["O3", { times: [600, 5000], values: [41, 35] }]]),
  status: "ok",
  failures: [],
  clipped: {},
  mechcVersion: "0.0.0",
  work: { steps: 1234, rejected: 5, evaluations: 6000, solves: 7000 },
  solver: { method: "rodas4", rtol: 1e-6, atol: 1e-3, clip: false },
  mechanism: { name: ODD, hash: "ab".repeat(32) },
  scenario: { file: "day.yaml", content: { mechanism: ODD }, files: { "o3.csv": "cd".repeat(32) } },
  notes: [`It is 30 °C. ${ODD}`],
  warnings: [{ severity: "warning", code: "x", message: ODD, file: "day.yaml", line: 1 }],
};

export const FACTS = {
  species: ["O3", "HO.", "HO2.", ODD].map((name) => ({ name })),
  reactions: [],
  storedRun: {},
};
