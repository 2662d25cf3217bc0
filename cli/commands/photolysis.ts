import { listPhotolysis } from "../../compiler/index.js";
import { CommandError } from "../../io/command-error.js";
import { formatTable } from "../../io/document/plain-text.js";
import type { Terminal } from "../terminal.js";

export default function (
  search: string | undefined = "",
  options: { readonly json?: boolean },
  { stdout }: Terminal,
): Promise<number> {
  const rates = listPhotolysis(search);
  if (rates.length === 0) throw new CommandError(`no photolysis rate has ${search} in its name`);
  const heading = ["name", "or", ...rates[0].angles.map((angle) => `${angle}°`)];
  const rows = rates.map((each) => [
    each.name,
    each.alias ?? "",
    ...each.rates.map((rate) => rate.toExponential(2)),
  ]);
  stdout.write(
    options.json
      ? `${JSON.stringify(rates, null, 2)}\n`
      : "Photolysis rates in /s by solar zenith angle. Any mechanism can name one, as in PF=mcm:J4.\n" +
          "Names without a source come from the one that has most of them, or else from the first here.\n\n" +
          formatTable([heading, ...rows], "llrrrr"),
  );
  return Promise.resolve(0);
}
