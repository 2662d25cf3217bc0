// The fitted values as lines of the language. Every run of the fit reads these very lines.
import { dirname, join, relative, sep } from "node:path";
import { createSourceHost } from "../../compiler/coefficients.js";
import { load, programOf, type LoadedMechanism } from "../../compiler/library.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { isShipped, shipped } from "../../io/shipped.js";
import { startOf } from "../../io/source.js";
import type { FittedParameter } from "./problem.js";

const oneLine = (text: string): string => text.replace(/[\p{C}\u2028\u2029]/gu, " ");
const quoted = (word: string): string =>
  /^[^\s!"=&+.@][^\s!"=]*$/.test(word) ? word : `"${word}"`;

/** The sections that follow the `@` line of the mechanism. `notes` become a comment for each parameter. */
export function writeOverlay(
  parameters: readonly FittedParameter[],
  factors: readonly number[],
  notes: readonly string[] = [],
): string {
  const sections: Record<string, string[]> = {
    ".LET": [],
    ".SCALE": [],
    "! For the scenarios:": [],
  };
  parameters.forEach(({ kind, name, labels, product, constant }, at) => {
    const note = at < notes.length ? `  ! ${oneLine(notes[at])}` : "";
    const scale = (subject: string): number =>
      sections[".SCALE"].push(`${subject}  FACTOR=${factors[at]}${note}`);
    if (kind === "initial" || kind === "emission") {
      sections["! For the scenarios:"].push(
        `! ${kind} ${oneLine(name)} times ${factors[at]}${note}`,
      );
    } else if (constant !== undefined) {
      sections[".LET"].push(
        `${/^[A-Za-z]\w*$/.test(name) ? name : `'${name}'`} = ${Number((constant * factors[at]).toPrecision(12))}${note}`,
      );
    } else if (labels) {
      for (const label of labels)
        scale(quoted(`${label})`) + (product ? `  YIELD=${quoted(product)}` : ""));
    } else scale(kind === "photolysis" ? `PF=${quoted(name)}` : quoted(name));
  });
  return Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .map(([head, lines]) => `${[head, ...lines].join("\n")}\n`)
    .join("");
}

/** The text of a whole file that is to lie at `path`. */
export function overlayFile(
  { name, files: [root] }: LoadedMechanism,
  overlay: string,
  path: string,
): string {
  const shippedName = [...shipped("mechanism")].find(([, file]) => file === root)?.[0];
  const base = shippedName ?? relative(dirname(path), root).replaceAll(sep, "/");
  return `.MECHANISM ${oneLine(name)}-fitted\n@${base}\n${overlay}`;
}

export async function loadWithOverlay(
  base: LoadedMechanism,
  overlay: string,
): Promise<LoadedMechanism> {
  const { sources } = programOf(base);
  const root = sources[0].path;
  const path = join(isShipped(root) ? "." : dirname(root), "calibration overlay.rxn");
  const host = createSourceHost([...sources, { path, text: overlayFile(base, overlay, path) }]);
  const fitted = await load(path, { dialect: "rxn", host });
  if (fitted.warnings.some(({ file, code }) => file === path && code === "ignored-text"))
    new Diagnostics().abort(
      "unsupported",
      `${base.name} ends all reading, so no overlay can change it`,
      startOf(sources[0]),
      {
        hint: "remove its line .END",
      },
    );
  return fitted;
}
