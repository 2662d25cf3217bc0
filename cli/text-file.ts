// Edits a user's text file in the encoding that it has.
import iconv from "iconv-lite";
import { readSource } from "../io/files.js";

/** Latin-1 keeps the five bytes that Windows-1252 leaves undefined. */
const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "windows-1252", "latin1"] as const;

export interface TextFile {
  /** With its byte-order mark, if it has one. */
  readonly text: string;
  encode(text: string): Buffer;
}

/** Decodes bytes so that they can be written back the same; undefined if they cannot. */
export function decodeExactly(bytes: Buffer): TextFile | undefined {
  const read = (content: Buffer | string): string =>
    readSource({ readFile: () => content, listFolder: () => [] }, "")!.text;
  const ascii = (text: string): string => text.replace(/[^!-~]/g, "");
  const expected = ascii(read(bytes));
  for (const encoding of ENCODINGS) {
    const text = iconv.decode(bytes, encoding, { stripBOM: false });
    const encode = (changed: string): Buffer => iconv.encode(changed, encoding, { addBOM: false });
    const isExact = !text.includes("\0") && encode(text).equals(bytes);
    if (isExact && ascii(read(text)) === expected) return { text, encode };
  }
  return undefined;
}
