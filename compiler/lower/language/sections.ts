import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { lowerCamx, lowerSpeciesList } from "../rxn/camx.js";
import { lowerCondense } from "./condense.js";
import { lowerSurfaces, lowerUptake } from "./uptake.js";
import { lowerYields } from "./yields.js";
import type { SectionContext } from "./context.js";
import { lowerCounters } from "./counters.js";
import { lowerAssign, lowerMap, lowerPrune, lowerRemove, lowerRename, lowerTag } from "./edits.js";
import { headOptions } from "./fields.js";
import { lowerExplicit, lowerLump } from "./lumps.js";
import { lowerMixture } from "./mixtures.js";
import { lowerEdit, lowerRequire } from "./overlays.js";
import { lowerScale } from "./scale.js";
import { lowerFamilies, lowerSpecies } from "./species.js";

type Lowering = (section: SectionSyntax, context: SectionContext) => void;

/** For a section whose lines hold everywhere, and so were read before all else. */
const readBefore: Lowering = (section, { diagnostics }) =>
  void headOptions(section, [], diagnostics);

/** What each section does to the mechanism so far. */
export const SECTIONS: Record<SectionSyntax["name"], Lowering> = {
  SPECIES: lowerSpecies,
  INPUT: readBefore,
  PHOTOLYSIS: () => {},
  FAMILY: lowerFamilies,
  REQUIRE: lowerRequire,
  EDIT: lowerEdit,
  SCALE: lowerScale,
  REMOVE: lowerRemove,
  RENAME: lowerRename,
  MIXTURE: lowerMixture,
  MAP: lowerMap,
  ASSIGN: lowerAssign,
  LUMP: lowerLump,
  EXPLICIT: lowerExplicit,
  PRUNE: lowerPrune,
  COUNTER: lowerCounters,
  TAG: lowerTag,
  CONDENSE: lowerCondense,
  YIELD: lowerYields,
  SURFACE: lowerSurfaces,
  UPTAKE: lowerUptake,
  SUM: () => {},
  NODIL: lowerSpeciesList,
  DEP: lowerSpeciesList,
  EMI: lowerSpeciesList,
  GROUP: lowerSpeciesList,
  CAMX: lowerCamx,
};

/** Whether a section can take species away, and so must find every expression above it lowered. */
export function replacesSpecies({ name }: SectionSyntax): boolean {
  return /^(REMOVE|RENAME|ASSIGN|LUMP|PRUNE|TAG)$/.test(name);
}
