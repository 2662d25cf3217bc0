import { parseCode } from "../../../grammar/fortran/parse.js";
import {
  baseName,
  type ActualArgument,
  type FortranStatement,
} from "../../../grammar/fortran/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Span } from "../../../io/source.js";

/**
 * What WRF-Chem's build adds to the rates of the mechanism `root`, from chem/KPP/inc: the constants
 * among its declarations, and the sums of species, such as RO2, that it makes before each update.
 * The rest of those files reads WRF's own state, and stays with the host.
 */
export function readWrfIncludes(
  root: string,
  span: Span,
  reader: Reader,
): { constants: FortranStatement[]; sums: FortranStatement[] } {
  const read = (stem: string): FortranStatement[] => {
    const name = ["", `../../inc/${root}/`]
      .map((folder) => ({ text: `${folder}${stem}_${root}.inc`, span }))
      .find((each) => reader.exists(each));
    let statements: FortranStatement[] = [];
    if (name) {
      reader.include(name, (source) => {
        ({ statements } = parseCode({ source, start: 0, end: source.text.length }, "F90", reader));
      });
    }
    return statements;
  };
  const constants = read("extra_decls_update_rconst").filter(
    (each) => each.kind === "declaration" && each.names.every(({ initial }) => initial),
  );
  const update = read("kpp_mechd_ibu");
  // Any other kind of statement could change a sum after it is made.
  const assignments = update.filter((each) => each.kind === "assignment");
  if (assignments.length < update.length) return { constants, sums: [] };
  const targets = assignments.map(({ target }) => baseName(target).toUpperCase());
  const sums = assignments.filter(
    ({ target, value }, at) =>
      target.kind === "name" &&
      targets.indexOf(targets[at]) === targets.lastIndexOf(targets[at]) &&
      isSumOfSpecies(value),
  );
  return { constants, sums };
}

function isSumOfSpecies(syntax: ActualArgument): boolean {
  if (syntax.kind === "operation") {
    return syntax.operator === "add" && syntax.operands.every(isSumOfSpecies);
  }
  if (syntax.kind !== "call") return false;
  const first = syntax.operands.at(0);
  if (/^VAR$/i.test(syntax.name)) return first?.kind === "name" && /^ind_/i.test(first.name);
  return /^(REAL|DBLE)$/i.test(syntax.name) && !!first && isSumOfSpecies(first);
}
