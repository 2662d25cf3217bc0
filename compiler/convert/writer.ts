import type { Mechanism, Reaction } from "../ir/mechanism.js";
import type { Note } from "./notes/syntax.js";
import type { Renaming } from "./rename.js";

/** A reaction as it is to be written. */
export interface ReactionToWrite extends Reaction {
  /** The position of the reaction that it comes from. A helper has none. */
  readonly origin?: number;
  /** The fields of the note that makes it that reaction again. */
  readonly undo: Note["fields"];
}

/** The lines of a reaction, above which its note goes. */
export interface WrittenReaction {
  readonly row: ReactionToWrite;
  readonly lines: readonly string[];
}

export interface WrittenMechanism {
  readonly body: readonly (string | WrittenReaction)[];
  readonly renaming: Renaming;
  /** What reading the body cannot tell about its names, such as that one is a constant. */
  readonly notes: readonly Note[];
}

/** Says that the reaction at a position cannot be written, or with none, that the whole cannot. */
export type Refuse = (origin: number | undefined, reason: string) => void;

/** Says that the dialect's own tool will not do with the reaction at a position what the file says. */
export type Warn = (origin: number, caveat: string, hint?: string) => void;

export interface DialectWriter {
  /** The dialect, as messages name it. */
  readonly title: string;
  readonly hasLabels: boolean;
  comment(text: string): string;
  write(mechanism: Mechanism, refuse: Refuse, warn: Warn): WrittenMechanism;
}
