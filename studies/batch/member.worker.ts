// A thread that runs members of the one study that it is given.
import { workerData } from "piscina";
import { InputError } from "../../io/diagnostic.js";
import { readStudy } from "../file/read.js";
import { RunError } from "../run-error.js";
import { Runner, type Member } from "./members.js";
import type { MemberReply } from "./threads.js";

let runner: Promise<Runner> | undefined;

export default async function (member: Member): Promise<MemberReply> {
  try {
    runner ??= readStudy(workerData as string).then((study) => new Runner(study));
    return { output: await (await runner).run(member) };
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: error.diagnostics };
    if (error instanceof RunError) return { failure: error.message };
    throw error;
  }
}
