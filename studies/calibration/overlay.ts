// The fitted values as lines of the language. Every run of the fit reads these very lines.
import { basename, dirname, join, relative, sep } from "node:path";
import { createSourceHost } from "../../compiler/coefficients.js";
import { load, programOf, type LoadedMechanism } from "../../compiler/library.js";
import { shipped } from "../../io/shipped.js";
import type { Study } from "../file/study.js";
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
        `${/^[A-Za-z]\w*$/.test(name) ? name : `'${name}'`} = ${constant * factors[at]}${note}`,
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

/** A whole file. `base` is a shipped name, or a path as seen from that file. */
function overlayFile(name: string, base: string, overlay: string): string {
  return `.MECHANISM ${oneLine(name)}\n@${base}\n${overlay}`;
}

export function loadWithOverlay(base: LoadedMechanism, overlay: string): Promise<LoadedMechanism> {
  const { sources } = programOf(base);
  const root = sources[0].path;
  const path = join(dirname(root), "calibration overlay.rxn");
  const text = overlayFile(base.name, basename(root), overlay);
  return load(path, { dialect: "rxn", host: createSourceHost([...sources, { path, text }]) });
}

/** The overlay of a study's one mechanism, for a file that is to lie at `path`. */
export function fittedMechanismFile(
  { mechanisms: [base] }: Study,
  overlay: string,
  path: string,
): string {
  const [root] = base.files;
  const shippedName = [...shipped("mechanism")].find(([, file]) => file === root)?.[0];
  const fromFile = relative(dirname(path), root).replaceAll(sep, "/");
  return overlayFile(`${base.name}-fitted`, shippedName ?? fromFile, overlay);
}
