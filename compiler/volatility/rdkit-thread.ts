// The side of RDKit that runs in a thread. See rdkit.ts.
import type { MessagePort } from "node:worker_threads";
import type { MainModule, Mol } from "@rdkit/rdkit";

export interface Request {
  readonly smiles: readonly string[];
  /** SMARTS. One with "[N" in it must need a nitrogen atom. */
  readonly patterns: readonly string[];
}

/** RDKit's JSON of a molecule and the atoms of each match of each pattern; null for a bad SMILES. */
export type Answer = { readonly json: string; readonly matches: number[][][] } | null;

export type RdkitReply = { readonly answers: Answer[] } | { readonly failure: string };

/**
 * Answers each request on `port`. `pulse` is raised with every molecule and after every reply.
 * The thread is started from this function's text, so it may use nothing outside itself.
 */
export function serve(
  start: () => Promise<MainModule>,
  port: MessagePort,
  pulse: Int32Array,
): void {
  let starting: Promise<MainModule> | undefined;
  const queries = new Map<string, Mol>();

  const answer = (rdkit: MainModule, smiles: string, patterns: readonly string[]): Answer => {
    Atomics.add(pulse, 0, 1);
    const molecule = rdkit.get_mol(smiles, '{"assignStereo":false}');
    if (!molecule) return null;
    const json = molecule.get_json();
    // Matching is most of the cost. Radicals need none, and most molecules have no nitrogen.
    const isRadical = /"nRad":[1-9]/.test(json);
    const hasNitrogen = /n/i.test(smiles);
    const matches = patterns.map((pattern) => {
      if (isRadical || (!hasNitrogen && pattern.includes("[N"))) return [];
      if (!queries.has(pattern)) queries.set(pattern, rdkit.get_qmol(pattern)!);
      const found = molecule.get_substruct_matches(queries.get(pattern)!);
      return found.startsWith("[")
        ? (JSON.parse(found) as { atoms: number[] }[]).map(({ atoms }) => atoms)
        : [];
    });
    molecule.delete();
    return { json, matches };
  };

  const reply = (message: RdkitReply): void => {
    port.postMessage(message);
    Atomics.add(pulse, 0, 1);
    Atomics.notify(pulse, 0);
  };

  port.on("message", ({ smiles, patterns }: Request) => {
    (starting ??= Promise.resolve().then(start))
      .then((rdkit) => reply({ answers: smiles.map((each) => answer(rdkit, each, patterns)) }))
      .catch((error) => reply({ failure: String(error) }));
  });
}
