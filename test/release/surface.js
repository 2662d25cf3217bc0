// What a built package offers, as lines that a later release may add to but never lose.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Runs the command of the package in `root`. */
export function command(root, cwd, line) {
  const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const args = [join(root, bin.mechc), ...line.split(" ")];
  return spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
}

/** The names that the C header and the Fortran module of a generated library give a host, with C's declarations. */
export function listHostInterface(folder) {
  const header = readFileSync(join(folder, "index.h"), "utf8").replace(
    /\/\/.*|^#(?!define).*/gm,
    "",
  );
  const module = readFileSync(join(folder, "binding.f90"), "utf8").replace(/&\n/g, "");
  const declarations = header
    .split(/[;{}]|\n(?=#)|(?<=#define.*)\n/)
    .map((each) => each.trim().replace(/\s+/g, " "));
  const isPublic = (line) => /\bpublic\b|^ *procedure ::/.test(line);
  const names = module
    .split("\n")
    .filter(isPublic)
    .flatMap((line) => line.split("::")[1].match(/\w+(?: = \d+)?/g));
  return [
    ...declarations.filter(Boolean).map((each) => `C: ${each}`),
    ...names.map((each) => `Fortran: ${each}`),
  ];
}

/** The files in mechanisms/, each with its hash. */
export function listShipped(folder) {
  return readdirSync(folder, { recursive: true })
    .sort()
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => {
      const hash = createHash("sha256").update(readFileSync(join(folder, name)));
      return `${name.replaceAll("\\", "/")} ${hash.digest("hex").slice(0, 16)}`;
    });
}

/** Each command with its operands, each flag, and each choice of a flag. */
export function listCommands(root) {
  const entries = (help, heading) =>
    (help.split(`\n${heading}:\n`)[1] ?? "")
      .split("\n\n")[0]
      .split(/\n(?= {2}\S)/)
      .map((entry) => entry.trim().replace(/\s+/g, " "));
  const help = (line) => command(root, root, line).stdout;
  const names = entries(help("--help"), "Commands").map((entry) => entry.split(" ")[0]);
  return ["", ...names.filter((name) => name !== "help").map((name) => `${name} `)].flatMap(
    (name) => {
      const text = help(`${name}--help`);
      const operands =
        text
          .split("\n")[0]
          .replace("[options]", "")
          .match(/[<[]\S+/g) ?? [];
      const flags = entries(text, "Options").flatMap((entry) => {
        const [, short, long, value = ""] = /^(?:(-\w), )?(--[\w-]+)( <)?/.exec(entry);
        const choices = /choices: ((?:"[^"]*",? ?)+)/.exec(entry)?.[1].match(/[^", ]+/g) ?? [];
        return [
          ...[short ?? [], long].flat().map((flag) => `${flag}${value && " VALUE"}`),
          ...choices.map((choice) => `${long} ${choice}`),
        ];
      });
      const usage = operands.map((operand) => (operand.includes("...") ? "OPERAND..." : "OPERAND"));
      return [...usage.map((each, at) => `${each} ${at + 1}`), ...flags].map(
        (each) => `mechc ${name}${each}`,
      );
    },
  );
}

/** Each key of a JSON Schema with its types and choices. A key that may be left out ends in `?`. */
export function listSchema(schema) {
  const lines = new Set();
  function add(path, node, references) {
    if (node.$ref) {
      const target = node.$ref
        .split("/")
        .slice(1)
        .reduce((part, key) => part[key], schema);
      if (!references.includes(node.$ref)) add(path, target, [...references, node.$ref]);
    }
    for (const each of [node.anyOf, node.oneOf, node.allOf].flatMap((list) => list ?? []))
      add(path, each, references);
    for (const type of [node.type ?? []].flat()) lines.add(`${path}: ${type}`);
    for (const value of node.enum ?? ("const" in node ? [node.const] : []))
      lines.add(`${path}: ${JSON.stringify(value)}`);
    for (const [key, each] of Object.entries(node.properties ?? {}))
      add(`${path}.${key}${node.required?.includes(key) ? "" : "?"}`, each, references);
    if (typeof node.additionalProperties === "object")
      add(`${path}[key]`, node.additionalProperties, references);
    for (const each of [node.items || [], node.prefixItems ?? []].flat())
      add(`${path}[]`, each, references);
  }
  add("scenario", schema, []);
  return [...lines].sort();
}

/** Each field of a JSON value with its type, and the values of `format` and `version`. */
export function listFields(value, path = "") {
  if (Array.isArray(value))
    return [`${path}: array`, ...value.flatMap((item) => listFields(item, `${path}[]`))];
  if (value === null) return [`${path}: null`];
  if (/^\.(format|version)$/.test(path)) return [`${path}: ${value}`];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => listFields(each, `${path}.${key}`));
}

/** The dimensions, the variables and the names of the attributes of a NetCDF file. It needs ncdump. */
export function listNetcdf(path) {
  return execFileSync("ncdump", ["-h", path], { encoding: "utf8" })
    .split("\n")
    .filter((line) => line.startsWith("\t"))
    .map((line) =>
      (/:(units|\w*format_version) =/.test(line) ? line : line.split(" = ")[0]).trim(),
    );
}
