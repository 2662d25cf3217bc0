// Wood smoke from its tracers (Nopmongcol 2005, §2.2 and §4.3).
import { listNames } from "../../io/suggest.js";
import { looksNumeric } from "../../io/table/numbers.js";
import { ratioOf } from "../analysis/statistics.js";
import { MASS, ObservationTable, type Evaluated, type TableOptions } from "./table.js";

/** In mg for a kg of wood burnt (Table 2.3). */
const WOODS = {
  pine: { levoglucosan: 1375, particles: 9500, sulfate: 11.4 },
  oak: { levoglucosan: 706, particles: 5100, sulfate: 20.91 },
};
/** The mass of each tracer in that of smoke's organic carbon (Table 4.3). */
const IN_CARBON = { levoglucosan: 0.2584, potassium: 0.0097 };

/** In µg m⁻³, and as a share of what was measured. Null where a measurement is lacking. */
interface FromSmoke {
  readonly mass: number | null;
  readonly share: number | null;
}

export interface SmokeEstimate extends Evaluated<"smoke"> {
  readonly samples: readonly {
    /** The texts of its row, such as a site and a date. */
    readonly name: string;
    readonly particles: Readonly<Record<keyof typeof WOODS, FromSmoke>>;
    readonly sulfate: Readonly<Record<keyof typeof WOODS, FromSmoke>>;
    readonly organicCarbon: Readonly<Record<keyof typeof IN_CARBON, FromSmoke>>;
  }[];
}

export const COLUMNS = {
  potassium: /^(K\+?|potassium)$/i,
  particles: /^PM[\W_]*2[.,_]?5$/i,
  carbon: /^(OC|organic[\W_]*carbon)$/i,
};

/** What primary smoke brought to each sample of a table with levoglucosan or potassium. */
export function estimateSmoke(file: string, options: TableOptions = {}): SmokeEstimate {
  const table = new ObservationTable(file, options, {
    pattern: /^(levo|potassium|K\+?($|[\s_([]))/i,
    name: "levoglucosan or K",
  });
  const [levoglucosan, potassium, particles, sulfate, carbon] = [
    /^levo(glucosan)?$/i,
    COLUMNS.potassium,
    COLUMNS.particles,
    /^(sulfate|sulphate|SO4)$/i,
    COLUMNS.carbon,
  ].map((pattern) => {
    const column = table.find(pattern);
    return column ? table.values(column, MASS) : [];
  });
  if (levoglucosan.length + potassium.length === 0)
    table.require(/^levoglucosan$/, "levoglucosan or K");
  const labels = table.unused.filter(
    ({ cells }, at) => at === 0 || !cells.some(({ text }) => looksNumeric(text)),
  );
  const others = table.unused.filter((column) => !labels.includes(column));
  if (others.length > 0)
    table.diagnostics.report(
      "unmatched-column",
      `these columns are not used: ${listNames(others.map(({ name }) => name))}`,
      others[0].heading.span,
      {
        hint: "those used are levoglucosan, K, PM2.5, sulfate and OC",
      },
    );
  const samples = table.first.cells.map((_, row) => {
    const fromSmoke = (
      tracer: number | undefined,
      ratio: number,
      measured: number | undefined,
    ): FromSmoke => ({
      mass: tracer === undefined ? null : tracer * ratio,
      share: ratioOf((tracer ?? NaN) * ratio, measured ?? NaN),
    });
    const byWood = (
      key: "particles" | "sulfate",
      measured: number | undefined,
    ): Record<keyof typeof WOODS, FromSmoke> => {
      const [pine, oak] = [WOODS.pine, WOODS.oak].map((wood) =>
        fromSmoke(levoglucosan[row], wood[key] / wood.levoglucosan, measured),
      );
      return { pine, oak };
    };
    return {
      name: labels.map(({ cells }) => cells[row].text).join(" ") || String(row + 1),
      particles: byWood("particles", particles[row]),
      sulfate: byWood("sulfate", sulfate[row]),
      organicCarbon: {
        levoglucosan: fromSmoke(levoglucosan[row], 1 / IN_CARBON.levoglucosan, carbon[row]),
        potassium: fromSmoke(potassium[row], 1 / IN_CARBON.potassium, carbon[row]),
      },
    };
  });
  return { ...table.finish("smoke"), samples };
}
