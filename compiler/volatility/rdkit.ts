// RDKit can only start asynchronously, and lowering is synchronous. So RDKit runs in a thread,
// which the first question starts, and the asker waits for each answer.
import { createRequire } from "node:module";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { serve, type Answer, type RdkitReply, type Request } from "./rdkit-thread.js";

/** A thread that has finished no molecule for this long, in ms, is taken for dead. */
const TIMEOUT_MS = 60_000;

function connect(): (request: Request) => RdkitReply {
  const { port1: here, port2: port } = new MessageChannel();
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const path = createRequire(import.meta.url).resolve("@rdkit/rdkit");
  const program = `const { path, port, pulse } = require("node:worker_threads").workerData;
    (${serve.toString()})(() => require(path)(), port, pulse);`;
  const workerData = { path, port, pulse };
  new Worker(program, { eval: true, execArgv: [], workerData, transferList: [port] }).unref();
  return (request) => {
    here.postMessage(request);
    for (;;) {
      const beats = Atomics.load(pulse, 0);
      const received = receiveMessageOnPort(here);
      if (received) return received.message as RdkitReply;
      Atomics.wait(pulse, 0, beats, TIMEOUT_MS);
      if (Atomics.load(pulse, 0) === beats) return { failure: "it does not answer" };
    }
  };
}

let ask: ReturnType<typeof connect> | undefined;

export function callRdkit(request: Request): Answer[] {
  if (request.smiles.length === 0) return [];
  const reply = (ask ??= connect())(request);
  if ("answers" in reply) return reply.answers;
  ask = undefined;
  throw new Error(`RDKit, which reads SMILES, failed: ${reply.failure}`);
}
