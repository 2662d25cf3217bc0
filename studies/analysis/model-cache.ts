import type { Program } from "../../compiler/read.js";
import type { Model } from "../../runtime/model.js";

/** Compiles each mechanism once. Two are the same if their IR is, apart from places in files. */
export class ModelCache {
  private readonly models = new Map<number, Promise<Model>>();
  private readonly shapes = new Map<string, number>();
  private readonly known = new WeakMap<object, number>();

  /** How many have been compiled. */
  get size(): number {
    return this.models.size;
  }

  /** `extra` is whatever else `build` depends on. */
  get({ mechanism }: Program, extra: unknown, build: () => Promise<Model>): Promise<Model> {
    const shape = this.shapeOf([mechanism, extra]);
    if (!this.models.has(shape)) this.models.set(shape, build());
    return this.models.get(shape)!;
  }

  /** One number for all objects of equal content. What members share is visited only once. */
  private shapeOf(node: object): number {
    const known = this.known.get(node);
    if (known !== undefined) return known;
    const entries: [unknown, unknown][] = node instanceof Map ? [...node] : Object.entries(node);
    const text = JSON.stringify(
      entries
        .filter(([key, value]) => key !== "span" && value !== undefined)
        .map(([key, value]) => [
          key,
          typeof value === "object" && value !== null ? this.shapeOf(value) : String(value),
        ]),
    );
    if (!this.shapes.has(text)) this.shapes.set(text, this.shapes.size);
    this.known.set(node, this.shapes.get(text)!);
    return this.shapes.get(text)!;
  }
}
