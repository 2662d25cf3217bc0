import type { Word } from "../../io/source.js";

/**
 * The conditionals of the old SAPRC dialect. `. flag` sets a flag. `IF flag` holds if that flag is
 * set, and `FOR tag` holds the first time that tag is met. After a lone dot they guard everything
 * up to the next lone dot; after a section's name they guard that section.
 */
export class Conditionals {
  private readonly set = new Set<string>();
  private readonly met = new Set<string>();
  private skipping = false;

  skips(line: string): boolean {
    if (/^\.(\s|$)/.test(line)) this.skipping = false;
    return this.skipping;
  }

  /** Takes any condition from the words of a dot line, and returns the other words. */
  apply(isLoneDot: boolean, values: Word[]): { remaining: Word[]; holds: boolean } {
    const [keyword, name] = values.slice(-2).map(({ text }) => text);
    if (values.length >= 2 && (keyword === "IF" || keyword === "FOR")) {
      const holds = keyword === "IF" ? this.set.has(name) : !this.met.has(name);
      if (keyword === "FOR") this.met.add(name);
      this.skipping = isLoneDot && !holds;
      return { remaining: values.slice(0, -2), holds };
    }
    if (!isLoneDot || values.length !== 1) return { remaining: values, holds: true };
    this.set.add(keyword);
    return { remaining: [], holds: true };
  }
}
