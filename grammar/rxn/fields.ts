import { createToken, type IToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import { trimmedPart, type Span, type Word } from "../../io/source.js";
import { StatementParser } from "../statement-parser.js";
import { ANY_START, Blank, createLexer, skipped } from "../tokenize.js";
import type { Fields } from "./syntax.js";

// A value runs to the next blank, so that SMILES=CC(=O)C needs no quotes.
const Option = createToken({
  name: "Option",
  pattern: /[A-Za-z_]\w*[ \t]*=[ \t]*(?:"[^"\n]*"|[^\s!"]+)/,
});
const Plain = createToken({
  name: "Plain",
  pattern: /"[^"\n]*"|[^\s!"=]+/,
  label: "a name",
  start_chars_hint: ANY_START,
});

const TOKENS = [Blank, skipped("Aside", /![^\n]*|&(?![ \t]*[^\s!])/), Option, Plain];
const tokenize = createLexer(TOKENS);

export function unquoted(word: Word): Word {
  return /^(".*"|'.*')$/.test(word.text) ? trimmedPart(word, 1, word.text.length - 1) : word;
}

class FieldParser extends StatementParser {
  readonly fields = this.RULE("fields", (): Omit<Fields, "span"> => {
    const words: Word[] = [];
    const options: Fields["options"][number][] = [];
    this.MANY(() =>
      this.OR([
        { ALT: () => words.push(unquoted(this.word(this.CONSUME(Plain)))) },
        { ALT: () => options.push(this.split(this.CONSUME(Option))) },
      ]),
    );
    return { words, options };
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }

  private split(token: IToken): Fields["options"][number] {
    return this.ACTION(() => {
      const whole = this.word(token);
      const equals = whole.text.indexOf("=");
      const { text, span } = trimmedPart(whole, 0, equals);
      return {
        key: { text: text.toUpperCase(), span },
        value: unquoted(trimmedPart(whole, equals + 1)),
      };
    });
  }

  protected override hintAt(): string {
    return 'an option is KEY=value or KEY="several words"';
  }
}

let parser: FieldParser | undefined;

/** Parses words and KEY=value options. After an error there are none of either. */
export function parseFields(span: Span, diagnostics: Diagnostics): Fields {
  parser ??= new FieldParser();
  const tokens = tokenize(span);
  const fields =
    tokens.length > 0 && parser.parse(parser.fields, tokens, { source: span.source, diagnostics });
  return { words: [], options: [], ...fields, span };
}
