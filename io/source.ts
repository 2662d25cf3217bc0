/** The decoded text of one file, with every line ending turned into "\n". */
export interface Source {
  readonly path: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A word of a source and where it stands. */
export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** A place in a file, counted from 1, with what is needed to show it. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters of the line are meant. */
  readonly length: number;
  /** The text of the line. */
  readonly excerpt: string;
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

export function wordAt(source: Source, start: number, end: number): Word {
  return { text: source.text.slice(start, end), span: { source, start, end } };
}

/** From the start of `first` to the end of `last`. */
export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function startOf(source: Source): Span {
  return { source, start: 0, end: 0 };
}

/** Every line of a source, without its line end. */
export function linesOf(source: Source): Word[] {
  return lineStarts(source).map((start, line, starts) =>
    wordAt(source, start, (starts[line + 1] ?? source.text.length + 1) - 1),
  );
}

/** The part of a word between two offsets within it, without surrounding white space. */
export function trimmedPart(word: Word, from = 0, to = word.text.length): Word {
  const part = word.text.slice(from, to);
  const start = word.span.start + from + part.length - part.trimStart().length;
  return wordAt(word.span.source, start, start + part.trim().length);
}

const lineStartCache = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartCache.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    lineStartCache.set(source, starts);
  }
  return starts;
}

export function locate({ source, start, end }: Span): Location {
  const starts = lineStarts(source);
  let low = 0;
  for (let high = starts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= start) low = middle;
    else high = middle;
  }
  const lineEnd = (starts[low + 1] ?? source.text.length + 1) - 1;
  return {
    file: source.path,
    line: low + 1,
    column: start - starts[low] + 1,
    length: Math.max(1, Math.min(end, lineEnd) - start),
    excerpt: source.text.slice(starts[low], lineEnd),
  };
}
