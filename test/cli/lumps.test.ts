import { expect, it } from "vitest";
import { folderWith, mechc } from "../support/cli.js";

const MEMBERS = `.SPECIES
A C=2 MW=30
B C=4 MW=60
.RXN
1) 1e-3 ; A = P
2) 3e-3 ; B = #2 P
3) 1e-3 ; C = Q
.MIXTURE m BASIS=mole
A 6
B 2
C 1
other 1
`;
const LUMP = ".LUMP MIXTURE=m\nL = A + B\n";

async function lumps(text, initial?, ...flags) {
  const scenario = `mechanism: m.rxn\ntime: { duration: 2000 s }\nsolver: { rtol: 1e-9 }\ninitial: ${initial}`;
  const path = folderWith({ "m.rxn": MEMBERS + text, "s.yaml": scenario });
  const run = await mechc(
    "lumps",
    path("m.rxn"),
    ...(initial ? ["--scenario", path("s.yaml")] : []),
    ...flags,
  );
  expect(run.status, run.stderr).toBe(0);
  return flags.includes("--json") ? JSON.parse(run.stdout) : run.stdout;
}
const close = (value) => expect.closeTo(value, 6);
const members = (t) => 6 * Math.exp(-1e-3 * t) + 2 * Math.exp(-3e-3 * t);
const lump = (t) => 8 * Math.exp(-1.5e-3 * t);

it("lists members, shares, k, yields and what no lump took", async () => {
  expect((await lumps(LUMP, undefined, "--json")).lumpings).toMatchObject([
    {
      basis: "mole",
      lumps: [
        {
          name: "L",
          molarMass: 37.5,
          mixtureShare: 0.8,
          members: [
            { name: "A", share: 0.75, k: { "": 1e-3 } },
            { name: "B", share: 0.25, k: { "": 3e-3 } },
          ],
          reactions: [{ k: close(1.5e-3), products: { P: 1.25 }, fitError: null }],
        },
      ],
      unclaimed: [
        { name: "C", mixtureShare: 0.1, fate: "explicit" },
        { name: "other", mixtureShare: 0.1, fate: "no chemistry" },
      ],
    },
  ]);
  expect(await lumps(LUMP.replace("\n", " FIT=arrhenius\n"))).toMatch(
    /fit error[^]*1.500e-3 +0.00 % +1.25 P[^]*In no lump: 20.00 %/,
  );
  expect(await lumps("")).toContain("no .LUMP section");
});

it.each([
  ["the lump", LUMP, "{ L: 8 ppb }", "L"],
  ["its carbon", LUMP, "{ L: 20 ppbC }", "L"],
  ["its members", LUMP, "{ A: 6 ppb, B: 2 ppb }", "L"],
  ["a lump with a member's name", LUMP.replace("L =", "A ="), "{ A: 8 ppb }", "A"],
  ["a renamed lump", `${LUMP}.RENAME L K\n`, "{ K: 8 ppb }", "K"],
  ["a lump of a lump", `${LUMP}.LUMP\nK = L\n`, "{ K: 8 ppb }", "K"],
  ["a compound assigned to the lump", `${LUMP}.ASSIGN\nX = #2 L\n`, "{ X: 4 ppb }", "L"],
])("gives the analytic error from an amount of %s", async (_, text, initial, name) => {
  const { error } = await lumps(text, initial, "--json");
  const times = Array.from({ length: 101 }, (_, step) => 20 * step);
  const gap = (t) => lump(t) - members(t);
  const worstTime = times.reduce((a, b) => (Math.abs(gap(b)) > Math.abs(gap(a)) ? b : a));
  expect(error.lumps).toEqual([
    {
      name,
      lumped: close(lump(2000)),
      unlumped: close(members(2000)),
      endError: close(gap(2000) / members(2000)),
      worstError: close(gap(worstTime) / 8),
      worstTime,
    },
  ]);
  expect(error.species).toMatchObject([
    {
      name: "P",
      lumped: close(1.25 * (8 - lump(2000))),
      unlumped: close(6 * (1 - Math.exp(-2)) + 4 * (1 - Math.exp(-6))),
    },
  ]);
});

it("starts both runs alike when the mechanism has amounts of its own", async () => {
  const { error } = await lumps(`.ACT\nB 0.5\n${LUMP}`, "{ A: 8 ppb }", "--json");
  expect(error.lumps).toMatchObject([
    { lumped: close(lump(2000)), unlumped: close(8 * Math.exp(-2)) },
  ]);
});

it("says which lines the unlumped run lacks", async () => {
  const text = await lumps(`${LUMP}.COUNTER\nN = LOSS L\n.RXN\n4) 1e-4 ; L = Q\n`, "{ L: 8 ppb }");
  expect(text).toMatch(/lacks what is said of a lump at \S*m.rxn:16 and \S*m.rxn:18/);
});
