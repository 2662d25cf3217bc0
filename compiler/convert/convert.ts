import { absorbs } from "../../runtime/model.js";
import { Diagnostics, InputError, isError, type Diagnostic } from "../../io/diagnostic.js";
import { startOf, type Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { FRONT_ENDS } from "../dialects.js";
import { equationOf, reachedByRates, type Mechanism, type Reaction } from "../ir/mechanism.js";
import { refuseStartup } from "../startup.js";
import type { Dialect } from "../names.js";
import { CMAQ } from "./cmaq/write.js";
import { FACSIMILE } from "./facsimile/write.js";
import { KPP } from "./kpp/write.js";
import { notesFor } from "./notes/describe.js";
import { unlabelled } from "./notes/reactions.js";
import { restore } from "./notes/restore.js";
import { FORMAT, noteLines, type Note } from "./notes/syntax.js";
import { isClose } from "./numbers.js";
import { agree, createProbe } from "./probe.js";
import { RXN } from "./rxn/write.js";
import { createFinder } from "./survey.js";
import type { WrittenMechanism, Refuse, ReactionToWrite, Warn, DialectWriter } from "./writer.js";

const WRITERS: Record<Dialect, DialectWriter> = {
  rxn: RXN,
  kpp: KPP,
  cmaq: CMAQ,
  facsimile: FACSIMILE,
};

/**
 * The text of a mechanism in a dialect. The writer's draft is read back: notes are added for whatever
 * it has lost, and the result is compared with the mechanism. Throws an `InputError` for what differs.
 */
export function writeMechanism(
  source: Mechanism,
  dialect: Dialect,
): { text: string; warnings: Diagnostic[] } {
  refuseStartup(source);
  const writer = WRITERS[dialect];
  const mechanism = essentials(source);
  const diagnostics = new Diagnostics();
  const refused = new Set<number | undefined>();
  const refuse: Refuse = (origin, reason) => {
    if (origin !== undefined && refused.has(origin)) return;
    refused.add(origin);
    const reaction = mechanism.reactions[origin ?? 0];
    const what = `reaction ${reaction.label} (${brief(equationOf(reaction))})`;
    const message = `${writer.title} cannot express ${origin === undefined ? "this mechanism" : what}: ${reason}`;
    const span = origin === undefined ? startOf(reaction.span.source) : reaction.span;
    diagnostics.report("inexpressible", message, span);
  };
  const caveats = new Map<string, { origins: Set<number>; hint?: string }>();
  const warn: Warn = (origin, caveat, hint) => {
    if (!caveats.has(caveat)) caveats.set(caveat, { origins: new Set(), hint });
    caveats.get(caveat)!.origins.add(origin);
  };
  if (dialect !== "rxn") refuseCondensing(mechanism, refuse);
  const draft = writer.write(mechanism, refuse, warn);
  diagnostics.throwIfErrors();

  const bare: Source = { path: "", text: render(writer, draft, [], ({ undo }) => undo) };
  const read = readBack(bare, dialect, draft, refuse);
  diagnostics.throwIfErrors();
  const notes = notesFor(mechanism, read!, draft.renaming);
  const placed = notes.map((note) => ({ ...note, span: startOf(bare) }));
  compare(mechanism, restore(read!, placed, diagnostics), refuse);
  diagnostics.throwIfErrors();

  const { reactions } = mechanism;
  for (const [caveat, { origins, hint }] of caveats) {
    const affected = Array.from(origins, (origin) => reactions[origin]);
    const labels = listNames(
      affected.map(({ label }) => label),
      6,
    );
    const which = `${affected.length > 1 ? "reactions" : "reaction"} ${labels}`;
    diagnostics.report("target-caveat", `${which}: ${caveat}`, affected[0].span, { hint });
  }
  // Where labels are only positions, one added reaction would shift all that have no note.
  const notesAll =
    !writer.hasLabels && reactions.some(({ label }, at) => label !== read!.reactions[at].label);
  const text = render(writer, draft, notes, (row) => {
    const { origin, undo } = row;
    if (undo.part) return undo;
    const { label, photolytic } = reactions[origin!];
    const found = read!.reactions[origin!];
    return {
      ...((notesAll || label !== found.label) && { label: [label] }),
      ...(photolytic !== found.photolytic && { light: [photolytic ? "yes" : "no"] }),
      ...(!undo.reactants && unlabelled(found) !== unlabelled(row) && { reactants: row.reactants }),
      ...undo,
    };
  });
  return { text, warnings: diagnostics.sorted() };
}

const brief = (text: string): string => (text.length > 60 ? `${text.slice(0, 59)}…` : text);

/** Without what no result depends on, so that the same chemistry gives the same file. */
function essentials(mechanism: Mechanism): Mechanism {
  const species = mechanism.species.map((each) =>
    !each.constant && each.initial?.value === 0 ? { ...each, initial: undefined } : each,
  );
  species.sort((a, b) => Number(a.constant) - Number(b.constant));
  return { ...mechanism, species, definitions: reachedByRates(mechanism).definitions };
}

/** Only the gas fraction of a condensable species reacts, and only .rxn can say so. */
function refuseCondensing(mechanism: Mechanism, refuse: Refuse): void {
  const condensable = new Set(mechanism.species.flatMap((s) => (absorbs(s) ? s.name : [])));
  const inRate = createFinder(mechanism, (part) =>
    part.kind === "concentration" && condensable.has(part.name) ? part.name : undefined,
  );
  mechanism.reactions.forEach(({ reactants, rate }, origin) => {
    const name = reactants.find((each) => condensable.has(each)) ?? inRate(rate);
    if (name) refuse(origin, `${name} condenses, and only its gas fraction reacts`);
  });
}

function render(
  writer: DialectWriter,
  draft: WrittenMechanism,
  notes: readonly Note[],
  fieldsOf: (row: ReactionToWrite) => Note["fields"],
): string {
  const comments = (note: Note): string[] => noteLines(note).map((line) => writer.comment(line));
  const body = draft.body.flatMap((item) => {
    if (typeof item === "string") return item;
    const fields = fieldsOf(item.row);
    if (Object.keys(fields).length === 0) return item.lines;
    const subject = writer.hasLabels ? item.row.label : unlabelled(item.row);
    return [...comments({ word: "reaction", subject, fields }), ...item.lines];
  });
  const closing = [...draft.notes, ...notes].flatMap(comments);
  return [
    writer.comment("Written by mechc convert. The comments that start with its name let mechc"),
    writer.comment("restore what this format has no place for. Other tools do not need them."),
    ...comments({ word: "format", subject: String(FORMAT), fields: {} }),
    "",
    ...body,
    ...(closing.length > 0 ? ["", ...closing] : []),
    "",
  ].join("\n");
}

/** A draft fails to read only where it passes a limit of the reader. */
function readBack(
  source: Source,
  dialect: Dialect,
  { body }: WrittenMechanism,
  refuse: Refuse,
): Mechanism | undefined {
  const diagnostics = new Diagnostics();
  const reader = { diagnostics, include: () => {}, siblings: () => [], exists: () => false };
  try {
    const mechanism = FRONT_ENDS[dialect].read(source, reader, {});
    diagnostics.throwIfErrors();
    return mechanism;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const entries = body.filter((item) => typeof item !== "string");
    const origins = new Map(entries.flatMap(({ row, lines }) => lines.map((l) => [l, row.origin])));
    for (const { message, excerpt } of error.diagnostics.filter(isError)) {
      refuse(origins.get(excerpt), `it would not read back (${message})`);
    }
    return undefined;
  }
}

function compare(wanted: Mechanism, found: Mechanism, refuse: Refuse): void {
  const probeWanted = createProbe(wanted);
  const probeFound = createProbe(found);
  wanted.reactions.forEach((reaction, origin) => {
    const reread = found.reactions.at(origin);
    if (!reread || !sameEquation(reaction, reread)) {
      refuse(origin, "it would read back with another equation");
    } else if (!agree(probeWanted(reaction.rate), probeFound(reread.rate))) {
      refuse(origin, "it would read back with another rate");
    }
  });
}

function sameEquation(a: Reaction, b: Reaction): boolean {
  const yields = new Map(b.products.map((each) => [each.name, each.yield]));
  return (
    a.reactants.toSorted().join(" ") === b.reactants.toSorted().join(" ") &&
    a.products.length === b.products.length &&
    a.products.every((each) => isClose(each.yield, yields.get(each.name) ?? NaN, 1e-12))
  );
}
