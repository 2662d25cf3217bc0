import { airDensity, numberDensity, type Kernel, type Model } from "./model.js";

/** One value for all cells, one for each cell, or a function of time (in seconds) and cell. */
export type Field = number | ArrayLike<number> | ((time: number, cell: number) => number);

/** What a model's rates depend on, in molecule, cm³, second, kelvin. */
export interface Conditions<M extends Model = Model> {
  readonly temperature: Field;
  /** In pascal. Give either this or `air`. */
  readonly pressure?: Field;
  /** The number density of air. */
  readonly air?: Field;
  /** Each replaces the amount that the mechanism gives a constant species. */
  readonly constants?: Readonly<Partial<Record<M["constants"][number]["name"], Field>>>;
  readonly photolysis?: Readonly<Partial<Record<M["photolysis"][number]["name"], Field>>>;
  readonly inputs?: Readonly<Partial<Record<M["inputs"][number]["name"], Field>>>;
}

export function fieldValue(field: Field, time: number, cell: number): number {
  if (typeof field === "number") return field;
  return typeof field === "function" ? field(time, cell) : field[cell];
}

export function airDensityAt(
  { temperature, pressure, air }: Conditions,
  time: number,
  cell: number,
): number {
  if (air !== undefined) return fieldValue(air, time, cell);
  return airDensity(fieldValue(temperature, time, cell), fieldValue(pressure!, time, cell));
}

interface Slot {
  readonly label: string;
  readonly read: (time: number, cell: number) => number;
  readonly varies: boolean;
  /** Values below this are refused. */
  readonly minimum: number;
  readonly isThermal: boolean;
}

/** Feeds each lane's conditions to the kernel, and recomputes the rate coefficients they change. */
export class ConditionFeed {
  /** Whether anything varies in time. */
  readonly varies: boolean;
  /** For each lane, what is wrong with the conditions fed since this was last cleared. */
  readonly faults: (string | undefined)[] = [];
  private readonly kernel: Kernel;
  private readonly slots: Slot[];
  /** The places in `slots` of all, and of those that vary in time. */
  private readonly all: number[];
  private readonly varying: number[];
  /** For each lane, the time that was fed last. */
  private readonly times: Float64Array;
  private thermalIsStale = true;
  private forcedIsStale = true;

  constructor(model: Model, conditions: Conditions, cells: number) {
    const { temperature, pressure, air } = conditions;
    if ((pressure === undefined) === (air === undefined)) {
      throw new TypeError("Give either `pressure` or `air`");
    }
    const missing: string[] = [];
    const reader = (label: string, field: Field | undefined): Slot["read"] => {
      if (field === undefined) missing.push(label);
      else if (typeof field === "object" && field.length !== cells) {
        throw new RangeError(`${label} has ${field.length} values for ${cells} cells`);
      }
      return typeof field === "function" ? field : (time, cell) => fieldValue(field!, time, cell);
    };
    const slot = (
      label: string,
      field: Field | undefined,
      minimum: number,
      isThermal: boolean,
    ): Slot => ({
      label,
      read: reader(label, field),
      varies: typeof field === "function",
      minimum,
      isThermal,
    });

    const constants = checkNames("constant species", conditions.constants, model.constants);
    const photolysis = checkNames("photolysis rate", conditions.photolysis, model.photolysis);
    const inputs = checkNames("input", conditions.inputs, model.inputs);
    const airVaries = (air === undefined ? [temperature, pressure] : [air]).some(
      (field) => typeof field === "function",
    );
    // The slot of the air is read before those of the constants that follow from it.
    let density = 0;
    this.slots = [
      slot("temperature", temperature, Number.MIN_VALUE, true),
      {
        ...slot("air density", air ?? pressure, Number.MIN_VALUE, true),
        read: (time, cell) => (density = airDensityAt(conditions, time, cell)),
        varies: airVaries,
      },
      slot("time", model.usesTime ? (time) => time : 0, -Infinity, false),
      ...model.constants.map(({ name, initial }): Slot => {
        if (constants.has(name) || !initial) return slot(name, constants.get(name), 0, true);
        const read = (): number => numberDensity(initial, density);
        return { label: name, read, varies: airVaries, minimum: 0, isThermal: true };
      }),
      ...model.photolysis.map(({ name }) =>
        slot(`photolysis ${name}`, photolysis.get(name), 0, false),
      ),
      ...model.inputs.map(({ name, fallback }) =>
        slot(`input ${name}`, inputs.get(name) ?? fallback, -Infinity, false),
      ),
    ];
    if (missing.length > 0) throw new TypeError(`No value is given for ${missing.join(", ")}`);
    this.all = [...this.slots.keys()];
    this.varying = this.all.filter((index) => this.slots[index].varies);
    this.varies = this.varying.length > 0;
    this.times = new Float64Array(model.kernel.lanes);
    this.kernel = model.kernel;
  }

  feed(lane: number, cell: number, time: number): void {
    this.feedSlots(this.all, lane, cell, time);
  }

  /** Brings a lane that holds the conditions of `cell` to another time. */
  moveTo(lane: number, cell: number, time: number): void {
    if (time !== this.times[lane]) this.feedSlots(this.varying, lane, cell, time);
  }

  private feedSlots(indices: readonly number[], lane: number, cell: number, time: number): void {
    const { memory, lanes, layout } = this.kernel;
    this.times[lane] = time;
    for (const index of indices) {
      const { label, read, minimum, isThermal } = this.slots[index];
      const value = read(time, cell);
      if (!Number.isFinite(value) || value < minimum) this.faults[lane] ??= `${label} is ${value}`;
      const at = (layout.conditions + index) * lanes + lane;
      if (Object.is(memory[at], value)) continue;
      memory[at] = value;
      this.thermalIsStale ||= isThermal;
      this.forcedIsStale = true;
    }
  }

  updateCoefficients(): void {
    if (this.thermalIsStale) this.kernel.updateThermal();
    if (this.forcedIsStale) this.kernel.updateForced();
    this.thermalIsStale = this.forcedIsStale = false;
  }
}

/** The defined entries of `given`. A name that the model lacks is an error, not a silent no-op. */
export function checkNames<T>(
  kind: string,
  given: Readonly<Partial<Record<string, T>>> = {},
  known: readonly { readonly name: string }[],
): Map<string, T> {
  const names = new Set(known.map(({ name }) => name));
  const values = new Map<string, T>();
  for (const [name, value] of Object.entries(given)) {
    if (!names.has(name)) throw new RangeError(`The model has no ${kind} ${name}`);
    if (value !== undefined) values.set(name, value);
  }
  return values;
}
