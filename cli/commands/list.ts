import { formatTable } from "../../io/document/plain-text.js";
import { diskHost, readSource } from "../../io/files.js";
import { shipped } from "../../io/shipped.js";
import type { Terminal } from "../terminal.js";

interface Item {
  readonly name: string;
  /** The first comment line of its file. */
  readonly description: string;
  readonly path: string;
}

function itemsOf(kind: Parameters<typeof shipped>[0]): Item[] {
  return Array.from(shipped(kind), ([name, path]) => ({
    name,
    description: /^[!#][ \t]*(\S.*)$/m.exec(readSource(diskHost, path)?.text ?? "")?.[1] ?? "",
    path,
  })).sort((a, b) => (a.name < b.name ? -1 : 1));
}

export default function (
  _operand: undefined,
  options: { readonly json?: boolean },
  { stdout }: Terminal,
): Promise<number> {
  const [mechanisms, scenarios, studies] = (["mechanism", "scenario", "study"] as const).map(
    itemsOf,
  );
  const table = (items: Item[]): string =>
    formatTable(
      items.map(({ name, description }) => [`  ${name}`, description]),
      "ll",
    );
  stdout.write(
    options.json
      ? `${JSON.stringify({ mechanisms, scenarios, studies }, null, 2)}\n`
      : `Mechanisms\n${table(mechanisms)}\nScenarios\n${table(scenarios)}\nStudies\n${table(studies)}\n\`mechc photolysis\` lists the photolysis rates.\n`,
  );
  return Promise.resolve(0);
}
