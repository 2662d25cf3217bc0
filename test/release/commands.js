// The commands whose output is kept as a sample. Each runs in a copy of the folder `inputs`.

/** By the file that keeps what they print. */
export const PRINTED = {
  "check.json": "check faulty.rxn --json",
  "check-balance.json": "check smog.rxn --json",
  "rates.json": "rates smog.rxn --json",
  "diff.json": "diff smog.rxn revised.rxn --scenario box.yaml --alias alias.txt --json",
  "list.json": "list --json",
  "lumps.json": "lumps smog.rxn --scenario box.yaml --json",
  "split-factors.json": "speciate profile.csv --mechanism smog.rxn --json",
  "split-factors.csv": "speciate profile.csv --mechanism smog.rxn --csv",
  "fit.json": "fit yields.csv --products 1 --json",
  "volatility.json": "volatility smog.rxn --json",
  "study.json": "study study.yaml --threads 1 --json",
  "evaluation.json": "evaluate box.yaml --observations monitor.csv --json",
  "grid-evaluation.json": "evaluate grid.yaml --observations monitor.csv --json",
  "pairs.json": "evaluate pairs.csv --pairs --by series --json",
  "ec-tracer.json": "evaluate carbon.csv --ec-tracer --json",
  "smoke.json": "evaluate carbon.csv --smoke --json",
};

/** With the files that they write. */
export const WRITTEN = [
  {
    line: "run box.yaml --flows -o box.json -o box.csv -o box.nc --provenance box-provenance.json",
    files: ["box.json", "box.csv", "box.nc", "box-provenance.json"],
  },
  {
    line: "run grid.yaml -o grid.json -o grid.csv -o grid.nc --provenance grid-provenance.json",
    files: ["grid.json", "grid.csv", "grid.nc", "grid-provenance.json"],
  },
];

/** By the dialect, the file that `convert gas.rxn` wrote. */
export const CONVERTED = {
  rxn: "converted.rxn",
  kpp: "converted.kpp",
  cmaq: "converted.def",
  facsimile: "converted.fac",
};
