import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { describeBinary } from "./binary-formats.js";
import { LIMITS } from "./limits.js";
import { noteInput } from "./protect-inputs.js";
import type { Source } from "./source.js";
import type Iconv from "iconv-lite";

/** All the file access that reading a mechanism or a scenario needs. */
export interface Host {
  /** The file's content, or undefined if there is no such file. Throws if it cannot be read. */
  readFile(path: string): Uint8Array | string | undefined;
  /** The names in a folder; none if there is no such folder. */
  listFolder(path: string): string[];
}

export const diskHost: Host = {
  readFile(path) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) return undefined;
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error("it is a device");
    if (stats.size > LIMITS.fileSize) {
      throw new Error(`it is larger than the limit of ${LIMITS.fileSize / 2 ** 20} MiB`);
    }
    noteInput(path);
    return readFileSync(path);
  },
  listFolder(path) {
    try {
      return readdirSync(path);
    } catch {
      return [];
    }
  },
};

/** Reads and decodes a text file; undefined if there is none. Throws with the reason otherwise. */
export function readSource(host: Host, path: string): Source | undefined {
  const content = host.readFile(path);
  if (content === undefined) return undefined;
  const text = typeof content === "string" ? content : decode(content);
  if (text.includes("\0")) throw new Error(describeBinary(content));
  return { path, text: normalise(text) };
}

function decode(bytes: Uint8Array): string {
  const encoding = utf16Encoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  // Node's own Windows-1252 decoder reads 0x80 to 0x9F as Latin-1. Loaded late: it is rarely needed.
  const iconv = createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  return iconv.decode(Buffer.from(bytes), "windows-1252");
}

/** Recognises UTF-16 by its byte-order mark or, without one, by the zero half of ASCII letters. */
function utf16Encoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first && !second && third && fourth === 0) return "utf-16le";
  if (first === 0 && second && !third && fourth) return "utf-16be";
  return undefined;
}

/** Removes what editors add unseen: byte-order marks, DOS end marks, odd blanks and line ends. */
function normalise(text: string): string {
  return text
    .replace(/\r\r?\n|\r/g, "\n")
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/[\u00a0\u2007\u2009\u202f\f\v]/g, " ")
    .replaceAll("\u2212", "-")
    .replaceAll("\x1a", "");
}
