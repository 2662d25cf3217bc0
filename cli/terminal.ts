import { styleText } from "node:util";
import type { Stream, Paint } from "../io/document/plain-text.js";

/** Results go to `stdout`; progress and diagnostics go to `stderr`. */
export interface Terminal {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

/** Colours text, but only for a terminal, and never under NO_COLOR. */
export function paintFor(stream: Stream): Paint {
  if (!stream.isTTY || process.env.NO_COLOR) return (_style, text) => text;
  return (style, text) => styleText(style, text, { validateStream: false });
}
