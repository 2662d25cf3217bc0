import { format } from "prettier";
import {
  Project,
  StructureKind,
  type SourceFileStructure,
  type StatementStructures,
} from "ts-morph";
import type { Program } from "../read.js";
import { headerLines, type Description, type GeneratedFile } from "./describe.js";
import { comment } from "./typescript/syntax.js";

/** A TypeScript module as ts-morph structures, or as text where no structure helps. */
export interface ModuleDraft {
  readonly name: string;
  readonly purpose: string;
  readonly statements: readonly (StatementStructures | string)[];
}

/** Prints and formats modules, each under a header that names its source. */
export async function printFiles(
  drafts: readonly ModuleDraft[],
  program: Program,
  description: Description,
): Promise<GeneratedFile[]> {
  const project = new Project({ useInMemoryFileSystem: true });
  const files: GeneratedFile[] = [];
  for (const { name, purpose, statements } of drafts) {
    const header = [...headerLines(program, description), purpose];
    const structure: SourceFileStructure = {
      kind: StructureKind.SourceFile,
      statements: [...statements],
    };
    const file = project.createSourceFile(`${name}.ts`, structure);
    const text = `${header.map(comment).join("\n")}\n\n${file.getFullText()}`;
    project.removeSourceFile(file);
    files.push({
      name: `${name}.ts`,
      // Without a path, prettier looks for JSX, in time that grows with the square of the text.
      content: await format(text, {
        filepath: `${name}.ts`,
        parser: "typescript",
        printWidth: 100,
      }),
    });
  }
  return files;
}
