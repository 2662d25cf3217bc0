import { basename } from "node:path";
import { parseSpeciesTable, type CmaqSpeciesRow } from "../../../grammar/cmaq/species-table.js";
import type { Reader } from "../../../grammar/reader.js";
import { startOf, type Source } from "../../../io/source.js";
import { listNames } from "../../../io/suggest.js";

/**
 * The rows of the species tables beside a mech.def. Of each kind it takes the table that is named
 * after the mechanism or its file, or else the only one. A gas's row wins over a particle's.
 */
export function readSpeciesTables(
  root: Source,
  name: string,
  reader: Reader,
): Map<string, CmaqSpeciesRow> {
  const stems = [name, basename(root.path).replace(/^mech_|\.\w+$/gi, "")];
  const span = startOf(root);
  const siblings = reader.siblings();
  const rows = new Map<string, CmaqSpeciesRow>();
  for (const kind of ["AE", "NR", "GC"]) {
    const files = siblings.filter((file) => new RegExp(`^${kind}_.*\\.nml$`, "i").test(file));
    const [named] = stems.flatMap((stem) =>
      files.filter((file) => file.slice(3, -4).toUpperCase() === stem.toUpperCase()),
    ) as (string | undefined)[];
    const text = named ?? (files.length === 1 ? files[0] : undefined);
    if (text !== undefined) {
      reader.include({ text, span }, (source) => {
        for (const [species, row] of parseSpeciesTable(source, reader.diagnostics)) {
          rows.set(species, row);
        }
      });
    } else if (files.length > 0) {
      const message = `no molar masses are taken from ${listNames(files)}`;
      const hint = `name this mechanism's table ${kind}_${name}.nml`;
      reader.diagnostics.report("ignored-text", message, span, { hint });
    }
  }
  return rows;
}
