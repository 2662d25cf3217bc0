// Every mechanism of the corpus goes to every dialect and back, or is refused for a stated reason.
import { expect, it } from "vitest";
import { convert, load } from "../../compiler/index.js";
import { DIALECTS } from "../../compiler/names.js";
import { refusalsOf, roundTrip } from "../compiler/convert/support.js";
import { describeShared, shared } from "../support/shared.js";

/** The labels that are refused, and why. */
const REFUSED = {
  "kpp/geos-chem/carbon.kpp cmaq": [["1", "2"], "multiplies TROP by more than a number"],
  "kpp/stock/small_strato.def cmaq": [["R1", "R5"], "multiplies SUN by more than a number"],
  "kpp/wrf-chem/t1_mozcart/t1_mozcart.kpp cmaq": [["84"], "its rate has a condition"],
  "kpp/wrf-chem/t1_mozcart/t1_mozcart.kpp facsimile": [["84"], "its rate has a condition"],
};

/** The root files, but for the whole MCM, which is too large, and fragments that do not load alone. */
const CORPUS = [
  "cmaq/SAPRC07B.MEC",
  "cmaq/v4.7.1/saprc99_ae5_aq/mech.def",
  "cmaq/v5.0.2/cb05tucl_ae6_aq/mech.def",
  "cmaq/v5.0.2/saprc07tb_ae6_aq/mech.def",
  "cmaq/v5.0.2/saprc07tc_ae6_aq/mech.def",
  "cmaq/v5.0.2/saprc99_ae6_aq/mech.def",
  "cmaq/v5.5/cb6r5_ae7_aq/mech_cb6r5_ae7_aq.def",
  "cmaq/v5.5/cracmm2/mech_cracmm2.def",
  "cmaq/v5.5/saprc07tc_ae6_aq/mech_saprc07tc_ae6_aq.def",
  "facsimile/MCMv331_Inorg_Isoprene.fac",
  "facsimile/MCMv331_Methane.fac",
  "facsimile/atchem2-ethene/spec_model_1.fac",
  "facsimile/mcm331_apinene.fac",
  "kpp/geos-chem/carbon.kpp",
  "kpp/geos-chem/fullchem.kpp",
  "kpp/legacy/cbm4.def",
  "kpp/legacy/smog.def",
  "kpp/mcm/MCM_APINENE.eqn.txt",
  "kpp/mcm/bcary.kpp",
  "kpp/mcm/mcm_isoprene.eqn",
  "kpp/palm/chem_gasphase_mod.kpp",
  "kpp/palm/smog.eqn",
  "kpp/stock/carbon.def",
  "kpp/stock/saprc99.def",
  "kpp/stock/small_strato.def",
  "kpp/wrf-chem/cbmz_bb/cbmz_bb.kpp",
  "kpp/wrf-chem/racm/racm.kpp",
  "kpp/wrf-chem/saprc99/saprc99.kpp",
  "kpp/wrf-chem/t1_mozcart/t1_mozcart.kpp",
  "rxn/MG-ISOPRENE_Rxnfile_0.001.dat",
  "rxn/atmmech.rxn",
  "rxn/basemech.rxn",
  "rxn/s99soa.rxn",
];

it.each(["chapman", "cb4", "saprc90", "saprc99", "saprc07", "s99soa", "s99soa2"])(
  "converts the shipped %s",
  async (name) => {
    const mechanism = await load(name);
    for (const to of DIALECTS) {
      const { text, reread } = await roundTrip(mechanism, to);
      if (name === "s99soa") expect(convert(reread, { to })).toBe(text);
    }
  },
);

it("converts uptake on a surface that the state makes", async () => {
  const mechanism = await load("cb4-acid");
  for (const to of ["rxn", "kpp"]) await roundTrip(mechanism, to);
  expect(refusalsOf(mechanism, "cmaq").join()).toMatch(/SO2\/smoke.*ALD2\/acid/);
});

describeShared("converting the corpus", () => {
  it.each(CORPUS)("%s", async (file) => {
    const mechanism = await load(shared(`corpus/${file}`));
    for (const to of DIALECTS) {
      const [labels, reason] = REFUSED[`${file} ${to}`] ?? [];
      if (labels) {
        const refusals = refusalsOf(mechanism, to);
        expect(refusals.map((message) => /reaction (\S+)/.exec(message)[1])).toEqual(labels);
        for (const message of refusals) expect(message).toContain(reason);
        continue;
      }
      const { text, reread } = await roundTrip(mechanism, to);
      if (/SAPRC07B|cb6r5|Methane|stock/.test(file)) expect(convert(reread, { to })).toBe(text);
    }
  });
});
