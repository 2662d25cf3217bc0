// .MIXTURE
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { readAmountTable } from "../../../grammar/table/amounts.js";
import type { Word } from "../../../io/source.js";
import type { Mixture } from "../../ir/mechanism.js";
import type { SectionContext } from "./context.js";
import { SectionOptions, soleWord } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";

export function lowerMixture({ head, lines }: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics, reader } = context;
  const options = new SectionOptions(head, OPTION_KEYS.MIXTURE.head, diagnostics);
  const basis =
    options.require(
      "BASIS",
      options.choice<Mixture["basis"]>("BASIS", ["mole", "mass", "carbon"]),
      "write BASIS=mole, mass or carbon",
    ) ?? "mole";
  if (head.words.length === 0)
    return diagnostics.report("syntax", "a mixture needs a name", head.span);
  const name = soleWord(head, diagnostics)!;

  const rows: { name: Word; amount: number }[] = [];
  const file = options.word("FILE");
  if (file)
    reader.include(file, (source) =>
      readAmountTable(source, diagnostics, basis).forEach((row) => rows.push(row)),
    );
  for (const line of lines) {
    const { words, options: stray } = parseFields(line.span, diagnostics);
    if (words.length === 2 && stray.length === 0)
      rows.push({ name: words[0], amount: context.coefficients.evaluateField(words[1]) });
    else
      diagnostics.report("syntax", "expected a compound and its amount", line.span, {
        hint: 'put a name with blanks in "quotes"',
      });
  }

  const earlier = new Map(draft.mechanism.mixtures?.map((each) => [each.name, each]));
  const parts = new Map<string, Mixture["parts"][number]>();
  const add = (part: Mixture["parts"][number]): void => {
    parts.set(part.name, { ...part, amount: part.amount + (parts.get(part.name)?.amount ?? 0) });
  };
  for (const {
    name: { text, span },
    amount,
  } of rows) {
    const inner = earlier.get(text);
    if (amount < 0) diagnostics.report("invalid-value", "an amount cannot be negative", span);
    else if (!inner) add({ name: text, amount, span });
    else if (inner.basis !== basis)
      diagnostics.report(
        "invalid-edit",
        `${text} is a mixture by ${inner.basis}, not by ${basis}`,
        span,
      );
    else
      for (const part of inner.parts)
        add({ ...part, amount: (amount * part.amount) / totalOf(inner) });
  }
  const mixture: Mixture = { name: name.text, basis, parts: [...parts.values()], span: name.span };
  if (totalOf(mixture) > 0) earlier.set(name.text, mixture);
  else diagnostics.report("invalid-value", `the mixture ${name.text} is empty`, name.span);
  draft.transform((mechanism) => ({ ...mechanism, mixtures: [...earlier.values()] }));
}

export function totalOf({ parts }: Mixture): number {
  return parts.reduce((total, { amount }) => total + amount, 0);
}
