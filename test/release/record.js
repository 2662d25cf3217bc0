// `node test/release/record.js PACKAGE` keeps what the built release in that folder offers and writes.
// The inputs are those of test/release/VERSION/inputs. What is recorded is never edited afterwards.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CONVERTED, PRINTED, WRITTEN } from "./commands.js";
import { command, listCommands, listHostInterface, listSchema, listShipped } from "./surface.js";
import { listTypes } from "./types.js";

const root = resolve(process.argv[2]);
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const { version, exports } = readJson(join(root, "package.json"));
const release = fileURLToPath(new URL(version, import.meta.url));
const samples = join(release, "samples");

const writeLines = (name, lines) => writeFileSync(join(release, name), `${lines.join("\n")}\n`);
writeLines("types.txt", listTypes(root));
writeLines("commands.txt", listCommands(root));
writeLines("shipped.txt", listShipped(join(root, "mechanisms")));
writeLines("schema.txt", listSchema(readJson(join(root, exports["./scenario.schema.json"]))));

const project = mkdtempSync(join(tmpdir(), "mechc-"));
cpSync(join(release, "inputs"), project, { recursive: true });
mkdirSync(join(project, "node_modules"));
symlinkSync(root, join(project, "node_modules/mechc"), "junction");
rmSync(samples, { recursive: true, force: true });
mkdirSync(samples);

function mechc(line) {
  const { status, stdout, stderr } = command(root, project, line);
  if (status !== 0 && !line.includes("faulty")) throw new Error(`${line}: ${stderr}`);
  return stdout;
}
const keep = (name) => cpSync(join(project, name), join(samples, name), { recursive: true });
const withoutFolders = (text) => text.replaceAll(project, "/project").replaceAll(root, "/mechc");

for (const [name, line] of Object.entries(PRINTED))
  writeFileSync(join(samples, name), withoutFolders(mechc(line)));
for (const { line, files } of WRITTEN) {
  mechc(line);
  files.forEach(keep);
}
for (const [dialect, name] of Object.entries(CONVERTED))
  writeFileSync(join(samples, name), mechc(`convert gas.rxn --to ${dialect}`));
for (const target of ["ts", "wasm"]) {
  mechc(`compile tiny.rxn --target ${target} -o ${target}`);
  keep(target);
}
mechc("compile tiny.rxn --target c -o c");
writeLines("hosts.txt", listHostInterface(join(project, "c")));

mechc("study study.yaml --shard 1/2 --threads 1");
const manifest = join(project, "study.work/manifest.json");
writeFileSync(manifest, withoutFolders(readFileSync(manifest, "utf8")));
keep("study.work");

mechc("study shipped.yaml --shard 9/9 --threads 1");
const shipped = join(project, "shipped.work/manifest.json");
writeFileSync(shipped, withoutFolders(readFileSync(shipped, "utf8")));
keep("shipped.work");

for (const [scenario, ...files] of [
  ["grid.yaml", "interrupted.ckpt", "interrupted.nc"],
  ["many-keys.yaml", "many-keys.ckpt"],
]) {
  execFileSync(process.execPath, ["interrupt.js", scenario, ...files], { cwd: project });
  files.forEach(keep);
}
writeFileSync(join(samples, "many-keys.csv"), mechc("run many-keys.yaml"));
rmSync(project, { recursive: true });
