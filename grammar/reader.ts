import type { Diagnostics } from "../io/diagnostic.js";
import type { Source, Word } from "../io/source.js";

/** What a grammar needs from its caller while it reads a file. */
export interface Reader {
  readonly diagnostics: Diagnostics;
  /** Finds the file that `name` refers to and passes it to `read`, or reports why it cannot. */
  include(name: Word, read: (source: Source) => void): void;
  /** The names of the files in the folder of the file being read, for finding its companions. */
  siblings(): string[];
  exists(name: Word): boolean;
}
