// The folder in which the shards of a study meet: a manifest, and a file from each shard.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { CommandError } from "../../io/command-error.js";
import { diskHost } from "../../io/files.js";
import { VERSION } from "../../io/shipped.js";
import { listNames } from "../../io/suggest.js";
import { writeFiles } from "../../io/write-files.js";
import type { Study } from "../file/study.js";
import { ANALYSES, kindNamed, type AnalysisName } from "../registry.js";
import { hashAsFirstRelease, identifyStudy } from "./fingerprint.js";
import type { Member, Runner } from "./members.js";

const WORK_VERSION = 1;
const SHARD_FILE = /^shard-(\d+)-of-(\d+)\.json$/;

const place = z.number().int().nonnegative();
const head = <Format extends string>(
  format: Format,
): { format: z.ZodLiteral<Format>; version: z.ZodLiteral<1>; fingerprint: z.ZodString } => ({
  format: z.literal(format),
  version: z.literal(WORK_VERSION),
  fingerprint: z.string(),
});
const manifestSchema = z.object({
  ...head("mechc-study-manifest"),
  mechcVersion: z.string(),
  /** Absent in release 0.1.0. */
  identity: z.object({ asWritten: z.string(), shipped: z.string() }).optional(),
  members: z
    .array(
      z.object({
        mechanism: place,
        analysis: z.enum(ANALYSES),
        task: z.unknown(),
        revision: z.number().default(1),
      }),
    )
    .min(1),
});
type Manifest = z.infer<typeof manifestSchema>;
const shardSchema = z.object({
  ...head("mechc-study-shard"),
  outputs: z.array(z.tuple([place, z.unknown()])),
});

/** Undefined if there is no such file, and null if it is not whole. */
function readStored<T>(path: string, schema: z.ZodType<T>): T | null | undefined {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw new CommandError(`cannot read ${path}: ${message}`);
  }
  const { version } = Object(content) as { version?: unknown };
  if (typeof version === "number" && version > WORK_VERSION)
    throw new CommandError(`${path} has the version ${version}, and needs a newer mechc`);
  return schema.safeParse(content).data ?? null;
}

const revisionOf = (name: AnalysisName): number => kindNamed(name).revision ?? 1;

const isCurrent = ({ analysis, revision }: Manifest["members"][number]): boolean =>
  revision === revisionOf(analysis);

const isOfThisVersion = ({ mechcVersion, identity }: Manifest): boolean =>
  mechcVersion === VERSION && identity !== undefined;

async function isOfStudy(manifest: Manifest, study: Study): Promise<boolean> {
  const { identity, fingerprint, mechcVersion } = manifest;
  if (!identity) return fingerprint === (await hashAsFirstRelease(study.file, mechcVersion));
  const { asWritten, shipped } = await identifyStudy(study);
  return (
    identity.asWritten === asWritten && (identity.shipped === shipped || !isOfThisVersion(manifest))
  );
}

/** With no members yet. */
async function beginManifest(study: Study): Promise<Manifest> {
  const identity = await identifyStudy(study);
  return {
    format: "mechc-study-manifest",
    version: WORK_VERSION,
    mechcVersion: VERSION,
    fingerprint: identity.asWritten,
    identity,
    members: [],
  };
}

export class WorkFolder {
  /** Marks the shards' files as this manifest's. */
  readonly fingerprint: string;
  /** By their place in the manifest, where members of other revisions keep theirs. */
  readonly members: ReadonlyMap<number, Member>;
  /** The analyses whose members have replaced those of another revision. */
  readonly renewed: ReadonlySet<AnalysisName>;
  private readonly told = new Set<string>();

  private constructor(
    readonly folder: string,
    { fingerprint, members }: Manifest,
    private readonly notify: (notice: string) => void,
  ) {
    this.fingerprint = fingerprint;
    this.members = new Map([...members.entries()].filter(([, member]) => isCurrent(member)));
    this.renewed = new Set(members.flatMap((member) => (isCurrent(member) ? [] : member.analysis)));
  }

  /** Reads the manifest, or with `mayBegin` plans the study and writes it. */
  static async open(
    folder: string,
    runner: Runner,
    mayBegin: boolean,
    notify: (notice: string) => void,
  ): Promise<WorkFolder> {
    const { study } = runner;
    const path = join(folder, "manifest.json");
    const stored = readStored(path, manifestSchema);
    const advice = "delete that folder, or name another with --work";
    if (stored === null) throw new CommandError(`${path} is no manifest of a study; ${advice}`);
    if (stored && !(await isOfStudy(stored, study)))
      throw new CommandError(
        `${folder} is of another study, or the study or its files have changed; ${advice}`,
      );
    if (!stored && !mayBegin)
      throw new CommandError(`there is no ${path}; no shard of this study has run there`);

    const manifest = stored ?? (await beginManifest(study));
    const planned = new Set(manifest.members.filter(isCurrent).map(({ analysis }) => analysis));
    const unplanned = ANALYSES.filter((name) => study.data[name] && !planned.has(name));
    if (unplanned.length > 0) {
      for (const member of await runner.plan(unplanned))
        manifest.members.push({ ...member, revision: revisionOf(member.analysis) });
      const content = JSON.stringify({ ...manifest, study: resolve(study.file) });
      writeFiles([{ path, content: `${content}\n` }]);
    }
    const work = new WorkFolder(folder, manifest, notify);
    if (!isOfThisVersion(manifest)) {
      const exception =
        work.renewed.size > 0 ? `, except those of ${listNames([...work.renewed])}` : "";
      notify(
        `${folder} was begun by another version of mechc (${manifest.mechcVersion}); its results are kept${exception}, and may differ from this version's`,
      );
    }
    return work;
  }

  /** Shards count from 1, and take the members in turn, so that each gets its share of the slow ones. */
  membersOf(shard: number, count: number): number[] {
    return [...this.members.keys()].filter((index) => index % count === shard - 1);
  }

  /** The numbers of shards that files are of, the latest in the alphabet last. */
  get counts(): number[] {
    return [...new Set(this.files().map(({ count }) => count))];
  }

  private files(): { path: string; shard: number; count: number }[] {
    return diskHost
      .listFolder(this.folder)
      .sort()
      .flatMap((name) => {
        const [shard, count] = SHARD_FILE.exec(name)?.slice(1).map(Number) ?? [];
        return shard ? { path: join(this.folder, name), shard, count } : [];
      });
  }

  /** The outputs that are stored, by member. With `only`, files that cannot hold that shard's are left unread. */
  outputs(only?: readonly [shard: number, count: number]): Map<number, unknown> {
    const outputs = new Map<number, unknown>();
    for (const { path, shard, count } of this.files()) {
      if (only && count === only[1] && shard !== only[0]) continue;
      const stored = readStored(path, shardSchema);
      if (stored?.fingerprint === this.fingerprint) {
        for (const [index, output] of stored.outputs) outputs.set(index, output);
      } else if (!this.told.has(path)) {
        this.told.add(path);
        this.notify(`${path} is ${stored ? "of another study" : "damaged"}, and counts as missing`);
      }
    }
    return outputs;
  }

  /** Of `count` shards, those with a member that has no output. */
  missing(count: number, outputs = this.outputs()): number[] {
    const shards = [...this.members.keys()].flatMap((index) =>
      outputs.has(index) ? [] : (index % count) + 1,
    );
    return [...new Set(shards)].sort((a, b) => a - b);
  }

  write(
    shard: number,
    count: number,
    outputs: readonly (readonly [member: number, output: unknown])[],
  ): void {
    const { fingerprint } = this;
    const content = JSON.stringify({
      format: "mechc-study-shard",
      version: WORK_VERSION,
      fingerprint,
      outputs,
    });
    writeFiles([
      { path: join(this.folder, `shard-${shard}-of-${count}.json`), content: `${content}\n` },
    ]);
  }
}
