import { formatTable } from "../../io/document/plain-text.js";
import { listShipped, type ShippedItem } from "../../io/shipped.js";
import type { Terminal } from "../terminal.js";

export default function (
  _operand: undefined,
  options: { readonly json?: boolean },
  { stdout }: Terminal,
): Promise<number> {
  const { mechanisms, scenarios, studies } = listShipped();
  const table = (items: ShippedItem[]): string =>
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
