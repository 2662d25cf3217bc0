// The values of a run's inputs at one instant.
import { parabolaAt } from "../../../physics/interpolation.js";
import { recordSize, type GridMemory } from "../threads/memory.js";
import type { GridField, Instant, Period, GridPlan, FieldBuffer } from "../plan.js";

/** `place` is row × columns + column, in the field's own shape. One layer serves for all. */
export type FieldReader = (place: number, layer: number) => number;

/** The one or two records that an interval which begins at `from` needs. */
export function recordsAt({ times }: FieldBuffer, from: number): number[] {
  if (times.length === 1) return [0];
  let low = 0;
  let high = times.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= from) low = middle;
    else high = middle - 1;
  }
  return [low, low + 1];
}

/** An instant of a period. Its scalars lie on the parabola through the period's three. */
export function instantWithin({ start, middle, end }: Period, time: number): Instant {
  const share = (time - start.time) / (end.time - start.time);
  const scalars = middle.scalars.map((value, at) =>
    start.scalars[at] === value && end.scalars[at] === value
      ? value
      : parabolaAt(start.scalars[at], value, end.scalars[at], share),
  );
  return { time, from: middle.from, scalars };
}

export class GridFields {
  constructor(
    readonly plan: GridPlan,
    readonly memory: GridMemory,
    readonly instant: Instant,
  ) {}

  layersOf(field: GridField): number {
    return "buffer" in field ? this.plan.buffers[field.buffer].shape[0] : 1;
  }

  columnsOf(field: GridField): number {
    return "buffer" in field ? this.plan.buffers[field.buffer].shape[2] : 0;
  }

  sampler(field: GridField): FieldReader {
    const { time, from, scalars } = this.instant;
    if ("scalar" in field) {
      const value = scalars[field.scalar];
      return () => value;
    }
    const buffer = this.plan.buffers[field.buffer];
    const values = this.memory.buffers[field.buffer];
    const { times, shape, inSteps } = buffer;
    const [before, after = before] = recordsAt(buffer, from);
    const [first, second] = [before, after].map((record) => (record % 2) * recordSize(buffer));
    const passed = (time - times[before]) / (times[after] - times[before]);
    const share = before === after ? 0 : inSteps ? Number(from >= times[after]) : passed;
    const stride = shape[0] > 1 ? shape[1] * shape[2] : 0;
    return (place, layer) => {
      const at = layer * stride + place;
      return values[first + at] + share * (values[second + at] - values[first + at]);
    };
  }
}
